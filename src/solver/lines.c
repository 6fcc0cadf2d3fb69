#include "solver/lines.h"

#include "base/error.h"
#include "grid/grid.h"
#include "grid/transfer.h"

wabc_status wabc_lines_lay_out(wabc_lines *self, wabc_integrator integrator, wabc_grid **padded) {
    const wabc_grid *grid = self->solver.grid;
    WABC_TRY(wabc_runge_kutta_require(integrator));
    self->method = wabc_runge_kutta_of(integrator);
    self->field_size = 1;
    for (int axis = 0; axis < grid->ndim; axis++) {
        if (grid->nodes[axis] < WABC_COMPACT_MIN_NODES)
            return WABC_FAIL(
                WABC_BAD_ARGUMENT,
                "%s: its end formulas need %d nodes on each axis, but nodes[%d] = %lld",
                self->solver.type->name, WABC_COMPACT_MIN_NODES, axis,
                (long long)grid->nodes[axis]);
        self->stride[axis] = self->field_size;
        self->origin += WABC_COMPACT_GHOST * self->field_size;
        self->field_size *= grid->nodes[axis] + 2 * (int64_t)WABC_COMPACT_GHOST;
    }
    if (grid->geometry == WABC_CURVILINEAR)
        return wabc_grid_create_curvilinear(grid->nodes, grid->x, grid->y, WABC_COMPACT_GHOST,
                                            padded);
    return wabc_grid_create_cartesian(grid->ndim, grid->nodes, grid->spacing, WABC_COMPACT_GHOST,
                                      padded);
}

static wabc_box all_nodes(const wabc_grid *grid) {
    return (wabc_box){
        .count = {grid->nodes[0], grid->nodes[1], grid->ndim > 2 ? grid->nodes[2] : 1}};
}

wabc_status wabc_lines_prepare(wabc_lines *self) {
    const wabc_solver *solver = &self->solver;
    wabc_lines_release(self);
    WABC_TRY(wabc_scheme_get_state_size(solver->scheme, &self->size));
    self->size += solver->field_count * self->field_size;
    self->y = wabc_allocate(4 * self->size + self->field_size, sizeof(double));
    if (!self->y)
        return WABC_NO_MEMORY;
    self->work = self->y + self->size;
    self->source = self->work + 3 * self->size;
    for (int axis = 0; solver->filter_order && axis < 2; axis++)
        WABC_TRY(wabc_compact_filter(solver->grid->nodes[axis], solver->filter_order,
                                     solver->filter_alpha, &self->filters[axis]));
    return WABC_OK;
}

void wabc_lines_release(wabc_lines *self) {
    wabc_free(self->y);
    self->y = NULL;
    wabc_compact_release(&self->filters[0]);
    wabc_compact_release(&self->filters[1]);
}

wabc_status wabc_lines_begin_stage(wabc_lines *self, double time, double *y, double *rate) {
    double *fields[WABC_MAX_FIELDS];
    const int count = self->solver.field_count;
    for (int f = 0; f < count; f++)
        fields[f] = y + f * self->field_size;
    return wabc_scheme_begin_stage(self->solver.scheme, time, fields, y + count * self->field_size,
                                   rate + count * self->field_size);
}

wabc_status wabc_lines_evaluate_source(wabc_lines *self, double time) {
    const wabc_box box = all_nodes(self->solver.grid);
    return self->solver.source.function
               ? wabc_solver_evaluate(&self->solver, self->solver.source, time,
                                      box.count[0] * box.count[1] * box.count[2], self->source)
               : WABC_OK;
}

void wabc_lines_add_source(const wabc_lines *self, double factor, double *field_rate) {
    const wabc_box box = all_nodes(self->solver.grid);
    for (int64_t row = 0; self->solver.source.function && row < box.count[1] * box.count[2];
         row++) {
        double *out = field_rate + self->origin + row % box.count[1] * self->stride[1] +
                      row / box.count[1] * self->stride[2];
        for (int64_t i = 0; i < box.count[0]; i++)
            out[i] += factor * self->source[row * box.count[0] + i];
    }
}

static void filter_fields(wabc_lines *self) {
    const int64_t *nodes = self->solver.grid->nodes;
    for (int f = 0; f < self->solver.field_count; f++) {
        double *field = self->y + f * self->field_size + self->origin;
        wabc_compact_apply(&self->filters[0], 0, nodes[1], self->stride[1], field, self->source);
        wabc_compact_apply(&self->filters[1], 1, nodes[0], self->stride[1], self->source, field);
    }
}

static void copy_fields(wabc_lines *self, double *const fields[], bool inwards) {
    wabc_site site;
    wabc_grid_describe(self->solver.grid, &site);
    const wabc_box box = all_nodes(self->solver.grid);
    const wabc_layout users = {site.origin,
                               .stride = {site.stride[0], site.stride[1], site.stride[2]}};
    const wabc_layout own = {self->origin,
                             .stride = {self->stride[0], self->stride[1], self->stride[2]}};
    const wabc_transfer copy =
        wabc_transfer_plan(&box, inwards ? &users : &own, inwards ? &own : &users, 1);
    for (int f = 0; f < self->solver.field_count; f++) {
        double *inside = self->y + f * self->field_size;
        wabc_transfer_run(&copy, inwards ? fields[f] : inside, inwards ? inside : fields[f]);
    }
}

wabc_status wabc_lines_advance(wabc_solver *solver, double *const fields[], int64_t steps) {
    wabc_lines *self = (wabc_lines *)solver;
    wabc_status status = WABC_OK;
    copy_fields(self, fields, true);
    for (int64_t i = 0; i < steps; i++) {
        status =
            wabc_runge_kutta_step(self->method, self->rate, self, (double)solver->step * solver->dt,
                                  solver->dt, self->size, self->y, self->work);
        if (status != WABC_OK)
            break;
        solver->step++;
        if (solver->filter_order && solver->step % solver->filter_period == 0)
            filter_fields(self);
    }
    copy_fields(self, fields, false);
    return status;
}
