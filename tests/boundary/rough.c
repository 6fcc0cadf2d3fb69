/* Media that trap waves beside a side: rough ones, resonators and slow ducts. */
#include "support/draws.h"
#include "support/testing.h"

static double speckled(const int64_t node[3]) {
    uint64_t seed = (uint64_t)(node[0] * 7919 + node[1] * 104729 + node[2] * 1299709);
    seed = (seed ^ seed >> 7) * UINT64_C(0xBF58476D1CE4E5B9);
    return 0.75 + 0.25 * random_value(&seed);
}

/* Slow everywhere but at the last nodes, so that the outside is fast. */
static double resonator(const int64_t node[3]) {
    return node[0] % 15 && node[1] % 15 ? 0.4 : 1;
}

static const struct {
    double (*medium)(const int64_t node[3]);
    box_side walls;
} traps[] = {{speckled, BOX_OPEN}, {resonator, BOX_OPEN}, {resonator, BOX_PERIODIC}};

static const struct {
    int order;
    bool staggered, stages;
} hosts[] = {{4, false, false}, {2, true, false},  {2, false, true}, {2, false, false},
             {6, false, false}, {8, false, false}, {4, true, false}, {4, false, true},
             {6, false, true},  {8, false, true}};

static box_problem trap_problem(int trap, int host) {
    box_problem problem = small_box(2, hosts[host].order, hosts[host].staggered);
    problem.nodes[0] = problem.nodes[1] = 16;
    problem.medium = traps[trap].medium;
    problem.sides[2] = problem.sides[3] = traps[trap].walls;
    return problem;
}

enum { QUICK_CASES = 2 * COUNT(traps), CASES = COUNT(hosts) * COUNT(traps) };

/* Loose tolerances have the fewest cells, and so feed trapped waves most. */
START_TEST(matched_feeds_no_trapped_wave)
{
    const int host = _i % CASES / COUNT(traps);
    const box_problem problem = trap_problem(_i % COUNT(traps), host);
    const int64_t steps = (_i < CASES ? 24000 : 400000) / (hosts[host].stages ? 4 : 1);
    char spec[64];
    snprintf(spec, sizeof spec, "matched tolerance=%s duration=%g", _i % 2 ? "1e-6" : "1e-2",
             (double)steps * problem.dt);
    assert_no_growth(waves_from_noise(&problem, hosts[host].stages, spec, steps));
}
END_TEST

static const char *const others[] = {
    "higdon",         "engquist-majda", "pml width=4 reflection=0.1",
    "higdon order=4", "group-velocity", "sponge width=5"};

START_TEST(the_others_feed_no_trapped_wave)
{
    const int index = _i % (COUNT(others) * COUNT(traps));
    const box_problem problem = trap_problem(index % COUNT(traps), 3);
    assert_no_growth(waves_from_noise(&problem, false, others[index / COUNT(traps)],
                                      _i == index ? 12000 : 400000));
}
END_TEST

START_TEST(the_tolerance_holds_in_a_trap)
{
    box_problem problem = trap_problem(_i % COUNT(traps), _i / COUNT(traps));
    problem.period = 40;
    assert_between(matched_error(&problem, 1e-6, 0), 0, 1e-6);
    assert_between(error_of(&problem, "dirichlet"), 0.1, INFINITY);
}
END_TEST

/* No layer can meet another open boundary at a corner. */
START_TEST(a_lowered_order_is_told)
{
    const box_problem problem = trap_problem(1, 3);
    box_solver solver = box_create(&problem);
    wabc_scheme *scheme = NULL;
    assert_ok(box_connect(&solver, "higdon order=3", &scheme));
    assert_ok(wabc_scheme_check_assumptions(scheme));
    assert_ok(attach_spec(scheme, "engquist-majda order=1", WABC_Y_HIGH));
    assert_fails(wabc_scheme_check_assumptions(scheme), WABC_BROKEN_ASSUMPTION, "runs at order 1");
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
}
END_TEST

void rough_tests(TCase *quick, TCase *slow) {
    enum { OTHER_CASES = COUNT(others) * COUNT(traps) };
    tcase_add_loop_test(quick, matched_feeds_no_trapped_wave, 0, QUICK_CASES);
    tcase_add_loop_test(slow, matched_feeds_no_trapped_wave, CASES, 2 * CASES);
    tcase_add_loop_test(quick, the_others_feed_no_trapped_wave, 0, OTHER_CASES / 2);
    tcase_add_loop_test(slow, the_others_feed_no_trapped_wave, OTHER_CASES, 2 * OTHER_CASES);
    tcase_add_loop_test(quick, the_tolerance_holds_in_a_trap, 0, 2 * COUNT(traps));
    tcase_add_test(quick, a_lowered_order_is_told);
}
