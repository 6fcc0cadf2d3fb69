/* The matched layer's law for a host whose stencil is a sum along the axes. */
#ifndef WABC_BOUNDARY_MATCHED_SWEEP_H
#define WABC_BOUNDARY_MATCHED_SWEEP_H

#include <waveabc/collar.h>

#include "base/cpu.h"
#include "boundary/matched/design.h"

/* A cell as a filter of one state: out = state - feed in. The state's next value, or under the
 * rate coupling its time derivative, is keep state - gain in. */
typedef struct {
    double feed, keep, gain;
} wabc_filter;

/* The nodes beyond one side: plain ones, cells, and then guards, whose filters have no state. The
 * first reach - 1 plain nodes have the host's stencil, and any others are a transition. */
typedef struct {
    int plain, remembering;
    bool has_transition;
    wabc_difference stencil; /* of the cells; each power has its own memory */
    wabc_filter filters[WABC_MAX_CELLS + WABC_MAX_GUARDS];
    double weights[WABC_MAX_WAVE_REACH + 1]; /* the host's */
    wabc_transition_weights transition;
} wabc_normal;

typedef struct {
    wabc_normal normals[WABC_MAX_SIDES];
    double residue;  /* of the weights along each axis */
    double scale[3]; /* (dt / spacing)^2, or 1 / spacing^2 for rates */
    double inertia;  /* 1, or 0 for rates */
    bool single;     /* the layer holds floats */
    wabc_isa isa;
} wabc_sweep_rule;

/* As wabc_layer_create, for a rule that starts with a wabc_sweep_rule. */
wabc_status wabc_sweep_create(const wabc_site *site, const void *rule, size_t rule_size,
                              const int width[WABC_MAX_SIDES], void **state);

/* The rest is for the kernel, which takes a tile's lanes in bundles. Each is swept out and back
 * while it is in the first-level cache. Those at the end of a row are narrower. */
enum { WABC_BUNDLE_BYTES = 128 };

/* With AVX-512 a vector of floats has twice the usual lanes. Rows have room for that, since they
 * are whole cache lines; what spills into a halo is replaced before it is read. */
static inline int64_t wabc_narrowest_bundle(const wabc_sweep_rule *rule) {
    return rule->single && rule->isa == WABC_AVX512 ? 2 * WABC_LANES : WABC_LANES;
}

/* Its scratch: areas of a bundle's width, and then two for a corner's transposed plane. */
enum { WABC_SUM_AREA, WABC_HORNER_AREA, WABC_BUNDLE_AREAS = WABC_HORNER_AREA + 2 };

/* An area has as many rows before the layer as the stencil reaches. */
static inline int64_t wabc_area_height(const wabc_tile *tile) {
    int64_t longest = 0;
    for (int d = 0; d < 3; d++)
        longest = tile->side[d] >= 0 && tile->count[d] > longest ? tile->count[d] : longest;
    return tile->reach + wabc_pad_to_lanes(longest);
}

/* In a corner the lanes follow a normal too, and that term is found on the transposed plane. */
static inline int64_t wabc_lanes_across(const wabc_sweep_rule *rule, const wabc_tile *tile, int d) {
    const int64_t narrowest = wabc_narrowest_bundle(rule);
    return (tile->count[d ? 0 : 1] + narrowest - 1) & -narrowest;
}

void wabc_sweep_doubles(const void *rule, const wabc_tile *tile);
void wabc_sweep_floats(const void *rule, const wabc_tile *tile);

/* For AVX-512. */
void wabc_sweep_wide_doubles(const void *rule, const wabc_tile *tile);
void wabc_sweep_wide_floats(const void *rule, const wabc_tile *tile);

#endif
