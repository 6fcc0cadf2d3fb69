/* The impedance coupling with no host: its matrix and history against exact outgoing waves. */
#include "common/ball.h"
#include "support/ring_run.h"
#include "support/testing.h"

static wabc_status scheme_on(const wabc_mesh *surface, wabc_stepping stepping, const char *spec,
                             wabc_scheme **scheme) {
    wabc_grid *grid = NULL;
    *scheme = NULL;
    wabc_status status = wabc_grid_create_surface(surface, &grid);
    status = status ? status : wabc_scheme_create_elements(grid, 2, &stepping, scheme);
    wabc_grid_destroy(grid);
    return status ? status : attach_spec(*scheme, spec, WABC_ALL_SIDES);
}

/* The wave of a point at (0.2, -0.1, 0.3) at speed 2, or its derivative along the radius. */
static double wave(const double p[3], double t, bool slope) {
    const double d[3] = {p[0] - 0.2, p[1] + 0.1, p[2] - 0.3}, r = hypot(hypot(d[0], d[1]), d[2]),
                 age = t - r / 2 - 2.5;
    return exp(-2 * age * age) / r *
           (slope ? (2 * age - 1 / r) * (d[0] * p[0] + d[1] * p[1] + d[2] * p[2]) / r : 1);
}

/* Compares the load tested with 1 + x + z^2, over that of the exact derivative. */
static double load_error(wabc_stepping stepping, int64_t cells) {
    ball mesh = ball_create(cells);
    const int64_t count = mesh.surface.node_count;
    wabc_scheme *scheme = NULL, *mass = NULL;
    assert_ok(scheme_on(&mesh.surface, stepping, "dtn harmonics=4", &scheme));
    assert_ok(
        scheme_on(&mesh.surface, STEPPING(WABC_BDF2, 0.75), "sommerfeld", &mass)); /* its Z is M */
    double *u = allocate(4 * count, sizeof *u), *slope = u + count, *load = slope + count,
           *exact = load + count, worst = 0, peak = 0;
    for (int step = 1; step * stepping.dt < 5; step++) {
        for (int64_t n = 0; n < count; n++) {
            u[n] = wave(mesh.points[n], step * stepping.dt, false);
            slope[n] = wave(mesh.points[n], step * stepping.dt, true);
            load[n] = exact[n] = 0;
        }
        require(wabc_scheme_add_history(scheme, load));
        require(wabc_scheme_add_product(scheme, u, exact));
        require(wabc_scheme_commit_step(scheme, u));
        double sums[2] = {0};
        memset(u, 0, (size_t)count * sizeof *u);
        require(wabc_scheme_add_product(mass, slope, u));
        for (int64_t n = 0; n < count; n++) {
            const double test = 1 + mesh.points[n][0] + pow(mesh.points[n][2], 2);
            sums[0] += test * (load[n] - exact[n] - u[n]);
            sums[1] += test * u[n];
        }
        worst = larger(worst, fabs(sums[0]));
        peak = larger(peak, fabs(sums[1]));
    }
    free(u);
    wabc_scheme_destroy(scheme);
    wabc_scheme_destroy(mass);
    ball_destroy(&mesh);
    return worst / peak;
}

static const struct {
    wabc_integrator integrator;
    double beta, gamma;
} steppers[] = {{WABC_CRANK_NICOLSON, 0, 0},
                {WABC_BDF2, 0, 0},
                {WABC_NEWMARK, 0.3, 0.5},
                {WABC_NEWMARK, 0.49, 0.9}};

START_TEST(each_integrator_converges_on_a_triangulated_sphere)
{
    wabc_stepping stepping = {sizeof stepping,   steppers[_i].integrator, 0.08,
                              steppers[_i].beta, steppers[_i].gamma,      0};
    const double coarse = load_error(stepping, 8);
    stepping.dt /= 2;
    assert_between(log2(coarse / load_error(stepping, 16)), steppers[_i].gamma > 0.5 ? 0.8 : 1.8,
                   2.3);
}
END_TEST

static const char *const specs[] = {"bayliss-turkel", "hagstrom-hariharan order=2", "dtn", "b3"};

typedef struct {
    const double *u;
    double *out;
} product;

static void subtract_entry(void *context, int64_t row, int64_t column, double value) {
    ((product *)context)->out[row] -= value * ((product *)context)->u[column];
}

START_TEST(the_matrix_and_the_product_agree)
{
    ball mesh = ball_create(4);
    wabc_scheme *scheme = NULL;
    int64_t count = 0;
    assert_ok(scheme_on(&mesh.surface, _i % 2 ? STEPPING(WABC_TIME_DG, 0.1) : HARMONIC(3),
                        specs[_i / 2], &scheme));
    assert_ok(wabc_scheme_get_unknowns(scheme, &count));
    double *u = allocate(2 * count, sizeof *u), *out = u + count;
    uint64_t seed = 1;
    for (int64_t n = 0; n < count; n++)
        u[n] = random_value(&seed);
    assert_ok(wabc_scheme_add_product(scheme, u, out));
    assert_between(fabs(out[count - 1]), DBL_MIN, INFINITY);
    assert_ok(wabc_scheme_visit_matrix(scheme, subtract_entry, &(product){u, out}));
    for (int64_t n = 0; n < count; n++)
        ck_assert_double_eq_tol(out[n], 0, 1e-11);
    free(u);
    wabc_scheme_destroy(scheme);
    ball_destroy(&mesh);
}
END_TEST

START_TEST(bad_surfaces_are_named)
{
    ball mesh = ball_create(6);
    wabc_scheme *scheme = NULL;
    wabc_grid *grid = NULL;
    assert_fails(scheme_on(&mesh.surface, STEPPING(WABC_BDF2, 0.1), "dtn harmonics=12", &scheme),
                 WABC_BAD_ARGUMENT, "that the grid resolves");
    assert_fails(attach_spec(scheme, "b3 harmonics=6", WABC_ALL_SIDES), WABC_BAD_SPEC, "1 to 4");
    assert_fails(attach_spec(scheme, "bayliss-turkel form=direct", WABC_ALL_SIDES),
                 WABC_UNSUPPORTED, "slopes");
    assert_fails(attach_spec(scheme, "dtn form=local", WABC_ALL_SIDES), WABC_UNSUPPORTED,
                 "time-harmonic");
    wabc_scheme_destroy(scheme);
    assert_fails(scheme_on(&mesh.surface, STEPPING(WABC_NEWMARK, 0.1), "dtn", &scheme),
                 WABC_UNSTABLE, "2 beta >= gamma");
    mesh.points[17][2] *= 1.01;
    assert_fails(scheme_on(&mesh.surface, STEPPING(WABC_BDF2, 0.1), "dtn", &scheme),
                 WABC_UNSUPPORTED, "node 17 is off the sphere");
    ck_assert_ptr_nonnull(strstr(wabc_last_error(), "fit: sommerfeld"));
    wabc_scheme_destroy(scheme);
    mesh.faces[3][1] = -1;
    assert_fails(wabc_grid_create_surface(&mesh.surface, &grid), WABC_BAD_ARGUMENT,
                 "cell 3 names node -1");
    ball_destroy(&mesh);
}
END_TEST

/* A cube of four- or nine-node quadrilaterals, or of six-node triangles. */
START_TEST(every_kind_of_face_has_its_area)
{
    static const int places[9][2] = {{-1, -1}, {1, -1}, {1, 1},  {-1, 1}, {0, -1},
                                     {1, 0},   {0, 1},  {-1, 0}, {0, 0}};
    static const int halves[2][9] = {{0, 1, 2, 4, 5, 8}, {0, 2, 3, 8, 6, 7}};
    const int size = (int[]){4, 9, 6}[_i];
    double points[26][3], ones[26], out[26] = {0}, sum = 0;
    int64_t cells[72], count = 0, nodes = 0, number[27] = {0};
    for (int face = 0; face < 6; face++) {
        for (int n = 0; n < (size == 6 ? 12 : size); n++) {
            const int *place = places[size == 6 ? halves[n / 6][n % 6] : n],
                      sign = face % 2 ? 1 : -1;
            int at[3];
            at[face / 2] = sign, at[(face / 2 + 1) % 3] = sign * place[0],
                      at[(face / 2 + 2) % 3] = place[1];
            int64_t *own = &number[13 + at[0] + 3 * at[1] + 9 * at[2]];
            *own = *own ? *own : ++nodes;
            cells[count++] = *own - 1;
            ones[*own - 1] = 1;
            memcpy(points[*own - 1], (double[]){at[0], at[1], at[2]}, sizeof *points);
        }
    }
    wabc_scheme *scheme = NULL;
    assert_ok(scheme_on(
        &(wabc_mesh){sizeof(wabc_mesh), WABC_SOLID, size, nodes, count / size, points[0], cells},
        STEPPING(WABC_BDF2, 0.75), "sommerfeld", &scheme));
    assert_ok(wabc_scheme_add_product(scheme, ones, out));
    for (int n = 0; n < nodes; n++)
        sum += out[n];
    ck_assert_double_eq_tol(sum, 24, 1e-12);
    wabc_scheme_destroy(scheme);
}
END_TEST

void impedance_coupling_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, each_integrator_converges_on_a_triangulated_sphere, steppers);
    tcase_add_loop_test(quick, the_matrix_and_the_product_agree, 0, 2 * COUNT(specs));
    tcase_add_test(quick, bad_surfaces_are_named);
    tcase_add_loop_test(quick, every_kind_of_face_has_its_area, 0, 3);
}
