/* A host that meets its boundaries at points of its own mesh: in a zone, or on a patch. */
#ifndef WABC_CORE_POINTS_STATE_H
#define WABC_CORE_POINTS_STATE_H

#include "base/cpu.h"
#include "grid/points.h"
#include "grid/setting.h"

enum {
    WABC_MAX_GAS_FIELDS = WABC_MAX_FIELDS + WABC_MAX_SCALARS,
    WABC_SURVEY_WORDS = 4 * WABC_MAX_CAPS
};

/* What the host has said of its flow. Arrays hold one field of all sorted points after another. */
typedef struct {
    wabc_points view;
    double uniform[WABC_MAX_GAS_FIELDS]; /* the primitive variables of the mean, where it does not
                                            vary */
    bool primitive_gradients, has_mean;
    double *mean; /* on a patch the targets, which it always has */
    double
        *mean_slopes; /* of the primitive variables, along one of the zone's axes after another */

    /* In a parallel flow most fields are uniform, and their rows need not be read. */
    bool varies[WABC_MAX_GAS_FIELDS], has_slope[3][WABC_MAX_GAS_FIELDS];

    int64_t ranks;
    double averaging; /* the time of the running mean; 0 for none */

    /* Of a fluid that is no perfect gas; each may be NULL. The last two share an allocation. */
    double *squared_sound, *pressure, *grueneisen;
} wabc_point_host;

/* One thread's rows, each list with one for each field. */
typedef struct {
    const double **mean, **given, **flow, **departure, **slope[3];
    double **uniform, **flow_room, **departure_room, **slope_room[3], **incoming;
    double **out;             /* into the results */
    double *enthalpy, *state; /* a row; and as many as a batch has of state */
} wabc_workspace;

/* What stepping needs beside the boundaries themselves. */
typedef struct {
    int64_t *offsets; /* of each batch in the state vector: the running mean, then each boundary */
    int mean_rows;    /* of a running mean, which only plug-ins need the core to keep */
    bool has_origin;  /* that is not all zeros */
    int most_rows[WABC_MAX_SIDES]; /* of each instance in any batch */
    double *origin;                /* see start.h; NULL unless a zone has a state */
    int memory_rows[WABC_MAX_SIDES][WABC_ALL_SIDES + 1]; /* by instance and a batch's sides */
    /* By a batch's sides: bits of the zone's axes, or on a patch the host's, that have slopes. */
    unsigned slope_axes[WABC_ALL_SIDES + 1];
    unsigned needed_axes; /* of all batches of this rank */
    bool requires_gradients;
    bool needs_slope[3][WABC_MAX_GAS_FIELDS];
    wabc_isa isa;
    int workers;
    wabc_workspace *spaces;
    const double **lists;
    double **rooms;
    double *rows;
    double *results;       /* a row of WABC_BATCH_POINTS for each field of each batch */
    uint64_t *survey_room; /* WABC_SURVEY_WORDS for each rank */
    size_t bytes;
} wabc_point_work;

/* The host's arrays in one call. `out` has the rates of a zone, or the outside of a patch. */
typedef struct {
    double time;
    bool single;
    const void *const *fields, *const *gradients; /* the second is NULL if there are none */
    void *const *out;
} wabc_point_call;

#endif
