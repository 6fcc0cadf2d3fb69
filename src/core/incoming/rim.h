/* A known incident field. While the open boundaries run, it is taken off the nodes that they read.
 */
#ifndef WABC_CORE_INCOMING_RIM_H
#define WABC_CORE_INCOMING_RIM_H

#include "core/spec/options.h"
#include "grid/transfer.h"

typedef struct {
    wabc_incident_fn function;
    void *context;
} wabc_incident;

/* The nodes and ghosts within the stencil's reach of the open sides, in boxes that do not overlap.
 */
typedef struct {
    int count;
    wabc_box boxes[WABC_MAX_SIDES], nodes; /* the last is the block, without ghosts */
    wabc_layout layouts[WABC_MAX_SIDES], host;
    int64_t first[3];       /* of the block, in the whole grid */
    double *values, *saved; /* the incident field, and in the same allocation the host's */
} wabc_rim;

wabc_status wabc_rim_create(const wabc_site *site, const wabc_options options[WABC_MAX_SIDES],
                            wabc_rim *rim);

wabc_status wabc_rim_evaluate(const wabc_rim *rim, wabc_incident incident, double time);

/* The second adds the incident field to the ghosts, and gives the nodes their own values back. */
void wabc_rim_subtract(const wabc_rim *rim, void *field);
void wabc_rim_restore(const wabc_rim *rim, void *field);

#endif
