/* The cost of the layers for Euler hosts in 3D, beside a plain loop: 48^3 nodes, sixth-order
 * differences with a damping of 0.04, and RK4 with dt = 0.4. */
#include <stdlib.h>

#include "bench/bench.h"

enum { NODES = 48, REACH = 3, ROW = NODES + 2 * REACH, PLANE = ROW * ROW, FIELD = PLANE * ROW };
enum { FIELDS = 5 * FIELD, STEPS = 11 };

static const double damping = 0.04, dt = 0.4;

static inline double slope(const double *u, int64_t s) {
    return 0.75 * (u[s] - u[-s]) - 0.15 * (u[2 * s] - u[-2 * s]) +
           1.0 / 60 * (u[3 * s] - u[-3 * s]);
}

static inline double rough(const double *u, int64_t s) {
    return 20 * u[0] - 15 * (u[s] + u[-s]) + 6 * (u[2 * s] + u[-2 * s]) - (u[3 * s] + u[-3 * s]);
}

__attribute__((always_inline)) static inline double carried(const double *u, const double flow[3]) {
    return flow[0] * slope(u, 1) + flow[1] * slope(u, ROW) + flow[2] * slope(u, PLANE) +
           damping / 64 * (rough(u, 1) + rough(u, ROW) + rough(u, PLANE));
}

static void find_rates(const double velocity[3], const double *restrict y, double *restrict rate) {
    const double flow[3] = {velocity[0], velocity[1], velocity[2]};
    for (int64_t row = 0; row < (int64_t)NODES * NODES; row++) {
        const int64_t first = (REACH + row / NODES) * PLANE + (REACH + row % NODES) * ROW + REACH;
#pragma omp simd
        for (int64_t n = first; n < first + NODES; n++) {
            const double *u = y + FIELD + n, *v = u + FIELD, *w = v + FIELD, *p = w + FIELD;
            const double divergence = slope(u, 1) + slope(v, ROW) + slope(w, PLANE);
            rate[n] = -carried(y + n, flow) - divergence;
            rate[FIELD + n] = -carried(u, flow) - slope(p, 1);
            rate[2L * FIELD + n] = -carried(v, flow) - slope(p, ROW);
            rate[3L * FIELD + n] = -carried(w, flow) - slope(p, PLANE);
            rate[4L * FIELD + n] = -carried(p, flow) - divergence;
        }
    }
}

/* The step's start, a stage, its rate and the sum so far. */
typedef struct {
    double *start, *stage, *rate, *sum;
} vectors;

static void update(vectors v, int stage, int64_t first, int64_t end) {
    const double weight = stage % 3 ? dt / 3 : dt / 6, ahead = stage < 2 ? dt / 2 : dt;
    const double *so_far = stage ? v.sum : v.start;
    for (int64_t n = first; stage == 3 && n < end; n++)
        v.start[n] = v.sum[n] + weight * v.rate[n];
#pragma omp simd
    for (int64_t n = first; n < (stage < 3 ? end : first); n++) {
        v.sum[n] = so_far[n] + weight * v.rate[n];
        v.stage[n] = v.start[n] + ahead * v.rate[n];
    }
}

/* The boundary's time includes the update of its state. */
static double cost_of_step(wabc_scheme *scheme, const double velocity[3], vectors v, int64_t size) {
    double boundary = 0, host = 0;
    for (int stage = 0; stage < 4; stage++) {
        double *y = stage ? v.stage : v.start, *fields[5];
        for (int f = 0; f < 5; f++)
            fields[f] = y + (int64_t)f * FIELD;
        const double begun = seconds();
        require(wabc_scheme_begin_stage(scheme, 0, fields, y + FIELDS, v.rate + FIELDS));
        update(v, stage, FIELDS, size);
        const double between = seconds();
        find_rates(velocity, y, v.rate);
        update(v, stage, 0, FIELDS);
        host += seconds() - between;
        boundary += between - begun;
    }
    return boundary / host;
}

static void measure(const char *spec, const double velocity[3], double target) {
    const wabc_flow flow = {
        sizeof flow, WABC_PERTURBATIONS, 1.4, 1, {velocity[0], velocity[1], velocity[2]}, 1 / 1.4,
        REACH,       .damping = damping};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    require(wabc_grid_create_cartesian(3, (int64_t[]){NODES, NODES, NODES}, (double[]){1, 1, 1},
                                       REACH, &grid));
    require(wabc_scheme_create_euler(grid, &flow, dt, WABC_RK4, &scheme));
    require(attach_spec(scheme, spec, WABC_ALL_SIDES));
    int64_t size = 0;
    wabc_report report = {.size = sizeof report};
    require(wabc_scheme_get_state_size(scheme, &size));
    require(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
    size += FIELDS;
    double *all = allocate(4 * size, sizeof *all), costs[STEPS];
    for (int64_t n = 0; n < FIELD; n++) /* nowhere near the denormal numbers */
        all[4L * FIELD + n] = 1e-3 * sin((double)n);
    for (int step = 0; step < STEPS; step++)
        costs[step] = cost_of_step(
            scheme, velocity, (vectors){all, all + size, all + 2 * size, all + 3 * size}, size);
    const double cost = median(STEPS, costs);
    printf("%-48s Mach (%g, %g, %g): %d nodes, cost %.1f", spec, velocity[0], velocity[1],
           velocity[2], report.width, cost);
    if (target > 0)
        printf(" (target %g) %s", target, bench_verdict(cost <= target));
    putchar('\n');
    free(all);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}

void bench_flow3d(void) {
    static const double flows[2][3] = {{0.5, 0, 0}, {0.4, 0.2, 0.1}};
    for (int oblique = 0; oblique < 2; oblique++) {
        measure("matched tolerance=1e-3 duration=800 distance=15", flows[oblique],
                oblique ? 10 : 5);
        measure("pml tolerance=1e-3", flows[oblique], 0);
    }
}
