/* What checkpoints keep between calls. */
#ifndef WABC_CORE_CHECKPOINT_STATE_H
#define WABC_CORE_CHECKPOINT_STATE_H

#include <stdint.h>

enum { WABC_CHECKPOINT_FORMAT = 3 };

/* See census.h. */
typedef struct {
    int64_t *places; /* of this rank's sorted points among those of all; NULL until it is taken */
    uint64_t hash;
} wabc_census;

#endif
