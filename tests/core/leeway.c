/* Restarts whose set-up differs from their checkpoint's. */
#include "core/checkpoint/format.h"
#include "core/spec/spec.h"
#include "support/rig.h"
#include "support/testing.h"

typedef struct {
    uint64_t *words;
    size_t size;
} saved;

static saved save(wabc_scheme *scheme, const void *state) {
    saved self;
    assert_ok(wabc_scheme_get_checkpoint_size(scheme, &self.size));
    self.words = allocate((int64_t)self.size, 1);
    assert_ok(wabc_scheme_save(scheme, state, self.words, self.size));
    return self;
}

static wabc_status load(wabc_scheme *scheme, void *state, saved from) {
    const wabc_status status = wabc_scheme_load(scheme, state, from.words, from.size);
    free(from.words);
    return status;
}

static void assert_same_from_now(rig *restarted, rig *unbroken) {
    restarted->step = unbroken->step;
    rig_advance(restarted, 6);
    rig_advance(unbroken, 6);
    assert_between(rig_difference(restarted, unbroken), 0, 0);
}

static const struct {
    rig_kind kind;
    const char *then, *now, *refusal;
} specs[] = {
    {RIG_LEAPFROG, "matched duration=40",
     "matched duration=40 tolerance=1e-6 distance=0 resolution=2", NULL},
    {RIG_LEAPFROG, "pml width=20 reflection=1e-6", "pml", NULL},
    {RIG_LEAPFROG, "sponge width=40", "sponge reflection=0.01", NULL},
    {RIG_EULER_STEPS, "pml", "pml tolerance=1e-4", NULL},
    {RIG_LEAPFROG, "matched tolerance=1e-3 duration=40", "matched tolerance=1e-3 duration=400",
     NULL},
    {RIG_STAGES, "matched tolerance=1e-2 duration=40", "matched tolerance=1e-2", NULL},
    {RIG_EULER_STAGES, "matched tolerance=1e-2 duration=40", "matched tolerance=1e-2 duration=60",
     NULL},
    {RIG_LEAPFROG, "matched duration=40", "matched duration=50 tolerance=1e-5", "x-low differs"},
    {RIG_LEAPFROG, "pml width=19", "pml", "x-low differs"},
};

START_TEST(a_restart_may_spell_out_defaults_and_lengthen_the_duration)
{
    const rig_case then = {NULL, specs[_i].kind, 2, 4, .spec = specs[_i].then},
                   now = {NULL, specs[_i].kind, 2, 4, .spec = specs[_i].now};
    rig unbroken = rig_create(&then, (rig_block){0}), restarted = rig_create(&now, (rig_block){0});
    rig_advance(&unbroken, 5);
    const wabc_status status =
        load(restarted.scheme, rig_state(&restarted), save(unbroken.scheme, rig_state(&unbroken)));
    if (specs[_i].refusal) {
        assert_fails(status, WABC_BAD_CHECKPOINT, specs[_i].refusal);
    } else {
        assert_ok(status);
        assert_same_from_now(&restarted, &unbroken);
    }
    rig_destroy(&unbroken);
    rig_destroy(&restarted);
}
END_TEST

/* A duct near cut-off shows what a layer that was designed for a short run reflects in a long one.
 */
START_TEST(a_lengthened_run_reports_a_bound_that_holds)
{
    box_problem problem = small_box(2, 2, false);
    problem.sides[2] = problem.sides[3] = BOX_DIRICHLET;
    problem.nodes[1] = 9;
    problem.source[1] = 4;
    problem.duration = 800;
    box_solver own = box_create(&problem), large = box_create_reference(&problem);
    wabc_scheme *first = NULL, *second = NULL;
    wabc_report report = {.size = sizeof report};
    assert_ok(box_connect(&own, "matched tolerance=1e-5 duration=50", &first));
    assert_ok(box_connect(&own, "matched tolerance=1e-5 duration=800", &second));
    box_error error = {0};
    for (int64_t step = 0; step < box_steps(&problem); step++) {
        if (step == 80)
            assert_ok(load(second, NULL, save(first, NULL)));
        box_advance_reference(&large);
        require(wabc_scheme_fill_ghosts(step < 80 ? first : second, box_advance(&own)));
        box_compare(&own, &large, &error);
    }
    assert_ok(wabc_scheme_get_report(second, WABC_ALL_SIDES, &report));
    assert_between(box_relative(error), 1e-5, report.error_bound);
    assert_between(report.duration, 800, 800);
    assert_fails(wabc_scheme_check_assumptions(second), WABC_BROKEN_ASSUMPTION,
                 "over duration = 800 meets only");
    wabc_scheme_destroy(first);
    wabc_scheme_destroy(second);
    box_destroy(&own);
    box_destroy(&large);
}
END_TEST

/* A run with steps of 0.4, or of 0.2, goes on with the other. */
static double error_with_new_step(const char *spec, bool shortens, bool forgets) {
    box_problem problem = small_box(2, 2, false);
    wave_lines own[2], large[2];
    problem.duration = 90;
    for (int n = 0; n < 2; n++) {
        problem.dt = n == shortens ? 0.2 : 0.4;
        assert_ok(wave_lines_create(&problem, spec, &own[n]));
        assert_ok(wave_lines_create(&problem, NULL, &large[n]));
    }
    box_error error = {0};
    for (int n = 0; n < 2; n++) {
        while ((double)own[n].box.step * own[n].box.problem.dt < (n ? 90 : 48) - 0.1) {
            wave_lines_step(&own[n]);
            wave_lines_step(&large[n]);
            box_compare(&own[n].box, &large[n].box, &error);
        }
        if (n == 1)
            break;
        const int64_t size = 2 * own[0].box.size;
        memcpy(own[1].y, own[0].y, (size_t)size * sizeof(double));
        memcpy(large[1].y, large[0].y, 2 * (size_t)large[0].box.size * sizeof(double));
        own[1].box.step = large[1].box.step = llround(48 / problem.dt);
        assert_ok(forgets
                      ? WABC_OK
                      : load(own[1].scheme, own[1].y + size, save(own[0].scheme, own[0].y + size)));
    }
    for (int n = 0; n < 2; n++) {
        wave_lines_destroy(&own[n]);
        wave_lines_destroy(&large[n]);
    }
    return box_relative(error);
}

/* The limit is what is left of the reflection at an incidence of 48 degrees. */
START_TEST(a_runge_kutta_run_may_change_its_step)
{
    assert_between(error_with_new_step("pml reflection=1e-3", _i, false), 0, 1e-2);
    assert_between(error_with_new_step("pml reflection=1e-3", _i, true), 1e-2, INFINITY);
}
END_TEST

static wabc_scheme *stepping_by(double dt, int kind, const char *spec) {
    const wabc_flow flow = {sizeof flow, WABC_PERTURBATIONS, 1.4, 1, {0.3}, 1 / 1.4,
                            2,           .damping = 0.05};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){12, 12}, (double[]){1, 1}, 2, &grid));
    assert_ok(kind == RIG_LEAPFROG ? wabc_scheme_create_leapfrog(grid, 2, 1, dt, &scheme)
              : kind == RIG_STAGES
                  ? wabc_scheme_create_runge_kutta(grid, 2, 1, dt, WABC_RK4, &scheme)
                  : wabc_scheme_create_euler(grid, &flow, dt,
                                             kind == RIG_EULER_STEPS ? WABC_WHOLE_STEPS : WABC_RK4,
                                             &scheme));
    assert_ok(attach_spec(scheme, spec, WABC_ALL_SIDES));
    wabc_grid_destroy(grid);
    return scheme;
}

static const struct {
    rig_kind kind;
    const char *spec;
    double dt;
    const char *refusal;
} steps[] = {
    {RIG_EULER_STAGES, "giles", 0.1, NULL},
    {RIG_EULER_STEPS, "giles", 0.3, NULL},
    {RIG_LEAPFROG, "pml", 0.1, "its step or its medium differs"},
    {RIG_STAGES, "matched tolerance=1e-2", 0.1, "designed for its step"},
    {RIG_STAGES, "matched tolerance=1e-2", 0.3, "steps of at most 0.2"},
};

START_TEST(a_state_that_depends_on_the_step_is_refused)
{
    static double state[1 << 16];
    wabc_scheme *then = stepping_by(0.2, steps[_i].kind, steps[_i].spec),
                *now = stepping_by(steps[_i].dt, steps[_i].kind, steps[_i].spec);
    const wabc_status status = load(now, state, save(then, state));
    if (steps[_i].refusal)
        assert_fails(status, WABC_BAD_CHECKPOINT, steps[_i].refusal);
    else
        assert_ok(status);
    wabc_scheme_destroy(then);
    wabc_scheme_destroy(now);
}
END_TEST

/* Drops the lists, which must hold no choices, and prints the sides as format 1 did. */
static saved as_format_1(saved own, const char *spec) {
    enum { VERSION = 1, LENGTH, SIDE_PRINTS = 8, HEADER = 14, LISTS = WABC_MAX_SIDES + 4 };
    wabc_options options;
    assert_ok(wabc_spec_parse(spec, &options));
    uint64_t lists = 0;
    for (int n = 0; n < LISTS; n++)
        lists += 1 + own.words[HEADER + lists];
    const uint64_t length = own.words[LENGTH] -= lists;
    own.words[VERSION] = 1;
    for (int n = SIDE_PRINTS; n < HEADER; n++)
        own.words[n] = wabc_print_side(&options);
    memmove(own.words + HEADER, own.words + HEADER + lists, (length - HEADER) * WABC_WORD);
    own.words[length - 1] = wabc_checksum_add(0, (int64_t)length - 1, own.words);
    return own;
}

/* Release 1.0 took the periodic box where no closure was named. Its checkpoints are too large to
 * keep. */
START_TEST(lacunae_keeps_the_closure_of_its_checkpoint)
{
    const rig_case periodic = {NULL, RIG_LEAPFROG, 3, 2,
                               .spec = "lacunae width=2 window=8 closure=periodic"},
                   unnamed = {NULL, RIG_LEAPFROG, 3, 2, .spec = "lacunae width=2 window=8"};
    rig old = rig_create(&periodic, (rig_block){0}), today = rig_create(&unnamed, (rig_block){0}),
        next = rig_create(&unnamed, (rig_block){0});
    rig_advance(&today, 3);
    assert_ok(load(next.scheme, NULL, save(today.scheme, NULL)));
    assert_same_from_now(&next, &today);
    rig_advance(&old, 3);
    assert_ok(load(today.scheme, NULL, as_format_1(save(old.scheme, NULL), unnamed.spec)));
    assert_ok(load(next.scheme, NULL, save(today.scheme, NULL)));
    assert_same_from_now(&next, &old);
    rig_destroy(&old);
    rig_destroy(&today);
    rig_destroy(&next);
}
END_TEST

/* A restart for a shorter duration makes a vector for a thinner layer than the checkpoint's. */
START_TEST(a_longer_state_than_the_hosts_goes_on_exactly)
{
    box_problem problem = small_box(2, 2, false);
    problem.dt = 0.4;
    wave_lines runs[3];
    for (int n = 0; n < 3; n++)
        assert_ok(wave_lines_create(&problem, n ? "matched duration=30" : "matched duration=9000",
                                    &runs[n]));
    const int64_t fields = 2 * runs[0].box.size;
    int64_t sizes[2];
    for (int n = 0; n < 2; n++)
        assert_ok(wabc_scheme_get_state_size(runs[n].scheme, &sizes[n]));
    ck_assert_int_lt(sizes[1], sizes[0]);
    for (int n = 0; n < 3; n++) {
        for (int step = 0; step < 130; step++)
            for (int run = 0; run <= n; run++)
                wave_lines_step(&runs[run]);
        if (n == 2)
            break;
        memcpy(runs[n + 1].y, runs[n].y, (size_t)fields * sizeof(double));
        runs[n + 1].box.step = runs[n].box.step;
        assert_ok(load(runs[n + 1].scheme, runs[n + 1].y + fields,
                       save(runs[n].scheme, runs[n].y + fields)));
    }
    box_error error = {0};
    box_compare(&runs[2].box, &runs[0].box, &error);
    assert_between(box_relative(error), 0, 1e-9);
    for (int n = 0; n < 3; n++)
        wave_lines_destroy(&runs[n]);
}
END_TEST

void leeway_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, a_restart_may_spell_out_defaults_and_lengthen_the_duration, specs);
    tcase_add_test(quick, a_lengthened_run_reports_a_bound_that_holds);
    tcase_add_loop_test(quick, a_runge_kutta_run_may_change_its_step, 0, 2);
    add_table_test(quick, a_state_that_depends_on_the_step_is_refused, steps);
    tcase_add_test(quick, a_longer_state_than_the_hosts_goes_on_exactly);
    tcase_add_test(quick, lacunae_keeps_the_closure_of_its_checkpoint);
}
