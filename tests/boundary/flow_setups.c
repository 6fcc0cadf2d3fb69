/* The flow boundaries in 1D, round an axis, on wide stencils, with steps that vary, beside each
 * other and beside the host's own sides. */
#include "support/draws.h"
#include "support/gas_trial.h"
#include "support/testing.h"

/* The limits are those of the plane host in flow.c: for the sponge, three times its reflection. */
static const char *const specs[] = {"pml tolerance=1e-2", "sponge width=20 reflection=0.05",
                                    "tam-webb", "giles", "characteristic"};
static const double limits[] = {1e-2, 0.15, 0.02, 0.08, 0.15};

static const gas_problem hosts[] = {
    {1, 3, {40}, {1, 1, 1}, {0.5}, 0.02, .integrator = WABC_RK4},
    {2, 3, {14, 28}, {1, 1, 1}, {0, 0.5}, 0.02, .integrator = WABC_RK4, .axisymmetric = true},
    {2, 6, {28, 28}, {1, 1, 1}, {0.3, 0.2}, .integrator = WABC_LDDRK6, .filter = 0.2},
    {2, 3, {28, 28}, {1, 1, 1}, {0.3, 0}, 0.02, 0.3, .integrator = WABC_WHOLE_STEPS, .jitter = 0.5},
    {2, 1, {28, 28}, {1, 1, 1}, {0.3, 0}, 0.02, 0.3, .integrator = WABC_ONE_STAGE, .jitter = 0.5}};

static gas_problem with_pulse(gas_problem problem) {
    problem.start = gas_pulse;
    problem.dt = problem.dt > 0 ? problem.dt : 0.8 * gas_step_limit(&problem);
    return problem;
}

/* Ghosts that the host leaves at 0 are a wall, and the control. */
START_TEST(a_pulse_leaves)
{
    const gas_problem problem = with_pulse(hosts[_i]);
    const char *all[COUNT(specs) + 1] = {"host"};
    memcpy(all + 1, specs, sizeof specs);
    double errors[COUNT(all)];
    gas_measure(&problem, 36, COUNT(all), all, errors, NULL);
    assert_between(errors[0], 0.15, INFINITY);
    for (int n = 0; n < COUNT(specs); n++)
        assert_between(errors[1 + n], 0, limits[n]);
}
END_TEST

START_TEST(the_pml_is_matched_round_an_axis)
{
    const gas_problem problem = with_pulse(hosts[1]);
    double error = 0;
    gas_measure(&problem, 50, 1, (const char *[]){"pml tolerance=1e-4"}, &error, NULL);
    assert_between(error, 0, 1e-4);
}
END_TEST

/* One side has one boundary and the rest another. Together they do no worse than their sum. */
START_TEST(different_boundaries_share_a_corner)
{
    static const int pairs[][3] = {{0, 4, 0}, {1, 1, 2}, {0, 2, 0}, {2, 3, 4}, {1, 0, 3}};
    const int *pair = pairs[_i];
    gas_problem problem = with_pulse((gas_problem){
        2, 3, {28, 28}, {1, 1, 1}, {0.4, _i > 2 ? 0.2 : 0}, 0.02, .integrator = WABC_RK4});
    problem.specs[pair[0]] = specs[pair[1]];
    double error = 0;
    gas_measure(&problem, 45, 1, &specs[pair[2]], &error, NULL);
    assert_between(error, 0, limits[pair[1]] + limits[pair[2]]);
    problem.nodes[0] = problem.nodes[1] = 10;
    assert_no_growth(gas_from_noise(&problem, specs[pair[2]], 1000));
}
END_TEST

/* A uniform flow must reach the corners' ghosts too, which a viscous host reads. */
START_TEST(the_ghosts_of_a_shared_corner_are_filled)
{
    const wabc_flow flow = {sizeof flow, WABC_PRIMITIVE, 1.4, 2, {0.25, 0.5}, 3, .reach = 2};
    double u[4][100];
    for (int n = 0; n < 400; n++) {
        const int i = n % 10, j = n / 10 % 10;
        u[n / 100][n % 100] =
            i < 2 || i > 7 || j < 2 || j > 7 ? NAN : (double[]){2, 0.25, 0.5, 3}[n / 100];
    }
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){6, 6}, (double[]){1, 1}, 2, &grid));
    assert_ok(wabc_scheme_create_euler(grid, &flow, 0.1, WABC_WHOLE_STEPS, &scheme));
    assert_ok(attach_spec(scheme, "pml", WABC_ALL_SIDES));
    assert_ok(attach_spec(scheme, "characteristic", WABC_X_LOW));
    assert_ok(wabc_scheme_fill_field_ghosts(scheme, (double *[]){u[0], u[1], u[2], u[3]}));
    for (int n = 0; n < 400; n++)
        ck_assert_double_eq(u[n / 100][n % 100], u[n / 100][55]);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

static gas_problem pulse_over_wall(int64_t length, int64_t height) {
    return with_pulse((gas_problem){2,
                                    3,
                                    {length, height},
                                    {1, 1, 1},
                                    {0.4},
                                    0.02,
                                    .integrator = WABC_RK4,
                                    .sides = {[2] = BOX_NEUMANN}});
}

/* A host that makes its own slip wall gets what the library's gives. */
START_TEST(a_side_can_be_left_to_the_host)
{
    gas_problem problem = pulse_over_wall(24, 14);
    gas_host runs[2];
    for (int r = 0; r < 2; r++) {
        problem.specs[2] = r ? "host" : NULL;
        assert_ok(gas_host_create(&problem, specs[_i], &runs[r]));
        for (int step = 0; step < 50; step++)
            assert_ok(gas_host_step(&runs[r]));
    }
    for (int64_t n = 0; n < 4 * gas_node_count(&problem); n++)
        ck_assert_double_eq(*gas_host_at(&runs[0], n % 4, n / 4),
                            *gas_host_at(&runs[1], n % 4, n / 4));
    gas_host_destroy(&runs[0]);
    gas_host_destroy(&runs[1]);
}
END_TEST

/* The default wall is half a cell off for a cell-centred host. A wave comes back a whole cell
 * early, which changes a pulse of half-width 3 by a quarter. */
START_TEST(a_cell_centred_host_needs_its_wall_at_the_face)
{
    gas_problem problem = pulse_over_wall(30, 24);
    problem.specs[2] = _i ? "rigid" : "rigid at=face";
    double error = 0;
    gas_measure(&problem, 30, 1, specs, &error, NULL);
    assert_between(error, _i ? 0.05 : 0, _i ? 0.25 : 1e-2);
}
END_TEST

/* The host's inflow holds its ghosts at rest, and the layers beside it must stay stable. */
START_TEST(a_flow_can_pass_through_a_side_of_the_host)
{
    gas_problem problem = {
        2, 3, {10, 10}, {1, 1, 1}, {0.5, _i < 2 ? 0 : 0.2}, 0.02, .integrator = WABC_RK4};
    problem.specs[_i % 2] = "host";
    problem.dt = 0.9 * gas_step_limit(&problem);
    assert_no_growth(gas_from_noise(&problem, specs[0], 1500));
}
END_TEST

/* The host fills the ghosts of side y-low, as the named wall does in the other scheme. */
START_TEST(a_wave_host_keeps_its_own_side)
{
    static const char *const sides[][2] = {{"host", "neumann"},
                                           {"host like=dirichlet at=ghost", "dirichlet"},
                                           {"host like=rigid at=node", "rigid"}};
    wabc_scheme *schemes[2];
    wabc_report report = {.size = sizeof report};
    for (int r = 0; r < 2; r++) {
        schemes[r] = plain_scheme();
        assert_ok(attach_spec(schemes[r], "matched tolerance=1e-3", WABC_ALL_SIDES));
        assert_ok(attach_spec(schemes[r], sides[_i][r], WABC_Y_LOW));
    }
    assert_ok(wabc_scheme_get_report(schemes[0], WABC_ALL_SIDES, &report));
    ck_assert(_i ? report.error_bound <= 1e-3 : isinf(report.error_bound));
    uint64_t seed = 2;
    for (int step = 0; step < 20; step++) {
        double u[2][PLAIN_SIZE];
        for (int n = 0; n < PLAIN_SIZE; n++)
            u[0][n] = u[1][n] = n < 14 ? 7 : random_value(&seed);
        for (int r = 0; r < 2; r++)
            assert_ok(wabc_scheme_fill_ghosts(schemes[r], u[r]));
        for (int n = 0; n < PLAIN_SIZE; n++)
            ck_assert_double_eq(u[0][n], n < 14 ? 7 : u[1][n]);
    }
    wabc_scheme_destroy(schemes[0]);
    wabc_scheme_destroy(schemes[1]);
}
END_TEST

static void note_time(void *context, double time, const double point[3], double perturbation[]) {
    (void)point;
    perturbation[0] = 0;
    *(double *)context = time;
}

START_TEST(whole_steps_keep_the_time)
{
    double time = 0, u[3][12] = {{0}}, *fields[] = {u[0], u[1], u[2]};
    const wabc_flow flow = {sizeof flow, WABC_PERTURBATIONS,    1.4,  1, {0.3}, 1,
                            .reach = 1,  .incoming = note_time, &time};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(1, (int64_t[]){10}, (double[]){1}, 1, &grid));
    assert_ok(wabc_scheme_create_euler(grid, &flow, 0.5, WABC_WHOLE_STEPS, &scheme));
    assert_ok(attach_spec(scheme, "giles", WABC_ALL_SIDES));
    assert_fails(wabc_scheme_begin_step(scheme, 0, 0.6), WABC_BAD_ARGUMENT, "dt = 0.6");
    assert_fails(wabc_scheme_begin_step(scheme, NAN, 0.1), WABC_BAD_ARGUMENT, "finite");
    for (int step = 0; step < 3; step++) {
        if (step == 1)
            assert_ok(wabc_scheme_begin_step(scheme, 0.5, 0.125));
        assert_ok(wabc_scheme_fill_field_ghosts(scheme, fields));
        ck_assert_double_eq(time, ((double[]){0.5, 0.625, 1.125}[step]));
    }
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

static wabc_status refuse_nothing(const wabc_site *site, void **state) {
    (void)site, (void)state;
    return WABC_OK;
}

static wabc_status do_nothing(void *state, const wabc_exchange *exchange) {
    (void)state, (void)exchange;
    return WABC_OK;
}

START_TEST(mistakes_are_named)
{
    static const wabc_boundary_type old = {sizeof old,
                                           .name = "old",
                                           .help = "of release 1.0",
                                           .physics = WABC_EULER,
                                           .setup = refuse_nothing,
                                           .begin_stage = do_nothing};
    wabc_flow flow = {sizeof flow, WABC_PERTURBATIONS, 1.4, 1, {0.3}, 1, .reach = 7};
    wabc_grid *grid = NULL, *pipe = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){9, 9}, (double[]){1, 1}, 7, &grid));
    assert_ok(wabc_grid_create_axisymmetric((int64_t[]){9, 9}, (double[]){1, 1}, 7, &pipe));
    assert_fails(wabc_scheme_create_euler(grid, &flow, 0.1, WABC_RK4, &scheme), WABC_BAD_ARGUMENT,
                 "from 1 to 6");
    flow.reach = 5;
    assert_fails(wabc_scheme_create_euler(pipe, &flow, 0.1, WABC_RK4, &scheme), WABC_BAD_ARGUMENT,
                 "is radial");
    flow.weights[0] = 1;
    assert_fails(wabc_scheme_create_euler(grid, &flow, 0.1, WABC_RK4, &scheme), WABC_BAD_ARGUMENT,
                 "weight number 5");
    flow.weights[0] = 0;
    assert_ok(wabc_scheme_create_euler(grid, &flow, 0.1, WABC_RK4, &scheme));
    assert_ok(wabc_boundary_register(&old));
    assert_fails(attach_spec(scheme, "old", WABC_ALL_SIDES), WABC_UNSUPPORTED, "reach beyond 4");
    assert_fails(wabc_scheme_set_filter(scheme, NULL), WABC_BAD_ARGUMENT, "NULL");
    assert_fails(wabc_scheme_set_filter(scheme, (double[6]){0.5, 0.25}), WABC_BAD_ARGUMENT,
                 "nothing of a constant");
    assert_fails(wabc_scheme_set_filter(scheme, (double[6]){-0.5, 0.25}), WABC_BAD_ARGUMENT,
                 "take -");
    assert_fails(wabc_scheme_set_filter(scheme, (double[6]){NAN}), WABC_BAD_ARGUMENT, "nan");
    assert_fails(attach_spec(scheme, "host like=rigid", WABC_X_LOW), WABC_BAD_SPEC,
                 "passes through");
    assert_fails(attach_spec(scheme, "host like=dirichlet", WABC_Y_LOW), WABC_BAD_SPEC,
                 "like=rigid");
    assert_fails(attach_spec(scheme, "host at=ghost", WABC_Y_LOW), WABC_BAD_SPEC, "face or node");
    wabc_scheme_destroy(scheme);
    scheme = plain_scheme();
    assert_fails(wabc_scheme_set_filter(scheme, (double[6]){0}), WABC_UNSUPPORTED, "Euler hosts");
    wabc_scheme_destroy(scheme);
    wabc_solver *solver = NULL;
    assert_ok(wabc_solver_create_euler(grid, &flow, WABC_DRP, 0.1, WABC_RK4, &solver));
    assert_fails(wabc_scheme_set_mean_flow(wabc_solver_get_scheme(solver), NULL, NULL),
                 WABC_UNSUPPORTED, "built-in Euler solver");
    wabc_solver_destroy(solver);
    wabc_grid_destroy(grid);
    wabc_grid_destroy(pipe);
}
END_TEST

void flow_setups_tests(TCase *quick, TCase *slow) {
    for (int n = 0; n < COUNT(hosts); n++)
        tcase_add_loop_test(hosts[n].reach > 4 ? slow : quick, a_pulse_leaves, n, n + 1);
    tcase_add_test(quick, the_pml_is_matched_round_an_axis);
    tcase_add_loop_test(quick, different_boundaries_share_a_corner, 0, 2);
    tcase_add_loop_test(slow, different_boundaries_share_a_corner, 2, 5);
    tcase_add_test(quick, the_ghosts_of_a_shared_corner_are_filled);
    add_table_test(quick, a_side_can_be_left_to_the_host, specs);
    tcase_add_loop_test(quick, a_cell_centred_host_needs_its_wall_at_the_face, 0, 2);
    tcase_add_loop_test(quick, a_flow_can_pass_through_a_side_of_the_host, 0, 4);
    tcase_add_loop_test(quick, a_wave_host_keeps_its_own_side, 0, 3);
    tcase_add_test(quick, whole_steps_keep_the_time);
    tcase_add_test(quick, mistakes_are_named);
}
