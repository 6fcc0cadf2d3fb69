/* The transposes of the operations in forwards.c. Every array holds the derivatives of some result
 * by the values that it has there, and one that was overwritten is left at 0. */
#include <string.h>

#include "boundary/matched/operations.h"

/* The result is in proportion to the coefficient, so it is the derivative by that one's logarithm.
 */
WABC_INLINE void gather_shares(const wabc_operation *op, const wabc_view *out, double *tape) {
    const wabc_view taped = wabc_dense_view(tape + op->tape, &op->box);
    for (int64_t k = 0; k < op->box.count[2]; k++) {
        for (int64_t j = 0; j < op->box.count[1]; j++) {
            const double *result = wabc_view_row(&taped, j, k), *row = wabc_view_row(out, j, k);
            double *shares = op->shares + wabc_scale_row(op, j, k);
#pragma omp simd
            for (int64_t i = 0; i < op->box.count[0]; i++)
                shares[i] += result[i] * row[i];
        }
    }
}

WABC_INLINE void combine(const wabc_operation *op, const wabc_view *in, const wabc_view *out) {
    const int64_t lanes = op->box.count[0];
    for (int64_t k = 0; k < op->box.count[2]; k++) {
        for (int64_t j = 0; j < op->box.count[1]; j++) {
            const double *scales = op->scales + wabc_scale_row(op, j, k);
            double *row = wabc_view_row(out, j, k);
            for (int n = 0; n < op->count; n++) {
                double *source =
                    wabc_view_row(in, j, k) + (op->first + n) * in->stride[op->direction];
                const double weight = op->weights[n];
#pragma omp simd
                for (int64_t i = 0; i < lanes; i++)
                    source[i] += weight * scales[i] * row[i];
            }
            if (!op->adds)
                memset(row, 0, (size_t)lanes * sizeof *row);
        }
    }
}

/* Of a filter whose output has the derivative `sum`. Returns the derivative by its input. */
WABC_INLINE double unfilter(wabc_filter filter, bool remembers, double sum, double *state) {
    const double later = remembers ? *state : 0;
    if (remembers)
        *state = sum + filter.keep * later;
    return -filter.feed * sum - filter.gain * later;
}

/* The last row of `carried` holds the derivative by Q, which ends as that by the last S. */
WABC_INLINE void uncross_inwards(const wabc_operation *op, const wabc_sweep_plane *at, int64_t c,
                                 bool remembers) {
    const wabc_filter filter = op->filters[c];
    const int64_t lanes = at->lanes, step = at->in_step, out_step = at->out_step;
    double *here = at->in + c * at->in_pitch, *out = at->out + c * at->out_pitch,
           *s = at->carried + c * lanes, *q = at->carried + at->cells * lanes,
           *state = at->memory_out + remembers * (op->remembering + c) * lanes;
    const double factor = op->factor, kept = op->adds;
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++) {
        const double difference = factor * out[i * out_step], sum = q[i] + difference;
        const double in = q[i] = unfilter(filter, remembers, sum, &state[i]);
        out[i * out_step] *= kept;
        here[i * step] += s[i] - 2 * difference - in;
        s[i] = -difference;
        if (c + 1 < at->cells)
            s[lanes + i] = sum; /* for the next cell's node */
    }
}

WABC_INLINE void uncross_outwards(const wabc_operation *op, const wabc_sweep_plane *at, int64_t c,
                                  bool remembers) {
    const wabc_filter filter = op->filters[c];
    const int64_t lanes = at->lanes, step = at->in_step, pitch = at->in_pitch;
    double *here = at->in + c * pitch, *s = at->carried + c * lanes,
           *state = at->memory_out + remembers * c * lanes;
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++) {
        const double sum = s[lanes + i], in = unfilter(filter, remembers, sum, &state[i]);
        s[lanes + i] = 0;
        s[i] += in;
        here[i * step] -= sum;
        if (c + 1 < at->cells)
            here[pitch + i * step] += in;
    }
}

WABC_INLINE void sweep_plane(const wabc_operation *op, wabc_sweep_plane at, bool is_dense) {
    if (is_dense)
        at.in_step = at.out_step = 1;
    for (int64_t c = 0; c < op->remembering; c++)
        uncross_inwards(op, &at, c, true);
    for (int64_t c = op->remembering; c < at.cells; c++)
        uncross_inwards(op, &at, c, false);
    for (int64_t c = at.cells - 1; c >= op->remembering; c--)
        uncross_outwards(op, &at, c, false);
    for (int64_t c = op->remembering - 1; c >= 0; c--)
        uncross_outwards(op, &at, c, true);
    for (int64_t i = 0; i < at.lanes; i++) {
        at.in[i * at.in_step - at.in_pitch] -= at.carried[i];
        at.carried[i] = 0;
    }
    for (int64_t j = at.lowest; j < 0; j++) {
        double *here = at.in + j * at.in_pitch, *out = at.out + j * at.out_pitch;
        const double factor = op->factor, kept = op->adds;
#pragma omp simd
        for (int64_t i = 0; i < at.lanes; i++) {
            const double difference = factor * out[i * at.out_step];
            out[i * at.out_step] *= kept;
            here[i * at.in_step - at.in_pitch] += difference;
            here[i * at.in_step] -= 2 * difference;
            here[i * at.in_step + at.in_pitch] += difference;
        }
    }
}

WABC_INLINE void sweep(const wabc_program *program, const wabc_tile *tile, const wabc_operation *op,
                       const wabc_view *in, const wabc_view *out) {
    for (int64_t plane = 0; plane < op->box.count[wabc_sweep_planes(op)]; plane++) {
        const wabc_sweep_plane at = wabc_plane_of(program, tile, op, in, out, plane);
        if (op->direction == 0)
            sweep_plane(op, at, false);
        else
            sweep_plane(op, at, true);
    }
}

WABC_INLINE void relax(const wabc_tile *tile, const wabc_operation *op, const wabc_view *in,
                       const wabc_view *out) {
    const wabc_filter filter = *op->filters;
    double *state = tile->memory_out + op->memory;
    for (int64_t k = 0; k < op->box.count[2]; k++) {
        for (int64_t j = 0; j < op->box.count[1]; j++, state += op->box.count[0]) {
            const double *net = wabc_view_row(out, j, k),
                         *scales = op->scales + wabc_scale_row(op, j, k);
            double *force = wabc_view_row(in, j, k);
#pragma omp simd
            for (int64_t i = 0; i < op->box.count[0]; i++)
                force[i] += unfilter(filter, true, scales[i] * net[i], &state[i]);
        }
    }
}

WABC_INLINE void leap(const wabc_operation *op, const wabc_view *now, const wabc_view *in,
                      const wabc_view *out) {
    for (int64_t k = 0; k < op->box.count[2]; k++) {
        for (int64_t j = 0; j < op->box.count[1]; j++) {
            const double *scales = op->scales + wabc_scale_row(op, j, k);
            double *force = wabc_view_row(in, j, k), *other = wabc_view_row(out, j, k),
                   *own = wabc_view_row(now, j, k);
#pragma omp simd
            for (int64_t i = 0; i < op->box.count[0]; i++) {
                const double scaled = scales[i] * other[i];
                force[i] += scaled;
                own[i] += 2 * scaled;
                other[i] -= 2 * scaled;
            }
        }
    }
}

WABC_INLINE void run(const wabc_program *program, const wabc_tile *tile, double *spread,
                     double *tape) {
    for (int n = program->count - 1; n >= 0; n--) {
        const wabc_operation *op = &program->operations[n];
        const wabc_view now = wabc_view_of(program, tile, spread, WABC_NOW, &op->box),
                        in = wabc_view_of(program, tile, spread, op->in, &op->box),
                        out = wabc_view_of(program, tile, spread, op->out, &op->box);
        if (tape && op->tape >= 0)
            gather_shares(op, &out, tape);
        if (op->kind == WABC_COMBINE)
            combine(op, &in, &out);
        else if (op->kind == WABC_SWEEP)
            sweep(program, tile, op, &in, &out);
        else if (op->kind == WABC_RELAX)
            relax(tile, op, &in, &out);
        else
            leap(op, &now, &in, &out);
    }
}

WABC_COMPILE_FOR_EACH_ISA(run,
                          (const wabc_program *program, const wabc_tile *tile, double *spread,
                           double *tape),
                          (program, tile, spread, tape));

void wabc_program_run_backwards(const wabc_program *program, wabc_isa isa, const wabc_tile *tile,
                                double *spread, double *tape) {
    run_for[isa](program, tile, spread, tape);
}
