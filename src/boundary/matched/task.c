#include "boundary/matched/task.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/error.h"

/* No run takes more steps, and rounding would outweigh a slower growth. */
static const double most_guarded_steps = 1e10;

static double length_of(const wabc_site *site, int axis) {
    const double *gaps = site->wave_host->gaps[axis];
    double length = gaps ? 0 : (double)site->global_nodes[axis] * site->spacing[axis];
    for (int64_t n = 0; gaps && n < site->global_nodes[axis]; n++)
        length += gaps[n];
    return length;
}

double wabc_crossing_time(const wabc_site *site, int side) {
    double diagonal = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        diagonal = hypot(diagonal, length_of(site, axis));
    return diagonal / site->slowest[side];
}

/* The wavenumber that the stencil sees in a wave with this sin(k / 2). */
static double wavenumber_of(const wabc_site *site, double sine) {
    return sqrt(-wabc_difference_symbol(&site->wave_host->stencil.line, -4 * sine * sine));
}

/* A larger buoyancy along the side than across it acts as a finer spacing. Returns the finest. */
static double describe_host(const wabc_site *site, int side, wabc_layer_task *task) {
    const wabc_wave_host *host = site->wave_host;
    const double h = wabc_gap_beyond(site, side), crossing = h / site->fastest[side];
    memset(task, 0, sizeof *task); /* tasks are compared byte by byte */
    memcpy(&task->stencil, &host->stencil, sizeof task->stencil);
    task->dt = site->dt / crossing;
    task->scales[0] = 1;
    double finest = h;
    for (int axis = 0, n = 1; axis < site->ndim; axis++) {
        if (axis == side / 2)
            continue;
        const double spacing = wabc_finest_spacing(site, axis) / sqrt(host->contrast[side]);
        finest = fmin(finest, spacing);
        task->scales[n++] = pow(h / spacing, 2);
        task->top_tangential += pow(wavenumber_of(site, 1) * h / spacing, 2);
    }
    task->mechanism_count = host->mechanism_count;
    for (int l = 0; l < host->mechanism_count; l++)
        task->times[l] = host->times[l] / crossing;
    for (int loss = 0; loss < WABC_LOSSES; loss++) {
        const double unit = loss == WABC_FRICTION ? crossing : 1;
        task->least_loss[loss] = unit * host->least_loss[side][loss];
        task->most_loss[loss] = unit * host->most_loss[side][loss];
    }
    return finest;
}

/* In floats, a change below a field's last digit is lost. That acts as a small steady force on the
 * longest waves, whose effect grows as the square of the steps. It is the less, the more axes the
 * waves can spread along. The factors are measured, with steady sources, which are the worst. */
double wabc_float_error(const wabc_site *site, const wabc_layer_request *request) {
    static const double drift[] = {2.5e-3, 6e-4, 7e-5};
    const double steps = fmax(request->duration, request->guarded_time) / site->dt;
    int axes = 0;
    for (int side = 0; side < 2 * site->ndim; side += 2)
        axes += site->all_options[side] || site->all_options[side + 1];
    return FLT_EPSILON * (2 * sqrt(steps) + drift[axes > 1 ? axes - 1 : 0] * steps * steps);
}

/* The cells of a chain see each wave of the host's, at another wavenumber. */
static void see_through_transition(const wabc_site *site, const wabc_transition *transition,
                                   wabc_layer_task *task) {
    task->stencil.line = (wabc_difference){1, {transition->stiffness}};
    task->transition_error = wabc_transition_echoes(site) * transition->error;
    if (task->top_sine < 1)
        task->top_sine = task->top_wavenumber / (2 * sqrt(transition->stiffness));
}

void wabc_describe_task(const wabc_site *site, int side, const wabc_layer_request *request,
                        wabc_layer_task *task) {
    const wabc_transition *transition = &request->transition;
    const double pace = transition->nodes ? transition->pace : 1,
                 plain = pace * (site->reach - 1) + fmax(0, transition->nodes - 1);
    const double h = wabc_gap_beyond(site, side), crossing = h / site->fastest[side],
                 finest = describe_host(site, side, task);
    task->lag = site->coupling == WABC_RATE_COUPLING ? wabc_filter_lag(task->dt) : 0;
    /* Designing for a longer run or a nearer source than was asked is always safe. */
    const double shortest = 20 * h / site->slowest[side];
    task->duration = fmax(request->duration, shortest) / crossing;
    task->distance = fmin(task->duration, pace * request->distance / h + 2 * plain + 1);
    task->slowest = site->slowest[side] / site->fastest[side];
    task->top_sine = sin(M_PI / request->resolution);
    task->top_wavenumber = wavenumber_of(site, task->top_sine);
    task->top_frequency = task->top_wavenumber * h / finest;
    /* A change of speed is a scatterer too, whatever the distance says. */
    task->clearance =
        pace * fmin(request->distance / h, (double)site->whole->uniform_depth[side] - 1) + plain;
    task->float_error = request->single ? wabc_float_error(site, request) : 0;
    if (transition->nodes)
        see_through_transition(site, transition, task);
    if (!site->whole->empty)
        task->guarded_time =
            fmin(fmax(request->guarded_time, shortest), most_guarded_steps * site->dt) / crossing;
}

wabc_status wabc_check_host_on(const wabc_site *site, int side) {
    if (site->slowest[side] == 0)
        return WABC_FAIL(
            WABC_UNSUPPORTED,
            "waves run along side %s where none can cross it, or it has no medium at all",
            wabc_side_name(side));
    wabc_layer_task task;
    describe_host(site, side, &task);
    double share = 1;
    while (share > 0.1 &&
           !wabc_stencil_runs_forwards(&task.stencil, task.scales, pow(share * task.dt, 2) / 12))
        share *= 0.99;
    if (share == 1)
        return WABC_OK;
    if (share > 0.1)
        return WABC_FAIL(WABC_UNSTABLE,
                         "at dt = %g the shortest waves of the modified equation carry their "
                         "energy against their crests, and would grow in a layer; take dt = %.3g",
                         site->dt, 0.99 * share * site->dt);
    return WABC_FAIL(
        WABC_UNSTABLE,
        "the shortest waves of this stencil carry their energy against their crests, and would "
        "grow in a layer; its symbol must rise all the way to the sawtooth%s",
        task.stencil.pairs != 0 ? ", which takes pairs <= 1/4, and in 3D triple >= pairs / 2 - 1/16"
                                : "");
}
