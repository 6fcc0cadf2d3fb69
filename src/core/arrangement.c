#include "core/arrangement.h"

#include <math.h>
#include <string.h>

wabc_status wabc_blame(const wabc_boundary_type *type, wabc_status status) {
    return status == WABC_OK ? status : wabc_fail(status, "%s: %s", type->name, wabc_last_error());
}

int64_t wabc_arrangement_host_size(const wabc_arrangement *arrangement) {
    return arrangement->keeper.vector_count ? 0 : arrangement->state_size + arrangement->spare_size;
}

const wabc_instance *wabc_arrangement_instance_on(const wabc_arrangement *arrangement,
                                                  const wabc_site *site, int side) {
    if (!arrangement->whole && !wabc_site_touches(site, side))
        return NULL;
    for (int i = 0; i < arrangement->instance_count; i++)
        if (arrangement->instances[i].sides >> side & 1)
            return &arrangement->instances[i];
    return NULL;
}

int wabc_arrangement_get_choices(const wabc_arrangement *arrangement, const wabc_site *site,
                                 int side, double choices[WABC_MAX_CHOICES]) {
    const wabc_instance *instance = wabc_arrangement_instance_on(arrangement, site, side);
    return instance && instance->type->get_choices
               ? instance->type->get_choices(instance->state, side, choices)
               : 0;
}

wabc_report wabc_instance_report(const wabc_instance *instance, int side) {
    wabc_report own = {.size = sizeof own,
                       .error_bound = INFINITY,
                       .duration = INFINITY,
                       .method = instance->type->name};
    if (instance->type->report)
        instance->type->report(instance->state, side, &own);
    return own;
}

static void add_to_report(const wabc_instance *instance, unsigned sides, wabc_report *total) {
    size_t bytes = 0;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        if (!instance->active || !(instance->sides & sides & 1U << side))
            continue;
        const wabc_report own = wabc_instance_report(instance, side);
        total->width = own.width > total->width ? own.width : total->width;
        total->error_bound = fmax(total->error_bound, own.error_bound);
        total->duration = fmin(total->duration, own.duration);
        total->resolution = fmax(total->resolution, own.resolution);
        total->gives_slope &= own.gives_slope != 0;
        total->method =
            !*total->method || strcmp(total->method, own.method) == 0 ? own.method : "several";
        bytes = own.bytes;
    }
    total->bytes += bytes;
}

wabc_report wabc_scheme_promise(const wabc_scheme *scheme, unsigned sides) {
    for (int side = 0; side < WABC_MAX_SIDES && !scheme->arrangement.whole; side++)
        sides &= wabc_site_touches(&scheme->site, side) ? ~0U : ~(1U << side);
    wabc_report total = {
        .size = sizeof total, .duration = INFINITY, .gives_slope = 1, .method = ""};
    for (int i = 0; i < scheme->arrangement.instance_count; i++)
        add_to_report(&scheme->arrangement.instances[i], sides, &total);
    const wabc_keeper *keeper = &scheme->arrangement.keeper;
    total.bytes += scheme->arrangement.work.bytes +
                   (size_t)(keeper->vector_count * keeper->size) * sizeof(double);
    if (keeper->method.kind == WABC_BY_TIMES &&
        total.error_bound > 0) /* it is not the host's method */
        total.error_bound = INFINITY;
    return total;
}

int wabc_scheme_list_gradients(const wabc_scheme *scheme, const wabc_coefficient *list[4]) {
    const wabc_wave_host *host = &scheme->host.waves;
    int count = 0;
    for (int n = 0; host->has_adjoint && n < 4; n++) {
        list[count] = n ? &host->buoyancy[n - 1] : &host->stiffness;
        count += list[count]->values != NULL;
    }
    return count;
}

void wabc_scheme_gather_gradient(wabc_scheme *scheme) {
    for (int i = 0; i < scheme->arrangement.instance_count; i++) {
        const wabc_instance *instance = &scheme->arrangement.instances[i];
        if (instance->tape_size && instance->type->hand_over_gradient)
            instance->type->hand_over_gradient(instance->state);
    }
}
