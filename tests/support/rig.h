/* Every boundary on every coupling, driven without a host: at each step the fields are noise that
 * depends only on the step and the node's place in the whole grid. The checkpoints in
 * tests/fixtures are of these set-ups, so existing ones must not change. */
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#include <stdbool.h>

#include "common/support.h"
#include "support/attach.h"

typedef enum {
    RIG_LEAPFROG,
    RIG_STAGGERED,
    RIG_STAGES,
    RIG_CONVECTED,
    RIG_EULER_STAGES,
    RIG_EULER_STEPS,
    RIG_SHELL,
    RIG_MOVING,
    RIG_POLAR,
    RIG_IMPLICIT,
    RIG_ARC,
    RIG_CIRCLE,
    RIG_HARMONIC /* the impedance coupling */
} rig_kind;

/* What a wave host has from <waveabc/waves.h>. The last makes every step a transposed one. */
enum {
    RIG_DENSITY = 1,
    RIG_LOSS = 2,
    RIG_GAPS = 4,
    RIG_WEIGHTS = 8,
    RIG_PAIRS = 16,
    RIG_MODIFIED = 32,
    RIG_INCIDENT = 64,
    RIG_BACKWARDS = 128
};

typedef struct {
    const char *name; /* of its fixture; NULL for one that is too large to keep */
    rig_kind kind;
    int ndim, order;
    const char *spec, *y_spec; /* the second, if given, is for the y sides */
    bool layered;              /* the medium or the mean flow varies */
    unsigned extras;
} rig_case;

extern const rig_case rig_cases[];
extern const int rig_case_count;

/* A block of the grid; all of it if `share` is NULL. */
typedef struct {
    int parts[3], place[3];
    wabc_status (*share)(void *context, wabc_grid *grid, const int64_t first[]);
    void *context;
    bool single;
} rig_block;

typedef struct {
    const rig_case *setup;
    wabc_scheme *scheme;
    bool single;
    int ghost, field_count;
    int64_t whole[3], first[3], nodes[3], stride[3], origin, size, state_size, step;
    double *fields; /* one after another; then the state and its rate */
    float *floats;  /* the same, for a host in single precision */
} rig;

/* It must be destroyed even if this fails. */
wabc_status rig_build(const rig_case *setup, rig_block block, rig *self);

/* These exit on failure. */
rig rig_create(const rig_case *setup, rig_block block);
void rig_advance(rig *self, int steps);
void rig_destroy(rig *self);

/* For one that runs backwards: this block's part of the derivative of a few steps' result, along
 * one direction in the medium. */
double rig_gradient(rig *self);

void *rig_state(const rig *self);

/* The largest difference at the part's nodes and the ghosts beside them, over the largest value. */
double rig_difference(const rig *part, const rig *whole);

/* Noise that is exact in a float. */
double rig_noise(int64_t a, int64_t b);

/* Writes the indices in the whole grid of element n of a field, and says whether this block has
 * charge of it: as a node, or as a ghost of the whole grid. */
bool rig_owns(const rig *self, int64_t n, int64_t global[3]);

wabc_status rig_describe_extras(const rig *self);

#endif
