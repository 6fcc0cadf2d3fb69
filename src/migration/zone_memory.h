/* The memory of a zone's boundaries, from the rows of a checkpoint of format 2. */
#ifndef WABC_MIGRATION_ZONE_MEMORY_H
#define WABC_MIGRATION_ZONE_MEMORY_H

#include <waveabc/plugin.h>

/* For the slot convert_memory. */
void wabc_convert_pml_memory(const void *state, const wabc_batch *batch);
void wabc_convert_sponge_memory(const void *state, const wabc_batch *batch);

#endif
