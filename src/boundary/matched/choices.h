/* A side's design as the choices of a checkpoint. */
#ifndef WABC_BOUNDARY_MATCHED_CHOICES_H
#define WABC_BOUNDARY_MATCHED_CHOICES_H

#include "boundary/matched/design.h"

/* Returns their number. */
int wabc_design_to_choices(const wabc_layer_design *design, double choices[WABC_MAX_CHOICES]);

wabc_status wabc_design_from_choices(const wabc_restart *restart, int side,
                                     wabc_layer_design *design);

#endif
