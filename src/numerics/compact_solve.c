/* Applying a compact operator. Every inner loop runs across lines, so that the recurrences along
 * them vectorise. Lines that are contiguous are first transposed, a panel at a time. */
#include "numerics/compact.h"

#include <string.h>

/* Lines are `lanes` neighbours in memory, and their nodes `pitch` apart. */
typedef struct {
    int64_t lanes, pitch;
    const double *in;
    double *out;
} bundle;

/* The right-hand side of one row, less `multiplier` times `earlier`. */
WABC_INLINE void eliminate(const wabc_compact_row *row, int taps, bundle lines, int64_t node,
                           double multiplier, const double *earlier) {
    const wabc_compact_row own = *row;
    const double *in = lines.in + (node + own.first) * lines.pitch;
    double *out = lines.out + node * lines.pitch;
#pragma omp simd
    for (int64_t l = 0; l < lines.lanes; l++) {
        double sum = own.weights[0] * in[l];
        WABC_UNROLL(9)
        for (int k = 1; k < taps; k++)
            sum += own.weights[k] * in[k * lines.pitch + l];
        out[l] = sum - multiplier * earlier[l];
    }
}

WABC_INLINE void sweep_down(const wabc_compact *op, bundle lines) {
    for (int64_t i = 0; i < op->nodes; i++) {
        const wabc_compact_row *row = wabc_compact_row_at(op, i);
        const wabc_compact_factor before = i ? op->factors[i - 1] : (wabc_compact_factor){0};
        const double multiplier = before.swapped ? 0 : before.multiplier;
        double *here = lines.out + i * lines.pitch;
        const double *earlier = i ? here - lines.pitch : lines.in;
        if (row->taps == 5)
            eliminate(row, 5, lines, i, multiplier, earlier);
        else if (row->taps == WABC_MAX_TAPS)
            eliminate(row, WABC_MAX_TAPS, lines, i, multiplier, earlier);
        else
            eliminate(row, row->taps, lines, i, multiplier, earlier);
        for (int64_t l = 0; before.swapped && l < lines.lanes; l++) {
            const double demoted = here[l - lines.pitch];
            here[l - lines.pitch] = here[l];
            here[l] = demoted - before.multiplier * here[l];
        }
    }
}

WABC_INLINE void sweep_up(const wabc_compact *op, bundle lines) {
    for (int64_t i = op->nodes - 1; i >= 0; i--) {
        const wabc_compact_factor row = op->factors[i];
        double *here = lines.out + i * lines.pitch;
        const double *next = i + 1 < op->nodes ? here + lines.pitch : here; /* `upper` is then 0 */
        for (int64_t l = 0; row.fill != 0 && l < lines.lanes; l++)
            here[l] -= row.fill * next[lines.pitch + l];
#pragma omp simd
        for (int64_t l = 0; l < lines.lanes; l++)
            here[l] = row.inverse * (here[l] - row.upper * next[l]);
    }
}

/* Square blocks, so that each cache line on either side is used whole while it is at hand. */
WABC_INLINE void transpose(int64_t rows, int64_t columns, const double *from, int64_t from_pitch,
                           double *to, int64_t to_pitch) {
    enum { BLOCK = WABC_LANES };
    for (int64_t r = 0; r < rows; r += BLOCK) {
        for (int64_t c = 0; c < columns; c += BLOCK) {
            const double *in = from + r * from_pitch + c;
            double *out = to + c * to_pitch + r, block[BLOCK * BLOCK];
            if (r + BLOCK > rows || c + BLOCK > columns) {
                for (int64_t i = 0; i < BLOCK && r + i < rows; i++)
                    for (int64_t j = 0; j < BLOCK && c + j < columns; j++)
                        out[j * to_pitch + i] = in[i * from_pitch + j];
                continue;
            }
#pragma omp simd
            for (int j = 0; j < BLOCK; j++) {
                WABC_UNROLL(8)
                for (int i = 0; i < BLOCK; i++)
                    block[BLOCK * j + i] = in[i * from_pitch + j];
            }
            WABC_UNROLL(8)
            for (int j = 0; j < BLOCK; j++)
                memcpy(out + j * to_pitch, block + (ptrdiff_t)BLOCK * j, sizeof(double[BLOCK]));
        }
    }
}

WABC_INLINE void apply(const wabc_compact *op, int axis, bundle all) {
    if (axis == 1) {
        sweep_down(op, all);
        sweep_up(op, all);
        return;
    }
    const int64_t below = -op->ends[0][0].first,
                  above = op->ends[1][0].first + op->ends[1][0].taps - 1;
    double *in = op->panel + (ptrdiff_t)WABC_COMPACT_GHOST * WABC_PANEL_LINES;
    const bundle panel = {WABC_PANEL_LINES, WABC_PANEL_LINES, in,
                          in + (op->nodes + WABC_COMPACT_GHOST) * WABC_PANEL_LINES};
    for (int64_t line = 0; line < all.lanes; line += WABC_PANEL_LINES) {
        const int64_t count =
            all.lanes - line < WABC_PANEL_LINES ? all.lanes - line : WABC_PANEL_LINES;
        transpose(count, below + op->nodes + above, all.in + line * all.pitch - below, all.pitch,
                  in - below * panel.pitch, panel.pitch);
        sweep_down(op, panel);
        sweep_up(op, panel);
        transpose(op->nodes, count, panel.out, panel.pitch, all.out + line * all.pitch, all.pitch);
    }
}

WABC_COMPILE_FOR_EACH_ISA(apply, (const wabc_compact *op, int axis, bundle all), (op, axis, all));

void wabc_compact_apply(const wabc_compact *op, int axis, int64_t lines, int64_t pitch,
                        const double *in, double *out) {
    const wabc_fp_mode mode = wabc_cpu_flush_denormals();
    apply_for[op->isa](op, axis, (bundle){lines, pitch, in, out});
    wabc_cpu_restore_mode(mode);
}
