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

/* The fastest decay that a Runge-Kutta host is given, per step. */
static const double decay_per_step = 1.2;

typedef struct {
    wabc_layer layer; /* first, so that its methods serve */
    wabc_sweep_rule rule;
    wabc_report reports[WABC_MAX_SIDES];
} matched;

static double duration_of(const wabc_site *site, int side) {
    const double given = wabc_options_get(site->options[side], "duration");
    if (!isnan(given))
        return given;
    double diagonal = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        diagonal = hypot(diagonal, (double)site->global_nodes[axis] * site->spacing[axis]);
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
    task->lag = site->coupling == WABC_RATE_COUPLING ? task->dt / decay_per_step : 0;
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

/* The filter is (1 - tau) / (1 + tau), with tau = slope s + offset and the trapezoidal
 * s = (2 / dt) (1 - delay) / (1 + delay). */
static wabc_filter stepped_filter(wabc_cell cell, double dt) {
    const double present = cell.offset + 2 * cell.slope / dt;
    const double past = cell.offset - 2 * cell.slope / dt;
    const double feed = (1 - present) / (1 + present), keep = -(1 + past) / (1 + present);
    return (wabc_filter){feed, keep, (1 - past) / (1 + present) + keep * feed};
}

/* The same with s = d/dt / (1 + lag d/dt). Rates are divided by `crossing`, the unit of time. */
static wabc_filter continuous_filter(wabc_cell cell, double lag, double crossing) {
    const double inertia = lag * (1 + cell.offset) + cell.slope;
    const double feed = (lag * (1 - cell.offset) - cell.slope) / inertia;
    const double keep = -(1 + cell.offset) / inertia;
    return (wabc_filter){feed, keep / crossing,
                         ((1 - cell.offset) / inertia + keep * feed) / crossing};
}

static void write_rule(const wabc_site *site, const wabc_layer_design designs[],
                       wabc_sweep_rule *rule) {
    const bool steps = site->coupling == WABC_GHOST_COUPLING;
    rule->ndim = site->ndim;
    rule->reach = site->reach;
    rule->inertia = steps;
    rule->isa = wabc_cpu_isa();
    memcpy(rule->polynomial, site->polynomial, sizeof rule->polynomial);
    wabc_stencil_weights(site->reach, site->polynomial, rule->weights);
    for (int side = 0; side < 2 * site->ndim; side++) {
        const double h = site->spacing[side / 2], crossing = h / site->fastest[side],
                     dt = site->dt / crossing;
        rule->scale[side / 2] = pow((steps ? site->dt : 1) / h, 2);
        for (int j = 0; j < designs[side].count; j++) {
            const wabc_cell cell = designs[side].cells[j];
            rule->filters[side][j] = steps ? stepped_filter(cell, dt)
                                           : continuous_filter(cell, dt / decay_per_step, crossing);
        }
    }
}

static wabc_status setup(const wabc_site *site, void **state) {
    matched *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    wabc_layer_design designs[WABC_MAX_SIDES] = {0};
    WABC_TRY(design_sides(site, designs));
    write_rule(site, designs, &self->rule);

    int width[WABC_MAX_SIDES];
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        width[side] = site->reach - 1 + designs[side].count;
    WABC_TRY(wabc_layer_create(site, width, 0, &wabc_sweep_kernel, &self->rule, &self->layer));
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side])
            self->reports[side] = (wabc_report){.size = sizeof(wabc_report),
                                                .width = width[side],
                                                .bytes = sizeof *self + self->layer.bytes,
                                                .error_bound = designs[side].bound,
                                                .duration = duration_of(site, side)};
    return WABC_OK;
}

static void report(const void *state, int side, wabc_report *report) {
    *report = ((const matched *)state)->reports[side];
}

const wabc_boundary_type wabc_matched = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "matched",
    .help = "an absorbing layer that is matched to the scheme and sized from a tolerance",
    .check = check,
    .setup = setup,
    .report = report,
    WABC_LAYER_METHODS,
};
