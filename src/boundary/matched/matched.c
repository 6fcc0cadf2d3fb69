/* The matched layer: a perfectly matched layer for the host's own discrete scheme. Its interface
 * reflects nothing, so each cell can damp as strongly as is optimal. */
#include <math.h>
#include <string.h>

#include "boundary/builtin.h"
#include "boundary/matched/sweep.h"
#include "core/error.h"
#include "numerics/stencil.h"

static const wabc_option options[] = {
    {"tolerance", WABC_REAL, 0, 1, 1e-6, .help = "largest error, relative to the field"},
    {"duration", WABC_REAL, 1e-100, 1e100, NAN,
     .help = "simulated time; if not given, 100 crossings of the grid"},
    {"distance", WABC_REAL, 0, 1e100, 0,
     .help = "from the side to the nearest source or scatterer"},
    {"resolution", WABC_REAL, 2.1, 1000, 4, .help = "nodes per wavelength of the shortest wave"},
};

typedef struct {
    wabc_collar collar;
    wabc_sweep_rule rule;
    wabc_report reports[WABC_MAX_SIDES];
    double *arena; /* holds all the arrays below */
    double *now, *other, *memory, *scratch;
    int64_t scratch_size;
    double *field; /* the host's, during a step */
} layer;

static double duration_of(const wabc_site *site, int side) {
    const double given = wabc_options_get(site->options[side], "duration");
    if (!isnan(given))
        return given;
    double diagonal = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        diagonal = hypot(diagonal, (double)site->nodes[axis] * site->spacing[axis]);
    return 100 * diagonal / site->slowest[side];
}

static void describe_task(const wabc_site *site, int side, wabc_layer_task *task) {
    const double h = site->spacing[side / 2], crossing = h / site->fastest[side];
    double finest = h;
    for (int axis = 0; axis < site->ndim; axis++)
        finest = fmin(finest, site->spacing[axis]);

    memset(task, 0, sizeof *task); /* tasks are compared byte by byte */
    task->reach = site->reach;
    memcpy(task->polynomial, site->polynomial, sizeof task->polynomial);
    task->dt = site->dt / crossing;
    /* Designing for a longer run or a nearer source than was asked is always safe. */
    task->duration = fmax(duration_of(site, side), 20 * h / site->slowest[side]) / crossing;
    task->distance = fmin(task->duration, wabc_options_get(site->options[side], "distance") / h +
                                              2 * site->reach - 1);
    task->slowest = site->slowest[side] / site->fastest[side];
    task->top_sine = sin(M_PI / wabc_options_get(site->options[side], "resolution"));
    task->top_wavenumber = sqrt(-creal(
        wabc_stencil_symbol(site->reach, site->polynomial, -4 * task->top_sine * task->top_sine)));
    task->top_frequency = task->top_wavenumber * h / finest;
}

/* Rounds up to two digits, so that the printed value can be asked for. */
static double round_up(double value) {
    const double unit = pow(10, floor(log10(value)) - 1);
    return ceil(1.01 * value / unit) * unit;
}

static wabc_status design_sides(const wabc_site *site, wabc_layer_design designs[]) {
    wabc_layer_task task, last_task;
    double last_tolerance = -1;
    for (int side = 0, last = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        const double tolerance = wabc_options_get(site->options[side], "tolerance");
        describe_task(site, side, &task);
        wabc_status status = WABC_OK;
        if (tolerance == last_tolerance && memcmp(&task, &last_task, sizeof task) == 0)
            designs[side] = designs[last];
        else
            status = wabc_layer_design_for(&task, tolerance, &designs[side]);
        if (status == WABC_UNREACHABLE)
            return WABC_FAIL(WABC_UNREACHABLE,
                             "tolerance = %g cannot be reached on side %s; the best reachable over "
                             "duration = %g is %.2g",
                             tolerance, wabc_side_name(side), duration_of(site, side),
                             round_up(designs[side].bound));
        WABC_TRY(status);
        memcpy(&last_task, &task, sizeof task);
        last_tolerance = tolerance;
        last = side;
    }
    return WABC_OK;
}

/* Designing takes milliseconds, so it waits for set-up unless the tolerance looks hopeless. */
static wabc_status check(const wabc_site *site) {
    WABC_TRY(wabc_collar_check(site));
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        wabc_layer_task task;
        describe_task(site, side, &task);
        wabc_layer_design designs[WABC_MAX_SIDES];
        if (wabc_options_get(site->options[side], "tolerance") < 2 * wabc_layer_rounding(&task))
            return design_sides(site, designs);
    }
    return WABC_OK;
}

/* The filter is (tau - 1) / (tau + 1), with tau = slope s + offset and the trapezoidal
 * s = (2 / dt) (1 - delay) / (1 + delay). */
static wabc_filter discretise(wabc_cell cell, double dt) {
    const double present = cell.offset + 2 * cell.slope / dt;
    const double past = cell.offset - 2 * cell.slope / dt;
    const double feed = (1 - present) / (1 + present), keep = -(1 + past) / (1 + present);
    return (wabc_filter){feed, keep, (1 - past) / (1 + present) + keep * feed};
}

static void write_rule(const wabc_site *site, const wabc_layer_design designs[],
                       wabc_sweep_rule *rule) {
    rule->ndim = site->ndim;
    rule->reach = site->reach;
    rule->isa = wabc_cpu_isa();
    memcpy(rule->polynomial, site->polynomial, sizeof rule->polynomial);
    wabc_stencil_weights(site->reach, site->polynomial, rule->weights);
    for (int axis = 0; axis < site->ndim; axis++)
        rule->scale[axis] = pow(site->dt / site->spacing[axis], 2);
    for (int side = 0; side < 2 * site->ndim; side++)
        for (int j = 0; site->options[side] && j < designs[side].count; j++)
            rule->filters[side][j] = discretise(
                designs[side].cells[j], site->dt * site->fastest[side] / site->spacing[side / 2]);
}

/* One allocation, so that a layer too large for the machine fails before any of it is touched. */
static wabc_status allocate_arrays(layer *self, size_t *bytes) {
    int64_t memory_size = 0;
    for (int64_t t = 0; t < self->collar.tile_count; t++) {
        wabc_tile *tile = &self->collar.tiles[t];
        const int64_t scratch_size = wabc_sweep_scratch_size(&self->rule, tile);
        self->scratch_size = scratch_size > self->scratch_size ? scratch_size : self->scratch_size;
        tile->memory = memory_size;
        memory_size += wabc_sweep_memory_size(&self->rule, tile);
    }
    const int64_t size =
        2 * self->collar.level_size + memory_size + self->collar.workers * self->scratch_size;
    self->arena = wabc_allocate(size, sizeof(double));
    if (!self->arena)
        return WABC_NO_MEMORY;
    self->now = self->arena;
    self->other = self->now + self->collar.level_size;
    self->memory = self->other + self->collar.level_size;
    self->scratch = self->memory + memory_size;
    *bytes = sizeof *self + self->collar.bytes + (size_t)size * sizeof(double);
    return WABC_OK;
}

static wabc_status setup(const wabc_site *site, void **state) {
    layer *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    wabc_layer_design designs[WABC_MAX_SIDES] = {0};
    WABC_TRY(design_sides(site, designs));
    write_rule(site, designs, &self->rule);

    int width[WABC_MAX_SIDES];
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        width[side] = site->reach - 1 + designs[side].count;
    WABC_TRY(wabc_collar_create(site, width, 0, &self->collar));
    size_t bytes = 0;
    WABC_TRY(allocate_arrays(self, &bytes));
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side])
            self->reports[side] = (wabc_report){sizeof(wabc_report), width[side], bytes,
                                                designs[side].bound, duration_of(site, side)};
    return WABC_OK;
}

static void step_tile(void *state, const wabc_tile *tile, int worker) {
    const layer *self = state;
    wabc_tile_exchange(tile, self->now, self->field);
    wabc_sweep_tile(&self->rule, tile,
                    &(wabc_sweep_data){self->now, self->other, self->collar.squared_speeds,
                                       self->memory, self->scratch + worker * self->scratch_size});
}

/* The layer runs one step ahead: it already holds the host's new level, and computes the next. */
static void fill_ghosts(void *state, double *field) {
    layer *self = state;
    self->field = field;
    wabc_collar_visit(&self->collar, step_tile, self);
    double *const next = self->other;
    self->other = self->now;
    self->now = next;
}

static void report(const void *state, int side, wabc_report *report) {
    *report = ((const layer *)state)->reports[side];
}

static void destroy(void *state) {
    layer *self = state;
    wabc_collar_release(&self->collar);
    wabc_free(self->arena);
    wabc_free(self);
}

const wabc_boundary_type wabc_matched = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "matched",
    .help = "an absorbing layer that is matched to the scheme and sized from a tolerance",
    .check = check,
    .setup = setup,
    .report = report,
    .destroy = destroy,
    .fill_ghosts = fill_ghosts,
};
