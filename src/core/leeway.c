/* A checkpoint holds only prints of its set-up. So each set-up that it may have had is tried. */
#include "core/leeway.h"

#include <math.h>
#include <string.h>

#include "base/error.h"

/* The index of an option `duration` that may change, or -1. */
static int find_duration(const wabc_boundary_type *type) {
    for (int n = 0; type && type->abilities & WABC_TAKES_NEW_DURATION && n < type->option_count;
         n++)
        if (strcmp(wabc_option_at(type, n).name, "duration") == 0)
            return n;
    return -1;
}

wabc_leeway wabc_leeway_of(const wabc_scheme *scheme) {
    wabc_leeway leeway = {.dt = scheme->site.dt};
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        const wabc_options *options = &scheme->arrangement.options[side];
        const int index = find_duration(options->type);
        if (index >= 0 && options->values[index].count)
            leeway.durations[side] = options->values[index].items[0];
    }
    return leeway;
}

static double usual_value(const wabc_boundary_type *type, int index, int format) {
    const wabc_option option = wabc_option_at(type, index);
    if (option.kind == WABC_LIST)
        return NAN;
    const double own = type->usual_value ? type->usual_value(option.name, format) : NAN;
    return isnan(own) ? option.fallback : own;
}

/* Each option that has its usual value may have been given or not. */
static bool has_print(wabc_options options, int format, uint64_t print) {
    wabc_option_value *optional[WABC_MAX_OPTIONS];
    int count = 0;
    for (int n = 0; options.type && n < options.type->option_count; n++) {
        wabc_option_value *value = &options.values[n];
        const double usual = usual_value(options.type, n, format);
        if (value->count ? value->items[0] == usual : !isnan(usual)) {
            value->items[0] = usual;
            optional[count++] = value;
        }
    }
    for (int given = 0; given < 1 << count; given++) {
        for (int n = 0; n < count; n++)
            optional[n]->count = given >> n & 1;
        if (wabc_print_side(&options) == print)
            return true;
    }
    return false;
}

static bool side_fits(const wabc_scheme *scheme, int side, wabc_heading *then) {
    wabc_options options = scheme->arrangement.options[side];
    const uint64_t print = then->prints[WABC_SIDE_PRINTS + side];
    const int index = find_duration(options.type);
    if (has_print(options, then->restart.format, print))
        return true;
    if (index < 0 || then->leeway.dt == 0)
        return false;
    options.values[index] =
        (wabc_option_value){then->leeway.durations[side] > 0, {then->leeway.durations[side]}};
    return then->restart.has_new_duration = has_print(options, then->restart.format, print);
}

/* Stages advance a state by its differential equations. Under whole steps it may hold levels of
 * time, unless every boundary takes steps that vary. */
static bool may_change_step(const wabc_scheme *scheme) {
    bool takes_any = scheme->site.flow;
    for (int i = 0; i < scheme->arrangement.instance_count; i++)
        takes_any &= (scheme->arrangement.instances[i].type->abilities & WABC_TAKES_ANY_FLOW) != 0;
    return takes_any || scheme->site.coupling == WABC_RATE_COUPLING || scheme->site.points;
}

static wabc_status fail_as_different(int print) {
    return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint is of another set-up: %s differs",
                     wabc_print_name(print));
}

wabc_status wabc_compare_set_ups(const wabc_scheme *scheme, const wabc_heading *now,
                                 wabc_heading *then) {
    const wabc_site *site = &scheme->site;
    if (then->prints[WABC_GRID_PRINT] != now->prints[WABC_GRID_PRINT])
        return fail_as_different(WABC_GRID_PRINT);
    then->restart.has_new_step = then->prints[WABC_SCHEME_PRINT] != now->prints[WABC_SCHEME_PRINT];
    if (then->restart.has_new_step &&
        !(may_change_step(scheme) &&
          then->prints[WABC_SCHEME_PRINT] == wabc_print_scheme(site, then->leeway.dt)))
        return fail_as_different(WABC_SCHEME_PRINT);
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (!side_fits(scheme, side, then))
            return fail_as_different(WABC_SIDE_PRINTS + side);
    return WABC_OK;
}
