/* Meshes as real tools give them: the same impedance in any form, and the cause of any refusal. */
#include "support/ring_run.h"
#include "support/surfaces.h"
#include "support/testing.h"

static double lumpy(const double p[3]) {
    return exp(p[0] - p[1] / 2) * cos(2 * p[2] + p[1]);
}

/* The tools' own definitions: each node's place on the reference cell, in halves. */
static const struct {
    int size;
    bool is_curve;
    int places[9][2];
} orders[] = {
    {3, true, {{0}, {2}, {1}}},                                   /* all */
    {3, true, {{0}, {1}, {2}}},                                   /* lexicographic */
    {3, false, {{0, 0}, {2, 0}, {0, 2}}},                         /* all */
    {4, false, {{0, 0}, {2, 0}, {2, 2}, {0, 2}}},                 /* VTK, Gmsh */
    {4, false, {{0, 0}, {2, 0}, {0, 2}, {2, 2}}},                 /* Basix, deal.II */
    {6, false, {{0, 0}, {2, 0}, {0, 2}, {1, 0}, {1, 1}, {0, 1}}}, /* VTK, Gmsh, deal.II */
    {6, false, {{0, 0}, {2, 0}, {0, 2}, {1, 1}, {0, 1}, {1, 0}}}, /* Basix */
    {6, false, {{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {0, 2}}}, /* lexicographic */
    {9,
     false,
     {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 0}, {2, 1}, {1, 2}, {0, 1}, {1, 1}}}, /* VTK, Gmsh */
    {9,
     false,
     {{0, 0}, {2, 0}, {0, 2}, {2, 2}, {1, 0}, {0, 1}, {2, 1}, {1, 2}, {1, 1}}}, /* Basix */
    {9,
     false,
     {{0, 0}, {2, 0}, {0, 2}, {2, 2}, {0, 1}, {2, 1}, {1, 0}, {1, 2}, {1, 1}}}, /* deal.II */
    {9,
     false,
     {{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {2, 1}, {0, 2}, {1, 2}, {2, 2}}}, /* lexicographic */
};

/* Puts each cell in an order, after a random symmetry of its shape. */
static void shuffle(surface *own, int order) {
    const int size = orders[order].size;
    int vtk = 0;
    while (orders[vtk].size != size || orders[vtk].is_curve != orders[order].is_curve)
        vtk++;
    uint64_t seed = 1;
    for (int64_t *cell = own->cells; cell < own->cells + size * own->mesh.cell_count;
         cell += size) {
        const int symmetry = (int)(12 + 12 * random_value(&seed));
        int64_t by_place[3][3];
        for (int n = 0; n < size; n++)
            by_place[orders[vtk].places[n][0]][orders[vtk].places[n][1]] = cell[n];
        for (int n = 0; n < size; n++) {
            int a = orders[order].places[n][0], b = orders[order].places[n][1];
            for (int turn = 0; turn < symmetry / 2 && !orders[order].is_curve; turn++) {
                const int turned = size == 3 || size == 6 ? 2 - a - b : 2 - b;
                b = a, a = turned;
            }
            cell[n] = symmetry % 2 == 0        ? by_place[a][b]
                      : orders[order].is_curve ? by_place[2 - a][0]
                                               : by_place[b][a];
        }
    }
}

/* The history that a plane wave makes also depends on which way is out. */
static double complex response_of(const surface *own, const char *spec, const double complex *u) {
    const int64_t nodes = own->mesh.node_count;
    const bool is_flat = strcmp(spec, "port") == 0;
    wabc_scheme *scheme = NULL;
    assert_ok(surface_open(own, HARMONIC(3), spec, &scheme));
    double complex sum = scheme_impedance(scheme, nodes, u),
                   *history = allocate(8 * nodes, sizeof *history);
    assert_ok(wabc_scheme_set_plane_waves(scheme, 1,
                                          &(wabc_plane_wave){sizeof(wabc_plane_wave),
                                                             {!is_flat, !is_flat, is_flat},
                                                             .amplitude = {1}}));
    assert_ok(wabc_scheme_add_history(scheme, (double *)history));
    for (int64_t n = 0; n < nodes; n++)
        sum += history[n] == 0 ? 0 : u[n] * history[n];
    free(history);
    wabc_scheme_destroy(scheme);
    return sum;
}

START_TEST(order_and_orientation_change_nothing)
{
    static const char *const specs[2][4] = {{"dtn", "bayliss-turkel", "dtn", "port"},
                                            {"dtn", "bayliss-turkel", "dtn", "integral"}};
    const int order = _i / 4, size = orders[order].size, which = _i % 4;
    const bool is_curve = orders[order].is_curve;
    surface own = surface_create(
        (surface_plan){is_curve     ? (which == 3 ? ELLIPSE : CIRCLE)
                       : which == 3 ? DISC
                                    : SPHERE,
                       is_curve ? 16 : 4, is_curve || size > 4 ? 2 : 1, which == 2 ? 2 : 0,
                       .has_triangles = !is_curve && size % 3 == 0 && size < 9});
    double complex *u = surface_values(&own, lumpy);
    const double complex before = response_of(&own, specs[is_curve][which], u);
    shuffle(&own, order);
    assert_between(cabs(response_of(&own, specs[is_curve][which], u) / before - 1), 0, 1e-11);
    free(u);
    surface_destroy(&own);
}
END_TEST

static const struct {
    surface_plan plan;
    const char *spec;
} forms[] = {{{SPHERE, 4, 2, .has_triangles = true}, "dtn"},
             {{SPHERE, 4, 2, .walls = 1}, "dtn"},
             {{SPHERE, 4, .degree = 1}, "hagstrom-hariharan"},
             {{SPHERE, 4, .degree = 1}, "dtn form=local"},
             {{CIRCLE, 24, .degree = 2}, "bayliss-turkel"},
             {{CIRCLE, 24, 1, .walls = 2}, "dtn"},
             {{CIRCLE, 48, .degree = 1}, "integral"},
             {{ELLIPSE, 24, .degree = 2}, "integral"},
             {{DISC, 4, .degree = 2}, "port"}};

static double complex plain_impedance(int form, double complex **u) {
    surface own = surface_create(forms[form].plan);
    *u = surface_values(&own, lumpy);
    const double complex impedance = impedance_of(&own, forms[form].spec, 3, *u);
    surface_destroy(&own);
    return impedance;
}

START_TEST(repeated_and_unused_nodes_change_nothing)
{
    double complex *u = NULL;
    const double complex plain = plain_impedance(_i, &u);
    free(u);
    surface_plan plan = forms[_i].plan;
    plan.is_broken = true;
    surface own = surface_create(plan);
    u = surface_values(&own, lumpy);
    for (int64_t n = own.mesh.node_count - 1; n >= 0; n--) { /* every other node is rubbish */
        u[2 * n + 1] = u[n];
        u[2 * n] = NAN;
        for (int axis = own.ndim - 1; axis >= 0; axis--)
            own.points[(2 * n + 1) * own.ndim + axis] = own.points[n * own.ndim + axis];
        own.points[2 * n * own.ndim] = NAN;
    }
    own.mesh.node_count *= 2;
    for (int64_t n = 0; n < own.mesh.cell_count * own.mesh.nodes_per_cell; n++)
        own.cells[n] = 2 * own.cells[n] + 1;
    assert_between(cabs(impedance_of(&own, forms[_i].spec, 3, u) / plain - 1), 0, 1e-10);
    free(u);
    surface_destroy(&own);
}
END_TEST

static double rounded(double value, const char *format) {
    char text[64];
    snprintf(text, sizeof text, format ? format : "%g", value);
    return format ? strtod(text, NULL) : (float)value;
}

/* Moving nodes by a length changes an impedance by about that over the spacing, which is 0.1. */
START_TEST(turned_shifted_and_rounded_coordinates_serve)
{
    static const struct {
        const char *format;
        double shift, rounding;
    } ways[] = {{"%.17g", 10, 1e-12}, {NULL, 0, 6e-8},   {NULL, 3000, 1.2e-4},
                {"%g", 0, 5e-7},      {"%g", 200, 5e-4}, {"%f", 1e4, 5e-7}};
    double complex *u = NULL;
    const double complex plain = plain_impedance(_i, &u);
    for (int way = 0; way < COUNT(ways); way++) {
        surface own = surface_create(forms[_i].plan);
        surface_move(&own, ways[way].shift);
        for (int64_t n = 0; n < own.ndim * own.mesh.node_count; n++)
            own.points[n] = rounded(own.points[n], ways[way].format);
        assert_between(cabs(impedance_of(&own, forms[_i].spec, 3, u) / plain - 1), 0,
                       10 * ways[way].rounding);
        surface_destroy(&own);
    }
    free(u);
}
END_TEST

START_TEST(a_plane_mesh_may_have_three_coordinates)
{
    surface own = surface_create((surface_plan){_i < 3 ? CIRCLE : MERIDIAN, 16, .degree = 2});
    double complex *u = surface_values(&own, lumpy);
    const double complex plain = impedance_of(&own, "dtn", 3, u);
    for (int64_t n = own.mesh.node_count - 1; n >= 0; n--) {
        double point[3];
        surface_point(&own, n, point);
        for (int axis = 0; axis < 3; axis++)
            own.points[3 * n + axis] = axis == _i % 3 ? 7 : point[axis - (axis > _i % 3)];
    }
    wabc_scheme *scheme = NULL;
    own.mesh.space = WABC_SOLID;
    assert_fails(surface_open(&own, HARMONIC(3), NULL, &scheme), WABC_BAD_ARGUMENT,
                 "WABC_PLANE_XYZ");
    own.mesh.space = _i < 3 ? WABC_PLANE_XYZ : WABC_AXISYMMETRIC_XYZ;
    assert_between(cabs(impedance_of(&own, "dtn", 3, u) / plain - 1), 0, 1e-14);
    own.points[3 * own.cells[3 * 5 + 2] + _i % 3] += 0.01;
    assert_fails(surface_open(&own, HARMONIC(3), NULL, &scheme), WABC_BAD_ARGUMENT,
                 "it is not plane");
    free(u);
    surface_destroy(&own);
}
END_TEST

static size_t bytes_of_circle(const char *format, double shift) {
    surface own = surface_create((surface_plan){CIRCLE, 96, .degree = 1});
    wabc_scheme *scheme = NULL;
    wabc_report report = {.size = sizeof report};
    surface_move(&own, shift);
    for (int64_t n = 0; n < 2 * own.mesh.node_count; n++)
        own.points[n] = rounded(own.points[n], format);
    assert_ok(surface_open(&own, STEPPING(WABC_BDF2, 0.2), "integral", &scheme));
    assert_ok(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
    return report.bytes;
}

START_TEST(a_rounded_circle_stays_small)
{
    assert_between((double)bytes_of_circle((const char *[]){"%.12g", "%g", NULL}[_i], 100.0 * _i) /
                       (double)bytes_of_circle("%.17g", 0),
                   0.9, 1.1);
}
END_TEST

static void expect_refusal(surface *own, const char *spec, wabc_status status, const char *words) {
    wabc_scheme *scheme = NULL;
    assert_fails(surface_open(own, HARMONIC(3), spec, &scheme), status, words);
    wabc_scheme_destroy(scheme);
    surface_destroy(own);
}

START_TEST(a_bad_mesh_is_refused_with_the_cell_and_the_cause)
{
    const surface_plan plan = {SPHERE, 4, 1, .has_triangles = true};
    surface own = surface_create(plan);
    own.cells[3 * 7 + 1] = own.cells[3L * 7];
    expect_refusal(&own, NULL, WABC_BAD_ARGUMENT, "cell 7 is degenerate, since its nodes");
    own = surface_create(plan);
    memcpy(own.cells + 3L * 40, own.cells + 3L * 2, sizeof(int64_t[3]));
    expect_refusal(&own, NULL, WABC_BAD_ARGUMENT, "cell 40 repeats cell 2");
    own = surface_create(plan);
    memcpy(own.cells + 3L * 90, own.cells + 3L * 10, sizeof(int64_t[2]));
    expect_refusal(&own, NULL, WABC_BAD_ARGUMENT, "and 90 meet");
    own = surface_create(plan);
    own.mesh.cell_count--;
    expect_refusal(&own, "dtn", WABC_UNSUPPORTED, "it has a hole");
    own = surface_create((surface_plan){SPHERE, 6, 1, .walls = 1});
    memcpy(own.cells + 4L * 40, own.cells + 4 * --own.mesh.cell_count, sizeof(int64_t[4]));
    expect_refusal(&own, "dtn", WABC_UNSUPPORTED, "it has a hole");
    own = surface_create((surface_plan){SPHERE, 4, .degree = 1});
    memcpy(own.cells + 4L * 9, (int64_t[]){own.cells[4 * 9 + 1], own.cells[4L * 9]},
           sizeof(int64_t[2]));
    expect_refusal(&own, NULL, WABC_BAD_ARGUMENT, "cell 9 is tangled");
    own = surface_create((surface_plan){SPHERE, 4, 2, .has_flat_cells = true});
    for (int axis = 0; axis < 3; axis++)
        own.points[3 * own.cells[9 * 5 + 8] + axis] *= 1.1;
    expect_refusal(&own, "dtn", WABC_UNSUPPORTED, "in cell 5");
    own = surface_create((surface_plan){MERIDIAN, 8, .degree = 1});
    own.points[2L * 3] *= -1;
    expect_refusal(&own, NULL, WABC_BAD_ARGUMENT, "cell 2 crosses the axis");
    own = surface_create((surface_plan){CIRCLE, 16, .degree = 1});
    own.mesh.cell_count = 7;
    expect_refusal(&own, "dtn", WABC_UNSUPPORTED, "not on perpendicular walls");
    own = surface_create((surface_plan){CIRCLE, 16, 1, .walls = 1});
    expect_refusal(&own, "integral", WABC_UNSUPPORTED, "open at node 0 of cell 0");
    own = surface_create((surface_plan){SPHERE, 4, 1, .walls = 1});
    expect_refusal(&own, "port", WABC_UNSUPPORTED, "must be flat, but cell");
    own = surface_create((surface_plan){SPHERE, 4, 1, .walls = 2});
    expect_refusal(&own, "dtn soft=1:0:0", WABC_BAD_ARGUMENT, "no wall has the normal");
    own = surface_create(plan);
    expect_refusal(&own, "dtn walls=soft", WABC_BAD_ARGUMENT, "the sphere is whole");
    own = surface_create((surface_plan){DISC, 4, .degree = 1});
    expect_refusal(&own, "dtn", WABC_UNSUPPORTED,
                   "flat; these boundaries fit: engquist-majda, sommerfeld, port");
}
END_TEST

START_TEST(a_bad_quadrature_is_refused_with_the_cell_and_the_cause)
{
    const surface_plan plan = {SPHERE, 3, 3, .is_spectral = true};
    surface own = surface_create_general(plan);
    ((double *)own.quadrature.weights)[16 * 3 + 2] *= -1;
    expect_refusal(&own, NULL, WABC_BAD_ARGUMENT, "cell 3 has a negative weight");
    own = surface_create_general(plan);
    ((double *)own.quadrature.values)[256L * 4] = NAN;
    expect_refusal(&own, NULL, WABC_BAD_ARGUMENT, "cell 4 has values that are not finite");
    own = surface_create_general(plan);
    own.cells[16L * 5] = own.cells[16 * 5 + 15];
    expect_refusal(&own, NULL, WABC_BAD_ARGUMENT, "in cell 5 the values do not carry");
    own = surface_create_general(plan);
    own.cells[16L * 6] = own.mesh.node_count;
    expect_refusal(&own, NULL, WABC_BAD_ARGUMENT, "cell 6 names node");
    own = surface_create_general((surface_plan){SPHERE, 8, .degree = 2});
    own.quadrature.cell_count -= 40;
    expect_refusal(&own, "dtn", WABC_UNSUPPORTED, "the weights add up to 0.89");
    own = surface_create_general(plan);
    own.quadrature.gradients = NULL;
    expect_refusal(&own, "bayliss-turkel", WABC_UNSUPPORTED, "it needs the gradients");
}
END_TEST

void meshes_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, order_and_orientation_change_nothing, 0, 4 * COUNT(orders));
    add_table_test(quick, repeated_and_unused_nodes_change_nothing, forms);
    add_table_test(quick, turned_shifted_and_rounded_coordinates_serve, forms);
    tcase_add_loop_test(quick, a_plane_mesh_may_have_three_coordinates, 0, 6);
    tcase_add_loop_test(quick, a_rounded_circle_stays_small, 0, 3);
    tcase_add_test(quick, a_bad_mesh_is_refused_with_the_cell_and_the_cause);
    tcase_add_test(quick, a_bad_quadrature_is_refused_with_the_cell_and_the_cause);
}
