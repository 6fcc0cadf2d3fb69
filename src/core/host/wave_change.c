#include "core/host/wave_change.h"

#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "core/attach/attach.h"
#include "core/host/inner.h"
#include "grid/grid.h"

wabc_status wabc_wave_change_begin(const wabc_scheme *scheme, unsigned geometries,
                                   const char *caller, wabc_wave_change *change) {
    if (!scheme)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: scheme is NULL", caller);
    if ((scheme->progress.started && !scheme->progress.was_reset) || scheme->progress.running)
        return WABC_FAIL(WABC_BAD_ORDER,
                         "%s: stepping has begun; call this before the first step, or after "
                         "wabc_scheme_reset",
                         caller);
    if (scheme->site.physics != WABC_WAVE || !(scheme->site.geometry & geometries))
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "%s: the %s on %s has a uniform medium and a fixed equation", caller,
                         scheme->name, wabc_geometry_name(scheme->site.geometry));
    *change = (wabc_wave_change){
        scheme->site,          scheme->host.whole_grid,      scheme->host.waves,
        scheme->host.incident, scheme->host.stable_distance, scheme->host.top_speed};
    return WABC_OK;
}

wabc_status wabc_require_medium(const wabc_site *site, const char *caller, const char *name,
                                const wabc_box *box, const double *field, bool may_vanish) {
    if (!field)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: %s is NULL", caller, name);
    const wabc_layout host = wabc_host_layout(site);
    const wabc_box rows = {.count = {1, box->count[1], box->count[2]}};
    for (int64_t n = 0, node[3]; wabc_box_node(&rows, n, node); n++) {
        for (const double *row = field + wabc_layout_at(&host, node); node[0] < box->count[0];
             node[0]++) {
            const double value = row[node[0] * host.stride[0]];
            if (!(may_vanish && value == 0) &&
                wabc_require_magnitude(caller, name, value) != WABC_OK)
                return WABC_FAIL(
                    WABC_BAD_ARGUMENT, "%s%s, at node (%" PRId64 ", %" PRId64 ", %" PRId64 ")",
                    wabc_last_error(), may_vanish ? ", or 0" : "", node[0], node[1], node[2]);
        }
    }
    return WABC_OK;
}

/* u_tt = speed^2 times the sum of the second differences. */
void wabc_scheme_describe_waves(wabc_scheme *scheme) {
    wabc_site *site = &scheme->site;
    const wabc_difference *line = &scheme->host.waves.stencil.line;
    if (line->reach <= WABC_MAX_REACH)
        memcpy(site->polynomial, line->polynomial, sizeof site->polynomial);
    site->host_operator = NULL;
    if (site->geometry != WABC_CARTESIAN || !wabc_is_separable(&scheme->host.waves))
        return;
    double weights[WABC_MAX_WAVE_REACH + 1];
    wabc_stencil_weights(line->reach, line->polynomial, weights);
    wabc_term_table_start(&scheme->host.terms, 1, 2);
    for (int axis = 0; axis < site->ndim; axis++)
        wabc_term_table_add(&scheme->host.terms,
                            (wabc_term){.axis = axis,
                                        .derivative = 2,
                                        .factor = 1,
                                        .coefficient = &scheme->host.waves.stiffness},
                            line->reach, weights);
    site->host_operator = &scheme->host.terms.view;
}

static double buoyancy_at(const wabc_wave_host *host, int axis, bool above, const int64_t node[3]) {
    int64_t face[3] = {node[0], node[1], node[2]};
    face[axis] += above;
    return wabc_coefficient_at(&host->buoyancy[axis], face);
}

/* A node without stiffness, or without any buoyancy, is part of an obstacle and carries no wave. */
static void survey_node(wabc_scheme *scheme, int side, const int64_t node[3]) {
    wabc_site *site = &scheme->site;
    wabc_wave_host *host = &scheme->host.waves;
    const double stiffness = wabc_coefficient_at(&host->stiffness, node),
                 across = buoyancy_at(host, side / 2, side % 2, node);
    double along = 0;
    for (int other = 0; other < 2 * site->ndim; other++)
        along = other / 2 == side / 2 ? along
                                      : fmax(along, buoyancy_at(host, other / 2, other % 2, node));
    if (stiffness == 0 || across + along == 0)
        return;
    site->slowest[side] = fmin(site->slowest[side], sqrt(stiffness * across));
    site->fastest[side] = fmax(site->fastest[side], sqrt(stiffness * across));
    host->contrast[side] = fmax(host->contrast[side], across > 0 ? along / across : 1);
    for (int loss = 0; loss < WABC_FIRST_MECHANISM + host->mechanism_count; loss++) {
        const double value = wabc_coefficient_at(&host->losses[loss], node) + 0.0; /* never -0 */
        host->least_loss[side][loss] = fmin(host->least_loss[side][loss], value);
        host->most_loss[side][loss] = fmax(host->most_loss[side][loss], value);
    }
}

static void survey_sides(wabc_scheme *scheme) {
    wabc_site *site = &scheme->site;
    wabc_wave_host *host = &scheme->host.waves;
    for (int side = 0; side < 2 * site->ndim; side++) {
        site->slowest[side] = INFINITY;
        site->fastest[side] = 0;
        host->contrast[side] = 1;
        for (int loss = 0; loss < WABC_LOSSES; loss++) {
            host->least_loss[side][loss] =
                loss < WABC_FIRST_MECHANISM + host->mechanism_count ? INFINITY : 0;
            host->most_loss[side][loss] = 0;
        }
        const wabc_box face = wabc_end_nodes(site, side);
        for (int64_t n = 0, node[3]; wabc_box_node(&face, n, node); n++)
            survey_node(scheme, side, node);
        wabc_link_least(site->link, WABC_LOSSES, host->least_loss[side]);
        wabc_link_most(site->link, WABC_LOSSES, host->most_loss[side]);
    }
    wabc_link_least(site->link, WABC_MAX_SIDES, site->slowest);
    wabc_link_most(site->link, WABC_MAX_SIDES, site->fastest);
    wabc_link_most(site->link, WABC_MAX_SIDES, host->contrast);
    for (int side = 0; side < 2 * site->ndim; side++)
        site->slowest[side] = fmin(site->slowest[side], site->fastest[side]);
}

static wabc_status rearrange(wabc_scheme *scheme, const wabc_site *before) {
    wabc_earlier_design earlier = {0};
    for (int side = 0; side < 2 * before->ndim && scheme->progress.started; side++) {
        earlier.design.count[side] =
            wabc_scheme_get_choices(scheme, side, earlier.design.choices[side]);
        earlier.fastest[side] = before->fastest[side];
    }
    scheme->host.waves.earlier = scheme->progress.started ? &earlier : NULL;
    const wabc_status status = wabc_scheme_arrange(scheme, scheme->arrangement.options);
    scheme->host.waves.earlier = NULL;
    return status;
}

wabc_status wabc_wave_change_end(wabc_scheme *scheme, const wabc_wave_change *change,
                                 wabc_status so_far) {
    wabc_status status = wabc_link_agree(scheme->site.link, so_far);
    if (status == WABC_OK) {
        wabc_coefficient_fill_halos(&scheme->site, &scheme->host.waves.stiffness);
        for (int axis = 0; axis < 3; axis++)
            wabc_coefficient_fill_halos(&scheme->site, &scheme->host.waves.buoyancy[axis]);
        survey_sides(scheme);
        wabc_scheme_describe_waves(scheme);
        status = rearrange(scheme, &change->site);
    }
    if (status == WABC_OK) {
        wabc_wave_host_release(&change->waves, &scheme->host.waves);
        return WABC_OK;
    }
    wabc_wave_host_release(&scheme->host.waves, &change->waves);
    scheme->site = change->site;
    scheme->host.whole_grid = change->whole_grid;
    scheme->host.waves = change->waves;
    scheme->host.incident = change->incident;
    scheme->host.stable_distance = change->stable_distance;
    scheme->host.top_speed = change->top_speed;
    wabc_scheme_describe_waves(scheme);
    return status;
}

wabc_status wabc_scheme_set_incident(wabc_scheme *scheme, wabc_incident_fn incident,
                                     void *context) {
    wabc_wave_change change;
    WABC_TRY(wabc_wave_change_begin(scheme, WABC_CARTESIAN, __func__, &change));
    scheme->host.incident = (wabc_incident){incident, context};
    scheme->host.waves.has_incident_field = incident != NULL;
    return wabc_wave_change_end(scheme, &change, WABC_OK);
}
