#include "boundary/flow/matched/plan.h"

#include <string.h>

#include "base/error.h"
#include "boundary/flow/drift.h"
#include "boundary/flow/matched/design.h"
#include "boundary/matched/plan.h"
#include "numerics/runge_kutta.h"

/* However short the step: more is not resolved. */
static const double most_decay_per_cell = 4;

/* In crossings of a cell: the step to design for, where the library takes its own. */
static const double own_step = 0.7;

/* In crossings of a cell. A shorter run needs no thinner layer, and over a longer one the stencil's
 * modes lie too near each other. */
static const double shortest_duration = 50, longest_duration = 1e8;

static const double hopeless_tolerance = 0.3;

/* A stencil carries a wave as long as it has its group velocity within this share. The default band
 * ends there, but not below so many nodes to a wavelength, from which layers thicken quickly. */
static const double carried_error = 0.025, finest_resolution = 6;

static double usual_resolution(const wabc_line_stencil *stencil) {
    for (int nodes = WABC_PLAIN_RESOLUTION; nodes > finest_resolution; nodes--) {
        double speed = 0;
        for (int k = 1; k <= stencil->reach; k++)
            speed += 2 * k * stencil->slope[k] * cos(2 * M_PI * k / (nodes - 1));
        if (fabs(speed - 1) > carried_error)
            return nodes;
    }
    return finest_resolution;
}

double wabc_flow_duration(const wabc_site *site, int side) {
    return wabc_options_get_or(site->all_options[side], "duration",
                               100 * wabc_crossing_time(site, side));
}

/* A wall at one end doubles the way along an axis. With no open end, sound grazes for good. */
static void describe_side(const wabc_site *site, int normal, wabc_flow_task *task) {
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    double way = 0;
    for (int axis = 0, n = 0; axis < site->ndim; axis++) {
        if (axis == normal)
            continue;
        const int low = 2 * axis,
                  open_ends = !!site->all_options[low] + !!site->all_options[low + 1];
        task->fineness[n] = site->spacing[normal] / site->spacing[axis];
        if (wabc_set_has(wabc_flowing_axes(&gas), axis))
            task->along[n] = fabs(gas.velocity[axis]) / gas.speed;
        task->is_open[n] = open_ends > 0;
        const double length = (double)site->global_nodes[axis] / task->fineness[n++];
        way = hypot(way, open_ends ? 2 * length / open_ends : INFINITY);
    }
    task->grazing_time =
        site->ndim > 1 ? way / (1 - hypot(task->along[0], task->along[1])) : INFINITY;
}

/* The fastest mode decays at sigma / (1 - M). A kappa below 1 speeds the waves up by
 * 1 / (1 - (1 - kappa) / (1 - M)), and may take half of what the step has to spare.
 *
 * The search starts from RK4's limits whatever the method, and lowers them if that cannot follow.
 * The selective damping of a corner gets what is safe with any method, halved. */
static void describe_step(const wabc_site *site, double crossing, wabc_flow_task *task) {
    task->integrator = site->coupling == WABC_RATE_COUPLING ? site->integrator : WABC_WHOLE_STEPS;
    const bool is_own = task->integrator == WABC_WHOLE_STEPS;
    task->dt = is_own ? own_step : site->dt / crossing;
    const double ease = 1 - fabs(task->mach),
                 per_layer = 1 / (task->dt * (1 + task->is_open[0] + task->is_open[1]));
    const double used = is_own
                            ? 1
                            : fmin(1, site->dt * wabc_site_highest_rates(site).frequency /
                                          wabc_runge_kutta_of(task->integrator)->imaginary_limit);
    task->least_kappa = 1 - ease * (1 - used) / 2;
    task->most_sigma = ease * fmin(most_decay_per_cell, wabc_decay_per_step(WABC_RK4) * per_layer);
    task->most_gamma =
        task->damping + fmin(1, wabc_decay_per_step(WABC_WHOLE_STEPS) / 2 * per_layer);
}

wabc_status wabc_flow_describe_task(const wabc_site *site, int side, wabc_flow_task *task) {
    const wabc_options *options = site->all_options[side];
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    const int axis = side / 2;
    const double h = site->spacing[axis], crossing = h / gas.speed;
    const wabc_line_stencil stencil = wabc_line_stencil_along(site, axis, 1),
                            filter = wabc_site_filter(site, axis);
    memset(task, 0, sizeof *task); /* tasks are compared byte by byte */
    task->stencil.reach = stencil.reach;
    for (int k = 0; k <= stencil.reach; k++) {
        task->stencil.slope[k] = stencil.slope[k] * h;
        task->stencil.damping[k] = stencil.damping[k] * crossing;
        task->filter[k] = filter.damping[k] * site->dt;
    }
    WABC_TRY(wabc_flow_task_factor_damping(task));
    if (wabc_set_has(wabc_flowing_axes(&gas), axis))
        task->mach = (side % 2 ? 1 : -1) * gas.velocity[axis] / gas.speed;
    task->tolerance = wabc_options_get_or(options, "tolerance", WABC_FLOW_TOLERANCE);
    task->duration = fmax(shortest_duration, wabc_flow_duration(site, side) / crossing);
    task->distance = 1 + fmin(wabc_options_get_or(options, "distance", 0) / h, task->duration / 4);
    task->top_wavenumber =
        2 * M_PI / wabc_options_get_or(options, "resolution", usual_resolution(&task->stencil));
    task->ndim = site->ndim;
    describe_side(site, axis, task);
    describe_step(site, crossing, task);
    return WABC_OK;
}

/* The choices are the bound, the numbers of each node, and the resolution. Format 2 lacks the last.
 */
int wabc_flow_design_to_choices(const wabc_flow_design *design, double choices[WABC_MAX_CHOICES]) {
    _Static_assert(2 + WABC_NUMBERS_PER_NODE * WABC_MAX_FLOW_NODES <= WABC_MAX_CHOICES, "they fit");
    const int last = 1 + WABC_NUMBERS_PER_NODE * design->count;
    choices[0] = design->bound;
    memcpy(choices + 1, design->nodes, (size_t)design->count * sizeof *design->nodes);
    choices[last] = design->resolution;
    return last + 1;
}

static wabc_status recall_side(const wabc_site *site, int side, wabc_flow_design *design) {
    const double *choices = site->restart->choices[side];
    const bool has_resolution = site->restart->format >= 3;
    const int count = site->restart->count[side] - has_resolution;
    *design = (wabc_flow_design){count / WABC_NUMBERS_PER_NODE, .bound = choices[0]};
    design->resolution =
        has_resolution && count > 0
            ? choices[count]
            : wabc_options_get_or(site->all_options[side], "resolution", WABC_PLAIN_RESOLUTION);
    bool valid = count % WABC_NUMBERS_PER_NODE == 1 && design->count >= site->reach &&
                 design->count <= WABC_MAX_FLOW_NODES && design->resolution >= 2 &&
                 design->resolution < 1e4;
    for (int n = 0; n < count && valid; n++)
        valid = choices[n] > (n % WABC_NUMBERS_PER_NODE == 1 + WABC_KAPPA ? 0.4 : 0) &&
                choices[n] < 1e100;
    if (!valid)
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint has no valid layer for side %s",
                         wabc_side_name(side));
    memcpy(design->nodes, choices + 1, (size_t)design->count * sizeof *design->nodes);
    return WABC_OK;
}

/* A default band that is out of reach gives way to the plain one. The watch then tells of shorter
 * waves. */
static wabc_status design_side(const wabc_options *options, wabc_flow_task task,
                               wabc_flow_design *design) {
    const double plain = 2 * M_PI / WABC_PLAIN_RESOLUTION;
    wabc_status status = wabc_flow_design_for(&task, design);
    if (status == WABC_UNREACHABLE && task.top_wavenumber > plain &&
        isnan(wabc_options_get(options, "resolution"))) {
        task.top_wavenumber = plain;
        status = wabc_flow_design_for(&task, design);
    }
    design->resolution = 2 * M_PI / task.top_wavenumber;
    return status;
}

/* A tolerance of at least `loosest` for each of these sides. On failure *failed is the side. */
static wabc_status design_sides(const wabc_options *const options[], double loosest,
                                wabc_flow_task tasks[], wabc_flow_design designs[], int *failed) {
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        if (!options[side])
            continue;
        *failed = side;
        tasks[side].tolerance = fmax(tasks[side].tolerance, loosest);
        int twin = 0;
        while (!options[twin] || memcmp(&tasks[twin], &tasks[side], sizeof *tasks) != 0)
            twin++;
        if (twin < side)
            designs[side] = designs[twin];
        else
            WABC_TRY(design_side(options[side], tasks[side], &designs[side]));
    }
    return WABC_OK;
}

/* The tolerance that it names has been designed for. */
static wabc_status refuse(const wabc_site *site, int side, wabc_flow_task tasks[],
                          wabc_flow_design designs[]) {
    const double asked = tasks[side].tolerance;
    double loosest = asked;
    wabc_status status = WABC_UNREACHABLE;
    for (int failed = side; status == WABC_UNREACHABLE && loosest < hopeless_tolerance;) {
        loosest = wabc_round_tolerance_up(
            fmin(hopeless_tolerance, fmax(2 * loosest, 1.5 * designs[failed].bound)));
        status = design_sides(site->options, loosest, tasks, designs, &failed);
    }
    if (status == WABC_OK)
        return WABC_FAIL(WABC_UNREACHABLE,
                         "tolerance = %g cannot be reached on side %s over duration = %g; with "
                         "the same other options, \"matched tolerance=%.2g\" would be accepted",
                         asked, wabc_side_name(side), wabc_flow_duration(site, side), loosest);
    if (status == WABC_UNREACHABLE)
        return WABC_FAIL(WABC_UNREACHABLE,
                         "no stable layer was found for side %s; \"sponge\" would be accepted",
                         wabc_side_name(side));
    return status;
}

wabc_status wabc_flow_plan_sides(const wabc_site *site, bool is_attempt, wabc_flow_task tasks[],
                                 wabc_flow_design designs[]) {
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->all_options[side])
            continue;
        WABC_TRY(wabc_flow_describe_task(site, side, &tasks[side]));
        const double duration = wabc_flow_duration(site, side);
        if (tasks[side].duration > longest_duration)
            return WABC_FAIL(WABC_UNREACHABLE,
                             "duration = %g is too long for side %s; the most is %.2g", duration,
                             wabc_side_name(side),
                             0.9 * duration * longest_duration / tasks[side].duration);
        if (!site->restart || !site->options[side])
            continue;
        WABC_TRY(recall_side(site, side, &designs[side]));
        tasks[side].top_wavenumber = 2 * M_PI / designs[side].resolution;
        if (site->restart->has_new_duration || site->restart->has_new_step)
            WABC_TRY(wabc_flow_design_judge(&tasks[side], &designs[side]));
    }
    int failed = 0;
    const wabc_status status = site->restart
                                   ? WABC_OK
                                   : design_sides(is_attempt ? site->all_options : site->options, 0,
                                                  tasks, designs, &failed);
    return status == WABC_UNREACHABLE && !is_attempt ? refuse(site, failed, tasks, designs)
                                                     : status;
}
