/* The matched layer: a perfectly matched layer for the host's own discrete scheme. Its interface
 * reflects nothing, so each cell can damp as strongly as is optimal. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/matched/general.h"
#include "boundary/matched/layer.h"
#include "boundary/matched/options.h"

static const wabc_option options[] = WABC_MATCHED_OPTIONS(1e-6);

/* The default is the whole band, but for the library's own boxes and for checkpoints of
 * release 1.0. */
static void read_requests(const wabc_site *site, wabc_layer_request requests[WABC_MAX_SIDES]) {
    const bool is_narrow = site->whole->empty || (site->restart && site->restart->format == 1);
    for (int side = 0; side < 2 * site->ndim; side++) {
        const wabc_options *own = site->all_options[side];
        if (!own)
            continue;
        const double duration =
            wabc_options_get_or(own, "duration", 100 * wabc_crossing_time(site, side));
        requests[side] = (wabc_layer_request){
            .tolerance = wabc_options_get(own, "tolerance"),
            .duration = duration,
            .distance = wabc_options_get(own, "distance"),
            .resolution =
                wabc_options_get_or(own, "resolution", is_narrow ? WABC_NARROW_RESOLUTION : 2),
            .guarded_time = duration,
            .may_narrow = !is_narrow && isnan(wabc_options_get(own, "resolution"))};
    }
}

/* Designing takes a while, so it waits for set-up unless the tolerance looks hopeless. */
static wabc_status check(const wabc_site *site) {
    WABC_TRY(wabc_layer_check(site));
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side])
            WABC_TRY(wabc_check_host_on(site, side));
    wabc_layer_request requests[WABC_MAX_SIDES] = {0};
    wabc_layer_design designs[WABC_MAX_SIDES];
    read_requests(site, requests);
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side] && wabc_request_is_doubtful(site, side, &requests[side]))
            return wabc_plan_sides(site, requests, designs);
    return WABC_OK;
}

static wabc_status setup(const wabc_site *site, void **state) {
    wabc_layer_request requests[WABC_MAX_SIDES] = {0};
    read_requests(site, requests);
    return wabc_matched_create(site, requests, state);
}

static double usual_value(const char *option, int format) {
    return strcmp(option, "resolution") != 0 ? NAN : format == 1 ? WABC_NARROW_RESOLUTION : 2;
}

const wabc_boundary_type wabc_matched = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "matched",
    .help = "an absorbing layer that is matched to the scheme and sized from a tolerance",
    .abilities = WABC_TAKES_FLOAT | WABC_SPLITS | WABC_TAKES_ANY_WAVE | WABC_TAKES_NEW_DURATION |
                 WABC_SETS_UP_LATE,
    .usual_value = usual_value,
    .variant = &wabc_flow_matched,
    .check = check,
    .setup = setup,
    .report = wabc_matched_report,
    .destroy = wabc_matched_destroy,
    .visit_state = wabc_matched_visit_state,
    .fill_ghosts = wabc_matched_fill_ghosts,
    .begin_stage = wabc_matched_begin_stage,
    .state_size = wabc_layer_state_size,
    .get_choices = wabc_matched_get_choices,
    .migrate = wabc_matched_migrate,
    .check_assumptions = wabc_matched_check_assumptions,
    .transpose_ghosts = wabc_general_transpose_ghosts,
    .tape_size = wabc_general_tape_size,
    .hand_over_gradient = wabc_general_hand_over_gradient,
};
