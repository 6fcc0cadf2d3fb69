/* What a zone of 20 cells costs for each of its points, over a sixth-order host's own work for each
 * of its: rates and Runge-Kutta update. */
#include "bench/bench.h"
#include "runs.h"
#include "support/zone_host.h"

static double cost_in_euler(int ndim, const char *spec) {
    enum { CELLS = 20, ROUNDS = 61 };
    zone_problem problem = zone_problem_of(MIXING_LAYER);
    problem.ndim = ndim;
    problem.linear = false;
    problem.window[0] = problem.window[1] = problem.window[2] = ndim == 2 ? 160 : 24;
    zone_host host;
    require(zone_host_create(&problem, CELLS, spec, &host));
    const double share = 1 - pow(1 - 2.0 * CELLS / (double)host.nodes[0], ndim);
    double ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        const double start = seconds();
        zone_host_find_rates(&host, host.y);
        const double before = seconds();
        require(zone_host_add_rates(&host, 0, host.y));
        const double zone = seconds() - before;
        zone_host_update(&host, 1, host.field_count * host.field_size);
        ratios[round] = zone / (share * (seconds() - start - zone));
    }
    zone_host_destroy(&host);
    return median(ROUNDS, ratios);
}

void bench_zone(void) {
    static const char *const specs[] = {"pml", "sponge"};
    printf("%-8s %-28s %-14s Euler, 64^3\n", "", "mixing_layer, 100^2", "Euler, 200^2");
    for (int s = 0; s < COUNT(specs); s++) {
        const double cost = shear_time_zone(100, specs[s]);
        printf("%-8s %.2f (target 0.5) %-10s %-14.2f %.2f\n", specs[s], cost,
               bench_verdict(cost <= 0.5), cost_in_euler(2, specs[s]), cost_in_euler(3, specs[s]));
    }
}
