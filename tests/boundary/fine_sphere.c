/* Spheres of many wavelengths or many nodes, with the field imposed and no interior. */
#include <lapacke.h>

#include "common/exact.h"
#include "support/testing.h"

enum { CELLS = 1024, NODES = CELLS + 1 };
static double points[NODES][2];

/* The unit sphere's meridian, in straight segments. */
static wabc_scheme *scheme_on_arc(wabc_stepping stepping) {
    static int64_t cells[CELLS][2];
    for (int n = 0; n < NODES; n++) {
        points[n][0] = n % CELLS ? sin(M_PI * n / CELLS) : 0;
        points[n][1] = cos(M_PI * n / CELLS);
        cells[n % CELLS][0] = n % CELLS;
        cells[n % CELLS][1] = n % CELLS + 1;
    }
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    stepping.size = sizeof stepping;
    assert_ok(wabc_grid_create_surface(
        &(wabc_mesh){sizeof(wabc_mesh), WABC_AXISYMMETRIC, 2, NODES, CELLS, points[0], cells[0]},
        &grid));
    assert_ok(wabc_scheme_create_elements(grid, 1, &stepping, &scheme));
    wabc_grid_destroy(grid);
    return scheme;
}

/* u . Z u for Legendre's polynomial, over the same for the exact map -k h'(k) / h(k). The integral
 * of its square over the sphere is 4 pi / (2 n + 1). */
static double complex share_of_exact_load(const char *spec, int degree, double k) {
    wabc_scheme *scheme = scheme_on_arc((wabc_stepping){0, WABC_TIME_HARMONIC, .frequency = k});
    double complex u[NODES], load[NODES] = {0}, sum = 0;
    for (int n = 0; n < NODES; n++)
        u[n] = legendre(degree, points[n][1]);
    assert_ok(attach_spec(scheme, spec, WABC_ALL_SIDES));
    assert_ok(wabc_scheme_add_product(scheme, (double *)u, (double *)load));
    for (int n = 0; n < NODES; n++)
        sum += u[n] * load[n];
    wabc_scheme_destroy(scheme);
    const double complex map =
        degree + 1 - k * spherical_hankel(degree - 1, k) / spherical_hankel(degree, k);
    return sum / (4 * M_PI / (2 * degree + 1)) / map;
}

START_TEST(sixty_four_harmonics_can_be_exact)
{
    assert_between(cabs(share_of_exact_load("dtn harmonics=64", 63, 40) - 1), 0, 0.02);
    assert_between(cabs(share_of_exact_load("dtn harmonics=63", 63, 40) - 1), 0.1, INFINITY);
}
END_TEST

START_TEST(the_harmonics_follow_the_frequency)
{
    const int degree = 40 + 5 * _i;
    assert_between(cabs(share_of_exact_load("dtn", degree, 50) - 1), 0, 0.02);
    assert_between(cabs(share_of_exact_load("dtn harmonics=40", degree, 50) - 1), 0.1, INFINITY);
}
END_TEST

START_TEST(dtn_keeps_to_its_memory)
{
    wabc_scheme *scheme = scheme_on_arc((wabc_stepping){0, WABC_TIME_HARMONIC, .frequency = 50});
    wabc_report report = {.size = sizeof report};
    assert_fails(attach_spec(scheme, "dtn memory=0.0025", WABC_ALL_SIDES), WABC_NO_MEMORY,
                 "allows harmonics=");
    assert_ok(attach_spec(scheme, "dtn memory=0.004", WABC_ALL_SIDES));
    assert_ok(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
    assert_between((double)report.bytes, 0, 4e6);
    wabc_scheme_destroy(scheme);
}
END_TEST

/* The auxiliary unknowns' own block of Z, numbered node by node to make a band. */
typedef struct {
    int fields, reach;
    double *entries;
} band;

static int place(const band *self, int64_t unknown) {
    return (int)(unknown % NODES) * self->fields + (int)(unknown / NODES) - 1;
}

static void add_entry(void *context, int64_t row, int64_t column, double value) {
    const band *self = context;
    if (row >= NODES && column >= NODES)
        self->entries[(3L * self->reach + 1) * place(self, column) + 2L * self->reach +
                      place(self, row) - place(self, column)] += value;
}

/* The flux of a dipole that has grown smoothly for 60 steps. */
static void find_flux(const char *spec, int fields, double flux[NODES]) {
    wabc_scheme *scheme = scheme_on_arc((wabc_stepping){0, WABC_NEWMARK, 0.05, 0.25, 0.5, 0});
    assert_ok(attach_spec(scheme, spec, WABC_ALL_SIDES));
    const int size = fields * NODES, total = size + NODES, reach = fields + 1,
              pitch = 3 * reach + 1;
    band matrix = {fields, reach, allocate((int64_t)size * pitch, sizeof(double))};
    int *pivots = allocate(size, sizeof *pivots);
    double *u = allocate(total, sizeof(double[4])), *history = u + total, *load = history + total,
           *rest = load + total;
    if (fields) {
        assert_ok(wabc_scheme_visit_matrix(scheme, add_entry, &matrix));
        ck_assert(!LAPACKE_dgbtrf(LAPACK_COL_MAJOR, size, size, reach, reach, matrix.entries, pitch,
                                  pivots));
    }
    for (int step = 1; step <= 60; step++) {
        memset(u, 0, (size_t)total * sizeof(double[4]));
        for (int n = 0; n < NODES; n++)
            u[n] = points[n][1] * pow(sin(step / 20.0), 2);
        assert_ok(wabc_scheme_add_history(scheme, history));
        assert_ok(wabc_scheme_add_product(scheme, u, load));
        for (int n = NODES; n < total; n++)
            rest[place(&matrix, n)] = history[n] - load[n];
        ck_assert(!fields || !LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', size, reach, reach, 1,
                                                  matrix.entries, pitch, pivots, rest, size));
        for (int n = NODES; n < total; n++)
            u[n] = rest[place(&matrix, n)];
        memset(load, 0, (size_t)total * sizeof *load);
        assert_ok(wabc_scheme_add_product(scheme, u, load));
        assert_ok(wabc_scheme_commit_step(scheme, u));
    }
    for (int n = 0; n < NODES; n++)
        flux[n] = history[n] - load[n];
    wabc_scheme_destroy(scheme);
    free(matrix.entries);
    free(pivots);
    free(u);
}

/* Every order is exact for a dipole, up to the square of the spacing, 1e-5. */
START_TEST(high_orders_survive_a_fine_mesh)
{
    double exact[NODES], flux[NODES], miss = 0, norm = 0;
    char spec[64];
    snprintf(spec, sizeof spec, "hagstrom-hariharan order=%d", _i);
    find_flux("dtn harmonics=3", 0, exact);
    find_flux(spec, _i, flux);
    for (int n = 0; n < NODES; n++) {
        miss = hypot(miss, flux[n] - exact[n]);
        norm = hypot(norm, exact[n]);
    }
    assert_between(miss / norm, 0, 1e-5);
}
END_TEST

/* An octahedron of six-node triangles on the unit sphere. Middle m of a cell is given in the place
 * (m + turn) % 3, which for a turn of 2 is Basix's order. */
START_TEST(middles_in_another_order_are_refused)
{
    double nodes[6 + 36][3] = {{1}, {-1}, {0, 1}, {0, -1}, {0, 0, 1}, {0, 0, -1}};
    int64_t cells[8][6], edges[6][6] = {{0}}, count = 6;
    for (int cell = 0; cell < 8; cell++) {
        const int x = cell & 1, y = cell >> 1 & 1, z = cell >> 2, odd = x ^ y ^ z;
        const int corners[] = {x, odd ? 4 + z : 2 + y, odd ? 2 + y : 4 + z};
        for (int m = 0; m < 3; m++) {
            const int a = corners[m], b = corners[(m + 1) % 3];
            if (!edges[a][b])
                edges[a][b] = edges[b][a] = count++;
            for (int axis = 0; axis < 3; axis++)
                nodes[edges[a][b]][axis] = M_SQRT1_2 * (nodes[a][axis] + nodes[b][axis]);
            cells[cell][m] = a;
            cells[cell][3 + (m + _i) % 3] = edges[a][b];
        }
    }
    wabc_grid *grid = NULL;
    const wabc_status status = wabc_grid_create_surface(
        &(wabc_mesh){sizeof(wabc_mesh), WABC_SOLID, 6, count, 8, nodes[0], cells[0]}, &grid);
    if (_i == 1)
        assert_fails(status, WABC_BAD_ARGUMENT, "cell 0 has its nodes in another order");
    else
        assert_ok(status);
    wabc_grid_destroy(grid);
}
END_TEST

void fine_sphere_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_test(quick, sixty_four_harmonics_can_be_exact);
    tcase_add_loop_test(quick, the_harmonics_follow_the_frequency, 0, 4);
    tcase_add_test(quick, dtn_keeps_to_its_memory);
    tcase_add_loop_test(quick, high_orders_survive_a_fine_mesh, 4, 17);
    tcase_add_loop_test(quick, middles_in_another_order_are_refused, 0, 3);
}
