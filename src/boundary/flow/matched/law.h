/* The equations of the matched layer for Euler hosts. */
#ifndef WABC_BOUNDARY_FLOW_MATCHED_LAW_H
#define WABC_BOUNDARY_FLOW_MATCHED_LAW_H

#include "boundary/flow/drift.h"
#include "boundary/flow/matched/sweep.h"

typedef struct {
    wabc_flow_engine engine;
    wabc_flow_sweep_fn sweep;
    unsigned drifting; /* bits of the axes along which the flow runs, if there are two or more */
    unsigned closed;   /* and of those among them that have no layer */
    double beta[3];
    wabc_flow_profile profiles[WABC_MAX_SIDES], beside[3];
} wabc_matched_flow;

/* For the engine of a wabc_matched_flow. It overwrites the rates. */
wabc_flow_law wabc_matched_flow_law(void);

#endif
