/* The exact conditions: on a sphere, and on a curve. */
#include <math.h>
#include <stdlib.h>

#include "bench/bench.h"
#include "support/globe.h"
#include "support/ring_run.h"

void bench_sphere(void) {
    enum { STEPS = 301 };
    globe host = globe_create(64, 64, 128, "dtn harmonics=32");
    double interior[STEPS], boundary[STEPS];
    for (int64_t n = 0; n < host.size; n++)
        host.now[n] = sin((double)n);
    for (int step = 0; step < STEPS; step++) {
        const double start = seconds();
        double *field = globe_advance(&host);
        const double middle = seconds();
        require(wabc_scheme_fill_ghosts(host.scheme, field));
        boundary[step] = seconds() - middle;
        interior[step] = middle - start;
    }
    const double own = median(STEPS, boundary), hosts = median(STEPS, interior);
    printf("dtn harmonics=32 on 64 x 128: %.0f us; 64 layers of interior: %.0f us; cost %.2f "
           "(target 1) %s\n",
           1e6 * own, 1e6 * hosts, own / hosts, bench_verdict(own < hosts));
    globe_destroy(&host);
}

enum { NODES = 256 };

static void ellipse(void *context, int curve, double parameter, double point[2]) {
    (void)context, (void)curve;
    point[0] = cos(2 * M_PI * parameter);
    point[1] = 0.5 * sin(2 * M_PI * parameter);
}

/* Feeds the boundary a lasting signal, with a step as long as the mean segment. The time includes
 * the set-up. `loads` receives each step's. */
static double drive(const char *spec, int steps, double (*loads)[NODES], size_t *bytes) {
    const double start = seconds(), dt = 4.844 / NODES;
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    wabc_report report = {.size = sizeof report};
    require(wabc_grid_create_curves(1, (int64_t[]){NODES}, ellipse, NULL, &grid));
    require(wabc_scheme_create_elements(grid, 1, &STEPPING(WABC_CRANK_NICOLSON, dt), &scheme));
    require(attach_spec(scheme, spec, WABC_ALL_SIDES));
    for (int step = 0; step < steps; step++) {
        double u[NODES];
        for (int n = 0; n < NODES; n++)
            u[n] = -pow(tanh(step * dt), 4) * (0.3 + sin(5 * step * dt + 6 * M_PI * n / NODES));
        require(wabc_scheme_add_product(scheme, u, loads[step]));
        for (int n = 0; n < NODES; n++)
            u[n] = -u[n];
        require(wabc_scheme_add_history(scheme, loads[step]));
        require(wabc_scheme_commit_step(scheme, u));
    }
    require(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
    *bytes = report.bytes;
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
    return seconds() - start;
}

void bench_integral(void) {
    enum { COMPARED = 4096 };
    double(*fast)[NODES] = allocate(2 * COMPARED + 10000, sizeof *fast),
    (*direct)[NODES] = fast + COMPARED, (*scrap)[NODES] = direct + COMPARED;
    size_t bytes = 0;
    const double shorter = drive("integral", 1000, scrap, &bytes),
                 longer = drive("integral", 10000, scrap, &bytes);
    printf("ellipse of 256 nodes: 1,000 steps %.1f s, 10,000 steps %.1f s, ratio %.1f (target 15) "
           "%s\n",
           shorter, longer, longer / shorter, bench_verdict(longer <= 15 * shorter));
    printf("memory %.0f MB (target 1000) %s\n", (double)bytes / 1e6,
           bench_verdict(bytes <= 1000000000));

    const double ours = drive("integral", COMPARED, fast, &bytes),
                 theirs =
                     drive("integral method=direct steps=4096 memory=8", COMPARED, direct, &bytes);
    double worst = 0, peak = 0;
    for (int n = 0; n < COMPARED * NODES; n++) {
        worst = larger(worst, fabs(fast[n / NODES][n % NODES] - direct[n / NODES][n % NODES]));
        peak = larger(peak, fabs(direct[n / NODES][n % NODES]));
    }
    printf("4,096 steps: fast %.1f s, direct %.0f s in %.0f MB, %.0fx (target 10) %s\n", ours,
           theirs, (double)bytes / 1e6, theirs / ours, bench_verdict(theirs >= 10 * ours));
    printf("their loads differ by %.1e (target 1e-8) %s\n", worst / peak,
           bench_verdict(worst <= 1e-8 * peak));
    free(fast);
}
