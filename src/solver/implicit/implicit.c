/* In a time-discontinuous slab the test function that is constant in time asks only that u be
 * continuous. So the start of the slab is known, and its other two values are solved for. */
#include "solver/implicit/implicit.h"

#include <string.h>

#include "base/error.h"

static bool is_harmonic(const wabc_implicit *self) {
    return self->stepping.integrator == WABC_TIME_HARMONIC;
}

static int64_t value_of(const wabc_implicit *self, int64_t scheme_value) {
    const int64_t place = scheme_value / self->stages, extra = place - self->scheme_node_count;
    return (extra < 0 ? self->scheme_nodes[place] : self->nodes + extra) * self->stages +
           scheme_value % self->stages;
}

static void add_entry(wabc_implicit *self, int64_t row, int64_t column, double value) {
    const int64_t free_row = self->free_index[row], free_column = self->free_index[column];
    if (free_row >= 0 && free_column < 0)
        wabc_sparse_add(&self->known, free_row, column, value);
    else if (free_row >= 0 && (self->rays == 0 || row / self->stages % self->rays == 0))
        wabc_sparse_add(&self->system, free_row, free_column, value);
}

static void add_boundary_entry(void *context, int64_t row, int64_t column, double value) {
    add_entry(context, value_of(context, row), value_of(context, column), value);
}

static void add_interior(wabc_implicit *self, const wabc_sparse *matrix,
                         const wabc_recursion *in_time) {
    const int stages = self->stages;
    for (const wabc_entry *entry = matrix->entries; entry < matrix->entries + matrix->count;
         entry++)
        for (int a = 0; a < stages; a++)
            for (int b = 0; b < stages; b++)
                add_entry(self, entry->row * stages + a, entry->column * stages + b,
                          entry->value * in_time->matrix[a * in_time->size + b]);
}

static void release_plan(wabc_implicit *self) {
    wabc_sparse_release(&self->system);
    wabc_sparse_release(&self->known);
    wabc_band_release(&self->band);
    wabc_circulant_release(&self->circulant);
    wabc_recursion_release(&self->of_mass);
    wabc_recursion_release(&self->of_stiffness);
    wabc_free(self->free_index);
    wabc_free(self->y);
    self->free_index = NULL;
    self->y = NULL;
}

static wabc_status number_values(wabc_implicit *self) {
    WABC_TRY(wabc_scheme_get_unknowns(self->solver.scheme, &self->scheme_values));
    self->values = self->scheme_values + (self->nodes - self->scheme_node_count) * self->stages;
    self->free_index = wabc_allocate(self->values, sizeof(int64_t));
    self->y = wabc_allocate(3 * self->values + self->nodes + self->scheme_values, sizeof(double));
    if (!self->free_index || !self->y)
        return WABC_NO_MEMORY;
    self->right_side = self->y + self->values;
    self->work = self->right_side + self->values;
    self->start_error = self->work + self->values;
    self->exchanged = self->start_error + self->nodes;
    self->free_count = 0;
    for (int64_t v = 0; v < self->values; v++) {
        const bool given =
            v / self->stages < self->nodes && self->marks[v / self->stages] == WABC_DIRICHLET_NODE;
        self->free_index[v] = given || (self->stages == 3 && v % 3 == 0) ? -1 : self->free_count++;
    }
    return WABC_OK;
}

static wabc_status prepare(wabc_solver *solver) {
    wabc_implicit *self = (wabc_implicit *)solver;
    release_plan(self);
    WABC_TRY(number_values(self));
    WABC_TRY(wabc_recursion_create(
        &self->stepping,
        &(wabc_transfer_function){.power = {0, 0, 1 / (self->speed * self->speed)}}, self->nodes,
        &self->of_mass));
    WABC_TRY(wabc_recursion_create(&self->stepping, &(wabc_transfer_function){.power = {1}}, 1,
                                   &self->of_stiffness));
    add_interior(self, &self->mass, &self->of_mass);
    add_interior(self, &self->stiffness, &self->of_stiffness);
    WABC_TRY(wabc_scheme_visit_matrix(solver->scheme, add_boundary_entry, self));
    WABC_TRY(wabc_sparse_finish(&self->known));
    WABC_TRY(wabc_sparse_finish(&self->system));
    const wabc_status status =
        self->rays ? wabc_circulant_factor(&self->system, self->rays,
                                           self->free_count / self->stages / self->rays,
                                           is_harmonic(self), &self->circulant)
                   : wabc_band_factor(self->system.entries, self->system.count, 0, self->free_count,
                                      &self->band);
    wabc_sparse_release(&self->system);
    return status;
}

/* Adds the loads at one time to each stage's row, and leaves the wall data in `work`. */
static wabc_status add_loads(wabc_implicit *self, double time, const double weights[], int stages,
                             double *rows) {
    const wabc_callback callbacks[] = {self->solver.source, self->solver.wall_data};
    const wabc_sparse *matrices[] = {&self->mass, &self->wall_mass};
    for (int which = 0; which < 2; which++) {
        WABC_TRY(
            wabc_solver_evaluate(&self->solver, callbacks[which], time, self->nodes, self->work));
        for (int64_t n = 0; callbacks[which].function && n < matrices[which]->count; n++) {
            const wabc_entry entry = matrices[which]->entries[n];
            for (int a = 0; a < stages; a++)
                rows[entry.row * stages + a] += weights[a] * entry.value * self->work[entry.column];
        }
    }
    return WABC_OK;
}

/* Crank-Nicolson as a Newmark rule would need u_tt at the start. Taking it as 0 leaves an error in
 * M u_tt that only alternates in sign, and that is put back at every step. */
static wabc_status start(wabc_implicit *self, double *const fields[]) {
    for (int64_t n = 0; n < self->nodes; n++) {
        self->y[(n + 1) * self->stages - 1] = self->of_mass.now[self->stages * self->nodes + n] =
            fields[0][n];
        self->of_mass.now[(self->stages + 1) * self->nodes + n] = fields[1][n];
        self->start_error[n] = 0;
    }
    if (self->stages > 1)
        return WABC_OK;
    wabc_sparse_multiply(&self->stiffness, -1, fields[0], self->start_error, 1);
    return add_loads(self, 0, (double[]){1}, 1, self->start_error);
}

static wabc_status gather_right_side(wabc_implicit *self) {
    const int stages = self->stages;
    const double dt = self->solver.dt, now = (double)self->solver.step * dt;
    double times[WABC_MAX_STAGES], weights[WABC_MAX_STAGES][WABC_MAX_STAGES];
    wabc_stepping_load(&self->stepping, times, weights);
    memset(self->right_side, 0, (size_t)self->values * sizeof(double));
    wabc_recursion_history(&self->of_mass, self->work);
    for (int a = 0; a < stages; a++)
        wabc_sparse_multiply(&self->mass, -1, self->work + a, self->right_side + a, stages);
    for (int64_t n = 0; stages == 1 && n < self->nodes; n++)
        self->right_side[n] += self->solver.step % 2 ? -self->start_error[n] : self->start_error[n];

    for (int b = 0; b < stages; b++) {
        double column[WABC_MAX_STAGES];
        for (int a = 0; a < stages; a++)
            column[a] = weights[a][b];
        WABC_TRY(add_loads(self, is_harmonic(self) ? b : now + times[b] * dt, column, stages,
                           self->right_side));
        for (int64_t n = 0; n < self->nodes && !(stages == 3 && b == 0); n++)
            if (self->marks[n] == WABC_DIRICHLET_NODE)
                self->y[n * stages + b] = self->work[n];
    }
    memset(self->exchanged, 0, (size_t)self->scheme_values * sizeof(double));
    WABC_TRY(wabc_scheme_add_history(self->solver.scheme, self->exchanged));
    for (int64_t v = 0; v < self->scheme_values; v++)
        self->right_side[value_of(self, v)] += self->exchanged[v];
    return WABC_OK;
}

static wabc_status step(wabc_implicit *self) {
    for (int64_t v = 0; self->stages == 3 && v < self->values; v += 3)
        self->y[v] =
            v < 3 * self->nodes ? self->of_mass.now[3 * self->nodes + v / 3] : self->y[v + 2];
    WABC_TRY(gather_right_side(self));
    for (int64_t v = 0; v < self->values; v++)
        if (self->free_index[v] >= 0)
            self->work[self->free_index[v]] = self->right_side[v];
    wabc_sparse_multiply(&self->known, -1, self->y, self->work, 1);
    WABC_TRY(self->rays ? wabc_circulant_solve(&self->circulant, self->work)
                        : wabc_band_solve(&self->band, self->work));
    for (int64_t v = 0; v < self->values; v++)
        if (self->free_index[v] >= 0)
            self->y[v] = self->work[self->free_index[v]];
    for (int64_t v = 0; v < self->scheme_values; v++)
        self->exchanged[v] = self->y[value_of(self, v)];
    WABC_TRY(wabc_scheme_commit_step(self->solver.scheme, self->exchanged));
    wabc_recursion_commit(&self->of_mass, self->y);
    self->solver.step++;
    return WABC_OK;
}

static wabc_status advance(wabc_solver *solver, double *const fields[], int64_t steps) {
    wabc_implicit *self = (wabc_implicit *)solver;
    if (solver->step == 0 && !is_harmonic(self))
        WABC_TRY(start(self, fields));
    wabc_status status = WABC_OK;
    for (int64_t i = 0; i < steps && status == WABC_OK; i++)
        status = step(self);
    for (int64_t n = 0; n < self->nodes; n++)
        for (int f = 0; f < 2; f++)
            fields[f][n] = is_harmonic(self)
                               ? self->y[2 * n + f]
                               : self->of_mass.now[(self->stages + f) * self->nodes + n];
    return status;
}

static void release(wabc_solver *solver) {
    wabc_implicit *self = (wabc_implicit *)solver;
    release_plan(self);
    wabc_sparse_release(&self->mass);
    wabc_sparse_release(&self->stiffness);
    wabc_sparse_release(&self->wall_mass);
    wabc_free(self->marks);
    wabc_free(self->scheme_nodes);
}

static const wabc_solver_type implicit = {
    "implicit solver",  sizeof(wabc_implicit), .takes_source = true, .takes_wall_data = true,
    .prepare = prepare, .advance = advance,    .release = release};

wabc_status wabc_implicit_create(const wabc_grid *surface, int64_t nodes, double speed,
                                 const wabc_stepping *stepping, wabc_solver **solver) {
    WABC_TRY(wabc_stepping_check(stepping));
    if (stepping->integrator == WABC_NEWMARK || stepping->integrator == WABC_BDF2 ||
        stepping->integrator == WABC_GENERALISED_ALPHA)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "%s: it has Crank-Nicolson, time-discontinuous and time-harmonic forms",
                         implicit.name);
    WABC_TRY(wabc_solver_create(&implicit, surface, stepping->dt, solver));
    wabc_implicit *self = (wabc_implicit *)*solver;
    self->solver.field_count = 2;
    self->stepping = *stepping;
    self->stages = wabc_stepping_stages(stepping);
    self->speed = speed;
    self->nodes = nodes;
    self->marks = wabc_allocate(nodes, sizeof *self->marks);
    self->scheme_nodes = wabc_allocate(nodes, sizeof *self->scheme_nodes);
    if (!self->marks || !self->scheme_nodes)
        return WABC_NO_MEMORY;
    return wabc_scheme_create_elements(surface, speed, stepping, &self->solver.scheme);
}
