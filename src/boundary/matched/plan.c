#include "boundary/matched/plan.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/matched/guards.h"
#include "numerics/stencil.h"

const double wabc_decay_per_step = 1.2;

/* No run takes more steps, and rounding would outweigh a slower growth. */
static const double most_guarded_steps = 1e10;

/* A design for a scheme with an adjoint is this much better than it need be, so that it still fits
 * after a small change of the medium. */
static const double headroom_for_inversion = 1.25;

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

static void describe_task(const wabc_site *site, int side, const wabc_layer_request *request,
                          wabc_layer_task *task) {
    const double h = wabc_gap_beyond(site, side), crossing = h / site->fastest[side],
                 finest = describe_host(site, side, task);
    task->is_classic = request->resolution > 2 && site->reach <= WABC_MAX_REACH &&
                       !task->stencil.has_own_weights &&
                       !wabc_stencil_diagonal_reach(&task->stencil) &&
                       !wabc_has_loss(site->wave_host);
    task->lag = site->coupling == WABC_RATE_COUPLING ? task->dt / wabc_decay_per_step : 0;
    /* Designing for a longer run or a nearer source than was asked is always safe. */
    const double shortest = 20 * h / site->slowest[side];
    task->duration = fmax(request->duration, shortest) / crossing;
    task->distance = fmin(task->duration, request->distance / h + 2 * task->stencil.line.reach - 1);
    task->slowest = site->slowest[side] / site->fastest[side];
    task->top_sine = sin(M_PI / request->resolution);
    task->top_wavenumber = wavenumber_of(site, task->top_sine);
    task->top_frequency = task->top_wavenumber * h / finest;
    /* A change of speed is a scatterer too, whatever the distance says. */
    task->clearance =
        fmin(request->distance / h, (double)site->whole->uniform_depth[side] - 1) + site->reach - 1;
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

bool wabc_request_is_doubtful(const wabc_site *site, int side, const wabc_layer_request *request) {
    wabc_layer_task task;
    describe_task(site, side, request, &task);
    return request->tolerance < 2 * wabc_layer_rounding(&task);
}

double wabc_round_tolerance_up(double value) {
    const double unit = pow(10, floor(log10(value)) - 1);
    return ceil(1.01 * value / unit) * unit;
}

static wabc_status design_for(const wabc_site *site, int side, const wabc_layer_request *request,
                              wabc_layer_design *design) {
    wabc_layer_task task;
    describe_task(site, side, request, &task);
    WABC_TRY(wabc_layer_design_for(&task, request->tolerance, design));
    return wabc_layer_guard(&task, design);
}

/* A Runge-Kutta host makes its state before it loads a checkpoint. So the default layer must have
 * room for that of release 1.0, though in 1D it may need less. Further cells and guards only
 * reflect less. */
static wabc_status make_room_for_format_1(const wabc_site *site, int side,
                                          wabc_layer_request request, wabc_layer_design *design) {
    wabc_layer_task task;
    wabc_layer_design old;
    describe_task(site, side, &request, &task);
    request.resolution = WABC_NARROW_RESOLUTION;
    const wabc_status status = design_for(site, side, &request, &old);
    if (status != WABC_OK)
        return status == WABC_NO_MEMORY ? status : WABC_OK;
    if (design->count < old.count) {
        for (; design->count < old.count; design->count++)
            design->cells[design->count] = old.cells[design->count];
        WABC_TRY(wabc_layer_guard(&task, design));
    }
    for (int j = 0; design->count + design->guard_count < old.count + old.guard_count; j++)
        design->guards[design->guard_count++] = old.guards[j];
    return WABC_OK;
}

/* A band that had to be narrowed has no bound. */
static wabc_status design_side(const wabc_site *site, int side, const wabc_layer_request *asked,
                               wabc_layer_design *design) {
    const double headroom = site->wave_host->has_adjoint ? headroom_for_inversion : 1;
    wabc_layer_request request = *asked;
    request.tolerance /= headroom;
    request.guarded_time *= headroom;
    wabc_status status = design_for(site, side, &request, design);
    if (status == WABC_OK && request.may_narrow && site->coupling == WABC_RATE_COUPLING &&
        !wabc_wave_novelty(site->wave_host))
        status = make_room_for_format_1(site, side, request, design);
    if ((status == WABC_UNREACHABLE || status == WABC_UNSTABLE) && request.may_narrow) {
        request.resolution = WABC_NARROW_RESOLUTION;
        status = design_for(site, side, &request, design);
        design->bound = status == WABC_OK ? INFINITY : design->bound;
    }
    if (status == WABC_UNREACHABLE)
        return WABC_FAIL(WABC_UNREACHABLE,
                         "tolerance = %g cannot be reached on side %s; the best reachable over "
                         "duration = %g is %.2g",
                         asked->tolerance, wabc_side_name(side), asked->duration,
                         wabc_round_tolerance_up(headroom * design->bound));
    return status;
}

/* The choices are the bound, and then the slope and offset of each cell and guard. */
int wabc_design_to_choices(const wabc_layer_design *design, double choices[WABC_MAX_CHOICES]) {
    _Static_assert(1 + 2 * (WABC_MAX_CELLS + WABC_MAX_GUARDS) <= WABC_MAX_CHOICES, "they fit");
    int count = 0;
    choices[count++] = design->bound;
    for (int j = 0; j < design->count + design->guard_count; j++) {
        const wabc_cell cell =
            j < design->count ? design->cells[j] : design->guards[j - design->count];
        choices[count++] = cell.slope;
        choices[count++] = cell.offset;
    }
    return count;
}

static wabc_status recall_side(const wabc_restart *restart, int side, wabc_layer_design *design) {
    const double *choices = restart->choices[side];
    const int count = restart->count[side];
    *design = (wabc_layer_design){.bound = choices[0]};
    bool valid = count > 1 && count % 2 && design->bound > 0;
    for (int n = 1; n < count && valid; n += 2) {
        const wabc_cell cell = {choices[n], choices[n + 1]};
        valid = cell.slope >= 0 && cell.offset > 0 && cell.slope + cell.offset < 1e100 &&
                (cell.slope > 0 ? design->count < WABC_MAX_CELLS && design->guard_count == 0
                                : design->guard_count < WABC_MAX_GUARDS);
        if (valid)
            *(cell.slope > 0 ? &design->cells[design->count++]
                             : &design->guards[design->guard_count++]) = cell;
    }
    return valid ? WABC_OK
                 : WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint has no valid layer for side %s",
                             wabc_side_name(side));
}

/* The cells keep their slopes in the host's own units, and so the very same filters. */
static wabc_status try_earlier(const wabc_site *site, int side, const wabc_layer_task *task,
                               double tolerance, wabc_layer_design *design, bool *fits) {
    const wabc_earlier_design *earlier = site->wave_host->earlier;
    if (!earlier || recall_side(&earlier->design, side, design) != WABC_OK)
        return WABC_OK;
    for (int j = 0; j < design->count; j++)
        design->cells[j].slope *= site->fastest[side] / earlier->fastest[side];
    WABC_TRY(wabc_layer_judge(task, tolerance, design));
    const int guard_count = design->guard_count;
    *fits = design->bound <= tolerance && wabc_layer_guard(task, design) == WABC_OK &&
            design->guard_count == guard_count;
    return WABC_OK;
}

wabc_status wabc_plan_sides(const wabc_site *site, const wabc_layer_request requests[],
                            wabc_layer_design designs[]) {
    wabc_layer_task tasks[WABC_MAX_SIDES];
    bool is_new[WABC_MAX_SIDES] = {0};
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        describe_task(site, side, &requests[side], &tasks[side]);
        int twin = 0;
        while (!site->options[twin] || requests[twin].tolerance != requests[side].tolerance ||
               memcmp(&tasks[twin], &tasks[side], sizeof *tasks) != 0)
            twin++;
        bool is_kept = false;
        WABC_TRY(try_earlier(site, side, &tasks[side], requests[side].tolerance, &designs[side],
                             &is_kept));
        is_new[side] = !is_kept;
        if (site->restart && site->restart->format > 1)
            WABC_TRY(recall_side(site->restart, side, &designs[side]));
        else if (!is_kept && twin < side && is_new[twin])
            designs[side] = designs[twin];
        else if (!is_kept)
            WABC_TRY(design_side(site, side, &requests[side], &designs[side]));
    }
    return WABC_OK;
}
