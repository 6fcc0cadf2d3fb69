/* Steps of a shared grid with no reduction. A rank keeps its failure until the ranks next agree. */
#ifndef WABC_CORE_DEFERRAL_H
#define WABC_CORE_DEFERRAL_H

#include "base/error.h"

typedef struct {
    bool is_asked;
    wabc_status status; /* the first failure since the last reset or load */
    char message[WABC_MESSAGE_SIZE];
} wabc_deferral;

bool wabc_scheme_defers(const wabc_scheme *scheme);

/* Keeps the failure of a step, and sends the neighbours what they wait for. Returns the failure. */
wabc_status wabc_scheme_defer(wabc_scheme *scheme, wabc_status failure);

/* The failure that this rank has kept, with its message. */
wabc_status wabc_scheme_deferred_failure(const wabc_scheme *scheme);

#endif
