/* The built-in solver of the linearised Euler equations. */
#include "gas/operator.h"
#include "gas/transport.h"

#include <string.h>

#include "base/error.h"
#include "core/host/inner.h"
#include "grid/grid.h"
#include "solver/lines.h"

/* Of fourth order, with the least squared error in the wavenumber up to 0.9 / spacing. */
#define DRP_FREE 0.01934004
static const double drp_weights[3] = {2.0 / 3 + 5 * DRP_FREE, -1.0 / 12 - 4 * DRP_FREE, DRP_FREE};

/* The highest wavenumber of the compact derivative, over that of the explicit one that closes it.
 */
static const double compact_excess = 1.15;

typedef struct {
    wabc_lines lines;
    wabc_gas gas;
    wabc_line_stencil stencils[3];
    bool is_compact;
    wabc_compact compact[3];
    double *slopes; /* of each field: one row, or for compact differences one more whole array */
    wabc_isa isa;
} euler_solver;

static void differentiate_compactly(const euler_solver *self, int axis, const double *u,
                                    double *slope) {
    const int64_t *nodes = self->lines.solver.grid->nodes, *stride = self->lines.stride;
    const int within = axis == 2 ? 2 : 1, across = 3 - within;
    for (int64_t n = 0; n < (self->gas.ndim == 3 ? nodes[across] : 1); n++)
        wabc_compact_apply(&self->compact[axis], axis > 0, nodes[axis == 0], stride[within],
                           u + n * stride[across], slope + n * stride[across]);
}

/* Adds the terms of the axes from `first` to before `end` to the row that starts at `at`. */
WABC_INLINE void add_row(const euler_solver *self, int first, int end, int64_t at, const double *y,
                         double *rates) {
    const wabc_grid *grid = self->lines.solver.grid;
    const int64_t count = grid->nodes[0], size = self->lines.field_size;
    const double *u[WABC_MAX_FIELDS];
    double *slope[WABC_MAX_FIELDS], *rate[WABC_MAX_FIELDS];
    for (int f = 0; f < WABC_MAX_FIELDS; f++) {
        const int64_t start = f < self->gas.field_count ? f * size + at : 0;
        u[f] = y + start;
        rate[f] = rates + start;
        slope[f] = self->slopes + f * wabc_pad_to_lanes(count);
    }
    for (int axis = first; axis < end; axis++) {
        for (int f = 0; f < self->gas.field_count; f++) {
            if (axis == 0)
                memset(rate[f], 0, (size_t)count * sizeof(double));
            wabc_differentiate(&self->stencils[axis], count, u[f], self->lines.stride[axis],
                               slope[f], rate[f]);
            for (int64_t i = 0; self->is_compact && i < count; i++)
                slope[f][i] = self->slopes[(1 + f) * size + at + i] * (1 / grid->spacing[axis]);
        }
        wabc_add_transport(&self->gas, axis, count, NULL, slope, rate);
    }
}

WABC_COMPILE_FOR_EACH_ISA(add_row,
                          (const euler_solver *self, int first, int end, int64_t at,
                           const double *y, double *rates),
                          (self, first, end, at, y, rates));

static wabc_status rate_of(void *context, double time, double *y, double *rate) {
    euler_solver *self = context;
    wabc_lines *lines = &self->lines;
    const int64_t *nodes = lines->solver.grid->nodes;
    const int ndim = self->gas.ndim, together = self->is_compact ? 1 : ndim;
    WABC_TRY(wabc_lines_begin_stage(lines, time, y, rate));
    const wabc_fp_mode mode = wabc_cpu_flush_denormals();
    for (int axis = 0; axis < ndim; axis += together) {
        for (int f = 0; self->is_compact && f < self->gas.field_count; f++)
            differentiate_compactly(self, axis, y + f * lines->field_size + lines->origin,
                                    self->slopes + (1 + f) * lines->field_size + lines->origin);
        for (int64_t row = 0; row < nodes[1] * (ndim == 3 ? nodes[2] : 1); row++)
            add_row_for[self->isa](self, axis, axis + together,
                                   lines->origin + row % nodes[1] * lines->stride[1] +
                                       row / nodes[1] * lines->stride[2],
                                   y, rate);
    }
    wabc_cpu_restore_mode(mode);
    WABC_TRY(wabc_lines_evaluate_source(lines, time));
    wabc_lines_add_source(lines, 1, rate + (ndim + 1) * lines->field_size);
    wabc_lines_add_source(lines, 1 / (self->gas.speed * self->gas.speed), rate);
    return WABC_OK;
}

static wabc_status prepare(wabc_solver *solver) {
    return wabc_lines_prepare((wabc_lines *)solver);
}

static void release(wabc_solver *solver) {
    euler_solver *self = (euler_solver *)solver;
    for (int axis = 0; axis < 3; axis++)
        wabc_compact_release(&self->compact[axis]);
    wabc_free(self->slopes);
    wabc_lines_release(&self->lines);
}

static const wabc_solver_type euler = {
    "Euler solver",     sizeof(euler_solver),          .takes_source = true,
    .prepare = prepare, .advance = wabc_lines_advance, .release = release};

static wabc_status prepare_differences(euler_solver *self, const wabc_flow *flow) {
    const wabc_grid *grid = self->lines.solver.grid;
    const wabc_runge_kutta *method = self->lines.method;
    for (int axis = 0; axis < grid->ndim; axis++)
        self->stencils[axis] = wabc_line_stencil_of(flow, grid->spacing[axis]);
    const wabc_flow_rates top = wabc_flow_highest_rates(&self->gas, self->stencils);
    const double limit =
        1 / (top.frequency * (self->is_compact ? compact_excess : 1) / method->imaginary_limit +
             top.damping / method->real_limit);
    if (self->lines.solver.dt > limit)
        return WABC_FAIL(WABC_UNSTABLE, "%s: dt = %g exceeds its stability limit %.5g", euler.name,
                         self->lines.solver.dt, limit);
    for (int axis = 0; self->is_compact && axis < grid->ndim; axis++)
        WABC_TRY(wabc_compact_derivative(grid->nodes[axis], 1,
                                         (wabc_line_end[]){WABC_FROM_GHOSTS, WABC_FROM_GHOSTS},
                                         &self->compact[axis]));
    self->slopes = wabc_allocate(
        (1 + self->is_compact * self->gas.field_count) * self->lines.field_size, sizeof(double));
    return self->slopes ? WABC_OK : WABC_NO_MEMORY;
}

static wabc_status set_up(euler_solver *self, const wabc_flow *given, wabc_differences differences,
                          wabc_integrator integrator) {
    wabc_solver *solver = &self->lines.solver;
    if (solver->grid->geometry != WABC_CARTESIAN || solver->grid->ndim < 2)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it needs a Cartesian grid of 2 or 3 axes",
                         euler.name);
    if (differences != WABC_DRP && differences != WABC_COMPACT)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: differences = %d must be WABC_DRP or WABC_COMPACT",
                         euler.name, (int)differences);
    wabc_flow flow = given && given->size >= sizeof flow ? *given : (wabc_flow){0};
    self->is_compact = differences == WABC_COMPACT;
    flow.variables = WABC_PERTURBATIONS;
    flow.reach = 3 + self->is_compact;
    for (int k = 0; k < 3; k++)
        flow.weights[k] = self->is_compact ? 0 : drp_weights[k];

    wabc_grid *padded = NULL;
    WABC_TRY(wabc_lines_lay_out(&self->lines, integrator, &padded));
    const wabc_status status =
        wabc_scheme_create_euler(padded, &flow, solver->dt, integrator, &solver->scheme);
    wabc_grid_destroy(padded);
    WABC_TRY(status);
    wabc_scheme_fix_flow(solver->scheme);
    self->gas = wabc_gas_of(&flow, solver->grid->ndim);
    self->isa = wabc_cpu_isa();
    self->lines.rate = rate_of;
    solver->field_count = self->gas.field_count;
    return prepare_differences(self, &flow);
}

wabc_status wabc_solver_create_euler(const wabc_grid *grid, const wabc_flow *flow,
                                     wabc_differences differences, double dt,
                                     wabc_integrator integrator, wabc_solver **solver) {
    WABC_TRY(wabc_solver_create(&euler, grid, dt, solver));
    return wabc_solver_finish(set_up((euler_solver *)*solver, flow, differences, integrator),
                              solver);
}
