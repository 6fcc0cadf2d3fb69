/* Each kind of element and of open surface converges at its own order, against exact impedances. */
#include "support/ring_run.h"
#include "support/surfaces.h"
#include "support/testing.h"

static const double k = 3;

static double zonal(const double p[3]) {
    return p[2] * p[2] - 1.0 / 3;
}

static double odd_in_z(const double p[3]) {
    return p[2] * (p[0] * p[0] - p[1] * p[1]);
}

static double odd_in_y(const double p[3]) {
    return p[1] * (p[0] * p[0] - p[2] * p[2]);
}

static double odd_in_all(const double p[3]) {
    return p[0] * p[1] * p[2];
}

static double about_the_axis(const double p[3]) {
    return p[1] * (p[1] * p[1] - 0.6);
}

static double cosine(const double p[3]) {
    return cos(2 * atan2(p[1], p[0]));
}

static double sine(const double p[3]) {
    return sin(2 * atan2(p[1], p[0]));
}

static double one_ripple(const double p[3]) {
    return cos(M_PI * p[0]);
}

static double fading_rigid(const double p[3]) {
    return cos(2 * M_PI * p[0]) * cos(M_PI * p[1] / 0.6);
}

static double lowest_soft(const double p[3]) {
    return sin(M_PI * p[0]) * sin(M_PI * p[1] / 0.6);
}

#define SPINNING_CUTOFF 1.8411837813406593 /* where J1' = 0 */

static double spinning(const double p[3]) {
    return j1(SPINNING_CUTOFF * hypot(p[0], p[1])) * cos(atan2(p[1], p[0]));
}

/* A pattern is a harmonic of a degree or a mode of a cut-off. `square` is the integral of its
 * square over the whole outline. */
typedef struct {
    pattern_fn at;
    double degree, square;
} mode;

#define ZONAL                                                                                      \
    { zonal, 2, 16 * M_PI / 45 }
#define COSINE                                                                                     \
    { cosine, 2, M_PI }
#define FADING                                                                                     \
    { fading_rigid, M_PI * 2.6034165586355518, 0.15 }

/* The order is one more than the degree, but 2 on flat cells. */
static const struct {
    surface_plan plan;
    bool is_general;
    const char *spec;
    mode pattern;
} kinds[] = {
    {{SPHERE, 4, 1, .has_triangles = true}, false, "dtn", ZONAL},
    {{SPHERE, 4, .degree = 1}, false, "dtn", ZONAL},
    {{SPHERE, 3, 2, .has_triangles = true}, false, "dtn harmonics=4", ZONAL},
    {{SPHERE, 3, .degree = 2}, false, "dtn harmonics=4", ZONAL},
    {{SPHERE, 4, 2, .has_triangles = true, .has_flat_cells = true},
     false,
     "dtn harmonics=4",
     ZONAL},
    {{SPHERE, 4, 2, .has_flat_cells = true}, false, "hagstrom-hariharan order=2", ZONAL},
    {{SPHERE, 3, 2, .is_broken = true}, false, "dtn harmonics=4", ZONAL},
    {{SPHERE, 3, 2, .is_broken = true}, false, "hagstrom-hariharan order=2", ZONAL},
    {{SPHERE, 2, .degree = 3}, true, "dtn harmonics=4", ZONAL},
    {{SPHERE, 2, 3, .is_broken = true}, true, "dtn harmonics=4", ZONAL},
    {{SPHERE, 2, 4, .is_spectral = true}, true, "dtn harmonics=4", ZONAL},
    {{SPHERE, 2, 3, .is_spectral = true}, true, "hagstrom-hariharan order=2", ZONAL},
    {{SPHERE, 4, 1, .has_hanging_nodes = true}, true, "dtn harmonics=4", ZONAL},
    {{SPHERE, 4, 1, .has_hanging_nodes = true}, true, "hagstrom-hariharan order=2", ZONAL},
    {{SPHERE, 4, 2, .walls = 1, .has_triangles = true}, false, "dtn", ZONAL},
    {{SPHERE, 4, 2, .walls = 1}, false, "dtn walls=soft", {odd_in_z, 3, 16 * M_PI / 105}},
    {{SPHERE, 4, 2, .walls = 2}, false, "dtn", ZONAL},
    {{SPHERE, 4, 2, .walls = 2}, false, "dtn soft=0:1:0", {odd_in_y, 3, 16 * M_PI / 105}},
    {{SPHERE, 4, 2, .walls = 3}, false, "dtn walls=soft", {odd_in_all, 3, 4 * M_PI / 105}},
    {{SPHERE, 4, 2, .walls = 2}, false, "hagstrom-hariharan order=2", ZONAL},
    {{SPHERE, 2, 3, .walls = 2}, true, "dtn soft=0:0:1", {odd_in_z, 3, 16 * M_PI / 105}},
    {{MERIDIAN, 16, 2, .walls = 1}, false, "dtn walls=soft", {about_the_axis, 3, 16 * M_PI / 175}},
    {{MERIDIAN, 6, 3, .is_spectral = true}, true, "dtn", {about_the_axis, 3, 16 * M_PI / 175}},
    {{CIRCLE, 32, .degree = 1}, false, "dtn", COSINE},
    {{CIRCLE, 16, .degree = 2}, false, "dtn", COSINE},
    {{CIRCLE, 16, 2, .walls = 1}, false, "dtn", COSINE},
    {{CIRCLE, 16, 2, .walls = 2}, false, "dtn walls=soft", {sine, 2, M_PI}},
    {{CIRCLE, 8, .degree = 4}, true, "dtn", COSINE},
    {{CIRCLE, 16, .degree = 2}, false, "integral", COSINE},
    {{CIRCLE, 16, 2, .is_broken = true}, false, "integral", COSINE},
    {{CIRCLE, 16, 2, .has_flat_cells = true}, false, "integral", COSINE},
    {{RECTANGLE, 8, 1, .has_triangles = true}, false, "port", FADING},
    {{RECTANGLE, 4, 2, .is_broken = true}, false, "port", FADING},
    {{RECTANGLE, 4, .degree = 2},
     false,
     "port walls=soft",
     {lowest_soft, M_PI * 1.9436506316151003, 0.15}},
    {{RECTANGLE, 3, .degree = 3}, true, "port", FADING},
    {{DISC, 4, 2, .has_triangles = true}, false, "port", {spinning, SPINNING_CUTOFF, NAN}},
    {{LINE, 4, .degree = 2}, false, "port", {one_ripple, M_PI, 0.5}},
};

static double error_with(int which, int refinement, const char *spec) {
    surface_plan plan = kinds[which].plan;
    const mode *pattern = &kinds[which].pattern;
    plan.cells *= refinement;
    surface own = (kinds[which].is_general ? surface_create_general : surface_create)(plan);
    double complex *u = surface_values(&own, pattern->at);
    const double square =
        plan.kind == DISC ? M_PI / 2 * (1 - pow(SPINNING_CUTOFF, -2)) * pow(j1(SPINNING_CUTOFF), 2)
                          : pattern->square;
    const double complex map = plan.kind >= RECTANGLE ? -I * csqrt(k * k - pow(pattern->degree, 2))
                               : plan.kind == CIRCLE  ? circle_map((int)pattern->degree, k)
                                                      : sphere_map((int)pattern->degree, k);
    const double error =
        cabs(impedance_of(&own, spec, k, u) / (map * ldexp(square, -plan.walls)) - 1);
    free(u);
    surface_destroy(&own);
    return error;
}

START_TEST(each_kind_converges_at_its_own_order)
{
    const surface_plan *plan = &kinds[_i].plan;
    const double coarse = error_with(_i, 1, kinds[_i].spec),
                 fine = error_with(_i, 2, kinds[_i].spec);
    show_figures("kind %d, %s: error %.1e, order %.1f\n", _i, kinds[_i].spec, fine,
                 log2(coarse / fine));
    assert_between(log2(coarse / fine), (plan->has_flat_cells ? 2 : plan->degree + 1) - 0.2, 12);
}
END_TEST

/* So many harmonics leave no room for a table. */
static const surface_plan large[] = {{SPHERE, 24, 1, .has_triangles = true},
                                     {SPHERE, 12, 2, .has_triangles = true},
                                     {SPHERE, 12, 2, .walls = 2}};

static double high_degree(const double p[3]) {
    return creal(cpow(p[0] + I * p[1], 12));
}

static double high_degree_error(surface_plan plan, const char *spec) {
    surface own = surface_create(plan);
    double complex *u = surface_values(&own, high_degree);
    surface_move(&own, 3);
    const double square = M_PI * sqrt(M_PI) * tgamma(13) / tgamma(13.5);
    const double error =
        cabs(impedance_of(&own, spec, 9, u) / (sphere_map(12, 9) * ldexp(square, -plan.walls)) - 1);
    free(u);
    surface_destroy(&own);
    return error;
}

START_TEST(the_transform_converges_as_the_table_does)
{
    surface_plan plan = large[_i];
    plan.cells *= 2;
    const double coarse =
        high_degree_error(plan, plan.walls ? "dtn harmonics=39" : "dtn harmonics=27");
    plan.cells *= 2;
    assert_between(log2(coarse / high_degree_error(plan, plan.walls ? "dtn harmonics=39"
                                                                    : "dtn harmonics=27")),
                   plan.degree + 0.8, 4.5);
}
END_TEST

/* On a flat patch Engquist and Majda's condition is s + cutoff^2 / (2 s). */
START_TEST(local_conditions_take_a_flat_patch)
{
    surface own = surface_create((surface_plan){RECTANGLE, 16, 2, .has_triangles = _i});
    double complex *u = surface_values(&own, one_ripple);
    const double complex s = -I * k;
    surface_move(&own, 5);
    assert_between(cabs(impedance_of(&own, "sommerfeld", k, u) / (0.3 * s) - 1), 0, 1e-4);
    assert_between(
        cabs(impedance_of(&own, "engquist-majda", k, u) / (0.3 * (s + M_PI * M_PI / (2 * s))) - 1),
        0, 1e-4);
    free(u);
    surface_destroy(&own);
}
END_TEST

void element_kinds_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, each_kind_converges_at_its_own_order, kinds);
    tcase_add_loop_test(quick, the_transform_converges_as_the_table_does, 0, 1);
    tcase_add_loop_test(slow, the_transform_converges_as_the_table_does, 1, COUNT(large));
    tcase_add_loop_test(quick, local_conditions_take_a_flat_patch, 0, 2);
}
