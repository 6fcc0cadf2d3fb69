/* The transonic small-disturbance equation, marched downstream. With + and - for the next and the
 * previous level, and backward and forward differences B and F along x, the low-frequency scheme is
 *
 *     2 B (u+ - u) / dt = K B F u + d_yy (u+ + u) / 2.
 *
 * It is stable for K dt / dx <= 2, and at that limit its amplification factor is a ratio of complex
 * conjugates. At full frequency it is Saul'yev's, which never dissipates:
 *
 *     (u+ - 2 u + u-) / dt^2 + (B (u+ - u) + F (u - u-)) / dt = K B F u + d_yy u.
 *
 * Either way a column of u+ depends only on those upstream, except where the upstream condition
 * ties the first few together. Each such group of columns is factored once. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "grid/grid.h"
#include "grid/transfer.h"
#include "numerics/sparse.h"
#include "solver/solver.h"

typedef struct {
    int64_t first, entries_end;
    wabc_band band;
} group;

/* The solver's own levels have one ghost, and y fastest. */
typedef struct {
    wabc_solver solver;
    double k;
    bool full;
    int64_t column, size, group_count;
    wabc_sparse by_level[3]; /* the equations' weights on u+, u and u- */
    group *groups;
    double *levels[3], *storage;
} marcher;

static void add_interior(marcher *self, int64_t node) {
    const double dt = self->solver.dt, dx = self->solver.grid->spacing[0],
                 dy = self->solver.grid->spacing[1];
    const double mixed = 1 / (dt * dx), xx = self->k / (dx * dx), yy = 1 / (dy * dy),
                 tt = 1 / (dt * dt);
    /* By level, the weights of the node itself, its neighbours in y, upstream and downstream. */
    const double low[3][4] = {{2 * mixed + yy, -yy / 2, -2 * mixed, 0},
                              {2 * xx + yy - 2 * mixed, -yy / 2, 2 * mixed - xx, -xx}};
    const double full[3][4] = {{tt + mixed, 0, -mixed, 0},
                               {2 * (xx + yy - tt - mixed), -yy, mixed - xx, mixed - xx},
                               {tt + mixed, 0, 0, -mixed}};
    const int64_t offsets[] = {0, 1, -self->column, self->column, -1};
    for (int level = 0; level < 3; level++)
        for (int n = 0; n < 5; n++)
            wabc_sparse_add(&self->by_level[level], node, node + offsets[n],
                            (self->full ? full[level][n < 4 ? n : 1] / full[0][0]
                                        : low[level][n < 4 ? n : 1] / low[0][0]));
}

/* A group ends with a column beyond which none of its equations reaches. */
static wabc_status factor_groups(marcher *self) {
    const wabc_sparse *matrix = &self->by_level[0];
    int64_t first = 0, first_entry = 0, furthest = 0, n = 0;
    for (int64_t end = self->column; end <= self->size; end += self->column) {
        for (; n < matrix->count && matrix->entries[n].row < end; n++)
            furthest = matrix->entries[n].column > furthest ? matrix->entries[n].column : furthest;
        if (furthest >= end)
            continue;
        group *next = &self->groups[self->group_count++];
        *next = (group){.first = first, .entries_end = n};
        WABC_TRY(wabc_band_factor(matrix->entries + first_entry, n - first_entry, first,
                                  end - first, &next->band));
        first = end;
        first_entry = n;
    }
    return WABC_OK;
}

static void release(wabc_solver *solver) {
    marcher *self = (marcher *)solver;
    for (; self->group_count > 0; self->group_count--)
        wabc_band_release(&self->groups[self->group_count - 1].band);
    for (int level = 0; level < 3; level++)
        wabc_sparse_release(&self->by_level[level]);
    wabc_free(self->groups);
    wabc_free(self->storage);
    self->groups = NULL;
    self->storage = NULL;
}

static wabc_status prepare(wabc_solver *solver) {
    marcher *self = (marcher *)solver;
    release(solver);
    self->groups = wabc_allocate(self->size / self->column, sizeof *self->groups);
    self->storage = wabc_allocate(3 * self->size, sizeof(double));
    if (!self->groups || !self->storage)
        return WABC_NO_MEMORY;
    for (int64_t i = 1; i <= solver->grid->nodes[0]; i++)
        for (int64_t j = 1; j <= solver->grid->nodes[1]; j++)
            add_interior(self, i * self->column + j);
    WABC_TRY(wabc_scheme_visit_matrix(solver->scheme, wabc_sparse_add, &self->by_level[0]));
    for (int level = 0; level < 3; level++) {
        self->levels[level] = self->storage + level * self->size;
        WABC_TRY(wabc_sparse_finish(&self->by_level[level]));
    }
    return factor_groups(self);
}

static wabc_status step(marcher *self) {
    double *next = memset(self->levels[0], 0, (size_t)self->size * sizeof(double));
    for (int level = 1; level < 3; level++)
        wabc_sparse_multiply(&self->by_level[level], -1, self->levels[level], next, 1);
    WABC_TRY(wabc_scheme_add_history(self->solver.scheme, next));
    const wabc_entry *entries = self->by_level[0].entries;
    for (int64_t g = 0, n = 0; g < self->group_count; g++) {
        const group *columns = &self->groups[g];
        for (; n < columns->entries_end; n++)
            if (entries[n].column < columns->first)
                next[entries[n].row] -= entries[n].value * next[entries[n].column];
        WABC_TRY(wabc_band_solve(&columns->band, next + columns->first));
    }
    WABC_TRY(wabc_scheme_commit_step(self->solver.scheme, next));
    self->levels[0] = self->levels[2];
    self->levels[2] = self->levels[1];
    self->levels[1] = next;
    self->solver.step++;
    return WABC_OK;
}

static void copy_fields(marcher *self, double *const fields[], bool inwards) {
    wabc_site site;
    wabc_grid_describe(self->solver.grid, &site);
    const wabc_box box = {{-1, -1, 0}, {site.nodes[0] + 2, site.nodes[1] + 2, 1}};
    const wabc_layout users = {site.origin, .stride = {site.stride[0], site.stride[1]}},
                      own = {self->column + 1, .stride = {self->column, 1}};
    const wabc_transfer copy =
        wabc_transfer_plan(&box, inwards ? &users : &own, inwards ? &own : &users, 1);
    for (int f = 0; f < self->solver.field_count; f++)
        wabc_transfer_run(&copy, inwards ? fields[f] : self->levels[1 + f],
                          inwards ? self->levels[1 + f] : fields[f]);
}

static wabc_status advance(wabc_solver *solver, double *const fields[], int64_t steps) {
    marcher *self = (marcher *)solver;
    wabc_status status = WABC_OK;
    copy_fields(self, fields, true);
    for (int level = solver->field_count; level > 0 && solver->step == 0 && steps > 0; level--)
        WABC_TRY(wabc_scheme_commit_step(solver->scheme, self->levels[level]));
    for (int64_t i = 0; i < steps && status == WABC_OK; i++)
        status = step(self);
    copy_fields(self, fields, false);
    return status;
}

static const wabc_solver_type small_disturbance = {"small-disturbance solver", sizeof(marcher),
                                                   .prepare = prepare, .advance = advance,
                                                   .release = release};

static double step_limit(const marcher *self) {
    const double dx = self->solver.grid->spacing[0], dy = self->solver.grid->spacing[1];
    if (!self->full)
        return 2 * dx / self->k;
    return fmin(dy, 1 / (sqrt((1 + self->k) / (dx * dx) + 1 / (dy * dy)) - 1 / dx));
}

static wabc_status connect(marcher *self, const wabc_equation *equation) {
    wabc_solver *solver = &self->solver;
    const wabc_grid *grid = solver->grid;
    if (grid->geometry != WABC_CARTESIAN || grid->ndim != 2 || grid->ghost < 1)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it needs a plane Cartesian grid with a ghost",
                         solver->type->name);
    if (solver->dt > step_limit(self) * (1 + 1e-15))
        return WABC_FAIL(WABC_UNSTABLE, "%s: dt = %g exceeds its stability limit %.6g",
                         solver->type->name, solver->dt, step_limit(self));
    solver->field_count = 1 + self->full;
    self->column = grid->nodes[1] + 2;
    self->size = self->column * (grid->nodes[0] + 2);
    wabc_grid *own = NULL;
    WABC_TRY(wabc_grid_create_cartesian(2, grid->nodes, grid->spacing, 1, &own));
    wabc_status status = wabc_grid_set_strides(own, (int64_t[]){self->column, 1});
    if (status == WABC_OK)
        status = wabc_scheme_create_implicit(own, equation, solver->dt, &solver->scheme);
    wabc_grid_destroy(own);
    return status;
}

wabc_status wabc_solver_create_small_disturbance(const wabc_grid *grid, double k,
                                                 int full_frequency, double dt,
                                                 wabc_solver **solver) {
    WABC_TRY(wabc_solver_create(&small_disturbance, grid, dt, solver));
    marcher *self = (marcher *)*solver;
    self->k = k;
    self->full = full_frequency != 0;
    wabc_equation *equation = NULL;
    wabc_status status = wabc_equation_create_small_disturbance(k, full_frequency, &equation);
    if (status == WABC_OK)
        status = connect(self, equation);
    wabc_equation_destroy(equation);
    return wabc_solver_finish(status, solver);
}
