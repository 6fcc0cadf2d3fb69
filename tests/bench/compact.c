/* The compact derivative against LAPACK, and the compact solver against leapfrog. */
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "bench/bench.h"
#include "common/exact.h"
#include "numerics/compact.h"
#include "runs.h"

enum { N = 1024, REPEATS = 15 };

/* dgttrs gets its right-hand sides ready made, and in the layout that it prefers. */
static void time_derivative(int derivative) {
    wabc_compact op;
    require(wabc_compact_derivative(N, derivative,
                                    (wabc_line_end[]){WABC_ONE_SIDED, WABC_ONE_SIDED}, &op));
    static double lower[N], diagonal[N], upper[N], fill[N];
    static lapack_int pivots[N];
    for (int i = 0; i < N; i++) {
        lower[i] = i + 1 < N ? wabc_compact_row_at(&op, i + 1)->below : 0;
        diagonal[i] = 1;
        upper[i] = wabc_compact_row_at(&op, i)->above;
    }
    LAPACKE_dgttrf_work(N, lower, diagonal, upper, fill, pivots);
    double *in = allocate(N, sizeof(double[N])), *out = allocate(N, sizeof(double[N])),
           times[3][REPEATS];
    for (int n = 0; n < N * N; n++)
        in[n] = sin(n);
    for (int r = 0; r < REPEATS; r++) {
        for (int which = 0; which < 3; which++) {
            memcpy(out, in, sizeof(double[N][N]));
            const double start = seconds();
            if (which < 2)
                wabc_compact_apply(&op, which, N, N, in, out);
            else
                LAPACKE_dgttrs_work(LAPACK_COL_MAJOR, 'N', N, N, lower, diagonal, upper, fill,
                                    pivots, out, N);
            times[which][r] = seconds() - start;
        }
    }
    for (int axis = 0; axis < 2; axis++) {
        const double ours = median(REPEATS, times[axis]), theirs = median(REPEATS, times[2]);
        printf("derivative %d along axis %d: %.2f ms, dgttrs %.2f ms, %.1fx (target 3) %s\n",
               derivative, axis, 1e3 * ours, 1e3 * theirs, theirs / ours,
               bench_verdict(theirs >= 3 * ours));
    }
    wabc_compact_release(&op);
    free(in);
    free(out);
}

static const double until = 20;

/* The relative L2 error along the axis and the diagonal through the pulse's centre. */
static double pulse_error(const lattice *u) {
    static cosine_sum signal;
    const int64_t half = u->nodes[0] / 2;
    double difference = 0, norm = 0;
    for (int64_t i = 0; i < half; i++) {
        for (int diagonal = 0; diagonal < 2; diagonal++) {
            const double r = (double)i * u->spacing[0] * sqrt(1 + diagonal);
            exact_pulse(0.4, r, &signal);
            const double exact = cosine_sum_at(&signal, until), weight = r * sqrt(1 + diagonal);
            difference +=
                weight * pow(u->values[half + i + (half + diagonal * i) * u->stride[1]] - exact, 2);
            norm += weight * exact * exact;
        }
    }
    return sqrt(difference / norm);
}

static double run_compact(int64_t half, double *error) {
    const double spacing = 25 / (double)half;
    const int64_t steps = (int64_t)ceil(until / (0.7 * spacing));
    pulse_run run = pulse_create(spacing, until / (double)steps, 0, "rigid");
    require(wabc_solver_advance(run.solver, run.fields, 0));
    const double start = seconds();
    require(wabc_solver_advance(run.solver, run.fields, steps));
    const double elapsed = seconds() - start;
    *error = pulse_error(&run.u);
    pulse_destroy(&run);
    return elapsed;
}

static double silence(double phase) {
    return 0 * phase;
}

static double run_leapfrog(int64_t half, double *error) {
    const double h = 25 / (double)half;
    const int64_t steps = (int64_t)ceil(until / (0.7 * h));
    const double dt = until / (double)steps;
    box_solver box =
        box_create(&(box_problem){2, 2, .nodes = {2 * half + 1, 2 * half + 1}, .spacing = {h, h},
                                  .speed = 1, .dt = dt, .period = 1, .signal = silence});
    for (int64_t j = -half; j <= half; j++)
        for (int64_t i = -half; i <= half; i++)
            box.now[box.origin + half + i + (half + j) * box.stride[1]] =
                exp(-0.4 * h * h * (double)(i * i + j * j));
    memcpy(box.before, box.now, (size_t)box.size * sizeof(double));
    box_add_laplacian(&box, box.now, dt * dt / 2, box.before);
    const double start = seconds();
    while (box.step < steps)
        box_advance(&box);
    const double elapsed = seconds() - start;
    const lattice u = lattice_of_box(&box);
    *error = pulse_error(&u);
    box_destroy(&box);
    return elapsed;
}

static double time_to_one_percent(const char *name, double (*run)(int64_t half, double *error)) {
    double error = 1, times[5];
    int64_t half = 20;
    while (run(half, &error), error > 0.01)
        half += 1 + half / 20;
    for (int r = 0; r < COUNT(times); r++)
        times[r] = run(half, &error);
    const double time = median(COUNT(times), times);
    printf("pulse to t = 20, %-8s: %4d^2 nodes, error %.2f%%, %.1f ms\n", name, (int)(2 * half + 1),
           100 * error, 1e3 * time);
    return time;
}

void bench_compact(void) {
    time_derivative(1);
    time_derivative(2);
    const double compact = time_to_one_percent("compact", run_compact);
    printf("leapfrog takes %.1f times as long\n",
           time_to_one_percent("leapfrog", run_leapfrog) / compact);
}
