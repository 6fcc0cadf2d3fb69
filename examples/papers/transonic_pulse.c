/* Jiang and Wong's experiments: a pulse in small-disturbance flow on [-1, 1]^2, with one side open
 * and u = 0 on the others. How much of it does each condition let out, and how much does it
 * reflect? */
#include <stdlib.h>
#include <string.h>

#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

static const char *const side_names[] = {"upstream", "downstream", "sidewall"};
static const char *const labels[] = {"first order", "Engquist-Majda", "group velocity"};

/* The pulse starts half a unit from the sides, and goes upstream at half the unit speed. To the
 * other sides some waves come at once. */
static const double arrival = 1;

/* With K = 1. The velocities are outward. */
const char *const transonic_specs[TRANSONIC_SIDES][TRANSONIC_CONDITIONS] = {
    {"engquist-majda order=1", "engquist-majda", "group-velocity velocities=0.5:0.25 damping=0"},
    {"engquist-majda order=1", "engquist-majda", "group-velocity velocities=inf:1 damping=0"},
    {"engquist-majda order=1", "engquist-majda", "group-velocity velocities=3:0.4 damping=0"},
};

transonic_run transonic_create(int side, const char *spec, int64_t extra, bool full_frequency) {
    static const unsigned open_sides[] = {WABC_X_LOW, WABC_X_HIGH, WABC_Y_HIGH};
    const int64_t nodes[2] = {59 + (side == SIDEWALL ? 0 : extra),
                              39 + (side == SIDEWALL ? extra : 0)},
                  row = nodes[0] + 2;
    transonic_run run = {.u = {.ndim = 2,
                               .nodes = {61, 41},
                               .stride = {1, row},
                               .corner = {-1, -1},
                               .spacing = {2.0 / 60, 2.0 / 40}}};
    run.dt = (full_frequency ? 1 : 1.997) * run.u.spacing[0];

    /* The nodes on the sides of the square are the grid's ghosts. */
    wabc_grid *grid = NULL;
    require(wabc_grid_create_cartesian(2, nodes, run.u.spacing, 1, &grid));
    require(wabc_solver_create_small_disturbance(grid, 1, full_frequency, run.dt, &run.solver));
    wabc_grid_destroy(grid);

    /* A later boundary takes the place of an earlier one. */
    wabc_boundary *wall = NULL;
    require(wabc_boundary_create("dirichlet", &wall));
    require(wabc_scheme_attach(wabc_solver_get_scheme(run.solver), wall, WABC_ALL_SIDES));
    wabc_boundary_destroy(wall);
    wabc_boundary *open = NULL;
    require(wabc_boundary_create(spec, &open));
    require(wabc_scheme_attach(wabc_solver_get_scheme(run.solver), open, open_sides[side]));
    wabc_boundary_destroy(open);

    for (int f = 0; f < 2; f++) {
        run.fields[f] = allocate(row * (nodes[1] + 2), sizeof(double));
        double *u = run.fields[f] + (side == UPSTREAM ? extra : 0);
        for (int j = 0; j <= 40; j++)
            for (int i = 0; i <= 60; i++)
                u[i + row * j] =
                    pow(cos(M_PI / 2 * smaller(1, hypot(i / 30.0 - 1, j / 20.0 - 1) / 0.5)), 2);
    }
    run.u.values = run.fields[0] + (side == UPSTREAM ? extra : 0);
    return run;
}

void transonic_destroy(transonic_run *run) {
    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(run->solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(run->solver);
    free(run->fields[0]);
    free(run->fields[1]);
}

double transonic_energy(const lattice *u, const lattice *other) {
    double sum = 0;
    for (int64_t j = 0; j < 40; j++) {
        for (int64_t i = 0; i < 60; i++) {
            double v[4];
            for (int c = 0; c < 4; c++)
                v[c] = u->values[i + c % 2 + (j + c / 2) * u->stride[1]] -
                       (other ? other->values[i + c % 2 + (j + c / 2) * other->stride[1]] : 0);
            sum += pow((v[1] + v[3] - v[0] - v[2]) / (2 * u->spacing[0]), 2) +
                   pow((v[2] + v[3] - v[0] - v[1]) / (2 * u->spacing[1]), 2);
        }
    }
    return sum * u->spacing[0] * u->spacing[1];
}

void transonic_measure(int side, const char *spec, bool full_frequency, int samples, double left[],
                       double reflected[]) {
    /* Downstream and sideways some waves are arbitrarily fast, so those get far more room. */
    const int64_t extra = (int64_t)samples * (side == UPSTREAM ? 12 : 60);
    transonic_run runs[] = {transonic_create(side, spec, 0, full_frequency),
                            transonic_create(side, "dirichlet", 0, full_frequency),
                            transonic_create(side, "dirichlet", extra, full_frequency)};
    const double initial = transonic_energy(&runs[0].u, NULL);
    for (int s = 0; s < samples; s++) {
        for (int r = 0; r < COUNT(runs); r++)
            require(wabc_solver_advance(runs[r].solver, runs[r].fields, 10));
        left[s] = 100 * transonic_energy(&runs[0].u, NULL) / transonic_energy(&runs[1].u, NULL);
        reflected[s] = transonic_energy(&runs[0].u, &runs[2].u) / initial;
    }
    for (int r = 0; r < COUNT(runs); r++)
        transonic_destroy(&runs[r]);
}

static const char *chosen_spec(int side, const cli *settings, bool full) {
    return settings->boundary ? settings->boundary
           : full             ? "group-velocity"
                              : transonic_specs[side][GROUP_VELOCITY];
}

/* Returns the last condition's reflected energy at the end. */
static double compare_on(int side, const cli *settings, bool full, int samples) {
    double *data = allocate(samples, sizeof(double[2][TRANSONIC_CONDITIONS])), scale = 0;
    double *left[TRANSONIC_CONDITIONS], *reflected[TRANSONIC_CONDITIONS];
    curve curves[2][TRANSONIC_CONDITIONS] = {0};
    for (int c = 0; c < TRANSONIC_CONDITIONS; c++) {
        const char *spec =
            c == GROUP_VELOCITY ? chosen_spec(side, settings, full) : transonic_specs[side][c];
        left[c] = data + (ptrdiff_t)samples * 2 * c;
        reflected[c] = left[c] + samples;
        transonic_measure(side, spec, full, samples, left[c], reflected[c]);
    }
    for (int s = 0; s < samples; s++)
        scale = larger(scale, reflected[FIRST_ORDER][s] / 100);

    printf("\n%-10s  energy left, %% of walls'      reflected, %% of first order's peak\n",
           side_names[side]);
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
        char name[64], title[64];
        snprintf(title, sizeof title, "%s energy, with the open side: %s",
                 group ? "Reflected" : "Remaining", side_names[side]);
        snprintf(name, sizeof name, "%s-%s", side_names[side], group ? "reflected" : "energy");
        for (int c = 0; c < TRANSONIC_CONDITIONS; c++)
            snprintf(curves[group][c].label, sizeof curves[group][c].label, "%s",
                     c == GROUP_VELOCITY && settings->boundary ? settings->boundary : labels[c]);
        const plot_style style = {.title = title,
                                  .x_label = "step",
                                  .y_label = group ? "% of the first order's peak"
                                                   : "% of that between four walls",
                                  .log_y = true,
                                  .y_floor = 1e-4};
        plot_curves(settings->out, name, style, TRANSONIC_CONDITIONS, curves[group]);
    }
    const double last = reflected[GROUP_VELOCITY][samples - 1];
    free(data);
    return last;
}

static void record(int side, cli settings, bool full, int steps) {
    transonic_run run = transonic_create(side, chosen_spec(side, &settings, full), 0, full);
    char title[64];
    snprintf(title, sizeof title, "A transonic pulse, with the open side: %s", side_names[side]);
    settings.until = steps * run.dt;
    recorder output = recorder_open(&settings, run.dt,
                                    (scene){.words = {.title = title, .quantity = "potential"},
                                            .telling_time = side == UPSTREAM ? 1.6 : 0.6,
                                            .points = 2});
    for (int step = 0; step <= steps; step++) {
        require(wabc_solver_advance(run.solver, run.fields, step > 0));
        record_lattice(&output, step, &run.u);
    }
    recorder_close(&output);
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
    const double until = settings.until > 0 ? settings.until : INFINITY;
    double worst = -1;
    for (int side = 0; side < TRANSONIC_SIDES; side++) {
        if (strcmp(side_name, "all") != 0 && strcmp(side_name, side_names[side]) != 0)
            continue;
        if (worst < 0)
            record(side, settings, full, steps);
        worst = larger(worst, compare_on(side, &settings, full, steps < 10 ? 1 : steps / 10));
    }
    if (worst < 0)
        die("--side \"%s\" is not upstream, downstream, sidewall or all", side_name);
    printf("\nat the end, against a larger domain, in the initial energy: %s\n",
           error_text(worst, until, strcmp(side_name, "upstream") == 0 ? arrival : 0));
    return 0;
}
