/* Steps of a shared grid with no reduction. A rank keeps its failure until the ranks next agree. */
#ifndef WABC_CORE_COUPLING_DEFERRAL_H
#define WABC_CORE_COUPLING_DEFERRAL_H

#include "core/scheme.h"

bool wabc_scheme_defers(const wabc_scheme *scheme);

/* Keeps the failure of a step, and sends the neighbours what they wait for. Returns the failure. */
wabc_status wabc_scheme_defer(wabc_scheme *scheme, wabc_status failure);

#endif
