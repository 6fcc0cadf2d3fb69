/* A scheme's life, the order of its calls, and its report. */
#include "core/scheme.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "grid/grid.h"

wabc_status wabc_scheme_create(const wabc_scheme *model, const wabc_grid *grid, double speed,
                               wabc_scheme **scheme) {
    WABC_TRY(wabc_require_magnitude(model->name, "speed", speed));
    WABC_TRY(wabc_require_magnitude(model->name, "dt", model->site.dt));
    WABC_TRY(wabc_scheme_require_stable(model, speed));
    const wabc_site *site = &model->site;
    if (wabc_grid_has_points(grid) && site->physics != WABC_EULER)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "the %s does not serve %s; wabc_scheme_create_euler does", model->name,
                         wabc_geometry_name(grid->geometry));
    if (site->coupling == WABC_IMPEDANCE_COUPLING && (site->single || site->link))
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "the %s takes only doubles, on a grid that is not shared", model->name);
    for (int axis = 0; axis < site->ndim; axis++)
        if (site->nodes[axis] < site->global_nodes[axis] && site->nodes[axis] <= site->reach)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "the %s needs blocks of more than %d nodes along axis %d", model->name,
                             site->reach, axis);
    wabc_scheme *made = wabc_allocate(1, sizeof *made);
    if (!made)
        return WABC_NO_MEMORY;
    *made = *model;
    made->site.size = sizeof made->site;
    made->site.scheme = made;
    made->site.whole = &made->whole_grid;
    made->whole_grid.size = sizeof made->whole_grid;
    made->top_speed = speed;
    made->waves.stiffness.uniform = speed * speed;
    for (int axis = 0; axis < 3; axis++)
        made->waves.buoyancy[axis].uniform = 1;
    made->site.wave_host = &made->waves;
    made->site.stepping = grid->geometry == WABC_SURFACE ? &made->stepping : NULL;
    made->site.points = wabc_grid_has_points(grid) ? &made->points.view : NULL;
    made->sides = made->site.points                ? grid->points.sides
                  : grid->geometry == WABC_SURFACE ? 1
                  : grid->geometry == WABC_SPHERICAL
                      ? WABC_X_HIGH
                      : (1U << 2 * grid->ndim) - 1 - (grid->geometry == WABC_CYLINDRICAL);
    made->grid = wabc_grid_retain(grid);
    made->site.equation = model->site.physics == WABC_SECOND_ORDER ? &made->equation : NULL;
    made->site.flow = model->site.physics == WABC_EULER ? &made->flow : NULL;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        made->site.slowest[side] = made->site.fastest[side] = speed;
        made->waves.contrast[side] = 1;
        made->whole_grid.uniform_depth[side] = site->global_nodes[side / 2];
    }
    *scheme = made;
    return WABC_OK;
}

wabc_status wabc_scheme_finish(const wabc_grid *grid, wabc_status status, wabc_scheme **scheme) {
    status = wabc_link_agree(wabc_grid_get_link(grid), status);
    if (status != WABC_OK && scheme) {
        wabc_scheme_destroy(*scheme);
        *scheme = NULL;
    }
    return status;
}

void wabc_scheme_destroy(wabc_scheme *scheme) {
    if (!scheme)
        return;
    wabc_arrangement_release(&scheme->arrangement);
    wabc_wave_host_release(&scheme->waves, &(wabc_wave_host){0});
    wabc_free(scheme->exterior_points);
    wabc_free(scheme->far_units);
    wabc_free(scheme->plane_waves.list);
    wabc_free(scheme->mask);
    wabc_free(scheme->mean_values);
    wabc_free(scheme->points.mean);
    wabc_free(scheme->points.mean_slopes);
    wabc_free(scheme->census.places);
    wabc_grid_destroy(scheme->grid);
    wabc_free(scheme);
}

wabc_status wabc_scheme_require_stable(const wabc_scheme *scheme, double speed) {
    /* A host that computes the limit itself may round it the other way. */
    const double limit = scheme->stable_distance / speed;
    if (scheme->site.dt <= limit * (1 + 1e-15))
        return WABC_OK;
    return WABC_FAIL(WABC_UNSTABLE,
                     "dt = %.8g exceeds the stability limit %.8g of the %s at speed %g",
                     scheme->site.dt, limit, scheme->name, speed);
}

wabc_status wabc_scheme_require_unstarted(const wabc_scheme *scheme, const char *caller) {
    if (scheme->started || scheme->running)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: stepping has begun; call this before the first step",
                         caller);
    return WABC_OK;
}

wabc_status wabc_scheme_require_complete(const wabc_scheme *scheme, const char *caller) {
    if (scheme->arrangement.instance_count)
        return WABC_OK;
    char unset[64] = "";
    wabc_text text = {unset, sizeof unset, 0};
    for (int side = 0; side < 2 * scheme->site.ndim; side++)
        if (scheme->sides & 1U << side && !scheme->arrangement.options[side].type)
            wabc_text_add(&text, "%s%s", text.length ? ", " : "", wabc_side_name(side));
    return WABC_FAIL(WABC_BAD_ORDER, "%s: no boundary on side %s; attach one to every side first",
                     caller, unset);
}

wabc_status wabc_scheme_require_coupling(const wabc_scheme *scheme, wabc_coupling coupling,
                                         const char *caller) {
    static const char *const calls[] = {
        [WABC_GHOST_COUPLING] = "wabc_scheme_fill_ghosts",
        [WABC_RATE_COUPLING] = "wabc_scheme_begin_stage",
        [WABC_IMPEDANCE_COUPLING] = "the calls of <waveabc/impedance.h>",
        [WABC_ZONE_COUPLING] = "wabc_scheme_add_rates",
        [WABC_FACE_COUPLING] = "wabc_scheme_find_outside",
    };
    if (scheme->site.coupling != coupling)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: the %s meets its boundaries through %s", caller,
                         scheme->name, calls[scheme->site.coupling]);
    return WABC_OK;
}

wabc_status wabc_scheme_require_ready(const wabc_scheme *scheme, wabc_coupling coupling,
                                      const char *caller) {
    WABC_TRY(wabc_scheme_require_coupling(scheme, coupling, caller));
    if (scheme->running)
        return WABC_FAIL(WABC_BAD_ORDER,
                         "%s: called from the step callback; wabc_scheme_run fills the ghosts",
                         caller);
    return wabc_scheme_require_complete(scheme, caller);
}

wabc_status wabc_scheme_resolve_sides(const wabc_scheme *scheme, const char *caller,
                                      unsigned *sides) {
    const unsigned existing = scheme->sides;
    if (*sides == WABC_ALL_SIDES)
        *sides = existing;
    if (*sides == 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: sides = 0 names no side", caller);
    if (*sides & ~existing && scheme->site.points)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "%s: side %s has no zone or faces, and takes no boundary; WABC_ALL_SIDES "
                         "means those that do",
                         caller, wabc_side_name(__builtin_ctz(*sides & ~existing)));
    if (*sides & ~existing)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: sides = %#x names a side that this %dD grid lacks",
                         caller, *sides, scheme->site.ndim);
    return WABC_OK;
}

wabc_report wabc_instance_report(const wabc_instance *instance, int side) {
    wabc_report own = {.size = sizeof own, .error_bound = INFINITY, .duration = INFINITY};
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
        bytes = own.bytes;
    }
    total->bytes += bytes;
}

wabc_report wabc_scheme_promise(const wabc_scheme *scheme, unsigned sides) {
    for (int side = 0; side < WABC_MAX_SIDES && !scheme->arrangement.whole; side++)
        sides &= wabc_site_touches(&scheme->site, side) ? ~0U : ~(1U << side);
    wabc_report total = {.size = sizeof total, .duration = INFINITY, .gives_slope = 1};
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

wabc_status wabc_scheme_get_report(const wabc_scheme *scheme, unsigned sides, wabc_report *report) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(report);
    if (report->size <= offsetof(wabc_report, duration))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: report->size = %zu must be sizeof(wabc_report)",
                         __func__, report->size);
    WABC_TRY(wabc_scheme_resolve_sides(scheme, __func__, &sides));
    WABC_TRY(wabc_scheme_require_complete(scheme, __func__));

    wabc_report total = wabc_scheme_promise(scheme, sides);
    total.size = report->size;
    if (total.error_bound > 0 && wabc_scheme_is_broken(scheme)) /* a wall assumes nothing */
        total.error_bound = INFINITY;
    memcpy(report, &total, report->size < sizeof total ? report->size : sizeof total);
    return WABC_OK;
}
