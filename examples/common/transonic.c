#include "transonic.h"

#include <math.h>
#include <stdlib.h>

#include "support.h"

const char *const transonic_side_names[] = {"upstream", "downstream", "sidewall"};

/* With K = 1. The velocities are outward. */
const char *const transonic_specs[TRANSONIC_SIDES][TRANSONIC_CONDITIONS] = {
    {"engquist-majda order=1", "engquist-majda", "group-velocity velocities=0.5:0.25 damping=0"},
    {"engquist-majda order=1", "engquist-majda", "group-velocity velocities=inf:1 damping=0"},
    {"engquist-majda order=1", "engquist-majda", "group-velocity velocities=3:0.4 damping=0"},
};

transonic_run transonic_create(int side, const char *spec, int64_t extra, bool full_frequency) {
    static const unsigned open[] = {WABC_X_LOW, WABC_X_HIGH, WABC_Y_HIGH};
    const int64_t nodes[2] = {59 + (side == SIDEWALL ? 0 : extra),
                              39 + (side == SIDEWALL ? extra : 0)},
                  row = nodes[0] + 2;
    transonic_run run = {.u = {2, {61, 41}, {1, row}, {-1, -1}, {2.0 / 60, 2.0 / 40}}};
    run.dt = (full_frequency ? 1 : 1.997) * run.u.spacing[0];
    wabc_grid *grid = NULL;
    require(wabc_grid_create_cartesian(2, nodes, run.u.spacing, 1, &grid));
    require(wabc_solver_create_small_disturbance(grid, 1, full_frequency, run.dt, &run.solver));
    require(attach_spec(wabc_solver_get_scheme(run.solver), "dirichlet", WABC_ALL_SIDES));
    require(attach_spec(wabc_solver_get_scheme(run.solver), spec, open[side]));
    wabc_grid_destroy(grid);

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
    warn_of_broken_assumption(wabc_solver_get_scheme(run->solver));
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
