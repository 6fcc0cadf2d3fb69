/* A boundary object holds options only. Its state belongs to each scheme that it is attached to,
 * which is why objects can be destroyed in any order. */
#ifndef WABC_CORE_SPEC_BOUNDARY_H
#define WABC_CORE_SPEC_BOUNDARY_H

#include <stdatomic.h>

#include "core/spec/options.h"

struct wabc_boundary {
    wabc_options options;
    atomic_bool attached; /* a later change of options would silently miss the scheme's copy */
};

#endif
