/* Jiang and Wong's experiments: how much of a pulse each condition lets out, and how much it
 * reflects, at the upstream side, the downstream side and a side wall. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/plot.h"
#include "common/support.h"
#include "common/transonic.h"

static const char *const labels[] = {"first order", "engquist-majda", "group velocity"};

/* Returns the last condition's reflected energy at the end. */
static double compare_on(int side, const cli *settings, bool full, int samples) {
    double *data = allocate(samples, sizeof(double[2][TRANSONIC_CONDITIONS])), scale = 0;
    double *left[TRANSONIC_CONDITIONS], *reflected[TRANSONIC_CONDITIONS];
    curve curves[2][TRANSONIC_CONDITIONS] = {0};
    for (int c = 0; c < TRANSONIC_CONDITIONS; c++) {
        const char *spec = c != GROUP_VELOCITY  ? transonic_specs[side][c]
                           : settings->boundary ? settings->boundary
                           : full               ? "group-velocity"
                                                : transonic_specs[side][c];
        left[c] = data + (ptrdiff_t)samples * 2 * c;
        reflected[c] = left[c] + samples;
        transonic_measure(side, spec, full, samples, left[c], reflected[c]);
    }
    for (int s = 0; s < samples; s++)
        scale = larger(scale, reflected[FIRST_ORDER][s] / 100);

    printf("\n%-10s  energy left, %% of walls'      reflected, %% of first order's peak\n",
           transonic_side_names[side]);
    puts("      step    first  eng-maj    group         first  eng-maj    group");
    for (int s = 0; s < samples; s++) {
        if ((samples - 1 - s) % (1 + samples / 12) == 0)
            printf("%10d %8.2f %8.2f %8.2f      %8.3f %8.3f %8.3f\n", 10 * (s + 1), left[0][s],
                   left[1][s], left[2][s], reflected[0][s] / scale, reflected[1][s] / scale,
                   reflected[2][s] / scale);
        for (int c = 0; c < TRANSONIC_CONDITIONS; c++) {
            curve_add(&curves[0][c], 10.0 * (s + 1), left[c][s]);
            curve_add(&curves[1][c], 10.0 * (s + 1), reflected[c][s] / scale);
        }
    }
    for (int group = 0; group < 2; group++) {
        char name[64];
        snprintf(name, sizeof name, "%s-%s", transonic_side_names[side],
                 group ? "reflected" : "energy");
        for (int c = 0; c < TRANSONIC_CONDITIONS; c++)
            snprintf(curves[group][c].label, sizeof curves[group][c].label, "%s",
                     c == GROUP_VELOCITY && settings->boundary ? settings->boundary : labels[c]);
        plot_curves(settings->out, name, (plot_style){name, "step", .log_y = true, .y_floor = 1e-4},
                    TRANSONIC_CONDITIONS, curves[group]);
    }
    const double last = reflected[GROUP_VELOCITY][samples - 1];
    free(data);
    return last;
}

static void record(int side, const cli *settings, bool full, int steps) {
    transonic_run run = transonic_create(side,
                                         settings->boundary ? settings->boundary
                                         : full             ? "group-velocity"
                                                            : transonic_specs[side][GROUP_VELOCITY],
                                         0, full);
    lattice_require_probes(&run.u, settings);
    FILE *probes = probes_open(settings);
    for (int step = 0; step <= steps; step++) {
        require(wabc_solver_advance(run.solver, run.fields, step > 0));
        probes_write_lattice(probes, step * run.dt, settings, &run.u, 2);
    }
    probes_close(probes);
    write_lattice(settings->out, "field", steps * run.dt, &run.u, 0);
    transonic_destroy(&run);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A pulse in small-disturbance flow with K = 1, on 60 x 40 cells over [-1, "
                   "1]^2.\nOne side is open at a time.",
        .boundary_note = "the published second-order condition of each side",
        .until_note = "230 steps",
        .probe_count = 1,
        .probes = {{-0.5, 0}},
    };
    const char *side_name = "all";
    bool full = false;
    const cli_option extras[] = {
        {"side", "upstream, downstream, sidewall or all; probes are of the first",
         .text = &side_name},
        {"full-frequency", "keep the term u_tt", .flag = &full},
    };
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    const int steps = settings.until > 0
                          ? (int)smaller(1e6, round(settings.until * 30 / (full ? 1 : 1.997)))
                          : 230;
    double worst = -1;
    for (int side = 0; side < TRANSONIC_SIDES; side++) {
        if (strcmp(side_name, "all") != 0 && strcmp(side_name, transonic_side_names[side]) != 0)
            continue;
        if (worst < 0)
            record(side, &settings, full, steps);
        worst = larger(worst, compare_on(side, &settings, full, steps < 10 ? 1 : steps / 10));
    }
    if (worst < 0)
        die("--side \"%s\" is not upstream, downstream, sidewall or all", side_name);
    printf("\nat the end, against a larger domain: error %.2e of the initial energy\n", worst);
    return 0;
}
