/* Moving one batch of points between the host's arrays and the rows that a boundary sees. */
#ifndef WABC_CORE_POINTS_BATCH_H
#define WABC_CORE_POINTS_BATCH_H

#include "core/scheme.h"

/* One batch in one call, and the thread's room for it. */
typedef struct {
    const wabc_scheme *scheme;
    const wabc_point_call *call;
    const wabc_batch_plan *plan;
    const wabc_workspace *space;
} wabc_batch_job;

/* Lays the state vector out, and allocates the workspaces. It must be released even if it fails. */
wabc_status wabc_point_work_create(const wabc_scheme *scheme, wabc_arrangement *next);
void wabc_point_work_release(wabc_point_work *work);

/* Of the state of any batch, on any rank. */
int wabc_point_work_most_rows(const wabc_arrangement *arrangement);

/* That the boundaries can follow. */
double wabc_point_work_longest_step(const wabc_site *site, const wabc_arrangement *arrangement);

/* Bits of the host's axes whose gradients make up the slopes of this rank's batches. */
unsigned wabc_batch_gradient_axes(const wabc_scheme *scheme);

/* Fills in all but the memory. `average` is the running mean's rows, or NULL. Returns whether all
 * is finite, with a positive density and pressure. */
bool wabc_batch_load(const wabc_batch_job *job, const double *average, wabc_batch *batch);

/* Names the first value that has made a batch unsound. */
wabc_status wabc_batch_blame(const wabc_batch_job *job, const char *caller);

/* Turns what the boundaries have written into the host's variables. It then waits in the batch's
 * own rows, until every batch is known to be sound. */
void wabc_batch_finish(const wabc_batch_job *job, const wabc_batch *batch);

/* Turns a small change of the batch's gas from the host's variables into primitive ones. */
void wabc_batch_make_primitive(const wabc_batch_job *job, double *const change[]);

/* Adds a zone's rates to the host's, or writes the outside of a patch. */
void wabc_batch_deliver(const wabc_batch_job *job);

#endif
