/* A matched layer at work, for `matched` and for the conditions that fall back on it. */
#ifndef WABC_BOUNDARY_MATCHED_LAYER_H
#define WABC_BOUNDARY_MATCHED_LAYER_H

#include <waveabc/collar.h>

#include "boundary/matched/plan.h"

/* There is a request for each side that has this boundary, on any rank. The slots that are not
 * below are those of <waveabc/collar.h>. */
wabc_status wabc_matched_create(const wabc_site *site, const wabc_layer_request requests[],
                                void **state);

void wabc_matched_destroy(void *state);
wabc_status wabc_matched_check_assumptions(const void *state);
void wabc_matched_report(const void *state, int side, wabc_report *report);
int wabc_matched_get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]);
void wabc_matched_visit_state(void *state, wabc_piece_fn visit, void *context);
void wabc_matched_migrate(void *state, int format);
wabc_status wabc_matched_fill_ghosts(void *state, const wabc_exchange *exchange);
wabc_status wabc_matched_begin_stage(void *state, const wabc_exchange *exchange);

#endif
