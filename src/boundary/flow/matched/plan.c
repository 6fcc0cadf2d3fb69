#include "boundary/flow/matched/plan.h"

#include <string.h>

#include "base/error.h"
#include "boundary/flow/drift.h"
#include "boundary/flow/matched/design.h"
#include "boundary/matched/plan.h"
#include "numerics/runge_kutta.h"

/* The decay that all layers in a corner may add up to in a step, by absorption and by damping. */
static const double most_decay_per_step = 2.2, most_damping_per_step = 0.6;

/* However short the step: more is not resolved. */
static const double most_decay_per_cell = 4;

/* In crossings of a cell: the step to design for, where the library takes its own. */
static const double own_step = 0.7;

/* In crossings of a cell. A shorter run needs no thinner layer, and over a longer one the stencil's
 * modes lie too near each other. */
static const double shortest_duration = 50, longest_duration = 1e8;

static const double hopeless_tolerance = 0.3;

double wabc_flow_duration(const wabc_site *site, int side) {
    return wabc_options_get_or(site->all_options[side], "duration",
                               100 * wabc_crossing_time(site, side));
}

/* Of the host's own waves, along the diagonal of wavenumbers that runs with the flow. */
static bool is_stable(const wabc_site *site, wabc_integrator integrator, double dt) {
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    for (int n = 1; n <= 100; n++) {
        double convection = 0, wavenumber = 0, damping = 0;
        for (int axis = 0; axis < site->ndim; axis++) {
            const wabc_line_stencil stencil = wabc_line_stencil_along(site, axis, 1);
            const wabc_line_symbol symbol = wabc_line_symbol_at(&stencil, n * M_PI / 100);
            convection += fabs(gas.velocity[axis]) * symbol.wavenumber;
            wavenumber = hypot(wavenumber, symbol.wavenumber);
            damping += fmax(symbol.damping, 0);
        }
        const double frequency = convection + gas.speed * wavenumber;
        if (wabc_runge_kutta_excess(integrator, dt * (I * frequency - damping)) > 1 + 1e-12)
            return false;
    }
    return true;
}

/* WABC_RK4 also stands for methods with larger stable regions. */
static wabc_integrator integrator_of(const wabc_site *site) {
    if (site->coupling == WABC_GHOST_COUPLING)
        return WABC_WHOLE_STEPS;
    return site->integrator == WABC_RK4 && !is_stable(site, WABC_RK4, site->dt) ? WABC_LDDRK6
                                                                                : site->integrator;
}

wabc_status wabc_flow_check_step(const wabc_site *site) {
    const wabc_integrator integrator = integrator_of(site);
    if (integrator == WABC_WHOLE_STEPS || is_stable(site, integrator, site->dt))
        return WABC_OK;
    double limit = site->dt;
    while (!is_stable(site, site->integrator, limit))
        limit *= 0.98;
    return WABC_FAIL(WABC_UNSTABLE,
                     "at dt = %g the shortest waves of the declared stencil and integrator grow; "
                     "take dt = %.3g, or \"pml\", which leaves that to you",
                     site->dt, 0.99 * limit);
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
 * 1 / (1 - (1 - kappa) / (1 - M)), and may take half of what the step has to spare. */
static void describe_step(const wabc_site *site, double crossing, wabc_flow_task *task) {
    task->integrator = integrator_of(site);
    const bool is_own = task->integrator == WABC_WHOLE_STEPS;
    task->dt = is_own ? own_step : site->dt / crossing;
    const double ease = 1 - fabs(task->mach),
                 per_layer = 1 / (task->dt * (1 + task->is_open[0] + task->is_open[1]));
    const double used = is_own
                            ? 1
                            : fmin(1, site->dt * wabc_site_highest_rates(site).frequency /
                                          wabc_runge_kutta_of(task->integrator)->imaginary_limit);
    task->least_kappa = 1 - ease * (1 - used) / 2;
    task->most_sigma = ease * fmin(most_decay_per_cell, most_decay_per_step * per_layer);
    task->most_gamma = task->damping + fmin(1, most_damping_per_step * per_layer);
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
    task->tolerance = wabc_options_get(options, "tolerance");
    task->duration = fmax(shortest_duration, wabc_flow_duration(site, side) / crossing);
    task->distance = 1 + fmin(wabc_options_get(options, "distance") / h, task->duration / 4);
    task->top_wavenumber = 2 * M_PI / wabc_options_get(options, "resolution");
    task->ndim = site->ndim;
    describe_side(site, axis, task);
    describe_step(site, crossing, task);
    return WABC_OK;
}

/* The choices are the bound, and then the numbers of each node. */
int wabc_flow_design_to_choices(const wabc_flow_design *design, double choices[WABC_MAX_CHOICES]) {
    _Static_assert(1 + WABC_NUMBERS_PER_NODE * WABC_MAX_FLOW_NODES <= WABC_MAX_CHOICES, "they fit");
    choices[0] = design->bound;
    memcpy(choices + 1, design->nodes, (size_t)design->count * sizeof *design->nodes);
    return 1 + WABC_NUMBERS_PER_NODE * design->count;
}

static wabc_status recall_side(const wabc_site *site, int side, wabc_flow_design *design) {
    const double *choices = site->restart->choices[side];
    const int count = site->restart->count[side];
    *design = (wabc_flow_design){count / WABC_NUMBERS_PER_NODE, .bound = choices[0]};
    bool valid = count % WABC_NUMBERS_PER_NODE == 1 && design->count >= site->reach &&
                 design->count <= WABC_MAX_FLOW_NODES;
    for (int n = 0; n < count && valid; n++)
        valid = choices[n] > (n % WABC_NUMBERS_PER_NODE == 1 + WABC_KAPPA ? 0.4 : 0) &&
                choices[n] < 1e100;
    if (!valid)
        return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint has no valid layer for side %s",
                         wabc_side_name(side));
    memcpy(design->nodes, choices + 1, (size_t)design->count * sizeof *design->nodes);
    return WABC_OK;
}

/* A tolerance of at least `loosest` for every side. On failure *failed is the side. */
static wabc_status design_sides(const wabc_site *site, double loosest, wabc_flow_task tasks[],
                                wabc_flow_design designs[], int *failed) {
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        *failed = side;
        tasks[side].tolerance = fmax(tasks[side].tolerance, loosest);
        int twin = 0;
        while (!site->options[twin] || memcmp(&tasks[twin], &tasks[side], sizeof *tasks) != 0)
            twin++;
        if (twin < side)
            designs[side] = designs[twin];
        else
            WABC_TRY(wabc_flow_design_for(&tasks[side], &designs[side]));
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
        status = design_sides(site, loosest, tasks, designs, &failed);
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

wabc_status wabc_flow_plan_sides(const wabc_site *site, wabc_flow_task tasks[],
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
        if (site->restart->has_new_duration || site->restart->has_new_step)
            WABC_TRY(wabc_flow_design_judge(&tasks[side], &designs[side]));
    }
    int failed = 0;
    const wabc_status status =
        site->restart ? WABC_OK : design_sides(site, 0, tasks, designs, &failed);
    return status == WABC_UNREACHABLE ? refuse(site, failed, tasks, designs) : status;
}
