/* The waves by which a side's layer is judged. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_SAMPLE_H
#define WABC_BOUNDARY_FLOW_MATCHED_SAMPLE_H

#include "boundary/flow/matched/modes.h"

/* The fit starts from a few of them, and takes on those that it then serves worst. */
typedef struct {
    int count, chosen_count;
    wabc_flow_wave *waves;
    int *chosen;
    bool *is_chosen;
    double complex *maps;
} wabc_flow_sample;

/* It leaves out waves whose weight is below `negligible`. A `density` of 1 is the design's own.
 * The sample must be released even if this fails. */
wabc_status wabc_flow_sample_create(const wabc_flow_task *task, double negligible, double density,
                                    wabc_flow_sample *sample);
void wabc_flow_sample_release(wabc_flow_sample *sample);

void wabc_flow_sample_choose(wabc_flow_sample *sample, int number);

#endif
