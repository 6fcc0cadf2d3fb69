/* A solver that keeps its own loop. Usage: own_solver [--boundary SPEC] */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <waveabc.h>

enum { STEPS = 400 };

static void check(wabc_status status) {
    if (status != WABC_OK) {
        fprintf(stderr, "%s\n", wabc_last_error());
        exit(1);
    }
}

/* Unlike fmax, it keeps a NaN. */
static double larger(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

/* A pulse at the centre of an n x n grid, heard 25 nodes away. */
static void simulate(int64_t n, const char *spec, double heard[STEPS]) {
    const double dt = 0.5;
    wabc_grid *grid;
    wabc_scheme *scheme;
    wabc_boundary *boundary;
    check(wabc_grid_create_cartesian(2, (int64_t[]){n, n}, (double[]){1, 1}, 1, &grid));
    check(wabc_scheme_create_leapfrog(grid, 2, 1.0, dt, &scheme));
    check(wabc_boundary_create(spec, &boundary));
    check(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES));

    const int64_t row = n + 2, centre = row * (row / 2) + row / 2;
    double *levels = calloc(2 * row * row, sizeof *levels);
    for (int step = 0; levels && step < STEPS; step++) {
        double *u = levels + step % 2 * row * row, *next = levels + (1 - step % 2) * row * row;
        for (int64_t j = 1; j <= n; j++)
            for (int64_t i = j * row + 1; i <= j * row + n; i++)
                next[i] = 2 * u[i] - next[i] +
                          dt * dt * (u[i - 1] + u[i + 1] + u[i - row] + u[i + row] - 4 * u[i]);
        next[centre] += dt * dt * exp(-pow((step * dt - 30) / 5, 2));
        check(wabc_scheme_fill_ghosts(scheme, next)); /* the one call per step */
        heard[step] = next[centre + 25];
    }
    if (wabc_scheme_check_assumptions(scheme) != WABC_OK)
        printf("warning: %s\n", wabc_last_error());
    free(levels);
    wabc_boundary_destroy(boundary);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}

int main(int argc, char **argv) {
    const char *spec = argc == 3 ? argv[2] : "matched tolerance=1e-6 duration=200 distance=30";
    double small[STEPS] = {0}, large[STEPS] = {0}, error = 0, peak = 0;
    simulate(61, spec, small);
    simulate(301, "dirichlet", large); /* so large that nothing returns */
    for (int step = 0; step < STEPS; step++) {
        error = larger(error, fabs(small[step] - large[step]));
        peak = larger(peak, fabs(large[step]));
    }
    printf("%s: error %.1e\n", spec, error / peak);
    return 0;
}
