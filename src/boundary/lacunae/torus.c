/* Leapfrog steps on the auxiliary box. */
#include "boundary/lacunae/integrator.h"

static int64_t wrap(int64_t index, int64_t count) {
    return (index % count + count) % count;
}

/* `sides` are the four neighbouring rows. */
WABC_INLINE void step_row(const wabc_torus *torus, int64_t from, int64_t to, const double *u,
                          const double *const sides[4], double *next) {
    const int64_t last = torus->nodes[0] - 1;
    const double x = torus->weight[0], y = torus->weight[1], z = torus->weight[2],
                 centre = 2 - 2 * (x + y + z);
    const double *a = sides[0], *b = sides[1], *c = sides[2], *d = sides[3], *inner = torus->inner,
                 *outer = torus->outer;
    const int64_t low = from > 0 ? from : 1, high = to < last ? to : last;
    if (inner) {
#pragma omp simd
        for (int64_t i = low; i < high; i++)
            next[i] = centre * u[i] - next[i] + inner[i] * u[i - 1] + outer[i] * u[i + 1] +
                      y * (a[i] + b[i]);
    } else {
#pragma omp simd
        for (int64_t i = low; i < high; i++)
            next[i] = centre * u[i] - next[i] + x * (u[i - 1] + u[i + 1]) + y * (a[i] + b[i]) +
                      z * (c[i] + d[i]);
    }
    for (int64_t i = 0; i <= last; i += last) {
        const double along = !inner ? x * (u[i ? i - 1 : last] + u[i ? 0 : 1])
                             : i    ? inner[i] * u[i - 1]
                                    : outer[0] * u[1];
        if (i >= from && i < to)
            next[i] = centre * u[i] - next[i] + along + y * (a[i] + b[i]) + z * (c[i] + d[i]);
    }
}

WABC_INLINE void step_box(const wabc_torus *torus, const wabc_box *active, const double *now,
                          double *before) {
    const int64_t *n = torus->nodes, first = wrap(active->first[0], n[0]),
                  end = first + active->count[0];
    for (int64_t k = active->first[2]; k < active->first[2] + active->count[2]; k++) {
        const int64_t planes[3] = {wrap(k, n[2]) * n[1], wrap(k - 1, n[2]) * n[1],
                                   wrap(k + 1, n[2]) * n[1]};
        for (int64_t row = 0, j = wrap(active->first[1], n[1]); row < active->count[1];
             row++, j = j + 1 < n[1] ? j + 1 : 0) {
            const double *const sides[4] = {now + (planes[0] + (j ? j : n[1]) - 1) * n[0],
                                            now + (planes[0] + (j + 1 < n[1] ? j + 1 : 0)) * n[0],
                                            now + (planes[1] + j) * n[0],
                                            now + (planes[2] + j) * n[0]};
            const int64_t start = (planes[0] + j) * n[0];
            step_row(torus, first, end < n[0] ? end : n[0], now + start, sides, before + start);
            if (end > n[0])
                step_row(torus, 0, end - n[0], now + start, sides, before + start);
        }
    }
}

WABC_COMPILE_FOR_EACH_ISA(step_box,
                          (const wabc_torus *torus, const wabc_box *active, const double *now,
                           double *before),
                          (torus, active, now, before));

void wabc_torus_step(const wabc_torus *torus, const wabc_box *active, const double *now,
                     double *before) {
    const wabc_fp_mode mode = wabc_cpu_flush_denormals();
    step_box_for[torus->isa](torus, active, now, before);
    wabc_cpu_restore_mode(mode);
}

int64_t wabc_lacunae_place(const wabc_lacunae *self, const int64_t corner[3], int64_t node) {
    const int64_t *frame = self->plan.frame, *n = self->torus.nodes, row = node / frame[0];
    return wrap(corner[0] + node % frame[0], n[0]) +
           n[0] * (wrap(corner[1] + row % frame[1], n[1]) +
                   n[1] * wrap(corner[2] + row / frame[1], n[2]));
}
