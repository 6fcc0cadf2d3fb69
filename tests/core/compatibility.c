/* Every boundary on every scheme. Each pair is refused with the names of those that fit, or lets a
 * wave out with at most the error in the table of docs/choosing.md. With PRINT_TABLE set, the test
 * prints that table's cells instead. */
#include <stdio.h>

#include "core/spec/registry.h"
#include "runs.h"
#include "support/cloud.h"
#include "support/convected.h"
#include "support/convected_host.h"
#include "support/duct_host.h"
#include "support/globe.h"
#include "support/media.h"
#include "support/radiator_run.h"
#include "support/rig.h"
#include "support/single_mode.h"
#include "support/testing.h"
#include "support/zone_host.h"

static double on_box(int ndim, bool staggered, const char *spec) {
    box_problem problem = small_box(ndim, 2, staggered);
    for (int axis = 0; axis < ndim; axis++)
        problem.source[axis] = (problem.nodes[axis] = 30) / 2;
    problem.duration = 90;
    return error_of(&problem, spec);
}

static double on_leapfrog(const char *spec) {
    return on_box(2, false, spec);
}

static double on_leapfrog_3d(const char *spec) {
    return on_box(3, false, spec);
}

static double on_staggered(const char *spec) {
    return on_box(2, true, spec);
}

static double on_runge_kutta(const char *spec) {
    box_problem problem = small_box(2, 4, false);
    problem.duration = 90;
    problem.dt = 0.4;
    double error = 0;
    assert_ok(wave_lines_measure(&problem, spec, &error));
    return error;
}

static double on_curvilinear(const char *spec) {
    double errors[2];
    cylinder_measure(
        &(cli){.boundary = spec, .until = 12, .probe_count = 2, .probes = {{9, 0}, {7, 5}}}, 141,
        101, errors);
    return larger(errors[0], errors[1]);
}

static double on_convected(const char *spec) {
    convected_host hosts[2];
    double error = 0;
    for (int h = 0; h < 2; h++) {
        convected_host *own = &hosts[h];
        *own = convected_host_create(31 + 80 * h, 31 + 80 * h, (double[]){0.3, 0}, spec,
                                     WABC_ALL_SIDES);
        for (int64_t n = 0, middle = own->row / 2; n < own->row * own->row; n++)
            own->now[n] = own->before[n] =
                exp(-(pow((double)(n % own->row - middle), 2) +
                      pow(floor((double)n / (double)own->row) - (double)middle, 2)) /
                    9);
    }
    for (int step = 0; step < 100; step++) {
        convected_host_advance(&hosts[0], 0, 0);
        convected_host_advance(&hosts[1], 0, 0);
        for (int64_t j = 2; j < 33; j++)
            for (int64_t i = 2; i < 33; i++)
                error = larger(error, fabs(hosts[0].now[j * hosts[0].row + i] -
                                           hosts[1].now[(j + 40) * hosts[1].row + i + 40]));
    }
    convected_host_destroy(&hosts[0]);
    convected_host_destroy(&hosts[1]);
    return error;
}

static double on_implicit(const char *spec) {
    double left[20], reflected[20];
    transonic_measure(UPSTREAM, spec, false, 20, left, reflected);
    return sqrt(reflected[19]);
}

static double on_euler_stages(const char *spec) {
    double error = 0;
    convected_measure(&(convected_problem){0.5, false, 1, 0, 0, 25, 0.5, WABC_DRP}, 60, 1, &spec,
                      &error);
    return error;
}

static double on_euler_steps(const char *spec) {
    outflow_errors errors;
    outflow_measure(&(outflow_problem){24, 0.05, true}, &(cli){.until = 1.6}, 1, &spec, &errors);
    return errors.spurious;
}

static double on_spherical(const char *spec) {
    globe host = globe_create(24, 32, 1, spec);
    double error = 0;
    for (int step = 1; step * host.dt < 6; step++) {
        double *u = globe_advance(&host);
        for (int64_t n = 0; n < 25L * 32; n++) {
            double point[3],
                *value = u + host.origin + (n % 25 - 1) * host.stride[0] + n / 25 * host.stride[1];
            globe_point(&host, n % 25 - 1, n / 25, 0, point);
            const double r = hypot(hypot(point[0], point[1]), point[2] - 0.4),
                         exact = exp(-3 * pow(step * host.dt - r - 1.5, 2)) / r;
            *value = n % 25 ? *value : exact;
            error = larger(error, fabs(*value - exact));
        }
        require(wabc_scheme_fill_ghosts(host.scheme, u));
    }
    globe_destroy(&host);
    return error;
}

static double on_axisymmetric(const char *spec) {
    curve errors = {0};
    moving_ball_measure(64, &(cli){.boundary = spec, .until = 8}, &errors);
    const double largest = largest_between(&errors, 0, 1);
    plot_curves(NULL, NULL, (plot_style){0}, 1, &errors);
    return largest;
}

static double on_sphere(const char *spec) {
    return radiator_measure(&(radiator_case){{WABC_AXISYMMETRIC, 2, 2}, 16, 6, 0.2}, spec, 26)
        .anywhere;
}

static double on_circle(const char *spec) {
    return disk_measure(CIRCLE, 32, 0.05, &(cli){.boundary = spec, .until = 5});
}

static double on_helmholtz(const char *spec) {
    return helmholtz_measure(2, 48, 24, &(cli){.boundary = spec});
}

static double on_medium(const char *spec) {
    const medium_problem problem = medium_named("varying loss", 2);
    double error = 0;
    wabc_report report = {.size = sizeof report};
    medium_measure(&problem, 40, 1, &spec, &error, &report);
    return error;
}

static double on_zone(const char *spec) {
    zone_problem problem = zone_problem_of(UNIFORM_FLOW);
    problem.window[0] = problem.window[1] = 36;
    problem.until = 80;
    double error = 0;
    zone_measure(&problem, 1, &spec, (int[]){20}, &error);
    return error;
}

static double on_patch(const char *spec) {
    return duct_reflection(spec, strcmp(spec, "inflow") != 0, 0.2, 1e-4);
}

static double on_half_space(const char *spec) {
    return mode_reflection(MODE_IN_HALF_SPACE, spec);
}

static double on_duct(const char *spec) {
    return mode_reflection(MODE_IN_DUCT, spec);
}

static wabc_scheme *open_points(bool is_patch) {
    cloud own;
    assert_ok(cloud_create(&(cloud_setup){2, is_patch ? "far-field" : "sponge",
                                          .is_patch = is_patch, .variables = WABC_PRIMITIVE},
                           &own));
    wabc_scheme *scheme = own.scheme;
    own.scheme = NULL;
    cloud_destroy(&own);
    return scheme;
}

/* In the order of the table's rows. The rig, or a row's own scheme, only tells what fits. */
static const struct {
    double (*measure)(const char *spec);
    rig_case rig;
} schemes[] = {
    {on_leapfrog, {"leapfrog, 2D", RIG_LEAPFROG, 2, 2, .spec = "periodic"}},
    {on_leapfrog_3d, {"leapfrog, 3D", RIG_LEAPFROG, 3, 2, .spec = "periodic"}},
    {on_staggered, {"staggered, 2D", RIG_STAGGERED, 2, 2, .spec = "periodic"}},
    {on_medium,
     {"staggered, with density and loss", RIG_STAGGERED, 2, 2, .spec = "periodic",
      .extras = RIG_DENSITY | RIG_LOSS}},
    {on_runge_kutta, {"Runge-Kutta or compact", RIG_STAGES, 2, 4, .spec = "periodic"}},
    {on_curvilinear, {"the same, curvilinear", RIG_POLAR, 2, 2, .spec = "periodic"}},
    {on_convected, {"explicit, with flow", RIG_CONVECTED, 2, 2, .spec = "periodic"}},
    {on_implicit, {"implicit differences", RIG_IMPLICIT, 2, 2, .spec = "periodic"}},
    {on_euler_stages, {"Euler, rate coupling", RIG_EULER_STAGES, 2, 2, .spec = "periodic"}},
    {on_euler_steps, {"Euler, ghost coupling", RIG_EULER_STEPS, 2, 2, .spec = "periodic"}},
    {on_zone, {.name = "Euler, a zone"}},
    {on_patch, {.name = "Euler, a patch"}},
    {on_spherical, {"spherical grid", RIG_SHELL, 2, 2, .spec = "sommerfeld"}},
    {on_axisymmetric,
     {"axisymmetric grid", RIG_MOVING, 2, 2, .spec = "lacunae width=1.5 window=6"}},
    {on_sphere, {"elements, sphere", RIG_ARC, .spec = "sommerfeld"}},
    {on_circle, {"elements, circle", RIG_CIRCLE, .spec = "sommerfeld"}},
    {on_helmholtz, {"Helmholtz, circle", RIG_HARMONIC, .spec = "sommerfeld"}},
    {on_half_space, {.name = "Helmholtz, half a sphere"}},
    {on_duct, {.name = "Helmholtz, a duct"}},
};

static rig create_probe(int row) {
    if (schemes[row].rig.spec)
        return rig_create(&schemes[row].rig, (rig_block){0});
    if (schemes[row].measure == on_zone || schemes[row].measure == on_patch)
        return (rig){.scheme = open_points(schemes[row].measure == on_patch)};
    return (rig){
        .scheme = mode_scheme(schemes[row].measure == on_duct ? MODE_IN_DUCT : MODE_IN_HALF_SPACE)};
}

/* The row's last cell lists "`name` level", with commas between. */
static void read_row(const char *scheme, char row[512]) {
    char start[64];
    snprintf(start, sizeof start, "| %s |", scheme);
    FILE *file = fopen("docs/choosing.md", "r");
    ck_assert_ptr_nonnull(file);
    while (fgets(row, 512, file) && strncmp(row, start, strlen(start)) != 0)
        row[0] = 0;
    fclose(file);
}

static bool is_listed(const char *list, const char *name) {
    char padded[700], item[64];
    snprintf(padded, sizeof padded, "%s,", list);
    snprintf(item, sizeof item, " %s,", name);
    return strstr(padded, item) != NULL;
}

START_TEST(each_pair_absorbs_or_is_refused)
{
    const bool prints = getenv("PRINT_TABLE") != NULL;
    char row[512] = "", fitting[640] = "";
    read_row(schemes[_i].rig.name, row);
    rig probe = create_probe(_i);
    assert_fails(
        attach_spec(probe.scheme, probe.field_count > 3 ? "higdon" : "giles", WABC_ALL_SIDES),
        WABC_UNSUPPORTED, "fit: ");
    snprintf(fitting, sizeof fitting, "%s", strstr(wabc_last_error(), "fit: "));
    if (prints)
        printf("| %s |", schemes[_i].rig.name);
    for (int n = 0, count = 0; wabc_registry_at(n); n++) {
        const char *name = wabc_registry_at(n)->name;
        char quoted[64];
        snprintf(quoted, sizeof quoted, "`%s` ", name);
        const char *cell = strstr(row, quoted);
        const wabc_status status = attach_spec(probe.scheme, name, WABC_ALL_SIDES);
        ck_assert_msg((status != WABC_UNSUPPORTED) == is_listed(fitting, name), "%s: %s", name,
                      fitting);
        if (status == WABC_UNSUPPORTED) {
            assert_fails(status, WABC_UNSUPPORTED, fitting);
            ck_assert_msg(prints || !cell, "%s is in the table but refused", name);
        } else if (!wabc_registry_at(n)->closure) { /* walls have their own tests */
            const double error = schemes[_i].measure(name),
                         unit = pow(10, floor(log10(1.2 * error)));
            if (prints)
                printf("%s %s%.0e", count++ ? "," : "", quoted, ceil(1.2 * error / unit) * unit);
            else
                ck_assert_msg(cell && error <= strtod(cell + strlen(quoted), NULL), "%s on %s: %g",
                              name, schemes[_i].rig.name, error);
        }
    }
    if (prints)
        printf(" |\n");
    fflush(stdout);
    rig_destroy(&probe);
}
END_TEST

void compatibility_tests(TCase *quick, TCase *slow) {
    for (int n = 0; n < COUNT(schemes); n++) {
        const bool is_dear = schemes[n].measure == on_leapfrog_3d ||
                             schemes[n].measure == on_euler_steps ||
                             schemes[n].measure == on_zone || schemes[n].measure == on_staggered ||
                             schemes[n].measure == on_euler_stages;
        tcase_add_loop_test(is_dear ? slow : quick, each_pair_absorbs_or_is_refused, n, n + 1);
    }
}
