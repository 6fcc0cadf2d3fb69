#include "core/incoming/rim.h"

#include <inttypes.h>

#include "base/error.h"
#include "grid/sides.h"

wabc_status wabc_rim_create(const wabc_site *site, const wabc_options options[WABC_MAX_SIDES],
                            wabc_rim *rim) {
    *rim = (wabc_rim){.nodes.count = {site->nodes[0], site->nodes[1], site->nodes[2]},
                      .host = wabc_host_layout(site)};
    bool is_open[WABC_MAX_SIDES] = {0};
    wabc_box rest = rim->nodes;
    for (int side = 0; side < 2 * site->ndim; side++) {
        is_open[side] =
            wabc_closure_of(&options[side]) == WABC_OPEN && wabc_site_touches(site, side);
        rest.first[side / 2] -= is_open[side] && side % 2 == 0 ? site->reach : 0;
        rest.count[side / 2] += is_open[side] ? site->reach : 0;
        rim->first[side / 2] = site->link ? site->link->first[side / 2] : 0;
    }
    int64_t size = 0;
    for (int side = 0; side < 2 * site->ndim; side++) {
        const int axis = side / 2;
        if (!is_open[side] || !wabc_box_size(&rest))
            continue;
        wabc_box *box = &rim->boxes[rim->count];
        *box = rest;
        box->count[axis] =
            rest.count[axis] < 2L * site->reach ? rest.count[axis] : 2L * site->reach;
        rest.count[axis] -= box->count[axis];
        if (side % 2)
            box->first[axis] += rest.count[axis];
        else
            rest.first[axis] += box->count[axis];
        rim->layouts[rim->count++] = wabc_packed_layout(box, size);
        size += wabc_box_size(box);
    }
    rim->values = wabc_allocate(2 * size, sizeof *rim->values);
    if (!rim->values)
        return WABC_NO_MEMORY;
    rim->saved = rim->values + size;
    return WABC_OK;
}

wabc_status wabc_rim_evaluate(const wabc_rim *rim, wabc_incident incident, double time) {
    for (int b = 0; b < rim->count; b++) {
        wabc_box box = rim->boxes[b];
        double *values = rim->values + wabc_layout_at(&rim->layouts[b], box.first);
        for (int axis = 0; axis < 3; axis++)
            box.first[axis] += rim->first[axis];
        incident.function(incident.context, time, box.first, box.count, values);
        for (int64_t n = 0, node[3]; n < wabc_box_size(&box); n++)
            if (!isfinite(values[n]) && wabc_box_node(&box, n, node))
                return WABC_FAIL(WABC_BAD_ARGUMENT,
                                 "the incident field is %g at node (%" PRId64 ", %" PRId64
                                 ", %" PRId64 ") and time %g",
                                 values[n], node[0], node[1], node[2], time);
    }
    return WABC_OK;
}

static void add_incident(const wabc_rim *rim, int b, const wabc_box *box, double sign,
                         void *field) {
    const wabc_transfer walk = wabc_transfer_plan(box, &rim->layouts[b], &rim->host, 1);
    for (int64_t k = 0; k < walk.count[2]; k++) {
        for (int64_t j = 0; j < walk.count[1]; j++) {
            const double *values = rim->values + wabc_layout_at(&walk.from, (int64_t[]){0, j, k});
            int64_t at = wabc_layout_at(&walk.to, (int64_t[]){0, j, k});
            for (int64_t i = 0; i < walk.count[0]; i++, at += walk.to.stride[0])
                wabc_layout_set(&walk.to, field, at,
                                wabc_layout_get(&walk.to, field, at) +
                                    sign * values[i * walk.from.stride[0]]);
        }
    }
}

void wabc_rim_subtract(const wabc_rim *rim, void *field) {
    for (int b = 0; b < rim->count; b++) {
        const wabc_box inside = wabc_box_overlap(&rim->boxes[b], &rim->nodes);
        const wabc_transfer save = wabc_transfer_plan(&inside, &rim->host, &rim->layouts[b], 1);
        wabc_transfer_run(&save, field, rim->saved);
        add_incident(rim, b, &inside, -1, field);
    }
}

void wabc_rim_restore(const wabc_rim *rim, void *field) {
    for (int b = 0; b < rim->count; b++) {
        const wabc_box inside = wabc_box_overlap(&rim->boxes[b], &rim->nodes);
        const wabc_transfer back = wabc_transfer_plan(&inside, &rim->layouts[b], &rim->host, 1);
        add_incident(rim, b, &rim->boxes[b], 1, field);
        wabc_transfer_run(&back, rim->saved, field);
    }
}
