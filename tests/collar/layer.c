/* Layers as plug-ins, on <waveabc/collar.h> alone. The rig has my-sponge among its cases, and so
 * tries it in floats, across restarts and on several ranks. */
#include <waveabc/collar.h>

#include "runs.h"
#include "support/draws.h"
#include "support/testing.h"

/* A law that only goes on with the host's equation. A leapfrog step keeps the level before in the
 * tile's memory, to try that too. */
static void go_on(const void *rule, const wabc_tile *tile) {
    (void)rule;
    wabc_tile_apply_operator(tile, tile->scratch);
    for (int64_t k = 0, dense = 0; k < tile->count[2]; k++) {
        for (int64_t j = 0; j < tile->count[1]; j++) {
            for (int64_t i = 0; i < tile->count[0]; i++, dense++) {
                const int64_t n = i + j * tile->stride[1] + k * tile->stride[2];
                const double acceleration = tile->scratch[dense];
                tile->out[n] = tile->velocity ? acceleration
                                              : 2 * tile->now[n] - tile->memory[dense] +
                                                    tile->dt * tile->dt * acceleration;
                tile->memory_out[dense] = tile->velocity ? 0 : tile->now[n];
            }
        }
    }
}

static int64_t map_one_array(const void *rule, const wabc_tile *tile, const wabc_memory_map *map) {
    (void)rule;
    const int64_t *count = tile->count;
    wabc_memory_map_add(map, 0, count, 0, (int64_t[]){1, count[0], count[0] * count[1]});
    return count[0] * count[1] * count[2];
}

static wabc_layer_law margin_law = {
    .size = sizeof margin_law, .advance = go_on, .map_memory = map_one_array};

static const wabc_option options[] = {{"width", WABC_INT, 0, 1e9, 1, .help = "nodes"}};

static wabc_status setup(const wabc_site *site, void **state) {
    int width[WABC_MAX_SIDES];
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        width[side] = (int)wabc_options_get_or(site->options[side], "width", 0);
    return wabc_layer_create(site, &margin_law, NULL, width, state);
}

static const wabc_boundary_type margin = {
    .size = sizeof margin,
    .option_size = sizeof *options,
    .name = "margin",
    .help = "more of the same medium",
    .options = options,
    .option_count = COUNT(options),
    .physics = WABC_WAVE | WABC_EULER,
    .setup = setup,
    WABC_LAYER_METHODS,
};

static double layered(const int64_t node[3]) {
    return 0.8 + 0.2 * sin((double)(node[0] + 2 * node[1] + 3 * node[2]) / 5);
}

static const struct {
    int ndim, order;
    bool staggered, stages;
    box_side walls;
} hosts[] = {{1, 8, false, false, BOX_OPEN},    {2, 2, false, false, BOX_OPEN},
             {2, 4, true, false, BOX_PERIODIC}, {2, 6, false, true, BOX_OPEN},
             {3, 2, false, false, BOX_OPEN},    {3, 4, false, false, BOX_NEUMANN}};

static box_problem problem_of(int host, int64_t nodes) {
    box_problem problem = small_box(hosts[host].ndim, hosts[host].order, hosts[host].staggered);
    for (int axis = 0; axis < problem.ndim; axis++) {
        problem.nodes[axis] = nodes + axis;
        problem.source[axis] = 2 + axis;
        problem.spacing[axis] = 1 + 0.1 * axis;
    }
    problem.sides[2] = problem.sides[3] = hosts[host].walls;
    problem.medium = layered;
    return problem;
}

static double error_on(int host, const box_problem *problem, const char *spec) {
    double error = 0;
    assert_ok(hosts[host].stages ? wave_lines_measure(problem, spec, &error)
                                 : box_measure(problem, 1, &spec, &error, NULL));
    return error;
}

/* Until something returns from its far end, such a margin is the large domain. In the plane the
 * sides are longer than a tile. */
START_TEST(the_collar_continues_the_host_to_rounding)
{
    box_problem problem = problem_of(_i, hosts[_i].ndim == 2 ? WABC_TILE_LANES + 9 : 9);
    problem.period = 8;
    problem.duration = 36;
    assert_ok(wabc_boundary_register(&margin));
    assert_between(error_on(_i, &problem, "margin width=34"), 0, 1e-12);
    assert_between(error_on(_i, &problem, "dirichlet"), 0.05, INFINITY);
}
END_TEST

START_TEST(a_checkpoint_holds_the_memory_of_a_law)
{
    const box_problem problem = problem_of(4, 9);
    box_solver solver = box_create(&problem), copy = box_create(&problem);
    wabc_scheme *unbroken = NULL, *restarted = NULL;
    assert_ok(wabc_boundary_register(&margin));
    assert_ok(box_connect(&solver, "margin width=5", &unbroken));
    assert_ok(box_connect(&copy, "margin width=5", &restarted));
    for (int step = 0; step < 100; step++)
        assert_ok(wabc_scheme_fill_ghosts(unbroken, box_advance(&solver)));
    size_t size = 0;
    assert_ok(wabc_scheme_get_checkpoint_size(unbroken, &size));
    void *bytes = allocate((int64_t)size, 1);
    assert_ok(wabc_scheme_save(unbroken, NULL, bytes, size));
    assert_ok(wabc_scheme_load(restarted, NULL, bytes, size));
    double difference = 0, peak = 0;
    for (int step = 0; step < 3; step++) {
        memcpy(copy.now, box_advance(&solver), (size_t)solver.size * sizeof(double));
        assert_ok(wabc_scheme_fill_ghosts(unbroken, solver.now));
        assert_ok(wabc_scheme_fill_ghosts(restarted, copy.now));
        for (int64_t n = 0; n < solver.size; n++)
            difference = larger(difference, fabs(copy.now[n] - solver.now[n]));
        peak = larger(peak, fabs(solver.now[solver.origin - 1]));
    }
    assert_between(difference / peak, 0, 0);
    free(bytes);
    wabc_scheme_destroy(unbroken);
    wabc_scheme_destroy(restarted);
    box_destroy(&solver);
    box_destroy(&copy);
}
END_TEST

/* In 1D the echo of a weak sponge is the pulse times the reflection that was asked for, or a little
 * more for its long waves. Only one of the pulse's two halves comes to a side. */
START_TEST(the_example_reflects_what_it_is_asked_to)
{
    const int host = _i ? 3 : 1;
    box_problem problem = small_box(1, hosts[host].order, false);
    problem.nodes[0] = 900;
    problem.source[0] = 100;
    problem.duration = 700;
    assert_ok(wabc_boundary_register(&my_sponge));
    assert_between(error_on(host, &problem, "my-sponge width=200 reflection=0.05") /
                       (0.05 / M_SQRT2),
                   0.9, 1.2);
}
END_TEST

static double rough(const int64_t node[3]) {
    uint64_t seed = (uint64_t)(1 + node[0] + 101 * node[1] + 10007 * node[2]);
    random_value(&seed);
    return 0.75 + 0.25 * random_value(&seed);
}

/* Friction can only take energy away, and leaves less of it than a wall does. */
START_TEST(the_example_drains_a_rough_medium)
{
    const int host = _i % COUNT(hosts);
    box_problem problem = problem_of(host, 7);
    problem.medium = rough;
    const int64_t steps =
        (_i == host ? 4000 : 200000) / (problem.ndim == 3 || hosts[host].stages ? 4 : 1);
    assert_ok(wabc_boundary_register(&my_sponge));
    const draw_result open = waves_from_noise(&problem, hosts[host].stages,
                                              "my-sponge width=5 reflection=0.1", steps),
                      walled = waves_from_noise(&problem, hosts[host].stages, "dirichlet", steps);
    assert_no_growth(open);
    assert_between(open.peaks[DRAW_PARTS - 1] / walled.peaks[DRAW_PARTS - 1], 0, 0.9);
}
END_TEST

START_TEST(mistakes_are_named)
{
    wabc_scheme *scheme = plain_scheme();
    assert_ok(wabc_boundary_register(&margin));
    assert_ok(wabc_boundary_register(&my_sponge));
    assert_fails(attach_spec(scheme, "margin width=0", WABC_ALL_SIDES), WABC_BAD_ARGUMENT,
                 "x-low has 0 nodes; this host needs from 1");
    assert_fails(attach_spec(scheme, "margin width=1e9", WABC_ALL_SIDES), WABC_BAD_ARGUMENT,
                 "1000000000 nodes");
    assert_ok(attach_spec(scheme, "higdon", WABC_ALL_SIDES));
    assert_fails(attach_spec(scheme, "my-sponge", WABC_X_LOW), WABC_UNSUPPORTED,
                 "cannot share a corner");
    assert_fails(attach_spec(scheme, "margin", WABC_X_LOW), WABC_UNSUPPORTED,
                 "cannot share a corner");
    wabc_scheme_destroy(scheme);

    wabc_grid *grid = NULL;
    const wabc_flow flow = {
        .size = sizeof flow, .gamma = 1.4, .density = 1, .pressure = 1, .reach = 1};
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){8, 8}, (double[]){1, 1}, 1, &grid));
    assert_ok(wabc_scheme_create_euler(grid, &flow, 0.1, WABC_RK4, &scheme));
    assert_fails(attach_spec(scheme, "margin", WABC_ALL_SIDES), WABC_UNSUPPORTED,
                 "serves wave hosts");
    margin_law.advance = NULL;
    assert_fails(attach_spec(scheme, "margin", WABC_ALL_SIDES), WABC_BAD_ARGUMENT, "an `advance`");
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

void collar_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, the_collar_continues_the_host_to_rounding, hosts);
    tcase_add_test(quick, a_checkpoint_holds_the_memory_of_a_law);
    tcase_add_loop_test(quick, the_example_reflects_what_it_is_asked_to, 0, 2);
    add_table_test(quick, the_example_drains_a_rough_medium, hosts);
    tcase_add_loop_test(slow, the_example_drains_a_rough_medium, COUNT(hosts), 2 * COUNT(hosts));
    tcase_add_test(quick, mistakes_are_named);
}
