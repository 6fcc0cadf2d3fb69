/* The matched layer's inner loops. */
#ifndef WABC_BOUNDARY_MATCHED_SWEEP_H
#define WABC_BOUNDARY_MATCHED_SWEEP_H

#include "boundary/matched/design.h"
#include "grid/collar.h"
#include "numerics/cpu.h"

/* A cell as a filter of one state: out = state - feed in;  state <- keep state - gain in. */
typedef struct {
    double feed, keep, gain;
} wabc_filter;

typedef struct {
    int ndim, reach;
    double polynomial[WABC_MAX_REACH];
    double scale[3];                    /* (dt / spacing)^2 */
    double weights[WABC_MAX_REACH + 1]; /* of the plain stencil */
    wabc_filter filters[WABC_MAX_SIDES][WABC_MAX_CELLS];
    wabc_isa isa;
} wabc_sweep_rule;

typedef struct {
    const double *now; /* the level whose halos are filled */
    double *other;     /* on entry the level before it, on return the one after */
    const double *squared_speeds;
    double *memory;  /* of all tiles */
    double *scratch; /* this thread's */
} wabc_sweep_data;

/* In doubles. */
int64_t wabc_sweep_memory_size(const wabc_sweep_rule *rule, const wabc_tile *tile);
int64_t wabc_sweep_scratch_size(const wabc_sweep_rule *rule, const wabc_tile *tile);

void wabc_sweep_tile(const wabc_sweep_rule *rule, const wabc_tile *tile,
                     const wabc_sweep_data *data);

#endif
