/* The best group velocities for an equation, a side and an order, and their reflection curve. */
#include <math.h>
#include <string.h>

#include "common/cli.h"
#include "common/plot.h"
#include "common/support.h"

static int choice(const char *option, const char *text, int count, const char *const names[]) {
    for (int i = 0; i < count; i++)
        if (strcmp(text, names[i]) == 0)
            return i;
    die("--%s \"%s\" is not one of the choices; --help lists them", option, text);
}

static double bell(void *sharpness, double velocity) {
    return exp(-*(double *)sharpness * (velocity - 1) * (velocity - 1));
}

int main(int argc, char **argv) {
    static const char *const equations[] = {"wave", "convected", "low-frequency", "full-frequency"};
    static const char *const sides[] = {"x-low", "x-high", "y-low", "y-high"}, *const norms[] = {
                                                                                   "l1", "l2",
                                                                                   "max"};
    static cli settings = {
        .summary =
            "Designs a group-velocity condition. The defaults are Jiang and Wong's side wall.\n"
            "Nothing is simulated, so of the common options only --out matters.",
        .boundary_note = "unused",
        .until_note = "unused"};
    const char *equation_name = "low-frequency", *side_name = "y-high", *norm_name = "l2";
    int order = 2;
    double mach = 0.5, k = 1, low = 0, high = 10, sharpness = 0.1;
    const cli_option extras[] = {
        {"equation", "wave, convected, low-frequency or full-frequency", .text = &equation_name},
        {"side", "x-low, x-high, y-low or y-high", .text = &side_name},
        {"order", "number of factors", .integer = &order},
        {"norm", "l1, l2 or max", .text = &norm_name},
        {"mach", "of the convected equation's flow along x", .real = &mach},
        {"k", "of the small-disturbance equations", .real = &k},
        {"low", "the slowest wave that matters; for max, 0 means a tenth of the fastest",
         .real = &low},
        {"high", "the fastest, if the equation has one so fast", .real = &high},
        {"sharpness", "a in the weight exp(-a (v - 1)^2)", .real = &sharpness},
    };
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    const int kind = choice("equation", equation_name, COUNT(equations), equations);
    const unsigned side = 1U << choice("side", side_name, COUNT(sides), sides);
    const wabc_norm norm = (wabc_norm)choice("norm", norm_name, COUNT(norms), norms);

    wabc_equation *equation = NULL;
    double range[2], velocities[WABC_MAX_ORDER], measure = 0, worst = 0;
    require(kind < 2 ? wabc_equation_create_convected(2, 1, (double[]){kind * mach, 0}, &equation)
                     : wabc_equation_create_small_disturbance(k, kind == 3, &equation));
    require(wabc_equation_get_velocities(equation, side, range));
    high = smaller(high, range[1]);
    low = norm == WABC_L_INFINITY && low == 0 ? high / 10 : low;
    const wabc_criterion criterion = {.size = sizeof criterion,
                                      .norm = norm,
                                      .low = low,
                                      .high = high,
                                      .weight = bell,
                                      .context = &sharpness};
    require(
        wabc_equation_design_condition(equation, side, order, &criterion, velocities, &measure));

    printf("%s equation, side %s: outward group velocities from %g to %g\n", equation_name,
           side_name, range[0], range[1]);
    printf("least %s measure on [%g, %g]: %.5g, with\n\n  group-velocity velocities=", norm_name,
           low, high, measure);
    for (int j = 0; j < order; j++)
        printf("%.6g%s", velocities[j], j + 1 < order ? ":" : "\n\n  velocity  reflection\n");
    curve line = {.label = "reflection"};
    FILE *table = settings.out ? open_output(settings.out, "reflection", "csv") : NULL;
    for (int i = 0; i <= 400; i++) {
        double reflection = 0;
        const double velocity = high * i / 400;
        require(
            wabc_equation_get_reflection(equation, side, order, velocities, velocity, &reflection));
        curve_add(&line, velocity, reflection);
        worst = velocity >= velocities[0] && velocity <= velocities[order - 1]
                    ? larger(worst, reflection)
                    : worst;
        if (table)
            fprintf(table, "%s%.9g,%.9g\n", i ? "" : "velocity,reflection\n", velocity, reflection);
        if (i % 40 == 0)
            printf("%10.4g  %10.3g\n", velocity, reflection);
    }
    if (order > 1 && velocities[0] < velocities[order - 1] && worst != 0)
        printf("\nbetween the outermost zeros: error %.3g\n", worst);
    else
        puts("\nthere is nothing to measure between the zeros");
    if (table)
        close_output(table);
    char title[96];
    snprintf(title, sizeof title, "The best condition of order %d for the %s equation", order,
             equation_name);
    plot_curves(settings.out, "reflection",
                (plot_style){.title = title,
                             .x_label = "outward group velocity",
                             .y_label = "reflection coefficient",
                             .log_y = true,
                             .y_floor = 1e-6},
                1, &line);
    wabc_equation_destroy(equation);
    return 0;
}
