#include "boundary/matched/design.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/matched/waves.h"
#include "numerics/lapack.h"

/* In a duct near cut-off, the echoes of two facing sides add in phase. */
static const double both_sides = 2;

double wabc_layer_floor(const wabc_layer_task *task) {
    return 20 * DBL_EPSILON * sqrt(task->duration / task->dt) + task->transition_error;
}

static double target_of(const wabc_layer_task *task, double tolerance) {
    const double least = wabc_layer_floor(task);
    return fmax(sqrt(fmax(0, pow(tolerance, 2) - pow(task->float_error, 2))) - least, least / 10);
}

/* The waves that were too faint to sample may come back whole. */
static void complete_bound(const wabc_layer_task *task, double target, wabc_layer_design *design) {
    design->bound = fmax(design->bound, both_sides * target / 10) + wabc_layer_floor(task);
    design->bound = hypot(design->bound, task->float_error);
}

wabc_status wabc_layer_design_for(const wabc_layer_task *task, double tolerance,
                                  wabc_designer designer, wabc_layer_design *design) {
    WABC_TRY(wabc_prepare_lapack());
    const double target = target_of(task, tolerance);
    WABC_TRY(designer(task, target / both_sides, target / 10, design));
    design->bound *= both_sides;
    complete_bound(task, target, design);
    return design->bound <= tolerance ? WABC_OK : WABC_UNREACHABLE;
}

wabc_status wabc_layer_judge(const wabc_layer_task *task, double tolerance,
                             wabc_layer_design *design) {
    wabc_cell all[WABC_MAX_CELLS + WABC_MAX_GUARDS];
    memcpy(all, design->cells, sizeof design->cells);
    memcpy(all + design->count, design->guards, sizeof design->guards);
    wabc_waves waves = {0};
    const wabc_status status = wabc_waves_trace(task, 2, target_of(task, tolerance) / 10, &waves);
    if (status == WABC_OK) {
        design->bound =
            both_sides * wabc_waves_reflect(&waves, design->count + design->guard_count, all);
        complete_bound(task, target_of(task, tolerance), design);
    }
    wabc_waves_release(&waves);
    return status;
}
