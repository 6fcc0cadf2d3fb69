/* Boundaries of Euler hosts, against large domains and exact solutions. */
#include "runs.h"
#include "support/convected.h"
#include "support/testing.h"

static const char *const conditions[] = {
    "pml tolerance=1e-2", "sponge width=12 reflection=0.1",          "tam-webb", "giles",
    "characteristic",     "characteristic relaxation=0 transverse=0"};

/* Odd cases have the flow at 45 degrees. From 2 on they are of the published size. */
START_TEST(the_pml_meets_its_tolerances)
{
    static const char *const specs[] = {"pml tolerance=1e-2", "pml tolerance=1e-3",
                                        "pml tolerance=1e-4", "pml tolerance=1e-5"};
    convected_problem problem = convected_published(_i % 2);
    problem.mach = (double[]){0.5, 0.5, 0.8, 0}[_i / 2];
    problem.half_width = _i < 2 ? 40 : 100;
    problem.dt = 0.5;
    double errors[4];
    convected_measure(&problem, _i < 2 ? 100 : 300, 4, specs, errors);
    for (int n = 0; n < 4; n++)
        assert_between(errors[n], 0, pow(10, -2 - n));
}
END_TEST

START_TEST(each_condition_lets_everything_out)
{
    static const double limits[] = {1e-2, 0.3, 0.02, 0.08, 0.15, 0.2};
    convected_problem problem = convected_published(_i % 2);
    problem.half_width = 40;
    problem.dt = 0.5;
    problem.differences = _i ? WABC_COMPACT : WABC_DRP;
    double errors[COUNT(conditions)];
    convected_measure(&problem, 80, COUNT(conditions), conditions, errors);
    for (int n = 0; n < COUNT(conditions); n++)
        assert_between(errors[n], 0, limits[n]);
}
END_TEST

/* Every tenth node is a probe. */
START_TEST(the_pressure_follows_the_exact_solution)
{
    convected_problem problem = convected_published(_i % 2);
    problem.differences = _i / 2 ? WABC_COMPACT : WABC_DRP;
    convected_run run = convected_create(&problem, "pml");
    double errors[21 * 21] = {0}, peaks[21 * 21] = {0}, worst = 0;
    for (int t = 0; t <= 300; t++) {
        require(wabc_solver_advance(run.solver, run.fields, t ? 4 : 0));
        for (int p = 0; p < 21 * 21; p++) {
            const int i = p % 21 * 10, j = p / 21 * 10;
            const double exact =
                convected_exact_pressure(&problem, (double[]){i - 100, j - 100}, t);
            errors[p] = larger(errors[p], fabs(run.fields[3][i + 201 * j] - exact));
            peaks[p] = larger(peaks[p], fabs(exact));
        }
    }
    for (int p = 0; p < 21 * 21; p++)
        worst = larger(worst, errors[p] / peaks[p]);
    assert_between(worst, 0, 0.03);
    convected_destroy(&run);
}
END_TEST

enum { FLOWS = 5, CASES = FLOWS * COUNT(conditions) };

START_TEST(noise_stays_bounded)
{
    const int flow = _i % FLOWS, kind = _i % CASES / FLOWS,
              steps = _i < CASES  ? 300
                      : kind == 0 ? 125000
                                  : 25000;
    convected_problem problem = convected_published(flow > 2);
    problem.mach = (double[]){0, 0.5, 0.8, 0.5, 0.8}[flow];
    problem.half_width = 10;
    problem.dt = 0.5;
    convected_run run = convected_create(&problem, conditions[kind]);
    uint64_t seed = 8;
    for (int n = 0; n < 4 * 21 * 21; n++)
        run.fields[n % 4][n / 4] = random_value(&seed) + 0.3;
    double sizes[4] = {0};
    for (int quarter = 0; quarter < 4; quarter++) {
        assert_ok(wabc_solver_advance(run.solver, run.fields, steps));
        for (int n = 0; n < 4 * 21 * 21; n++)
            sizes[quarter] = hypot(sizes[quarter], run.fields[n % 4][n / 4] / 42);
    }
    assert_between(sizes[3], 0, smaller(0.5, 1.5 * larger(sizes[0], sizes[1]) + 1e-4));
    convected_destroy(&run);
}
END_TEST

START_TEST(a_nonlinear_vortex_leaves)
{
    static const char *const specs[] = {"extrapolate", "pml", "characteristic", "giles",
                                        "tam-webb"};
    outflow_errors errors[5];
    const bool full = _i == 2;
    outflow_measure(&(outflow_problem){full ? 64 : 32, 0.05, _i == 1},
                    &(cli){.until = full ? 30 : 3}, 5, specs, errors);
    assert_between(errors[0].spurious / errors[1].spurious, full ? 100 : 20, INFINITY);
    for (int s = 1; s < 5; s++) {
        assert_between(errors[0].spurious / errors[s].spurious, 3, INFINITY);
        assert_between(fabs(errors[s].drift), 0, full ? 2e-5 : 2e-3);
    }
}
END_TEST

/* A built-in solver on unit cells, with all four or five fields in one array. */
typedef struct {
    wabc_solver *solver;
    int64_t size;
    double *fields[5];
} cube;

static wabc_flow flow_of(double u, double v, double w) {
    return (wabc_flow){sizeof(wabc_flow), WABC_PERTURBATIONS, 1.4, 1, {u, v, w}, 1 / 1.4, 1,
                       .damping = 0.02};
}

static cube cube_create(int ndim, const int64_t nodes[3], const wabc_flow *flow, const char *spec) {
    cube self = {.size = nodes[0] * nodes[1] * nodes[2]};
    wabc_grid *grid = NULL;
    assert_ok(wabc_grid_create_cartesian(ndim, nodes, (double[]){1, 1, 1}, 0, &grid));
    assert_ok(wabc_solver_create_euler(grid, flow, WABC_DRP, 0.4, WABC_RK4, &self.solver));
    assert_ok(attach_spec(wabc_solver_get_scheme(self.solver), spec, WABC_ALL_SIDES));
    wabc_grid_destroy(grid);
    for (int f = 0; f < 5; f++)
        self.fields[f] =
            f ? self.fields[0] + f * self.size : allocate(5 * self.size, sizeof(double));
    return self;
}

static void cube_destroy(cube *self) {
    wabc_solver_destroy(self->solver);
    free(self->fields[0]);
}

static double spherical_pulse(const wabc_flow *flow, int64_t n, double t) {
    const int64_t node[3] = {n % 21, n / 21 % 21, n / 441};
    double r = 1e-6;
    for (int axis = 0; axis < 3; axis++)
        r = hypot(r, (double)node[axis] - 10 - flow->velocity[axis] * t);
    return ((r - t) * exp(-(r - t) * (r - t) / 10) + (r + t) * exp(-(r + t) * (r + t) / 10)) /
           (2 * r);
}

START_TEST(a_pulse_leaves_a_cube)
{
    static const struct {
        const char *spec;
        double velocity[3], limit;
    } cases[] = {{"pml tolerance=1e-2", {0.3, -0.2, 0.25}, 1e-3},
                 {"tam-webb", {0.3, -0.2, 0.25}, 0.02},
                 {"giles", {0, 0, 0.4}, 0.04},
                 {"characteristic", {1.2, 0, 0}, 0.04},
                 {"pml tolerance=1e-2", {0, 0.3, -0.3}, 1e-3},
                 {"pml tolerance=1e-2", {0, 0.5, 0}, 1e-3}};
    const wabc_flow flow =
        flow_of(cases[_i % 6].velocity[0], cases[_i % 6].velocity[1], cases[_i % 6].velocity[2]);
    cube self = cube_create(3, (int64_t[]){21, 21, 21}, &flow, cases[_i % 6].spec);
    for (int64_t n = 0; n < self.size; n++)
        self.fields[0][n] = self.fields[4][n] = spherical_pulse(&flow, n, 0);
    double worst = 0;
    for (int round = 0; round < (_i < 6 ? 4 : 50); round++) {
        assert_ok(wabc_solver_advance(self.solver, self.fields, 20));
        for (int64_t n = 0; round > 0 && n < self.size; n++)
            worst = larger(worst,
                           fabs(self.fields[4][n] - spherical_pulse(&flow, n, 8.0 * (round + 1))));
    }
    assert_between(worst, 0, cases[_i % 6].limit);
    cube_destroy(&self);
}
END_TEST

/* Three drifting layers meet in the first case, and two in the second. */
START_TEST(noise_stays_bounded_in_a_cube)
{
    const wabc_flow flow = flow_of(0.4, -0.3, _i ? 0 : 0.35);
    cube self = cube_create(3, (int64_t[]){9, 9, 9}, &flow, "pml width=6 strength=1");
    uint64_t seed = 3;
    for (int64_t n = 0; n < 5 * self.size; n++)
        self.fields[0][n] = random_value(&seed) + 0.3;
    double sizes[2] = {0};
    for (int half = 0; half < 2; half++) {
        assert_ok(wabc_solver_advance(self.solver, self.fields, 1000));
        for (int64_t n = 0; n < 5 * self.size; n++)
            sizes[half] = hypot(sizes[half], self.fields[0][n] / 60);
    }
    assert_between(sizes[1], 0, smaller(0.01, 1.5 * sizes[0]));
    cube_destroy(&self);
}
END_TEST

/* A plane pulse at 30 degrees to a flow of 0.3 along x, and if asked its image in the wall y = 0.
 */
static void plane_pulse(void *with_image, double time, const double point[3], double out[]) {
    memset(out, 0, 4 * sizeof *out);
    for (int way = -1; way <= (with_image ? 1 : -1); way += 2) {
        const double along = sqrt(0.75), p = exp(-pow((along * point[0] + way * point[1] / 2 + 50 -
                                                       (1 + 0.3 * along) * time) /
                                                          7,
                                                      2));
        out[0] = out[3] += p;
        out[1] += along * p;
        out[2] += way * p / 2;
    }
}

START_TEST(incoming_sound_passes_through)
{
    wabc_flow flow = flow_of(0.3, 0, 0);
    flow.incoming = plane_pulse;
    flow.context = _i % 2 ? &flow : NULL;
    cube self = cube_create(2, (int64_t[]){30, 30, 1}, &flow, conditions[_i / 2]);
    if (_i % 2)
        assert_ok(attach_spec(wabc_solver_get_scheme(self.solver), "rigid", WABC_Y_LOW));
    double worst = 0, exact[4];
    for (int round = 1; round <= 20; round++) {
        assert_ok(wabc_solver_advance(self.solver, self.fields, 10));
        for (int n = 0; n < 900; n++) {
            plane_pulse(flow.context, 4 * round, (double[3]){n % 30, floor(n / 30.0)}, exact);
            worst = larger(worst, fabs(self.fields[3][n] - exact[3]));
        }
    }
    assert_between(worst, 0, 2e-3);
    cube_destroy(&self);
}
END_TEST

/* Half of a symmetric problem, beside a wall, is the whole one. */
START_TEST(a_slip_wall_is_a_mirror)
{
    const wabc_flow flow = flow_of(0.4, 0, 0);
    char spec[64];
    const int half = _i % 2 ? 12 : 13, whole = _i % 2 ? 24 : 25;
    snprintf(spec, sizeof spec, "%s", _i / 2 ? "giles relaxation=0" : "pml reflection=1e-2");
    cube runs[2] = {cube_create(2, (int64_t[]){20, whole, 1}, &flow, spec),
                    cube_create(2, (int64_t[]){20, half, 1}, &flow, spec)};
    assert_ok(attach_spec(wabc_solver_get_scheme(runs[1].solver),
                          _i % 2 ? "rigid at=face" : "rigid", WABC_Y_HIGH));
    for (int r = 0; r < 2; r++) {
        for (int n = 0; n < runs[r].size; n++)
            runs[r].fields[3][n] =
                exp(-(pow(n % 20 - 10, 2) + pow(floor(n / 20.0) - (whole - 1) / 2.0, 2)) / 6);
        assert_ok(wabc_solver_advance(runs[r].solver, runs[r].fields, 60));
    }
    for (int n = 0; n < 4 * 20 * half; n++)
        ck_assert_double_eq_tol(runs[0].fields[n % 4][n / 4], runs[1].fields[n % 4][n / 4], 1e-13);
    cube_destroy(&runs[0]);
    cube_destroy(&runs[1]);
}
END_TEST

/* A uniform gas in SI units is at rest to the boundary, until one of its nodes is spoilt. */
START_TEST(faults_name_the_side_and_node)
{
    wabc_flow flow = {
        sizeof flow, _i % 2 ? WABC_CONSERVATIVE : WABC_PRIMITIVE, 1.4, 1.2, {100, -20}, 1e5,
        .reach = 1};
    const double uniform[2][4] = {{1.2, 100, -20, 1e5}, {1.2, 120, -24, 2.5e5 + 0.6 * 10400}};
    double u[4][7 * 6], *fields[4] = {u[0], u[1], u[2], u[3]};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){5, 4}, (double[]){0.01, 0.02}, 1, &grid));
    assert_ok(wabc_scheme_create_euler(grid, &flow, 1e-5, WABC_OWN_WALLS, &scheme));
    assert_fails(attach_spec(scheme, "rigid", WABC_X_LOW), WABC_UNSUPPORTED,
                 "passes through every node of side x-low");
    assert_fails(attach_spec(scheme, "higdon", WABC_X_LOW), WABC_UNSUPPORTED,
                 "fit: matched, pml, sponge, tam-webb, giles, characteristic, periodic");
    assert_ok(attach_spec(scheme, _i / 2 ? "giles" : "pml", WABC_ALL_SIDES));
    for (int n = 0; n < 4 * 42; n++)
        u[n / 42][n % 42] = uniform[_i % 2][n / 42];
    const struct {
        int field;
        double value;
        const char *words;
    } faults[] = {{0, -1, "density is not positive on side x-high at node (4, 2, 0)"},
                  {3, -1, "pressure is not positive on side x-high at node (4, 2, 0)"},
                  {2, NAN, "NaN or infinite on side x-high at node (4, 2, 0)"},
                  {1, 500, "supersonic"}};
    for (int n = 0; n < COUNT(faults); n++) {
        u[faults[n].field][3 * 7 + 5] = faults[n].value;
        assert_fails(wabc_scheme_fill_field_ghosts(scheme, fields), WABC_BAD_ARGUMENT,
                     faults[n].words);
        u[faults[n].field][3 * 7 + 5] = uniform[_i % 2][faults[n].field];
    }
    u[3][0] = 0;
    assert_ok(wabc_scheme_fill_field_ghosts(scheme, fields));
    for (int n = 0; n < 4 * 42; n++)
        ck_assert_double_eq_tol(u[n / 42][n % 42] / uniform[_i % 2][n / 42], 1, 1e-13);
    wabc_scheme_destroy(scheme);

    flow.velocity[0] = 400;
    assert_ok(wabc_scheme_create_euler(grid, &flow, 1e-5, WABC_RK4, &scheme));
    assert_fails(attach_spec(scheme, "pml", WABC_ALL_SIDES), WABC_UNSUPPORTED,
                 "fit: sponge, characteristic");
    wabc_scheme_destroy(scheme);
    flow.weights[0] = 1;
    assert_fails(wabc_scheme_create_euler(grid, &flow, 1e-5, WABC_RK4, &scheme), WABC_BAD_ARGUMENT,
                 "weights give 2");
    wabc_grid_destroy(grid);
}
END_TEST

void flow_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, the_pml_meets_its_tolerances, 0, 1);
    tcase_add_loop_test(slow, the_pml_meets_its_tolerances, 1, 7);
    tcase_add_loop_test(quick, each_condition_lets_everything_out, 0, 2);
    tcase_add_loop_test(slow, the_pressure_follows_the_exact_solution, 0, 4);
    tcase_add_loop_test(quick, noise_stays_bounded, 0, CASES);
    tcase_add_loop_test(slow, noise_stays_bounded, CASES, 2 * CASES);
    tcase_add_loop_test(quick, a_nonlinear_vortex_leaves, 0, 2);
    tcase_add_loop_test(slow, a_nonlinear_vortex_leaves, 2, 3);
    tcase_add_loop_test(quick, a_pulse_leaves_a_cube, 1, 2);
    tcase_add_loop_test(slow, a_pulse_leaves_a_cube, 0, 1);
    tcase_add_loop_test(slow, a_pulse_leaves_a_cube, 2, 6);
    tcase_add_loop_test(slow, a_pulse_leaves_a_cube, 7, 10);
    tcase_add_loop_test(slow, noise_stays_bounded_in_a_cube, 0, 2);
    tcase_add_loop_test(quick, incoming_sound_passes_through, 0, 2 * COUNT(conditions));
    tcase_add_loop_test(quick, a_slip_wall_is_a_mirror, 0, 4);
    tcase_add_loop_test(quick, faults_name_the_side_and_node, 0, 4);
}
