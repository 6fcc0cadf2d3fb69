/* Running a program. */
#include "boundary/matched/operations.h"

/* Up to this many weights are taken in one pass over a row. */
enum { AT_ONCE = 4 };

static const double zeros[WABC_LONGEST_ROW];

WABC_INLINE void combine_row(int count, const double weights[], const double *in, int64_t stride,
                             int64_t lanes, const double *scales, const double *base, double *out) {
    double own[AT_ONCE];
    WABC_UNROLL(4)
    for (int n = 0; n < count; n++)
        own[n] = weights[n];
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++) {
        double sum = own[0] * in[i];
        WABC_UNROLL(4)
        for (int n = 1; n < count; n++)
            sum += own[n] * in[i + n * stride];
        out[i] = base[i] + scales[i] * sum;
    }
}

WABC_INLINE void combine_some(int count, const wabc_operation *op, int done, const wabc_view *in,
                              const wabc_view *out, bool adds) {
    const int64_t stride = in->stride[op->direction];
    for (int64_t k = 0; k < op->box.count[2]; k++) {
        for (int64_t j = 0; j < op->box.count[1]; j++) {
            double *row = wabc_view_row(out, j, k);
            combine_row(count, op->weights + done,
                        wabc_view_row(in, j, k) + (op->first + done) * stride, stride,
                        op->box.count[0], op->scales + wabc_scale_row(op, j, k), adds ? row : zeros,
                        row);
        }
    }
}

WABC_INLINE void combine(const wabc_operation *op, const wabc_view *in, const wabc_view *out,
                         bool adds) {
    for (int done = 0; done < op->count; done += AT_ONCE, adds = true) {
        if (op->count - done == 1)
            combine_some(1, op, done, in, out, adds);
        else if (op->count - done == 2)
            combine_some(2, op, done, in, out, adds);
        else if (op->count - done == 3)
            combine_some(3, op, done, in, out, adds);
        else
            combine_some(AT_ONCE, op, done, in, out, adds);
    }
}

/* As in sweep.c. After the last cell the field is 0. */
WABC_INLINE void cross_outwards(const wabc_operation *op, const wabc_sweep_plane *at, int64_t c,
                                bool remembers) {
    const wabc_filter filter = op->filters[c];
    const bool is_last = c + 1 == at->cells;
    const double *here = at->in + c * at->in_pitch, *next = is_last ? here : here + at->in_pitch,
                 beyond = !is_last, *state = at->memory + remembers * c * at->lanes;
    double *s = at->carried + c * at->lanes,
           *state_out = at->memory_out + remembers * c * at->lanes;
    const int64_t lanes = at->lanes, step = at->in_step;
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++) {
        const double in = s[i] + beyond * next[i * step], stored = remembers ? state[i] : 0;
        s[lanes + i] = stored - here[i * step] - filter.feed * in;
        if (remembers)
            state_out[i] = filter.keep * stored - filter.gain * in;
    }
}

WABC_INLINE void cross_inwards(const wabc_operation *op, const wabc_sweep_plane *at, int64_t c,
                               bool remembers, bool adds) {
    const wabc_filter filter = op->filters[c];
    const bool is_last = c + 1 == at->cells;
    const int64_t lanes = at->lanes, step = at->in_step, out_step = at->out_step,
                  memory = remembers * (op->remembering + c) * lanes;
    const double *here = at->in + c * at->in_pitch, *next = is_last ? here : here + at->in_pitch,
                 beyond = !is_last, *state = at->memory + memory, *s = at->carried + c * lanes,
                 factor = op->factor;
    double *q = at->carried + at->cells * lanes, *state_out = at->memory_out + memory,
           *out = at->out + c * at->out_pitch;
#pragma omp simd
    for (int64_t i = 0; i < lanes; i++) {
        const double centre = here[i * step], in = q[i] - centre, stored = remembers ? state[i] : 0;
        const double sum = q[i] = stored + beyond * next[i * step] - filter.feed * in;
        if (remembers)
            state_out[i] = filter.keep * stored - filter.gain * in;
        out[i * out_step] = (adds ? out[i * out_step] : 0) + factor * (sum - s[i] - 2 * centre);
    }
}

WABC_INLINE void sweep_plane(const wabc_operation *op, wabc_sweep_plane at, bool is_dense,
                             bool adds) {
    if (is_dense)
        at.in_step = at.out_step = 1;
    for (int64_t j = at.lowest; j < 0; j++) {
        const double *here = at.in + j * at.in_pitch, factor = op->factor;
        double *out = at.out + j * at.out_pitch;
#pragma omp simd
        for (int64_t i = 0; i < at.lanes; i++)
            out[i * at.out_step] =
                (adds ? out[i * at.out_step] : 0) +
                factor * (here[i * at.in_step - at.in_pitch] + here[i * at.in_step + at.in_pitch] -
                          2 * here[i * at.in_step]);
    }
#pragma omp simd
    for (int64_t i = 0; i < at.lanes; i++)
        at.carried[i] = -at.in[i * at.in_step - at.in_pitch];
    for (int64_t c = 0; c < op->remembering; c++)
        cross_outwards(op, &at, c, true);
    for (int64_t c = op->remembering; c < at.cells; c++)
        cross_outwards(op, &at, c, false);
    for (int64_t c = at.cells - 1; c >= op->remembering; c--)
        cross_inwards(op, &at, c, false, adds);
    for (int64_t c = op->remembering - 1; c >= 0; c--)
        cross_inwards(op, &at, c, true, adds);
}

WABC_INLINE void sweep(const wabc_program *program, const wabc_tile *tile, const wabc_operation *op,
                       const wabc_view *in, const wabc_view *out) {
    for (int64_t plane = 0; plane < op->box.count[wabc_sweep_planes(op)]; plane++) {
        const wabc_sweep_plane at = wabc_plane_of(program, tile, op, in, out, plane);
        if (op->direction == 0)
            sweep_plane(op, at, false, op->adds);
        else if (op->adds)
            sweep_plane(op, at, true, true);
        else
            sweep_plane(op, at, true, false);
    }
}

WABC_INLINE void relax(const wabc_tile *tile, const wabc_operation *op, const wabc_view *in,
                       const wabc_view *out) {
    const wabc_filter filter = *op->filters;
    const int64_t lanes = op->box.count[0];
    for (int64_t k = 0, memory = op->memory; k < op->box.count[2]; k++) {
        for (int64_t j = 0; j < op->box.count[1]; j++, memory += lanes) {
            const double *force = wabc_view_row(in, j, k), *state = tile->memory + memory,
                         *scales = op->scales + wabc_scale_row(op, j, k);
            double *net = wabc_view_row(out, j, k), *state_out = tile->memory_out + memory;
#pragma omp simd
            for (int64_t i = 0; i < lanes; i++) {
                const double stored = state[i];
                net[i] += scales[i] * (stored - filter.feed * force[i]);
                state_out[i] = filter.keep * stored - filter.gain * force[i];
            }
        }
    }
}

WABC_INLINE void leap(const wabc_tile *tile, const wabc_operation *op, const wabc_view *in,
                      const wabc_view *out) {
    const int64_t lanes = op->box.count[0];
    for (int64_t k = 0; k < op->box.count[2]; k++) {
        for (int64_t j = 0; j < op->box.count[1]; j++) {
            const double *force = wabc_view_row(in, j, k),
                         *scales = op->scales + wabc_scale_row(op, j, k),
                         *now = tile->now + j * tile->stride[1] + k * tile->stride[2];
            double *other = wabc_view_row(out, j, k);
#pragma omp simd
            for (int64_t i = 0; i < lanes; i++)
                other[i] += scales[i] * (2 * (now[i] - other[i]) + force[i]);
        }
    }
}

WABC_INLINE void run(const wabc_program *program, const wabc_tile *tile, double *tape) {
    for (const wabc_operation *op = program->operations; op < program->operations + program->count;
         op++) {
        const wabc_view in = wabc_view_of(program, tile, tile->now, op->in, &op->box),
                        out = wabc_view_of(program, tile, tile->now, op->out, &op->box);
        if (op->kind == WABC_SWEEP)
            sweep(program, tile, op, &in, &out);
        else if (op->kind == WABC_RELAX)
            relax(tile, op, &in, &out);
        else if (op->kind == WABC_LEAP)
            leap(tile, op, &in, &out);
        for (int copy = 0; op->kind == WABC_COMBINE && copy <= (tape && op->tape >= 0); copy++) {
            const wabc_view to = copy ? wabc_dense_view(tape + op->tape, &op->box) : out;
            combine(op, &in, &to, op->adds && !copy);
        }
    }
}

WABC_COMPILE_FOR_EACH_ISA(run, (const wabc_program *program, const wabc_tile *tile, double *tape),
                          (program, tile, tape));

void wabc_program_run(const wabc_program *program, wabc_isa isa, const wabc_tile *tile,
                      double *tape) {
    run_for[isa](program, tile, tape);
}
