/* Short signatures of the arrays that describe a set-up, by which a restart knows them again. */
#ifndef WABC_CORE_CHECKPOINT_SIGNATURE_H
#define WABC_CORE_CHECKPOINT_SIGNATURE_H

#include "core/scheme.h"

enum { WABC_OF_MEAN_FLOW, WABC_OF_MEDIUM, WABC_OF_SHAPE, WABC_OF_OUTSIDE, WABC_TOPICS };
enum { WABC_SUMS = 3 };

/* Sums of the values with weights that are random in their places. A hash would tell two roundings
 * of one array apart, and these do not. They are integers, so no decomposition changes them. */
typedef struct {
    uint64_t count, sums[WABC_SUMS];
} wabc_signature;

/* Collective, and after the census. */
wabc_status wabc_scheme_sign(const wabc_scheme *scheme, wabc_signature signatures[WABC_TOPICS]);

/* The first topic on which they differ, in words; or NULL. */
const char *wabc_signatures_compare(const wabc_signature then[WABC_TOPICS],
                                    const wabc_signature now[WABC_TOPICS]);

#endif
