/* Hashes of a scheme's set-up, which checkpoints store and ranks compare. They are part of the
 * checkpoint format: what goes into them for an existing set-up must never change. */
#ifndef WABC_CORE_ATTACH_FINGERPRINT_H
#define WABC_CORE_ATTACH_FINGERPRINT_H

#include "core/scheme.h"

enum {
    WABC_GRID_PRINT,
    WABC_SCHEME_PRINT,
    WABC_SIDE_PRINTS,
    WABC_PRINT_COUNT = WABC_SIDE_PRINTS + WABC_MAX_SIDES
};

/* Each step is one to one in both arguments, so a change to any single word shows. */
static inline uint64_t wabc_hash_step(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash << 29 | hash >> 35;
}

void wabc_scheme_fingerprint(const wabc_scheme *scheme, const wabc_options options[WABC_MAX_SIDES],
                             uint64_t prints[WABC_PRINT_COUNT]);

/* Two of those, as they would be with another step, integrator or options. */
uint64_t wabc_print_scheme(const wabc_site *site, double dt, wabc_integrator integrator);
uint64_t wabc_print_side(const wabc_options *options);

/* "the grid", and so on. */
const char *wabc_print_name(int print);

#endif
