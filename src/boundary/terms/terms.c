/* Applying the terms. */
#include "boundary/terms/terms.h"

#include <cblas.h>
#include <string.h>

/* Each group that has modes, with the index of its first value among them. */
#define FOR_EACH_GROUP(group, first, self)                                                         \
    for (int64_t(group) = 0, (first) = 0; (group) < (self)->group_count;                           \
         (first) += (self)->by_group[(group)++].count * (self)->stages)                            \
        if ((self)->by_group[group].count)

static int mode_values(const wabc_terms *self) {
    return self->projection->modes * self->stages;
}

static void add_sparse(const wabc_terms *self, int term, double factor, const double *values,
                       double *out) {
    for (int a = 0; a < self->stages; a++)
        wabc_sparse_multiply(&self->matrices[term], factor, values + a, out + a, self->stages);
}

static bool modes_act_at_once(const wabc_terms *self) {
    return self->group_count && !self->modes_are_explicit;
}

static void add_modal_product(const wabc_terms *self, double *out) {
    FOR_EACH_GROUP (group, first, self)
        wabc_recursion_instant(&self->by_group[group], self->modes + first,
                               self->responses + first);
    self->projection->synthesise(self->projection, self->responses, out);
}

void wabc_terms_add_product(void *state, const double *u, double *out) {
    const wabc_terms *self = state;
    for (int t = 0; t < self->sparse_count; t++) {
        wabc_recursion_instant(&self->in_time[t], u, self->scratch);
        add_sparse(self, t, 1, self->scratch, out);
    }
    if (!modes_act_at_once(self))
        return;
    self->projection->analyse(self->projection, u, self->modes);
    add_modal_product(self, out);
}

wabc_status wabc_terms_add_history(void *state, double *right_side) {
    const wabc_terms *self = state;
    for (int t = 0; t < self->sparse_count; t++) {
        wabc_recursion_history(&self->in_time[t], self->scratch);
        add_sparse(self, t, -1, self->scratch, right_side);
    }
    if (self->group_count == 0)
        return WABC_OK;
    FOR_EACH_GROUP (group, first, self)
        wabc_recursion_history(&self->by_group[group], self->responses + first);
    cblas_dscal(mode_values(self), -1, self->responses, 1);
    self->projection->synthesise(self->projection, self->responses, right_side);
    return WABC_OK;
}

static void note_coverage(const wabc_terms *self, const double *u) {
    const wabc_sparse *mass = &self->matrices[0];
    double whole = 0;
    for (const wabc_entry *at = mass->entries; at < mass->entries + mass->count; at++)
        for (int a = 0; a < self->stages; a++)
            whole += u[at->row * self->stages + a] * at->value * u[at->column * self->stages + a];
    wabc_coverage_note(self->coverage, whole,
                       cblas_ddot(mode_values(self), self->modes, 1, self->modes, 1));
}

wabc_status wabc_terms_commit_step(void *state, const double *u) {
    wabc_terms *self = state;
    for (int t = 0; t < self->sparse_count; t++)
        wabc_recursion_commit(&self->in_time[t], u);
    wabc_wall_watch_note(&self->walls, self->stages, u);
    if (self->group_count == 0)
        return WABC_OK;
    self->projection->analyse(self->projection, u, self->modes);
    note_coverage(self, u);
    FOR_EACH_GROUP (group, first, self)
        wabc_recursion_commit(&self->by_group[group], self->modes + first);
    return WABC_OK;
}

static void visit_dense_column(const wabc_terms *self, int64_t node, int stage, wabc_entry_fn visit,
                               void *context) {
    const int stages = self->stages;
    const wabc_surface *surface = self->surface;
    self->projection->find_row(self->projection, node, self->responses);
    memset(self->modes, 0, (size_t)mode_values(self) * sizeof(double));
    cblas_dcopy(self->projection->modes, self->responses, stages, self->modes + stage, stages);
    for (int64_t n = 0; n < surface->used_count; n++)
        memset(self->scratch + surface->used[n] * stages, 0, (size_t)stages * sizeof(double));
    add_modal_product(self, self->scratch);
    for (int64_t n = 0; n < surface->used_count * stages; n++) {
        const int64_t row = surface->used[n / stages] * stages + n % stages;
        visit(context, row, node * stages + stage, self->scratch[row]);
    }
}

void wabc_terms_visit_matrix(void *state, wabc_entry_fn visit, void *context) {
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
    for (int64_t n = 0; modes_act_at_once(self) && n < self->surface->used_count * stages; n++)
        visit_dense_column(self, self->surface->used[n / stages], (int)(n % stages), visit,
                           context);
}

int64_t wabc_terms_extra_unknowns(const void *state) {
    return ((const wabc_terms *)state)->extra_unknowns;
}

void wabc_terms_visit_state(wabc_terms *self, wabc_piece_fn visit, void *context) {
    wabc_show_array(WABC_WALL_KEY, self->walls.peaks, self->walls.wall_of ? WABC_MAX_WALLS + 1 : 0,
                    visit, context);
    wabc_show_array(WABC_EDGE_KEY, self->walls.edge_peaks,
                    self->walls.wall_of ? 2 * self->surface->rim_count : 0, visit, context);
    wabc_show_recursions(self->in_time, self->sparse_count, WABC_TERM_KEYS, visit, context);
    wabc_show_recursions(self->by_group, self->group_count, WABC_DEGREE_KEYS, visit, context);
}

void wabc_terms_report(const void *state, int side, wabc_report *report) {
    (void)side;
    report->bytes = ((const wabc_terms *)state)->bytes;
}
