/* The law of a layer whose tiles run programs: for hosts that sweep.c does not serve, and adjoints.
 */
#ifndef WABC_BOUNDARY_MATCHED_GENERAL_H
#define WABC_BOUNDARY_MATCHED_GENERAL_H

#include "boundary/matched/program.h"

typedef struct {
    wabc_sweep_rule sweeps; /* first, for the other law */
    wabc_programs programs;
    const wabc_tile *tiles; /* in the programs' order */
    double *tape;           /* for the next step */
} wabc_general_rule;

/* As wabc_layer_create, for a rule that starts with a wabc_general_rule. The programs in the
 * layer's copy of it must be released. */
wabc_status wabc_general_create(const wabc_site *site, const void *rule, size_t rule_size,
                                const int width[WABC_MAX_SIDES], void **state);

/* Slots of the table. */
wabc_status wabc_general_transpose_ghosts(void *state, const wabc_exchange *exchange);
int64_t wabc_general_tape_size(const void *state);
void wabc_general_hand_over_gradient(void *state);

#endif
