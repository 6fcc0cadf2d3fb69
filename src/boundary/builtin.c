#include "boundary/builtin.h"

#include "core/spec/registry.h"

const wabc_boundary_type *const wabc_builtin_types[] = {
    &wabc_matched,
    &wabc_pml,
    &wabc_sponge,
    &wabc_higdon,
    &wabc_group_velocity,
    &wabc_engquist_majda,
    &wabc_bayliss_turkel,
    &wabc_sommerfeld,
    &wabc_b3,
    &wabc_hagstrom_hariharan,
    &wabc_dtn,
    &wabc_integral,
    &wabc_port,
    &wabc_lacunae_boundary,
    &wabc_tam_webb,
    &wabc_giles,
    &wabc_characteristic,
    &wabc_far_field,
    &wabc_inflow,
    &wabc_outflow,
    &wabc_dirichlet,
    &wabc_neumann,
    &wabc_rigid,
    &wabc_periodic,
    &wabc_host,
};

const int wabc_builtin_count = sizeof wabc_builtin_types / sizeof(const wabc_boundary_type *);
