/* The layer for any wave host. A tile's step is a short list of linear operations on boxes of
 * nodes. Each has a simple transpose, so the list run backwards is the transpose of the step. */
#ifndef WABC_BOUNDARY_MATCHED_PROGRAM_H
#define WABC_BOUNDARY_MATCHED_PROGRAM_H

#include "boundary/matched/sweep.h"
#include "collar/layer.h"

/* The arrays over a tile. The first three are the tile's own, and the rest lie in its scratch. */
typedef enum {
    WABC_NOW,
    WABC_OUT,
    WABC_VELOCITY,
    WABC_SUM,
    WABC_FORCE,
    WABC_PARTIAL,                  /* two, which Horner's rule takes in turn */
    WABC_SPARE = WABC_PARTIAL + 2, /* three, for cross terms */
    WABC_ARRAYS = WABC_SPARE + 3
} wabc_array;

typedef enum {
    WABC_COMBINE, /* scale * sum over n < count of weights[n] in[first + n] */
    WABC_SWEEP,   /* factor * the stretched second difference of in */
    WABC_RELAX,   /* scale * filter(in) */
    WABC_LEAP     /* out += scale (2 now - 2 out + in), which is leapfrog with friction */
} wabc_operation_kind;

/* It sets a box of `out` to that, or adds it. */
typedef struct {
    wabc_operation_kind kind;
    wabc_array in, out;
    bool adds;
    wabc_box box; /* by the tile's indices */
    int direction, first, count;
    const double *weights;

    double factor;
    const wabc_filter *filters;
    int64_t plain, remembering; /* as in sweep.c */
    int64_t memory;             /* where its own starts in the tile's */

    /* By the indices within the box. A stride of 0 shares one row among all. */
    double *scales;
    int64_t scale_stride[3], scale_count;

    /* If the scales hold a coefficient whose gradient is wanted. The result goes on the tape. */
    double *shares, *shares_of_medium; /* like the scales, and like the coefficient */
    int64_t *places;                   /* of each scale in the coefficient */
    int64_t tape;
} wabc_operation;

typedef struct {
    wabc_operation *operations;
    int count;
    wabc_layout scratch; /* of the first array there */
    int64_t array_size, scratch_size, memory_size;
} wabc_program;

/* For all tiles of a layer. */
typedef struct {
    wabc_program *programs;
    wabc_operation *operations;
    double *numbers;
    int64_t *places;
    int64_t operation_count, tape_size;
    size_t bytes;

    double line[2 * WABC_MAX_WAVE_REACH + 1], correction[2 * WABC_MAX_WAVE_REACH + 1];
    double slope[WABC_HIGHEST_ORDER];
    wabc_filter mechanisms[WABC_MAX_MECHANISMS];
} wabc_programs;

/* The rule and `self` must stay where they are. It must be released even if this fails. */
wabc_status wabc_programs_write(const wabc_site *site, const wabc_layer *layer,
                                const wabc_sweep_rule *rule, wabc_programs *self);
void wabc_programs_release(wabc_programs *self);

/* A sweep runs along rows that follow this direction, one plane of them after another. */
static inline int wabc_sweep_lanes(const wabc_operation *sweep) {
    return sweep->direction == 0;
}

static inline int wabc_sweep_planes(const wabc_operation *sweep) {
    return 3 - sweep->direction - wabc_sweep_lanes(sweep);
}

/* `tape` may be NULL. */
void wabc_program_run(const wabc_program *program, wabc_isa isa, const wabc_tile *tile,
                      double *tape);
void wabc_program_run_backwards(const wabc_program *program, wabc_isa isa, const wabc_tile *tile,
                                double *spread, double *tape);

#endif
