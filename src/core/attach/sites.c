#include "core/attach/sites.h"

#include <string.h>

#include "base/error.h"
#include "core/attach/fingerprint.h"

/* Dense and of doubles. */
static wabc_site whole_of(const wabc_site *block) {
    wabc_site site = *block;
    site.link = NULL;
    site.single = false;
    site.origin = 0;
    for (int64_t axis = 0, stride = 1; axis < site.ndim;
         stride *= site.nodes[axis++] + 2L * site.reach) {
        site.nodes[axis] = site.global_nodes[axis];
        site.stride[axis] = stride;
        site.origin += site.reach * stride;
    }
    return site;
}

wabc_site wabc_site_for(const wabc_scheme *scheme, const wabc_options options[],
                        const wabc_boundary_type *type, bool gathered, wabc_whole_grid *view) {
    wabc_site site = gathered && scheme->site.link ? whole_of(&scheme->site) : scheme->site;
    *view = scheme->host.whole_grid;
    site.whole = view;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        const bool touches = wabc_site_touches(&site, side),
                   split = site.nodes[side / 2] < site.global_nodes[side / 2];
        site.closure[side] = view->closure[side] = wabc_closure_of(&options[side]);
        if (!touches || (split && site.closure[side] == WABC_PERIODIC))
            site.closure[side] = WABC_NEIGHBOUR;
        site.all_options[side] = options[side].type == type ? &options[side] : NULL;
        if (touches && options[side].type == type) {
            site.sides |= 1U << side;
            site.options[side] = &options[side];
        }
    }
    return site;
}

bool wabc_must_gather(const wabc_scheme *scheme, const wabc_options options[]) {
    bool splits = scheme->site.geometry == WABC_CARTESIAN || scheme->site.flow;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        splits &= !options[side].type || options[side].type->abilities & WABC_SPLITS;
    return scheme->site.link && !splits && !scheme->site.points;
}

wabc_status wabc_plan_gathering(const wabc_scheme *scheme, wabc_arrangement *next) {
    const wabc_site *site = &scheme->site, whole = whole_of(site);
    if (scheme->host.waves.stiffness.values || site->mean_flow)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "a boundary that is gathered from all ranks needs a uniform medium");
    const wabc_layout own = wabc_host_layout(site);
    wabc_layout shared = wabc_host_layout(&whole);
    shared.offset = wabc_layout_at(&shared, site->link->first);
    wabc_box box = {.count = {site->nodes[0], site->nodes[1], site->nodes[2]}};
    next->gather = wabc_transfer_plan(&box, &own, &shared, 1);
    next->whole_size = 1;
    for (int side = 0; side < 2 * site->ndim; side++) {
        const wabc_boundary_type *type = next->options[side].type;
        const bool is_filled = type && !(type->abilities & WABC_LEAVES_GHOSTS);
        const int64_t ghosts = is_filled && wabc_site_touches(site, side) ? site->reach : 0;
        box.first[side / 2] -= side % 2 ? 0 : ghosts;
        box.count[side / 2] += ghosts;
        next->whole_size *= side % 2 ? 1 : whole.nodes[side / 2] + 2L * site->reach;
    }
    next->scatter = wabc_transfer_plan(&box, &shared, &own, 1);
    next->whole = wabc_allocate(site->field_count * next->whole_size, sizeof(double));
    return next->whole ? WABC_OK : WABC_NO_MEMORY;
}

wabc_status wabc_require_same_on_all_ranks(const wabc_scheme *scheme,
                                           const wabc_options options[]) {
    if (!scheme->site.link)
        return WABC_OK;
    uint64_t prints[2][WABC_PRINT_COUNT];
    wabc_scheme_fingerprint(scheme, options, prints[0]);
    for (int n = 0; n < WABC_PRINT_COUNT; n++)
        prints[1][n] = ~prints[0][n];
    wabc_link_merge(scheme->site.link, 2L * WABC_PRINT_COUNT, prints);
    for (int n = 0; n < WABC_PRINT_COUNT; n++)
        if (prints[0][n] != ~prints[1][n])
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s is not the same on all ranks",
                             wabc_print_name(n));
    return WABC_OK;
}
