/* Lowering the worst reflection of a layer with a given number of nodes. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_FIT_H
#define WABC_BOUNDARY_FLOW_MATCHED_FIT_H

#include "boundary/flow/matched/sample.h"

typedef struct wabc_flow_fit wabc_flow_fit;

/* NULL if there is no memory. The task and the sample must outlast it. */
wabc_flow_fit *wabc_flow_fit_create(const wabc_flow_task *task, wabc_flow_sample *sample);
void wabc_flow_fit_destroy(wabc_flow_fit *self);

/* Lowers the norm of order `power` of the chosen waves' errors, until it stalls or the worst of
 * them is below `enough`. Returns that worst. */
double wabc_flow_fit_improve(wabc_flow_fit *self, double power, double enough,
                             wabc_flow_design *design);

/* Returns the worst error of all waves. It chooses some more, of those with errors above `level`.
 */
double wabc_flow_fit_judge(wabc_flow_fit *self, const wabc_flow_design *design, double level);

#endif
