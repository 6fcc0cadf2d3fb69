/* Applying the terms. */
#include "boundary/sphere/terms.h"

#include <cblas.h>
#include <string.h>

#include "base/error.h"

/* Scratch: one value for each node and stage, then two such sets for the modes. */
static double *mode_values(const wabc_terms *self, int set) {
    return self->scratch + self->stages * (self->nodes + (int64_t)set * self->modes);
}

static void analyse(const wabc_terms *self, const double *u, double *modes) {
    for (int a = 0; a < self->stages; a++)
        cblas_dgemv(CblasColMajor, CblasTrans, (int)self->surface_nodes, self->modes, 1,
                    self->loads, (int)self->surface_nodes, u + a, self->stages, 0, modes + a,
                    self->stages);
}

static void synthesise(const wabc_terms *self, double factor, const double *modes, double *out) {
    for (int a = 0; a < self->stages; a++)
        cblas_dgemv(CblasColMajor, CblasNoTrans, (int)self->surface_nodes, self->modes, factor,
                    self->loads, (int)self->surface_nodes, modes + a, self->stages, 1, out + a,
                    self->stages);
}

/* Adds Z u, or if u is NULL subtracts the memory's part. */
static void accumulate(const wabc_terms *self, const double *u, double *out) {
    for (int t = 0; t < self->sparse_count; t++) {
        if (u)
            wabc_recursion_instant(&self->in_time[t], u, self->scratch);
        else
            wabc_recursion_history(&self->in_time[t], self->scratch);
        for (int a = 0; a < self->stages; a++)
            wabc_sparse_multiply(&self->matrices[t], u ? 1 : -1, self->scratch + a, out + a,
                                 self->stages);
    }
    if (self->modes == 0)
        return;
    double *in = mode_values(self, 0), *result = mode_values(self, 1);
    if (u)
        analyse(self, u, in);
    for (int64_t n = 0, first = 0; n < self->degrees;
         first += self->by_degree[n++].count * self->stages) {
        if (u)
            wabc_recursion_instant(&self->by_degree[n], in + first, result + first);
        else
            wabc_recursion_history(&self->by_degree[n], result + first);
    }
    synthesise(self, u ? 1 : -1, result, out);
}

static void add_product(void *state, const double *u, double *out) {
    accumulate(state, u, out);
}

static wabc_status add_history(void *state, double *right_side) {
    accumulate(state, NULL, right_side);
    return WABC_OK;
}

/* The first term's matrix is the mass matrix, in which the harmonics are orthonormal. */
static void note_coverage(wabc_terms *self, const double *u) {
    const int values = (int)self->surface_nodes * self->stages;
    const double *modes = mode_values(self, 0);
    memset(self->scratch, 0, (size_t)values * sizeof *self->scratch);
    for (int a = 0; a < self->stages; a++)
        wabc_sparse_multiply(&self->matrices[0], 1, u + a, self->scratch + a, self->stages);
    wabc_coverage_note(&self->sphere.coverage, cblas_ddot(values, u, 1, self->scratch, 1),
                       cblas_ddot(self->modes * self->stages, modes, 1, modes, 1));
}

static wabc_status commit_step(void *state, const double *u) {
    wabc_terms *self = state;
    for (int t = 0; t < self->sparse_count; t++)
        wabc_recursion_commit(&self->in_time[t], u);
    if (self->modes) {
        analyse(self, u, mode_values(self, 0));
        note_coverage(self, u);
    }
    for (int64_t n = 0, first = 0; n < self->degrees;
         first += self->by_degree[n++].count * self->stages)
        wabc_recursion_commit(&self->by_degree[n], mode_values(self, 0) + first);
    return WABC_OK;
}

static void visit_dense_column(const wabc_terms *self, int64_t node, int stage, wabc_entry_fn visit,
                               void *context) {
    const int stages = self->stages;
    double *modes = mode_values(self, 0), *column = self->scratch;
    for (int n = 0, mode = 0; n < self->degrees; n++)
        for (int64_t m = 0; m < self->by_degree[n].count; m++, mode++)
            for (int a = 0; a < stages; a++)
                modes[mode * stages + a] =
                    self->by_degree[n].matrix[a * self->by_degree[n].size + stage] *
                    self->loads[mode * self->surface_nodes + node];
    for (int64_t row = 0; row < self->surface_nodes * stages; row++)
        column[row] = 0;
    synthesise(self, 1, modes, column);
    for (int64_t row = 0; row < self->surface_nodes * stages; row++)
        visit(context, row, node * stages + stage, column[row]);
}

static void visit_matrix(void *state, wabc_entry_fn visit, void *context) {
    const wabc_terms *self = state;
    const int stages = self->stages;
    for (int t = 0; t < self->sparse_count; t++) {
        for (int64_t n = 0; n < self->matrices[t].count * stages * stages; n++) {
            const wabc_entry entry = self->matrices[t].entries[n / stages / stages];
            const int64_t a = n / stages % stages, b = n % stages;
            visit(context, entry.row * stages + a, entry.column * stages + b,
                  entry.value * self->in_time[t].matrix[a * self->in_time[t].size + b]);
        }
    }
    for (int64_t column = 0; self->modes && column < self->surface_nodes * stages; column++)
        visit_dense_column(self, column / stages, (int)(column % stages), visit, context);
}

static void destroy(void *state) {
    wabc_terms *self = state;
    for (int t = 0; t < WABC_MAX_SPARSE_TERMS; t++) {
        wabc_sparse_release(&self->matrices[t]);
        wabc_recursion_release(&self->in_time[t]);
    }
    for (int n = 0; n < self->degrees; n++)
        wabc_recursion_release(&self->by_degree[n]);
    wabc_free(self->by_degree);
    wabc_free(self->loads);
    wabc_free(self->scratch);
    wabc_free(self);
}

static int64_t extra_unknowns(const void *state) {
    return ((const wabc_terms *)state)->extra_unknowns;
}

static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    wabc_terms *self = state;
    wabc_show_coverage(&self->sphere, visit, context);
    wabc_show_array(WABC_LOST_MEMORY_KEY, &self->lost_memory, self->sphere.law.alternates, visit,
                    context);
    wabc_show_recursions(self->in_time, self->sparse_count, WABC_TERM_KEYS, visit, context);
    wabc_show_recursions(self->by_degree, self->degrees, WABC_DEGREE_KEYS, visit, context);
}

static void forget_auxiliaries(wabc_terms *self) {
    const int64_t count = self->extra_unknowns / self->stages;
    for (const wabc_recursion *own = self->in_time; own < self->in_time + self->sparse_count; own++)
        for (int row = own->stages; row < own->size; row++)
            memset(own->now + (row + 1) * own->count - count, 0, (size_t)count * sizeof(double));
}

/* The harmonics that format 1 lacks start from rest, and so do its auxiliary fields if rounding had
 * swamped them. */
static void migrate(void *state, int format) {
    wabc_terms *self = state;
    self->lost_memory = format == 1 && self->sphere.law.alternates;
    if (self->lost_memory != 0)
        forget_auxiliaries(self);
}

static wabc_status check_assumptions(const void *state) {
    if (((const wabc_terms *)state)->lost_memory != 0)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "rounding had swamped the auxiliary fields in the checkpoint of release "
                         "1.0, so they started again from rest");
    return WABC_OK;
}

static void report(const void *state, int side, wabc_report *report) {
    const wabc_terms *self = state;
    (void)side;
    report->bytes = sizeof *self + self->bytes;
}

const wabc_boundary_type wabc_terms_engine = {
    .report = report,
    .destroy = destroy,
    .visit_state = visit_state,
    .get_choices = wabc_sphere_get_choices,
    .migrate = migrate,
    .check_assumptions = check_assumptions,
    .visit_matrix = visit_matrix,
    .add_product = add_product,
    .extra_unknowns = extra_unknowns,
    .add_history = add_history,
    .commit_step = commit_step,
};
