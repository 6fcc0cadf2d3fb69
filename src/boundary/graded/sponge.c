/* u_tt + zeta u_t = c^2 laplacian(u), where zeta is the sum over a node's normals. */
#include "boundary/graded/laws.h"

/* Sets the scratch to factor * sum, plus the nodes m away along each axis. */
WABC_INLINE void add_ring(const wabc_tile *tile, const double weights[3], int m, const double *u,
                          double factor, const double *sum) {
    const int64_t along = tile->weights[0] ? m : 0, across = m * tile->stride[1],
                  over = tile->weights[2] ? m * tile->stride[2] : 0;
    const double a = weights[0], b = weights[1], c = weights[2];
    double *laplacian = tile->scratch;
#pragma omp simd
    for (int64_t i = 0; i < tile->lanes; i++)
        laplacian[i] = factor * sum[i] + a * (u[i - along] + u[i + along]) +
                       b * (u[i - across] + u[i + across]) + c * (u[i - over] + u[i + over]);
}

/* Only in a corner does zeta vary along a row; elsewhere the division leaves the loop. */
WABC_INLINE void finish_row(const wabc_graded_rule *rule, const wabc_tile *tile, bool is_corner,
                            int64_t j, int64_t k) {
    const int64_t start = j * tile->stride[1] + k * tile->stride[2], lanes = tile->lanes;
    const double *speeds = tile->squared_speeds + k * tile->speed_stride,
                 *laplacian = tile->scratch,
                 *lane_zeta = is_corner ? rule->zeta[tile->side[0]].node : NULL;
    const double row_zeta =
                     wabc_zeta_at(rule, tile, 1, j, false) + wabc_zeta_at(rule, tile, 2, k, false),
                 dt = tile->dt;
    double *out = tile->out + start;
    if (tile->velocity) {
        const double *velocity = tile->velocity + start;
#pragma omp simd
        for (int64_t i = 0; i < lanes; i++)
            out[i] = speeds[i] * laplacian[i] -
                     (row_zeta + (is_corner ? lane_zeta[i] : 0)) * velocity[i];
        return;
    }
    const double *now = tile->now + start;
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++) {
        const double friction = (row_zeta + (is_corner ? lane_zeta[i] : 0)) * dt / 2;
        out[i] = (dt * dt * speeds[i] * laplacian[i] + 2 * now[i] - (1 - friction) * out[i]) *
                 (1 / (1 + friction));
    }
}

WABC_INLINE void advance_rows(const wabc_graded_rule *rule, const wabc_tile *tile) {
    double weights[WABC_MAX_REACH + 1][3] = {{0}};
    for (int d = 0; d < 3; d++)
        for (int m = 0; tile->weights[d] && m <= tile->reach; m++)
            weights[m][d] = tile->weights[d][m] / (tile->spacing[d] * tile->spacing[d]);
    const double centre = weights[0][0] + weights[0][1] + weights[0][2];
    for (int64_t k = 0; k < tile->count[2]; k++) {
        for (int64_t j = 0; j < tile->count[1]; j++) {
            const double *u = tile->now + j * tile->stride[1] + k * tile->stride[2];
            for (int m = 1; m <= tile->reach; m++)
                add_ring(tile, weights[m], m, u, m == 1 ? centre : 1, m == 1 ? u : tile->scratch);
            if (tile->side[0] >= 0)
                finish_row(rule, tile, true, j, k);
            else
                finish_row(rule, tile, false, j, k);
        }
    }
}

WABC_COMPILE_FOR_EACH_ISA(advance_rows, (const wabc_graded_rule *rule, const wabc_tile *tile),
                          (rule, tile));

static void advance(const void *rule, const wabc_tile *tile) {
    advance_rows_for[((const wabc_graded_rule *)rule)->isa](rule, tile);
}

static int64_t scratch_size(const void *rule, const wabc_tile *tile) {
    (void)rule;
    return tile->lanes;
}

const wabc_layer_law wabc_sponge_law = {
    .size = sizeof(wabc_layer_law),
    .rule_size = sizeof(wabc_graded_rule),
    .advance = advance,
    .scratch_size = scratch_size,
};
