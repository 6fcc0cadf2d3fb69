/* The compact solver: its spectrum, its convergence on curved grids, and the published cases. */
#include "runs.h"
#include "solver/lines.h"
#include "support/testing.h"

typedef enum { BOX, SECTOR, RING, SKEWED } shape;
enum { MOST = 81 * 81 };
static double x[MOST], y[MOST], u[MOST], q[MOST];

/* The skewed grid fills the unit square, but its lines meet the sides obliquely. */
static wabc_grid *grid_of(shape kind, int64_t ni, int64_t nj) {
    for (int64_t j = 0, n = 0; j < nj; j++) {
        for (int64_t i = 0; i < ni; i++, n++) {
            const double a = (double)i / (double)(ni - 1),
                         b = (double)j / (double)(nj - (kind != RING));
            const double angle = (kind == RING ? 2 * M_PI : 1) * b,
                         skew = kind == SKEWED ? 0.08 : 0;
            x[n] = kind == SECTOR || kind == RING ? (1 + a) * cos(angle)
                                                  : a + skew * sin(M_PI * a) * (2 * b - 1);
            y[n] = kind == SECTOR || kind == RING ? (1 + a) * sin(angle)
                                                  : b + skew * sin(M_PI * b) * a;
        }
    }
    wabc_grid *grid = NULL;
    if (kind == BOX)
        assert_ok(
            wabc_grid_create_cartesian(2, (int64_t[]){ni, nj}, (double[]){x[1], y[ni]}, 0, &grid));
    else
        assert_ok(wabc_grid_create_curvilinear((int64_t[]){ni, nj}, x, y, 0, &grid));
    return grid;
}

static wabc_solver *solver_on(shape kind, int64_t ni, int64_t nj, double dt, const char *open,
                              unsigned sides) {
    wabc_grid *grid = grid_of(kind, ni, nj);
    wabc_solver *solver = NULL;
    assert_ok(wabc_solver_create_compact(grid, 1, dt, WABC_RK4, &solver));
    assert_ok(attach_spec(wabc_solver_get_scheme(solver), "rigid", WABC_ALL_SIDES));
    if (kind == RING)
        assert_ok(
            attach_spec(wabc_solver_get_scheme(solver), "periodic", WABC_Y_LOW | WABC_Y_HIGH));
    assert_ok(attach_spec(wabc_solver_get_scheme(solver), open, sides));
    wabc_grid_destroy(grid);
    return solver;
}

static const struct {
    shape kind;
    unsigned sides;
    const char *spec;
} assemblies[] = {
    {BOX, WABC_ALL_SIDES, "rigid"},
    {BOX, WABC_ALL_SIDES, "dirichlet"},
    {BOX, WABC_ALL_SIDES, "periodic"},
    {BOX, WABC_ALL_SIDES, "engquist-majda order=1"},
    {BOX, WABC_ALL_SIDES, "engquist-majda"},
    {BOX, WABC_X_HIGH, "pml width=5 reflection=1e-2"},
    {BOX, WABC_X_HIGH, "sponge width=5"},
    {BOX, WABC_Y_LOW, "matched tolerance=0.1 duration=3 resolution=4"},
    {SECTOR, WABC_X_HIGH, "rigid"},
    {SECTOR, WABC_X_HIGH, "bayliss-turkel order=1"},
    {SECTOR, WABC_X_HIGH, "bayliss-turkel"},
    {RING, WABC_X_HIGH, "bayliss-turkel"},
    {SECTOR, WABC_X_HIGH, "engquist-majda"},
    {SKEWED, WABC_ALL_SIDES, "engquist-majda order=1"},
    {BOX, WABC_Y_LOW,
     "matched tolerance=0.1 duration=1.25e5"}, /* it allows a rate of 0.25 / duration */
};

/* A constant field is a double eigenvalue 0, which rounding splits by about 1e-7 / spacing. */
START_TEST(no_eigenvalue_lies_in_the_right_half_plane)
{
    enum { NI = 11, NJ = 12 };
    const double dt = 0.03;
    wabc_solver *solver =
        solver_on(assemblies[_i].kind, NI, NJ, dt, assemblies[_i].spec, assemblies[_i].sides);
    assert_ok(wabc_solver_advance(solver, (double *[]){u, q}, 0));
    wabc_lines *lines = (wabc_lines *)solver;
    int size = 0;
    int64_t *places = allocate(lines->size, sizeof *places);
    for (int n = 0; n < 2 * NI * NJ; n++)
        places[size++] = n / (NI * NJ) * lines->field_size + lines->origin + n % NI +
                         n / NI % NJ * lines->stride[1];
    for (int64_t n = 2 * lines->field_size; n < lines->size; n++)
        places[size++] = n;
    double *matrix = allocate((int64_t)size * size, sizeof *matrix);
    for (int column = 0; column < size; column++) {
        memset(lines->y, 0, (size_t)lines->size * sizeof(double));
        lines->y[places[column]] = 1;
        require(lines->rate(lines, 0, lines->y, lines->work));
        for (int row = 0; row < size; row++)
            matrix[row + size * column] = lines->work[places[row]];
    }
    const spectrum found = spectrum_of(size, matrix, dt);
    assert_between(found.abscissa, -INFINITY, 2e-6);
    assert_between(found.amplification, 0, 1 + 1e-7);
    free(matrix);
    free(places);
    wabc_solver_destroy(solver);
}
END_TEST

static double standing_wave(int64_t n, double t) {
    return cos(M_PI * x[n]) * cos(2 * M_PI * y[n]) * cos(3 * t);
}

static int standing_source(void *count, double t, double *values) {
    for (int64_t n = 0; n < *(int64_t *)count; n++)
        values[n] = (5 * M_PI * M_PI - 9) * standing_wave(n, t);
    return 0;
}

START_TEST(a_forced_wave_converges_between_rigid_walls)
{
    double errors[2] = {0};
    for (int level = 0; level < 2; level++) {
        const int64_t nodes = level ? 61 : 31, steps = 4 * (nodes - 1);
        int64_t count = nodes * nodes;
        wabc_solver *solver =
            solver_on(_i ? SKEWED : BOX, nodes, nodes, 1 / (double)steps, "rigid", WABC_X_LOW);
        assert_ok(wabc_solver_set_source(solver, standing_source, &count));
        for (int64_t n = 0; n < count; n++)
            u[n] = standing_wave(n, 0), q[n] = 0;
        assert_ok(wabc_solver_advance(solver, (double *[]){u, q}, steps));
        for (int64_t n = 0; n < count; n++)
            errors[level] = larger(errors[level], fabs(u[n] - standing_wave(n, 1)));
        wabc_solver_destroy(solver);
    }
    assert_between(log2(errors[0] / errors[1]), 2.8, 4.5);
    assert_between(errors[1], 0, 2e-4);
}
END_TEST

START_TEST(the_pml_beats_engquist_majda_on_the_pulse)
{
    const double until = _i ? 100 : 42;
    const pulse_errors local = pulse_measure(&(cli){.boundary = "engquist-majda", .until = until});
    const pulse_errors layer = pulse_measure(&(cli){.boundary = "pml", .until = until});
    assert_between(local.reflection, 0.005, 0.02);
    assert_between(local.l2 / layer.l2, 100, INFINITY);
    assert_between(local.energy / layer.energy, 1e4, INFINITY);
}
END_TEST

static const char *const pulse_specs[] = {"engquist-majda", "pml"};

START_TEST(the_pulse_stays_bounded)
{
    pulse_run run = pulse_create(0.5, 0.1, 0, pulse_specs[_i]);
    for (int part = 0; part < 10; part++) {
        assert_ok(wabc_solver_advance(run.solver, run.fields, 10000));
        double largest = 0;
        for (int n = 0; n < 101 * 101; n++)
            largest = larger(largest, fabs(run.fields[0][n]));
        assert_between(largest, 0, 1e-3);
    }
    pulse_destroy(&run);
}
END_TEST

START_TEST(the_vortex_pair_matches_its_far_field)
{
    vortex_errors total;
    cli settings = {.boundary = "rigid", .until = 560, .probe_count = 1, .probes = {{0, 80}}};
    assert_between(vortex_measure(&settings, &total).error, 0.5, INFINITY);
    settings.boundary = "pml";
    const vortex_errors errors = vortex_measure(&settings, &total);
    assert_between(total.amplitude_ratio, 0.93, 1.07);
    assert_between(errors.amplitude_ratio, 0.93, 1.07);
    assert_between(errors.phase_lag * 180 / M_PI, -5, 5);
}
END_TEST

START_TEST(the_cylinder_matches_the_exact_solution)
{
    cli settings = {
        .boundary = "bayliss-turkel",
        .until = 10,
        .probe_count = 8,
        .probes = {
            {0, 5}, {-3.5355, 3.5355}, {-5, 0}, {0.5, 0}, {-0.5, 0}, {4, -6}, {7, 7}, {10.4, 0}}};
    double errors[8];
    cylinder_measure(&settings, 401, 181, errors);
    for (int p = 0; p < 8; p++)
        assert_between(errors[p], 0, 0.02);
    settings.boundary = "rigid";
    cylinder_measure(&settings, 401, 181, errors);
    for (int p = 6; p < 8; p++) /* the others hear no echo in time */
        assert_between(errors[p], 0.5, INFINITY);
}
END_TEST

static int refuse(void *context, double t, double *values) {
    (void)context;
    values[0] = 1;
    return t > 0.025 ? 7 : 0;
}

START_TEST(mistakes_are_named)
{
    wabc_grid *grid = grid_of(SKEWED, 8, 12), *bad = NULL;
    wabc_solver *solver = NULL;
    assert_fails(wabc_solver_create_compact(grid, 1, 0.01, WABC_RK4, &solver), WABC_BAD_ARGUMENT,
                 "need 9 nodes");
    assert_fails(wabc_solver_create_compact(grid, 1, 0.1, WABC_RK4, &solver), WABC_UNSTABLE,
                 "stability limit");
    assert_fails(wabc_solver_create_compact(grid, 1, 0.01, WABC_LEAPFROG, &solver),
                 WABC_BAD_ARGUMENT, "integrator");
    x[8 * 5 + 3] = x[8 * 5 + 5];
    assert_fails(wabc_grid_create_curvilinear((int64_t[]){8, 12}, x, y, 0, &bad), WABC_BAD_ARGUMENT,
                 "is folded at node");
    x[1] = x[0], y[1] = y[0];
    assert_fails(wabc_grid_create_curvilinear((int64_t[]){8, 12}, x, y, 0, &bad), WABC_BAD_ARGUMENT,
                 "is degenerate at node (0, 0)");
    y[0] = NAN;
    assert_fails(wabc_grid_create_curvilinear((int64_t[]){8, 12}, x, y, 0, &bad), WABC_BAD_ARGUMENT,
                 "not finite");
    wabc_grid_destroy(grid);

    solver = solver_on(SECTOR, 12, 12, 0.01, "rigid", WABC_X_LOW);
    wabc_scheme *scheme = wabc_solver_get_scheme(solver);
    assert_fails(wabc_solver_set_filter(solver, 5, 0.4, 1), WABC_BAD_ARGUMENT, "order = 5");
    assert_fails(wabc_solver_set_filter(solver, 8, 0.51, 1), WABC_BAD_ARGUMENT, "alpha = 0.51");
    assert_fails(wabc_solver_set_filter(solver, 8, 0.4, 0), WABC_BAD_ARGUMENT, "period = 0");
    assert_fails(attach_spec(scheme, "bayliss-turkel", WABC_Y_LOW), WABC_UNSUPPORTED, "not an arc");
    assert_fails(attach_spec(scheme, "bayliss-turkel", WABC_X_LOW), WABC_UNSUPPORTED,
                 "outside the circle");
    assert_fails(attach_spec(scheme, "pml", WABC_X_HIGH), WABC_UNSUPPORTED,
                 "fit: engquist-majda, bayliss-turkel");
    assert_ok(wabc_solver_set_source(solver, refuse, NULL));
    assert_fails(wabc_solver_advance(solver, (double *[]){u, q}, 9), WABC_STOPPED,
                 "returned 7 at time 0.03");
    assert_between(q[0], DBL_MIN, INFINITY);
    wabc_solver_destroy(solver);
}
END_TEST

void compact_solver_tests(TCase *quick, TCase *slow) {
    const int last = COUNT(assemblies) - 1;
    tcase_add_loop_test(quick, no_eigenvalue_lies_in_the_right_half_plane, 0, last);
    tcase_add_loop_test(slow, no_eigenvalue_lies_in_the_right_half_plane, last, last + 1);
    tcase_add_loop_test(quick, a_forced_wave_converges_between_rigid_walls, 0, 2);
    tcase_add_loop_test(quick, the_pml_beats_engquist_majda_on_the_pulse, 0, 1);
    tcase_add_loop_test(slow, the_pml_beats_engquist_majda_on_the_pulse, 1, 2);
    add_table_test(slow, the_pulse_stays_bounded, pulse_specs);
    tcase_add_test(slow, the_vortex_pair_matches_its_far_field);
    tcase_add_test(slow, the_cylinder_matches_the_exact_solution);
    tcase_add_test(quick, mistakes_are_named);
}
