#include "migration/prints.h"

#include "core/attach/fingerprint.h"
#include <math.h>

/* Each option that has its usual value may have been given or not. */
static bool has_print(wabc_options options, int format, uint64_t print) {
    wabc_option_value *optional[WABC_MAX_OPTIONS];
    int count = 0;
    for (int n = 0; options.type && n < options.type->option_count; n++) {
        wabc_option_value *value = &options.values[n];
        const double usual = wabc_usual_value(options.type, n, format);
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

bool wabc_side_had_options(wabc_options options, int side, wabc_heading *then) {
    const uint64_t print = then->prints[WABC_SIDE_PRINTS + side];
    const int index = wabc_find_free_duration(options.type);
    if (has_print(options, then->restart.format, print))
        return true;
    if (index < 0 || then->course.dt == 0)
        return false;
    options.values[index] = (wabc_option_value){then->durations[side] > 0, {then->durations[side]}};
    return then->restart.has_new_duration = has_print(options, then->restart.format, print);
}
