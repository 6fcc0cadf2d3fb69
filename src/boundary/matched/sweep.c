/* Where the kernel of sweep_kernel.h keeps its memory and its scratch. */
#include "boundary/matched/sweep.h"

#include "base/error.h"
#include "collar/layer.h"

static int64_t bundle_of(const wabc_sweep_rule *rule) {
    return WABC_BUNDLE_BYTES / (int64_t)wabc_value_size(rule->single);
}

static int64_t scratch_size(const void *rule, const wabc_tile *tile) {
    const int64_t turned = tile->side[0] >= 0 ? 2 * wabc_lanes_across(rule, tile, 0) : 0;
    return wabc_area_height(tile) * (WABC_BUNDLE_AREAS * bundle_of(rule) + turned);
}

/* Of one plane's sweeps along direction d. */
static int64_t plane_memory(const wabc_sweep_rule *rule, const wabc_tile *tile, int d) {
    if (tile->side[d] < 0)
        return 0;
    const wabc_normal *normal = &rule->normals[tile->side[d]];
    return 2 * wabc_lanes_across(rule, tile, d) * normal->remembering * normal->stencil.reach;
}

/* Bundle after bundle, and in each sweep after sweep. The inward ones store their cells last first.
 */
static void map_direction(const wabc_sweep_rule *rule, const wabc_tile *tile, int d, int64_t offset,
                          int64_t plane_stride, const wabc_memory_map *map) {
    /* In the numbers of arrays, which checkpoints hold. */
    const int sweeps_per_axis = 2 * (tile->reach > WABC_MAX_REACH ? tile->reach : WABC_MAX_REACH);
    const wabc_normal *normal = &rule->normals[tile->side[d]];
    const int across = d == 0;
    const int64_t cells = normal->remembering, lanes = wabc_lanes_across(rule, tile, d);
    for (int64_t first = 0, bundle = 0; first < lanes; first += bundle) {
        bundle = lanes - first < bundle_of(rule) ? wabc_narrowest_bundle(rule) : bundle_of(rule);
        wabc_box box = {.count = {tile->count[0], tile->count[1], tile->count[2]}};
        box.count[d] = cells;
        box.first[across] = first;
        box.count[across] =
            first + bundle < tile->count[across] ? bundle : tile->count[across] - first;
        for (int sweep = 0; sweep < 2 * normal->stencil.reach; sweep++, offset += cells * bundle) {
            const bool inwards = sweep % 2;
            wabc_layout layout = {.offset = offset + inwards * (cells - 1) * bundle};
            layout.stride[d] = inwards ? -bundle : bundle;
            layout.stride[across] = 1;
            layout.stride[d == 2 ? 1 : 2] = plane_stride;
            wabc_memory_map_add_part(map, sweeps_per_axis * tile->axis[d] + sweep, &box, &layout);
        }
    }
}

/* In the order of use: each plane's sweeps along directions 1 and 0, then those along direction 2.
 */
static int64_t map_memory(const void *rule, const wabc_tile *tile, const wabc_memory_map *map) {
    const int64_t sizes[3] = {plane_memory(rule, tile, 0), plane_memory(rule, tile, 1),
                              plane_memory(rule, tile, 2)},
                  starts[3] = {sizes[1], 0, (sizes[0] + sizes[1]) * tile->count[2]};
    for (int d = 0; d < 3; d++)
        if (sizes[d])
            map_direction(rule, tile, d, starts[d], d == 2 ? sizes[2] : sizes[0] + sizes[1], map);
    return starts[2] + sizes[2] * tile->count[1];
}

wabc_status wabc_sweep_create(const wabc_site *site, const void *rule, size_t rule_size,
                              const int width[WABC_MAX_SIDES], void **state) {
    const bool single = ((const wabc_sweep_rule *)rule)->single;
    wabc_layer_law law = {sizeof law, rule_size,    single ? wabc_sweep_floats : wabc_sweep_doubles,
                          map_memory, scratch_size, .stays_within = true};
#ifdef WABC_FOR_AVX512
    if (((const wabc_sweep_rule *)rule)->isa == WABC_AVX512)
        law.advance = single ? wabc_sweep_wide_floats : wabc_sweep_wide_doubles;
#endif
    WABC_TRY(wabc_layer_lay_out(site, &law, rule, width, single, state));
    return wabc_layer_fill(site, *state);
}
