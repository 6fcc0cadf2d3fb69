/* The boundary types that a spec can name: the built-in ones, then the plug-ins. */
#ifndef WABC_CORE_SPEC_REGISTRY_H
#define WABC_CORE_SPEC_REGISTRY_H

#include <waveabc/plugin.h>

#include "base/text.h"

/* Defined with the boundaries, so that the core names none of them. */
extern const wabc_boundary_type *const wabc_builtin_types[];
extern const int wabc_builtin_count;

/* NULL past the last. A type keeps its index and its address for good. */
const wabc_boundary_type *wabc_registry_at(int index);

wabc_status wabc_registry_find(wabc_word name, const wabc_boundary_type **type);

#endif
