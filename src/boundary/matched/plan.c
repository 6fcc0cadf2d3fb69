#include "boundary/matched/plan.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/matched/guards.h"
#include "numerics/stencil.h"

const double wabc_decay_per_step = 1.2;

/* No run takes more steps, and rounding would outweigh a slower growth. */
static const double most_guarded_steps = 1e10;

double wabc_crossing_time(const wabc_site *site, int side) {
    double diagonal = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        diagonal = hypot(diagonal, (double)site->global_nodes[axis] * site->spacing[axis]);
    return diagonal / site->slowest[side];
}

/* The wavenumber that the stencil sees in a wave with this sin(k / 2). */
static double wavenumber_of(const wabc_site *site, double sine) {
    return sqrt(-creal(wabc_stencil_symbol(site->reach, site->polynomial, -4 * sine * sine)));
}

static void describe_task(const wabc_site *site, int side, const wabc_layer_request *request,
                          wabc_layer_task *task) {
    const double h = site->spacing[side / 2], crossing = h / site->fastest[side];
    memset(task, 0, sizeof *task); /* tasks are compared byte by byte */
    double finest = h;
    for (int axis = 0; axis < site->ndim; axis++) {
        finest = fmin(finest, site->spacing[axis]);
        if (axis != side / 2)
            task->top_tangential += pow(wavenumber_of(site, 1) * h / site->spacing[axis], 2);
    }
    task->reach = site->reach;
    memcpy(task->polynomial, site->polynomial, sizeof task->polynomial);
    task->dt = site->dt / crossing;
    task->lag = site->coupling == WABC_RATE_COUPLING ? task->dt / wabc_decay_per_step : 0;
    /* Designing for a longer run or a nearer source than was asked is always safe. */
    const double shortest = 20 * h / site->slowest[side];
    task->duration = fmax(request->duration, shortest) / crossing;
    task->distance = fmin(task->duration, request->distance / h + 2 * site->reach - 1);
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

bool wabc_request_is_doubtful(const wabc_site *site, int side, const wabc_layer_request *request) {
    wabc_layer_task task;
    describe_task(site, side, request, &task);
    return request->tolerance < 2 * wabc_layer_rounding(&task);
}

double wabc_round_tolerance_up(double value) {
    const double unit = pow(10, floor(log10(value)) - 1);
    return ceil(1.01 * value / unit) * unit;
}

static wabc_status design_side(int side, const wabc_layer_request *request,
                               const wabc_layer_task *task, wabc_layer_design *design) {
    const wabc_status status = wabc_layer_design_for(task, request->tolerance, design);
    if (status == WABC_UNREACHABLE)
        return WABC_FAIL(WABC_UNREACHABLE,
                         "tolerance = %g cannot be reached on side %s; the best reachable over "
                         "duration = %g is %.2g",
                         request->tolerance, wabc_side_name(side), request->duration,
                         wabc_round_tolerance_up(design->bound));
    return status == WABC_OK ? wabc_layer_guard(task, design) : status;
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

wabc_status wabc_plan_sides(const wabc_site *site, const wabc_layer_request requests[],
                            wabc_layer_design designs[]) {
    wabc_layer_task tasks[WABC_MAX_SIDES];
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        describe_task(site, side, &requests[side], &tasks[side]);
        int twin = 0;
        while (!site->options[twin] || requests[twin].tolerance != requests[side].tolerance ||
               memcmp(&tasks[twin], &tasks[side], sizeof *tasks) != 0)
            twin++;
        if (site->restart && site->restart->format > 1)
            WABC_TRY(recall_side(site->restart, side, &designs[side]));
        else if (twin < side)
            designs[side] = designs[twin];
        else
            WABC_TRY(design_side(side, &requests[side], &tasks[side], &designs[side]));
    }
    return WABC_OK;
}
