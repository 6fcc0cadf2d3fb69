/* The built-in boundaries. */
#ifndef WABC_BOUNDARY_BUILTIN_H
#define WABC_BOUNDARY_BUILTIN_H

#include <waveabc/plugin.h>

/* The start of a method table. */
#define WABC_TYPE_WITH_OPTIONS(table)                                                              \
    .size = sizeof(wabc_boundary_type), .option_size = sizeof(wabc_option), .options = (table),    \
    .option_count = sizeof(table) / sizeof(wabc_option)

extern const wabc_boundary_type wabc_matched, wabc_pml, wabc_sponge, wabc_higdon,
    wabc_group_velocity, wabc_engquist_majda, wabc_bayliss_turkel, wabc_sommerfeld, wabc_b3,
    wabc_hagstrom_hariharan, wabc_dtn, wabc_integral, wabc_port, wabc_lacunae_boundary,
    wabc_tam_webb, wabc_giles, wabc_characteristic, wabc_flow_matched, wabc_flow_pml,
    wabc_flow_sponge, wabc_zone_pml, wabc_zone_sponge, wabc_patch_characteristic, wabc_far_field,
    wabc_inflow, wabc_outflow, wabc_dirichlet, wabc_neumann, wabc_rigid, wabc_periodic, wabc_host;

#endif
