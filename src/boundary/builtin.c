#include "boundary/builtin.h"

#include "core/registry.h"

const wabc_boundary_type *const wabc_builtin_types[] = {
    &wabc_matched,
    &wabc_dirichlet,
    &wabc_neumann,
    &wabc_periodic,
};

const int wabc_builtin_count = sizeof wabc_builtin_types / sizeof(const wabc_boundary_type *);
