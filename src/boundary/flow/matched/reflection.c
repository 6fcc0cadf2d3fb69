/* For one wave the layer is a band matrix. With e = D w / kappa + mu s_shift w - beta s_memory w,
 * mu = beta (1 - 1 / kappa) and F = sigma / (s_memory + alpha + sigma), a family of speed c has
 *
 *     s w + c ((1 - F) e + beta s_memory w) + damping w / kappa + (the terms along the side) = 0.
 *
 * A design solves a hundred thousand of these, each too small for LAPACK to run well. So they are
 * eliminated side by side in a vector's lanes, which rules out pivoting. The pivots are at least of
 * the order of Re s, and the digits that this loses are far below any tolerance. The derivatives
 * come from the adjoint system. */
#include "boundary/flow/matched/reflection.h"

#include <string.h>

enum { MOST_UNKNOWNS = WABC_FAMILIES * WABC_MAX_FLOW_NODES, MOST_MET = WABC_MAX_MET };

struct wabc_reflector {
    const wabc_flow_task *task;
    wabc_isa isa;
    double beta;
    wabc_flow_design design;
    double damping[WABC_MAX_FLOW_NODES][WABC_FLOW_TAPS];

    /* Of the last pack. */
    wabc_pack s, s_memory, s_shift, coupling;
    wabc_pack inside[MOST_MET * (MOST_MET + 1)], error[MOST_MET * (MOST_MET + 1)];
    wabc_pack pole[WABC_MAX_FLOW_NODES];                   /* F / sigma */
    wabc_pack band[MOST_UNKNOWNS * (2 * MOST_MET + 1)];    /* by rows; then its factors */
    wabc_pack values[MOST_MET + MOST_UNKNOWNS + MOST_MET]; /* the host's, the layer's, and zeros */
    wabc_pack residual[MOST_MET];

    wabc_pack changes[MOST_UNKNOWNS][WABC_NUMBERS_PER_NODE]; /* of each equation, by each number */
    wabc_pack adjoint[MOST_UNKNOWNS + MOST_MET];
};

wabc_reflector *wabc_reflector_create(const wabc_flow_task *task) {
    wabc_reflector *self = wabc_allocate(1, sizeof *self);
    if (!self)
        return NULL;
    self->task = task;
    self->isa = wabc_cpu_isa();
    self->beta = wabc_time_shift(task->mach, 1);
    return self;
}

void wabc_reflector_set_design(wabc_reflector *self, const wabc_flow_design *design) {
    self->design = *design;
    wabc_flow_design_damping(self->task, design, self->damping);
}

WABC_INLINE int met_of(const wabc_reflector *self) {
    return WABC_FAMILIES * self->task->stencil.reach;
}

/* Row i of the band, by column. */
WABC_INLINE wabc_pack *row_of(wabc_reflector *self, int met, int i) {
    return self->band + (ptrdiff_t)2 * met * i + met;
}

WABC_INLINE void gather(wabc_reflector *self, const wabc_flow_wave *const waves[]) {
    const int met = met_of(self);
    for (int lane = 0; lane < WABC_PACK; lane++) {
        const wabc_flow_wave *wave = waves[lane];
        const double complex behind = wave->s - I * wave->lag;
        wabc_pack_set(&self->s, lane, wave->s);
        wabc_pack_set(&self->s_shift, lane, behind);
        wabc_pack_set(&self->s_memory, lane, self->task->mach == 0 ? behind : wave->s);
        wabc_pack_set(&self->coupling, lane, wave->tangential * M_SQRT1_2);
        for (int n = 0; n < met * (met + 1); n++) {
            wabc_pack_set(&self->inside[n], lane, wave->inside[n]);
            wabc_pack_set(&self->error[n], lane, wave->error[n]);
        }
    }
}

/* The factor of w in e. */
WABC_INLINE wabc_pack inertia_of(const wabc_reflector *self, double kappa) {
    return wabc_pack_plus_times(wabc_pack_times(self->beta * (1 - 1 / kappa), self->s_shift),
                                -self->beta, self->s_memory);
}

WABC_INLINE void assemble_node(wabc_reflector *self, int j) {
    const int reach = self->task->stencil.reach, met = met_of(self), count = self->design.count;
    const double *own = self->design.nodes[j], scale = 1 / own[WABC_KAPPA];
    self->pole[j] =
        wabc_pack_inverse(wabc_pack_shifted(self->s_memory, own[WABC_ALPHA] + own[WABC_SIGMA]));
    const wabc_pack kept = wabc_pack_shifted(wabc_pack_times(-own[WABC_SIGMA], self->pole[j]), 1),
                    shift = wabc_pack_plus(wabc_pack_times(self->beta, self->s_memory), kept,
                                           inertia_of(self, own[WABC_KAPPA]));
    for (int c = 0, i = WABC_FAMILIES * j; c < WABC_FAMILIES; c++, i++) {
        const double speed = wabc_task_speed(self->task, c);
        wabc_pack *row = row_of(self, met, i), *right_side = &self->values[met + i];
        row[i] = wabc_pack_plus_times(self->s, speed, shift);
        for (int other = c < 2 ? 2 : 0; other < (c < 2 ? 3 : 2); other++)
            row[i - c + other] = wabc_pack_times(c < 2 ? 1 : -1, self->coupling);
        for (int k = -reach; k <= reach && j + k < count; k++) {
            const int column = i + WABC_FAMILIES * k;
            const wabc_pack entry = wabc_pack_shifted(
                wabc_pack_times(scale * speed * wabc_line_slope(&self->task->stencil, k), kept),
                scale * self->damping[j][reach + k]);
            if (column >= 0) {
                row[column] = wabc_pack_plus_times(row[column], 1, entry);
                continue;
            }
            const wabc_pack *map = self->inside + (ptrdiff_t)(met + 1) * (met + column);
            for (int m = 0; m < met; m++)
                row[m] = wabc_pack_plus(row[m], entry, map[m]);
            *right_side = wabc_pack_minus(*right_side, entry, map[met]);
        }
    }
}

WABC_INLINE int band_end(int met, int size, int i) {
    return i + met + 1 < size ? i + met + 1 : size;
}

/* Leaves the inverse of each pivot in its place. */
WABC_INLINE void eliminate(wabc_reflector *self, int met, int size, wabc_pack *x) {
    for (int i = 0; i < size; i++) {
        wabc_pack *restrict pivot = row_of(self, met, i);
        const int end = band_end(met, size, i);
        pivot[i] = wabc_pack_inverse(pivot[i]);
        for (int below = i + 1; below < end; below++) {
            wabc_pack *row = row_of(self, met, below);
            const wabc_pack factor = row[i] = wabc_pack_product(row[i], pivot[i]);
            for (int column = i + 1; column < end; column++)
                row[column] = wabc_pack_minus(row[column], factor, pivot[column]);
            x[below] = wabc_pack_minus(x[below], factor, x[i]);
        }
    }
    for (int i = size - 1; i >= 0; i--) {
        const wabc_pack *row = row_of(self, met, i);
        wabc_pack sum = x[i];
        for (int column = band_end(met, size, i) - 1; column > i; column--)
            sum = wabc_pack_minus(sum, row[column], x[column]);
        x[i] = wabc_pack_product(sum, row[i]);
    }
}

WABC_INLINE void apply_map(int met, const wabc_pack *map, const wabc_pack *x, wabc_pack *out) {
    for (int i = 0; i < met; i++, map += met + 1) {
        wabc_pack sum = map[met];
        for (int m = 0; m < met; m++)
            sum = wabc_pack_plus(sum, map[m], x[m]);
        out[i] = sum;
    }
}

WABC_INLINE void solve(wabc_reflector *self, const wabc_flow_wave *const waves[], double errors[]) {
    const int met = met_of(self), size = WABC_FAMILIES * self->design.count;
    gather(self, waves);
    memset(self->band, 0, (size_t)size * (size_t)(2 * met + 1) * sizeof *self->band);
    memset(self->values, 0, (size_t)(size + 2 * met) * sizeof *self->values);
    for (int j = 0; j < self->design.count; j++)
        assemble_node(self, j);
    eliminate(self, met, size, self->values + met);
    apply_map(met, self->error, self->values + met, self->residual);
    wabc_real_pack sum = {0};
    for (const wabc_pack *part = self->residual; part < self->residual + met; part++)
        sum += part->re * part->re + part->im * part->im;
    for (int lane = 0; lane < WABC_PACK; lane++)
        errors[lane] = isfinite(sum[lane]) ? sqrt(sum[lane]) : INFINITY;
}

WABC_COMPILE_FOR_EACH_ISA(solve,
                          (wabc_reflector * self, const wabc_flow_wave *const waves[],
                           double errors[]),
                          (self, waves, errors));

void wabc_reflector_solve(wabc_reflector *self, const wabc_flow_wave *const waves[WABC_PACK],
                          double errors[WABC_PACK]) {
    solve_for[self->isa](self, waves, errors);
}

/* For gamma it is the difference that starts at the node, which acts on several equations. */
WABC_INLINE void find_changes(wabc_reflector *self, int j) {
    const int reach = self->task->stencil.reach;
    const double *own = self->design.nodes[j], scale = 1 / own[WABC_KAPPA];
    const wabc_pack lost = wabc_pack_times(own[WABC_SIGMA], self->pole[j]),
                    kept = wabc_pack_shifted(wabc_pack_times(-1, lost), 1);
    for (int c = 0, i = WABC_FAMILIES * j; c < WABC_FAMILIES; c++, i++) {
        const wabc_pack *w = self->values + met_of(self) + i;
        wabc_pack slope = {0}, damping = {0}, rough = {0}, *change = self->changes[i];
        for (int k = -reach; k <= reach; k++) {
            const wabc_pack value = w[(ptrdiff_t)WABC_FAMILIES * k];
            slope = wabc_pack_plus_times(slope, scale * wabc_line_slope(&self->task->stencil, k),
                                         value);
            damping = wabc_pack_plus_times(damping, scale * self->damping[j][reach + k], value);
            if (k >= 0)
                rough = wabc_pack_plus_times(rough, self->task->difference[k], value);
        }
        const double speed = wabc_task_speed(self->task, c);
        const wabc_pack absorbed =
            wabc_pack_product(wabc_pack_times(speed, lost),
                              wabc_pack_plus(slope, inertia_of(self, own[WABC_KAPPA]), *w));
        const wabc_pack stretched =
            wabc_pack_minus(slope, wabc_pack_times(self->beta * scale, self->s_shift), *w);
        change[WABC_KAPPA] = wabc_pack_plus(damping, wabc_pack_times(speed, kept), stretched);
        change[WABC_SIGMA] = wabc_pack_product(absorbed, kept);
        change[WABC_ALPHA] =
            wabc_pack_product(absorbed, wabc_pack_times(-own[WABC_ALPHA], self->pole[j]));
        change[WABC_GAMMA] = wabc_pack_times(-own[WABC_GAMMA], rough);
    }
}

/* Solves with the transpose, for a linear form of the ghosts. */
WABC_INLINE void solve_adjoint(wabc_reflector *self, const wabc_pack form[]) {
    const int met = met_of(self), size = WABC_FAMILIES * self->design.count;
    wabc_pack *y = self->adjoint;
    memset(y, 0, (size_t)(size + met) * sizeof *y);
    memcpy(y, form, (size_t)met * sizeof *y);
    for (int i = 0; i < size; i++) {
        const wabc_pack *row = row_of(self, met, i);
        const wabc_pack value = y[i] = wabc_pack_product(y[i], row[i]);
        for (int column = i + 1; column < band_end(met, size, i); column++)
            y[column] = wabc_pack_minus(y[column], row[column], value);
    }
    for (int i = size - 1; i > 0; i--) {
        const wabc_pack *row = row_of(self, met, i), value = y[i];
        for (int column = i - 1; column >= 0 && column >= i - met; column--)
            y[column] = wabc_pack_minus(y[column], row[column], value);
    }
}

WABC_INLINE void find_derivatives(const wabc_reflector *self, int j, wabc_pack out[]) {
    const int reach = self->task->stencil.reach, count = self->design.count;
    memset(out, 0, WABC_NUMBERS_PER_NODE * sizeof *out);
    for (int i = WABC_FAMILIES * j; i < WABC_FAMILIES * (j + 1); i++) {
        wabc_pack rough = {0};
        for (int a = 0; a <= reach && j + a < count; a++)
            rough = wabc_pack_plus_times(
                rough, self->task->difference[a] / self->design.nodes[j + a][WABC_KAPPA],
                self->adjoint[i + WABC_FAMILIES * a]);
        for (int n = 0; n < WABC_NUMBERS_PER_NODE; n++)
            out[n] = wabc_pack_plus(out[n], n == WABC_GAMMA ? rough : self->adjoint[i],
                                    self->changes[i][n]);
    }
}

/* The lesser components count as one, along their present direction. Writes its form and size. */
WABC_INLINE void merge_lesser(const wabc_reflector *self, wabc_pack form[], wabc_pack *size) {
    const int met = met_of(self);
    wabc_real_pack scale = {0};
    *size = (wabc_pack){0};
    memset(form, 0, (size_t)met * sizeof *form);
    for (const wabc_pack *part = self->residual + WABC_COMPONENTS - 1; part < self->residual + met;
         part++)
        scale += part->re * part->re + part->im * part->im;
    for (int lane = 0; lane < WABC_PACK; lane++) {
        size->re[lane] = sqrt(scale[lane]);
        scale[lane] = scale[lane] > 0 ? 1 / size->re[lane] : 0;
    }
    for (int i = WABC_COMPONENTS - 1; i < met; i++) {
        const wabc_pack share = {scale * self->residual[i].re, -scale * self->residual[i].im};
        for (int m = 0; m < met; m++)
            form[m] = wabc_pack_plus(form[m], share, self->error[(met + 1) * i + m]);
    }
}

WABC_INLINE void differentiate(wabc_reflector *self, double *rows) {
    const int met = met_of(self), count = self->design.count;
    const ptrdiff_t length = (ptrdiff_t)WABC_NUMBERS_PER_NODE * count;
    apply_map(met, self->inside, self->values + met, self->values);
    for (int j = 0; j < count; j++)
        find_changes(self, j);
    wabc_pack lesser[MOST_MET], size, own[WABC_NUMBERS_PER_NODE];
    merge_lesser(self, lesser, &size);
    for (int part = 0; part < WABC_COMPONENTS; part++) {
        const bool is_last = part == WABC_COMPONENTS - 1;
        const wabc_pack value = is_last ? size : self->residual[part];
        solve_adjoint(self, is_last ? lesser : self->error + (ptrdiff_t)(met + 1) * part);
        for (ptrdiff_t j = 0; j < count; j++) {
            find_derivatives(self, (int)j, own);
            for (ptrdiff_t lane = 0; lane < WABC_PACK; lane++) {
                double *first =
                           rows + WABC_JACOBIAN_ROWS * lane * length + WABC_NUMBERS_PER_NODE * j,
                       *real = first + (1 + 2 * part) * length, *imaginary = real + length;
                for (int n = 0; n < WABC_NUMBERS_PER_NODE; n++) {
                    real[n] = own[n].re[lane];
                    imaginary[n] = own[n].im[lane];
                    first[n] = (part ? first[n] : 0) + value.re[lane] * real[n] +
                               value.im[lane] * imaginary[n];
                }
            }
        }
    }
}

WABC_COMPILE_FOR_EACH_ISA(differentiate, (wabc_reflector * self, double *rows), (self, rows));

void wabc_reflector_differentiate(wabc_reflector *self, double *rows) {
    differentiate_for[self->isa](self, rows);
}
