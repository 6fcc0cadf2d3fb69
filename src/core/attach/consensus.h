/* Each rank designs its boundaries alone, and processors of two kinds may round their way to
 * different designs. The blocks along a side must all have the same. */
#ifndef WABC_CORE_ATTACH_CONSENSUS_H
#define WABC_CORE_ATTACH_CONSENSUS_H

#include "core/scheme.h"

/* Collective. `common` gets each side's choices from the lowest rank that has the side, as if from
 * a checkpoint. *disputed is a side on which another rank chose otherwise, or -1. */
wabc_status wabc_compare_choices(const wabc_site *site, const wabc_arrangement *arrangement,
                                 wabc_restart *common, int *disputed);

/* Collective: fills in the sides that this rank has left at 0. */
void wabc_merge_choices(const wabc_link *link, wabc_restart *restart);

#endif
