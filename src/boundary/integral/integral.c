/* The exact boundary-integral condition on any closed plane curves, after Falletta and Monegato:
 * Green's formula for the exterior, by piecewise-linear collocation and convolution quadrature. */
#include "boundary/integral/integral.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "numerics/lapack.h"

static const wabc_option options[] = {
    {"tolerance", WABC_REAL, 1e-12, 1e-2, 1e-8, .help = "of the fast history sum"},
    {"method", WABC_CHOICE, .choices = "fast|direct",
     .help = "of the history sum; the direct one is for checking"},
    {"steps", WABC_INT, 1, 1e7, 1024, .help = "the most that the direct sum will take"},
    {"memory", WABC_REAL, 0, 1000, 4, .help = "the most to use, in GB"},
};

static wabc_status check(const wabc_site *site) {
    if (site->surface->space != WABC_PLANE || site->surface->nodes_per_cell != 2)
        return WABC_FAIL(WABC_UNSUPPORTED, "it needs plane curves of straight segments");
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

static int64_t host_index(const wabc_integral_state *self, int value) {
    return (int64_t)self->curves.node[value / self->parts] * self->parts + value % self->parts;
}

/* Entry `value` of M lambda. */
static double load(const wabc_integral_state *self, const double *lambda, int value) {
    const wabc_curves *curves = &self->curves;
    const int v = value / self->parts, neighbours[2] = {curves->previous[v], curves->next[v]};
    double sum = 0;
    for (int n = 0; n < 2; n++)
        sum += cabs(curves->points[neighbours[n]] - curves->points[v]) *
               (2 * lambda[value] + lambda[neighbours[n] * self->parts + value % self->parts]) / 6;
    return sum;
}

static void visit_matrix(void *state, wabc_entry_fn visit, void *context) {
    const wabc_integral_state *self = state;
    for (int column = 0; column < self->size; column++)
        for (int row = 0; row < self->size; row++)
            visit(context, host_index(self, row), host_index(self, column),
                  load(self, self->solved + (int64_t)column * self->size, row));
}

/* Leaves A^-1 B u in `lambda`, and u by vertex after it. */
static void respond(const wabc_integral_state *self, const double *u, double *lambda) {
    for (int v = 0; v < self->size; v++)
        lambda[self->size + v] = u[host_index(self, v)];
    cblas_dgemv(CblasColMajor, CblasNoTrans, self->size, self->size, 1, self->solved, self->size,
                lambda + self->size, 1, 0, lambda, 1);
}

static void add_product(void *state, const double *u, double *out) {
    const wabc_integral_state *self = state;
    respond(self, u, self->work);
    for (int v = 0; v < self->size; v++)
        out[host_index(self, v)] += load(self, self->work, v);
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
    for (int v = 0; v < self->size; v++)
        right_side[host_index(self, v)] += load(self, self->incoming, v);
    return WABC_OK;
}

static void listen(wabc_integral_state *self) {
    const int count = (int)self->exterior.microphone_count;
    for (int m = 0; self->parts == 2 && m < count; m++)
        ((double complex *)self->heard)[m] = harmonic_field(&self->at_microphones, m, self->input);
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

/* What add_history keeps for the commit is only a saving, and is worked out again. */
static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    wabc_integral_state *self = state;
    wabc_potential *const potentials[] = {&self->on_curves, &self->from_sources,
                                          &self->at_microphones};
    self->incoming_ready = false;
    wabc_show_array(0, &self->step, 1, visit, context);
    wabc_show_array(1, self->heard, self->parts * self->exterior.microphone_count, visit, context);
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
};
