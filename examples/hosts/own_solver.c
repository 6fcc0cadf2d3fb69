/* A host to copy for the ghost coupling: a solver that keeps its own loop. It needs nothing but the
 * installed library. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <waveabc.h>

static const double dt = 0.5, first_echo = 53; /* when it comes from a side to the listener */

static void fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static void check(wabc_status status) {
    if (status != WABC_OK)
        fail(wabc_last_error());
}

/* Unlike fmax, it keeps a NaN. */
static double larger(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

/* A pulse at the centre of an n x n grid, heard 25 nodes away. */
static double *simulate(int64_t n, const char *spec, int steps) {
    wabc_grid *grid;
    wabc_scheme *scheme;
    wabc_boundary *boundary;
    check(wabc_grid_create_cartesian(2, (int64_t[]){n, n}, (double[]){1, 1}, 1, &grid));
    check(wabc_scheme_create_leapfrog(grid, 2, 1.0, dt, &scheme));
    check(wabc_boundary_create(spec, &boundary));
    check(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES));

    const int64_t row = n + 2, centre = row * (row / 2) + row / 2;
    double *levels = calloc(2 * row * row, sizeof *levels),
           *heard = calloc(steps + 1, sizeof *heard);
    if (!levels || !heard)
        fail("out of memory");
    for (int step = 0; step < steps; step++) {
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
    return heard;
}

static int is_spec(const char *text) {
    wabc_boundary *boundary;
    const wabc_status status = wabc_boundary_create(text, &boundary);
    wabc_boundary_destroy(boundary);
    return status == WABC_OK;
}

int main(int argc, char **argv) {
    const char *usage = "usage: own_solver [--boundary SPEC] [--until T], with T up to 5000";
    const char *spec = NULL;
    double until = 200;
    for (int i = 1; i < argc; i++) {
        char *rest = "";
        if (strcmp(argv[i], "--help") == 0)
            return puts(usage) < 0;
        if (i + 1 < argc && (strcmp(argv[i], "--boundary") == 0 || is_spec(argv[i + 1])))
            spec = argv[++i];
        else if (i + 1 < argc && strcmp(argv[i], "--until") == 0)
            until = strtod(argv[++i], &rest);
        else
            printf("warning: \"%s\" is ignored; %s\n", argv[i], usage);
        if (*rest || !(until > 0 && until <= 5000))
            fail(usage);
    }
    char usual[80];
    snprintf(usual, sizeof usual, "matched tolerance=1e-6 duration=%g distance=30", until);
    spec = spec ? spec : usual;

    const int steps = (int)(until / dt);
    double *small = simulate(61, spec, steps), error = 0, peak = 0;
    double *large =
        simulate(101 + 2 * (int64_t)(until / 2), "dirichlet", steps); /* nothing returns */
    for (int step = 0; step < steps; step++) {
        error = larger(error, fabs(small[step] - large[step]));
        peak = larger(peak, fabs(large[step]));
    }
    if (until < first_echo)
        printf("%s: nothing to measure before t = %g\n", spec, first_echo);
    else
        printf("%s: error %.1e\n", spec, error / peak);
    free(small);
    free(large);
    return 0;
}
