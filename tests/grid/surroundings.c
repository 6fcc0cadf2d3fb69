/* Soft walls, thin walls, the inner side, and graded spheres. */
#include "support/surfaces.h"
#include "support/testing.h"

enum { CELLS = 60, NODES = CELLS + 3 };
static const double k = 3;

/* The port y = 0 from x = 0 to 1. Its last two nodes are a twin of the middle one, which the right
 * half uses if it is parted, and a node at the given height. */
static wabc_grid *port_of(bool is_parted, double height) {
    double points[NODES][2] = {[CELLS + 1] = {0.5, 0}, {0.5, height}};
    int64_t cells[CELLS][2];
    for (int n = 0; n < CELLS; n++) {
        points[n + 1][0] = (n + 1.0) / CELLS;
        cells[n][0] = is_parted && n == CELLS / 2 ? CELLS + 1 : n;
        cells[n][1] = n + 1;
    }
    wabc_grid *grid = NULL;
    assert_ok(wabc_grid_create_surface(
        &(wabc_mesh){sizeof(wabc_mesh), WABC_PLANE, 2, NODES, CELLS, points[0], cells[0]}, &grid));
    return grid;
}

static wabc_scheme *tone_on(const wabc_grid *grid) {
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_scheme_create_elements(
        grid, 1, &(wabc_stepping){sizeof(wabc_stepping), WABC_TIME_HARMONIC, .frequency = k},
        &scheme));
    return scheme;
}

/* How far u . Z u is from the exact law of a mode with this cut-off and squared norm. */
static double misfit(wabc_scheme *scheme, const double complex u[NODES], double cutoff,
                     double norm) {
    double complex load[NODES] = {0}, sum = 0;
    assert_ok(wabc_scheme_add_product(scheme, (const double *)u, (double *)load));
    for (int n = 0; n < NODES; n++)
        sum += u[n] * load[n];
    return cabs(sum / (-I * csqrt(k * k - cutoff * cutoff) * norm) - 1);
}

/* Linear elements are good to (cutoff h)^2 or so. */
START_TEST(a_port_may_have_one_soft_wall)
{
    double complex u[NODES] = {0};
    for (int n = 0; n < CELLS; n++)
        u[n] = cos(M_PI / 2 * n / CELLS);
    wabc_grid *grid = port_of(false, 0);
    assert_fails(wabc_grid_set_soft_nodes(grid, 1, (int64_t[]){NODES}), WABC_BAD_ARGUMENT,
                 "names node");
    if (_i)
        assert_ok(wabc_grid_set_soft_nodes(grid, 3, (int64_t[]){CELLS, CELLS + 2, 7}));
    wabc_scheme *scheme = tone_on(grid);
    assert_fails(wabc_grid_set_soft_nodes(grid, 0, NULL), WABC_BAD_ORDER, "precede");
    assert_ok(attach_spec(scheme, "port", WABC_ALL_SIDES));
    assert_ok(wabc_scheme_commit_step(scheme, (double *)u));
    if (_i) {
        assert_between(misfit(scheme, u, M_PI / 2, 0.5), 0, 1e-3);
        assert_ok(wabc_scheme_check_assumptions(scheme));
    } else {
        assert_fails(wabc_scheme_check_assumptions(scheme), WABC_BROKEN_ASSUMPTION,
                     "cell 59 is taken as rigid");
    }
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

/* A plane wave in one half alone is a mode of a parted duct, and the first cosine of a whole one.
 */
START_TEST(a_seam_is_a_wall_only_if_the_host_says_so)
{
    const bool are_walls = _i % 2;
    double complex u[NODES] = {0};
    for (int n = 0; n <= CELLS; n++)
        u[n] = are_walls ? n <= CELLS / 2 : cos(M_PI * n / CELLS);
    wabc_grid *unknown = port_of(true, 0), *grid = port_of(true, 0);
    assert_ok(wabc_grid_set_seams(grid, are_walls));
    wabc_scheme *refused = tone_on(unknown), *scheme = tone_on(grid);
    const char *spec = _i == 3 ? "engquist-majda" : "port";
    assert_fails(attach_spec(refused, spec, WABC_ALL_SIDES), WABC_BAD_ARGUMENT, "thin wall");
    assert_ok(attach_spec(scheme, spec, WABC_ALL_SIDES));
    assert_between(misfit(scheme, u, are_walls ? 0 : M_PI, 0.5), 0, are_walls ? 1e-9 : 3e-3);
    wabc_scheme_destroy(refused);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(unknown);
    wabc_grid_destroy(grid);
}
END_TEST

/* A wave that enters puts 2 k into h, and one that leaves nothing. */
START_TEST(a_wave_enters_a_flat_surface_from_outside)
{
    const double height = _i % 2 ? 0.1 : -0.1;
    const wabc_plane_wave upwards = {sizeof upwards, {0, 1}, .amplitude = {1}};
    wabc_grid *unknown = port_of(false, NAN), *grid = port_of(false, _i / 2 ? 0 : height);
    assert_fails(wabc_grid_set_inside(grid, (double[]){7, 0}), WABC_BAD_ARGUMENT, "off the plane");
    if (_i / 2)
        assert_ok(wabc_grid_set_inside(grid, (double[]){7, height}));
    wabc_scheme *refused = tone_on(unknown), *scheme = tone_on(grid);
    assert_fails(wabc_scheme_set_plane_waves(refused, 1, &upwards), WABC_BAD_ARGUMENT,
                 "inner side");
    assert_ok(attach_spec(scheme, "port", WABC_ALL_SIDES));
    assert_ok(wabc_scheme_set_plane_waves(scheme, 1, &upwards));
    double complex history[NODES] = {0}, sum = 0;
    assert_ok(wabc_scheme_add_history(scheme, (double *)history));
    for (int n = 0; n < NODES; n++)
        sum += history[n];
    assert_between(cabs(sum + (height > 0) * 2 * I * k), 0, 1e-9);
    wabc_scheme_destroy(refused);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(unknown);
    wabc_grid_destroy(grid);
}
END_TEST

static double bump(const double point[3]) {
    return exp(40 * (point[2] - 1));
}

/* The mesh is drawn towards the pole by a conformal map, until its cells there are a third of what
 * they were, and three times as large behind. The bump's degrees reach about 20. */
START_TEST(a_graded_sphere_is_as_good_as_its_fine_part)
{
    surface own = surface_create((surface_plan){SPHERE, 12, 2, .has_triangles = _i}),
            fine = surface_create((surface_plan){MERIDIAN, 100, .degree = 2});
    for (double *point = own.points; point < own.points + 3 * own.mesh.node_count; point += 3) {
        const double divisor = 1 + 0.8 * point[2];
        point[0] *= 0.6 / divisor;
        point[1] *= 0.6 / divisor;
        point[2] = (point[2] + 0.8) / divisor;
    }
    double complex *u = surface_values(&own, bump),
                   *exact = allocate(2 * fine.mesh.node_count, sizeof *exact);
    for (int64_t n = 0; n < fine.mesh.node_count; n++)
        exact[n] = bump((double[]){0, 0, fine.points[2 * n + 1]});
    const double complex wanted = impedance_of(&fine, "dtn", 2, exact);
    assert_between(cabs(impedance_of(&own, "dtn", 2, u) / wanted - 1), 0, 1e-3);
    assert_between(cabs(impedance_of(&own, "dtn harmonics=8", 2, u) / wanted - 1), 0.1, INFINITY);
    free(u);
    free(exact);
    surface_destroy(&own);
    surface_destroy(&fine);
}
END_TEST

void surroundings_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, a_port_may_have_one_soft_wall, 0, 2);
    tcase_add_loop_test(quick, a_seam_is_a_wall_only_if_the_host_says_so, 0, 2);
    tcase_add_loop_test(quick, a_seam_is_a_wall_only_if_the_host_says_so, 3, 4);
    tcase_add_loop_test(quick, a_wave_enters_a_flat_surface_from_outside, 0, 4);
    tcase_add_loop_test(quick, a_graded_sphere_is_as_good_as_its_fine_part, 0, 2);
}
