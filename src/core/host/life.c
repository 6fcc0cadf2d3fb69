#include "core/host/life.h"

#include "base/error.h"
#include "core/attach/attach.h"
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
    made->site.whole = &made->host.whole_grid;
    made->host.whole_grid.size = sizeof made->host.whole_grid;
    made->host.top_speed = speed;
    made->host.waves.stiffness.uniform = speed * speed;
    for (int axis = 0; axis < 3; axis++)
        made->host.waves.buoyancy[axis].uniform = 1;
    made->site.wave_host = &made->host.waves;
    made->site.stepping = grid->geometry == WABC_SURFACE ? &made->host.stepping : NULL;
    made->site.points = wabc_grid_has_points(grid) ? &made->points.view : NULL;
    made->sides = made->site.points                ? grid->points.sides
                  : grid->geometry == WABC_SURFACE ? 1
                  : grid->geometry == WABC_SPHERICAL
                      ? WABC_X_HIGH
                      : (1U << 2 * grid->ndim) - 1 - (grid->geometry == WABC_CYLINDRICAL);
    made->grid = wabc_grid_retain(grid);
    made->site.equation = model->site.physics == WABC_SECOND_ORDER ? &made->host.equation : NULL;
    made->site.flow = model->site.physics == WABC_EULER ? &made->host.flow : NULL;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        made->site.slowest[side] = made->site.fastest[side] = speed;
        made->host.waves.contrast[side] = 1;
        made->host.whole_grid.uniform_depth[side] = site->global_nodes[side / 2];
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
    wabc_wave_host_release(&scheme->host.waves, &(wabc_wave_host){0});
    wabc_free(scheme->host.exterior_points);
    wabc_free(scheme->host.far_units);
    wabc_free(scheme->host.plane_waves.list);
    wabc_free(scheme->host.mask);
    wabc_free(scheme->host.mean_values);
    wabc_free(scheme->points.mean);
    wabc_free(scheme->points.mean_slopes);
    wabc_free(scheme->points.squared_sound);
    wabc_free(scheme->points.pressure);
    wabc_free(scheme->census.places);
    wabc_grid_destroy(scheme->grid);
    wabc_free(scheme);
}
