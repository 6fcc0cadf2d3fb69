/* What a zone of 20 cells costs for each of its points, over a sixth-order host's own work for each
 * of its: rates and Runge-Kutta update. And how long a zone takes to fit itself. */
#include <stdlib.h>

#include "bench/bench.h"
#include "runs.h"
#include "support/attach.h"
#include "support/zone_host.h"

static double cost_in_euler(int ndim, const char *spec, bool hides_mean) {
    enum { CELLS = 20, ROUNDS = 61 };
    zone_problem problem = zone_problem_of(MIXING_LAYER);
    problem.ndim = ndim;
    problem.linear = false;
    problem.hides_mean = hides_mean;
    problem.window[0] = problem.window[1] = problem.window[2] = ndim == 2 ? 160 : 24;
    zone_host host;
    require(zone_host_create(&problem, CELLS, spec, &host));
    if (host.size > host.field_count * host.field_size) /* as once the start has been paid in */
        host.y[host.size - 1] = 1;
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

/* All from the points and faces to a scheme that can step: a cube of unit cells in a stream at an
 * angle, with a zone of 20. */
static double time_fitting(int side) {
    const int64_t count = (int64_t)side * side * side, face_count = 6L * side * side;
    double(*points)[3] = allocate(count + 2 * face_count, sizeof *points),
    (*centres)[3] = points + count, (*normals)[3] = centres + face_count;
    for (int64_t n = 0; n < count; n++)
        for (int64_t axis = 0, rest = n; axis < 3; axis++, rest /= side)
            points[n][axis] = (double)(rest % side) + 0.5;
    for (int64_t n = 0; n < face_count; n++) {
        const int64_t axis = n % 3, is_high = n / 3 % 2, row = n / 6 / side;
        centres[n][axis] = (double)(is_high * side);
        centres[n][(axis + 1) % 3] = (double)(n / 6 % side) + 0.5;
        centres[n][(axis + 2) % 3] = (double)row + 0.5;
        normals[n][axis] = is_high ? 1 : -1;
    }
    const wabc_flow flow = {sizeof flow, WABC_PRIMITIVE, 1.4, 1.4, {0.3, 0.05}, .pressure = 1};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    const double start = seconds();
    require(
        wabc_grid_create_fitted_zone(3, count, *points, face_count, *centres, *normals, 20, &grid));
    require(wabc_scheme_create_euler(grid, &flow, 0.3, WABC_RK4, &scheme));
    require(attach_spec(scheme, "pml", WABC_ALL_SIDES));
    const double taken = seconds() - start;
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
    free(points);
    return taken;
}

void bench_zone(void) {
    static const char *const specs[] = {"pml", "sponge"};
    static const double limits[] = {1.3, 0.5}; /* the PML's aim is 0.6 */
    printf("%-8s %-28s %-24s Euler, 64^3\n", "", "mixing_layer, 100^2", "Euler, 200^2 (no mean)");
    for (int s = 0; s < COUNT(specs); s++) {
        const double cost = shear_time_zone(100, specs[s]);
        printf("%-8s %.2f (limit %.1f) %-11s %.2f (%.2f) %12s %.2f (%.2f)\n", specs[s], cost,
               limits[s], bench_verdict(cost <= limits[s]), cost_in_euler(2, specs[s], false),
               cost_in_euler(2, specs[s], true), "", cost_in_euler(3, specs[s], false),
               cost_in_euler(3, specs[s], true));
    }
    const double million = time_fitting(100), growth = time_fitting(216) / million;
    printf("fitting a million cells: %.2f s (target 2) %s\n", million, bench_verdict(million < 2));
    printf("ten million: %.1f times that (target 12) %s\n", growth, bench_verdict(growth <= 12));
}
