#include "core/checkpoint/leeway.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "core/attach/fingerprint.h"
#include "core/checkpoint/signature.h"
#include "core/spec/spec.h"
#include "migration/prints.h"

static wabc_option_value in_effect(const wabc_boundary_type *type, const wabc_option_value values[],
                                   int index, int format) {
    const double usual = wabc_usual_value(type, index, format);
    return values[index].count || isnan(usual) ? values[index] : (wabc_option_value){1, {usual}};
}

/* Another compiler may round the host's own arithmetic differently. */
static bool are_alike(wabc_option_value a, wabc_option_value b) {
    for (int n = 0; n < a.count; n++)
        if (a.items[n] != b.items[n] && !(fabs(a.items[n] / b.items[n] - 1) < 1e-9))
            return false;
    return a.count == b.count;
}

static bool fits_spec(const wabc_boundary_type *type, const wabc_option_value values[],
                      const char *spec, wabc_restart *restart) {
    wabc_options then;
    if (!type || !*spec)
        return !type && !*spec;
    if (wabc_spec_parse(spec, &then) != WABC_OK || strcmp(then.type->name, type->name) != 0)
        return false;
    for (int n = 0; n < type->option_count; n++) {
        if (are_alike(in_effect(type, values, n, restart->format),
                      in_effect(type, then.values, n, restart->format)))
            continue;
        if (n != wabc_find_free_duration(type))
            return false;
        restart->has_new_duration = true;
    }
    return true;
}

static wabc_status fail_as_different(const char *what) {
    return WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint is of another set-up: %s differs", what);
}

static wabc_status compare_side(const wabc_options *now, int side, wabc_stored *stored) {
    wabc_restart *restart = &stored->heading.restart;
    const char *const *specs = stored->specs[side],
                      *name = wabc_print_name(WABC_SIDE_PRINTS + side);
    if (restart->format < 3)
        return wabc_side_had_options(*now, side, &stored->heading) ? WABC_OK
                                                                   : fail_as_different(name);
    if (fits_spec(now->type, now->values, specs[0], restart) &&
        fits_spec(now->lining_type, now->lining_values, specs[1], restart))
        return WABC_OK;
    fail_as_different(name);
    return WABC_FAIL(WABC_BAD_CHECKPOINT, "%s; it was \"%.200s\"%s%.100s", wabc_last_error(),
                     specs[0], *specs[1] ? ", with the closure " : "", specs[1]);
}

/* Stages advance a state by its differential equations. Under whole steps it may hold levels of
 * time, unless every boundary takes steps that vary. */
static bool may_change_step(const wabc_scheme *scheme) {
    bool takes_any = scheme->site.flow;
    for (int i = 0; i < scheme->arrangement.instance_count; i++)
        takes_any &= (scheme->arrangement.instances[i].type->abilities & WABC_TAKES_ANY_FLOW) != 0;
    return takes_any || scheme->site.coupling == WABC_RATE_COUPLING || scheme->site.points;
}

/* Up to format 2, WABC_RK4 also stood for methods of more stages. */
static bool had_step(const wabc_site *site, const wabc_heading *then, double dt) {
    const uint64_t print = then->prints[WABC_SCHEME_PRINT];
    return print == wabc_print_scheme(site, dt, site->integrator) ||
           (then->restart.format < 3 && site->integrator == WABC_LDDRK6 &&
            print == wabc_print_scheme(site, dt, WABC_RK4));
}

wabc_status wabc_compare_set_ups(const wabc_scheme *scheme, const wabc_heading *now,
                                 wabc_stored *stored) {
    const wabc_site *site = &scheme->site;
    wabc_heading *then = &stored->heading;
    if (then->prints[WABC_GRID_PRINT] != now->prints[WABC_GRID_PRINT])
        return fail_as_different(wabc_print_name(WABC_GRID_PRINT));
    const char *topic = then->restart.format < 3
                            ? NULL
                            : wabc_signatures_compare(then->signatures, now->signatures);
    then->restart.has_new_step = !had_step(site, then, site->dt);
    if (then->restart.has_new_step &&
        !(may_change_step(scheme) && had_step(site, then, then->course.dt)))
        return fail_as_different(topic ? topic : wabc_print_name(WABC_SCHEME_PRINT));
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        WABC_TRY(compare_side(&scheme->arrangement.options[side], side, stored));
    return topic ? fail_as_different(topic) : WABC_OK;
}
