/* The exact boundary-integral condition on any closed plane curves, after Falletta and Monegato:
 * Green's formula for the exterior, by collocation and convolution quadrature. */
#include "boundary/integral/integral.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/integral/pattern.h"
#include "numerics/lapack.h"

static const wabc_option options[] = {
    {"tolerance", WABC_REAL, 1e-12, 1e-2, 1e-8, .help = "of the fast history sum"},
    {"method", WABC_CHOICE, .choices = "fast|direct",
     .help = "of the history sum; the direct one is for checking"},
    {"steps", WABC_INT, 1, 1e7, 1024, .help = "the most that the direct sum will take"},
    {"memory", WABC_REAL, 0, 1000, 4, .help = "the most to use, in GB"},
};

static wabc_status check(const wabc_site *site) {
    const wabc_surface *surface = site->shape;
    if (site->surface->space != WABC_PLANE || wabc_is_general(surface))
        return WABC_FAIL(WABC_UNSUPPORTED, "it needs plane curves of linear or quadratic segments");
    if (surface->rim_count)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "it needs closed curves, and one is open at node %lld of cell %lld",
                         (long long)surface->rim->nodes[0], (long long)surface->rim->cell);
    if (site->far_field && site->integrator != WABC_TIME_HARMONIC)
        return WABC_FAIL(WABC_UNSUPPORTED, "in time it has microphones, but no far field");
    if (site->integrator == WABC_TIME_DG)
        return WABC_FAIL(
            WABC_UNSUPPORTED,
            "it gives one relation for each step, and a time-discontinuous host needs three");
    return WABC_OK;
}

static wabc_status setup(const wabc_site *site, void **state) {
    *state = wabc_allocate(1, sizeof(wabc_integral_state));
    return *state ? wabc_integral_set_up(site, *state) : WABC_NO_MEMORY;
}

/* Central differences get the mean of three levels, with the weights 1/4, 1/2 and 1/4. */
static double new_share(const wabc_integral_state *self) {
    return self->earlier ? 0.25 : 1;
}

static void add_load(const wabc_integral_state *self, double factor, const double *lambda,
                     double *out) {
    for (int a = 0; a < self->parts; a++)
        wabc_sparse_multiply(&self->loads, factor, lambda + a, out + a, self->parts);
}

static void visit_matrix(void *state, wabc_entry_fn visit, void *context) {
    const wabc_integral_state *self = state;
    const int parts = self->parts;
    for (int64_t k = 0; k < self->values.count * parts; k++) {
        const wabc_entry own = self->values.entries[k / parts];
        add_load(self, new_share(self) * own.value,
                 self->solved + (own.row * parts + k % parts) * self->size, self->column);
        for (int64_t n = 0; n < self->surface->used_count * parts; n++) {
            const int64_t row = self->surface->used[n / parts] * parts + n % parts;
            visit(context, row, own.column * parts + k % parts, self->column[row]);
            self->column[row] = 0;
        }
    }
}

/* Leaves A^-1 B u in `lambda`, and u by vertex after it. */
static void respond(const wabc_integral_state *self, const double *u, double *lambda) {
    memset(lambda + self->size, 0, (size_t)self->size * sizeof *lambda);
    for (int a = 0; a < self->parts; a++)
        wabc_sparse_multiply(&self->values, 1, u + a, lambda + self->size + a, self->parts);
    cblas_dgemv(CblasColMajor, CblasNoTrans, self->size, self->size, 1, self->solved, self->size,
                lambda + self->size, 1, 0, lambda, 1);
}

static void add_product(void *state, const double *u, double *out) {
    const wabc_integral_state *self = state;
    respond(self, u, self->work);
    add_load(self, new_share(self), self->work, out);
}

static double complex harmonic_field(const wabc_potential *potential, int row,
                                     const double *input) {
    double complex sum = 0;
    for (int column = 0; column < potential->columns; column++, input += 2)
        sum += (wabc_potential_entry(potential, 0, row, column) +
                I * wabc_potential_entry(potential, 1, row, column)) *
               (input[0] + I * input[1]);
    return sum;
}

static wabc_status find_incoming(wabc_integral_state *self) {
    if (self->step_limit && self->step >= self->step_limit)
        return WABC_FAIL(WABC_BAD_ORDER, "the direct sum was set up for steps = %lld",
                         (long long)self->step_limit);
    if (self->incoming_ready)
        return WABC_OK;
    const double time = (double)(self->step + 1) * self->dt;
    double *signals = self->input + 2 * (ptrdiff_t)self->size;
    for (int64_t n = 0; n < self->parts * self->exterior.source_count; n++)
        signals[n] = self->exterior.signal(self->exterior.context, n / self->parts,
                                           self->parts == 2 ? (double)(n % 2) : time);
    for (int64_t n = 0; n < self->parts * self->exterior.source_count; n++)
        if (!isfinite(signals[n]))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "the signal of source %lld is %g",
                             (long long)(n / self->parts), signals[n]);
    memset(self->incoming, 0, (size_t)self->size * sizeof(double));
    if (self->parts == 1) {
        wabc_potential_add_history(&self->on_curves, self->incoming);
        wabc_initial_wave_add(&self->initial, time, 0, self->size, self->incoming);
    }
    if (self->parts == 1 && self->exterior.source_count) {
        wabc_potential_add_history(&self->from_sources, self->incoming);
        wabc_potential_add_instant(&self->from_sources, signals, self->incoming);
    }
    for (int v = 0; self->parts == 2 && v < self->curves.count; v++)
        ((double complex *)self->incoming)[v] =
            harmonic_field(&self->from_sources, v, signals) +
            I * harmonic_field(&self->from_sources, self->curves.count + v, signals);
    WABC_TRY(wabc_lapack_status(
        "dgetrs", LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', self->size, 1, self->factors,
                                      self->size, self->pivots, self->incoming, self->size)));
    self->incoming_ready = true;
    return WABC_OK;
}

static wabc_status add_history(void *state, double *right_side) {
    wabc_integral_state *self = state;
    WABC_TRY(find_incoming(self));
    add_load(self, new_share(self), self->incoming, right_side);
    if (self->earlier) {
        add_load(self, -0.5, self->earlier, right_side);
        add_load(self, -0.25, self->earlier + self->size, right_side);
    }
    return WABC_OK;
}

static void listen(wabc_integral_state *self) {
    const int count = (int)self->exterior.microphone_count;
    for (int m = 0; self->parts == 2 && m < count; m++)
        ((double complex *)self->heard)[m] = harmonic_field(&self->at_microphones, m, self->input);
    const wabc_potential_layout outside = wabc_outside_layout(self);
    const double *unit = self->far_field.units;
    for (int64_t n = 0; n < self->far_field.count; n++, unit += 3)
        ((double complex *)self->heard)[count + n] =
            wabc_pattern_at(&outside, self->rate, unit[0] + I * unit[1], self->far_field.distance,
                            (const double complex *)self->input);
    if (self->parts == 2 || count == 0)
        return;
    memset(self->heard, 0, (size_t)count * sizeof(double));
    wabc_potential_add_history(&self->at_microphones, self->heard);
    wabc_potential_add_instant(&self->at_microphones, self->input, self->heard);
    wabc_initial_wave_add(&self->initial, (double)self->step * self->dt, self->size, count,
                          self->heard);
    wabc_potential_commit(&self->at_microphones, self->input);
}

static wabc_status commit_step(void *state, const double *u) {
    wabc_integral_state *self = state;
    WABC_TRY(find_incoming(self));
    respond(self, u, self->input);
    cblas_daxpy(self->size, -1, self->incoming, 1, self->input, 1);
    if (self->earlier) {
        cblas_dcopy(self->size, self->earlier, 1, self->earlier + self->size, 1);
        cblas_dcopy(self->size, self->input, 1, self->earlier, 1);
    }
    self->step++;
    self->incoming_ready = false;
    listen(self);
    if (self->parts == 1)
        wabc_potential_commit(&self->on_curves, self->input);
    if (self->parts == 1 && self->exterior.source_count)
        wabc_potential_commit(&self->from_sources, self->input + 2 * (ptrdiff_t)self->size);
    return WABC_OK;
}

static void get_microphones(const void *state, double values[]) {
    const wabc_integral_state *self = state;
    memcpy(values, self->heard,
           (size_t)(self->parts * self->exterior.microphone_count) * sizeof *values);
}

static void get_far_field(const void *state, double values[]) {
    const wabc_integral_state *self = state;
    memcpy(values, self->heard + 2 * self->exterior.microphone_count,
           (size_t)self->far_field.count * sizeof(double[2]));
}

/* Release 1.0 took a rounded circle for any curve. */
static void migrate(void *state, int format) {
    wabc_integral_state *self = state;
    if (format == 1 && self->was_rounded && self->parts == 1)
        wabc_potential_transform_history(&self->on_curves);
}

/* What add_history keeps for the commit is only a saving, and is worked out again. */
static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    wabc_integral_state *self = state;
    wabc_potential *const potentials[] = {&self->on_curves, &self->from_sources,
                                          &self->at_microphones};
    self->incoming_ready = false;
    wabc_show_array(0, &self->step, 1, visit, context);
    wabc_show_array(1, self->heard,
                    self->parts * (self->exterior.microphone_count + self->far_field.count), visit,
                    context);
    wabc_show_array(2, self->earlier, self->earlier ? 2 * self->size : 0, visit, context);
    for (int n = 0; n < 3; n++) {
        wabc_show_array(10 + n, &potentials[n]->step, 1, visit, context);
        wabc_show_array(20 + n, potentials[n]->storage, potentials[n]->storage_size, visit,
                        context);
    }
}

static void report(const void *state, int side, wabc_report *report) {
    (void)side;
    report->bytes = ((const wabc_integral_state *)state)->bytes;
}

static void destroy(void *state) {
    wabc_integral_state *self = state;
    wabc_curves_release(&self->curves);
    wabc_sparse_release(&self->values);
    wabc_sparse_release(&self->loads);
    wabc_free(self->ideal.points);
    wabc_potential_release(&self->on_curves);
    wabc_potential_release(&self->inside);
    wabc_potential_release(&self->from_sources);
    wabc_potential_release(&self->at_microphones);
    wabc_initial_wave_release(&self->initial);
    wabc_free(self->points);
    wabc_free(self->factors);
    wabc_free(self->pivots);
    wabc_free(self);
}

const wabc_boundary_type wabc_integral = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "integral",
    .help = "the exact boundary-integral condition on any closed plane curves",
    .geometries = WABC_SURFACE,
    .abilities = WABC_TAKES_ANY_ELEMENTS,
    .check = check,
    .setup = setup,
    .report = report,
    .destroy = destroy,
    .visit_state = visit_state,
    .visit_matrix = visit_matrix,
    .add_product = add_product,
    .add_history = add_history,
    .commit_step = commit_step,
    .get_microphones = get_microphones,
    .get_far_field = get_far_field,
    .migrate = migrate,
};
