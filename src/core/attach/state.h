/* The boundaries that have been attached, as they are set up. */
#ifndef WABC_CORE_ATTACH_STATE_H
#define WABC_CORE_ATTACH_STATE_H

#include "core/incoming/plane_waves.h"
#include "core/incoming/rim.h"
#include "core/points/state.h"
#include "core/spec/options.h"
#include "numerics/follower.h"
#include "numerics/keeper.h"

/* One type of boundary, set up on all the sides that carry it. */
typedef struct {
    const wabc_boundary_type *type;
    unsigned sides;
    bool active; /* this rank touches one of them */
    void *state;
    int64_t state_size; /* in the host's state vector */
    int64_t tape_size;
} wabc_instance;

/* What attaching changes. A new one is built aside and swapped in only if all went well. */
typedef struct {
    wabc_options options[WABC_MAX_SIDES]; /* the type is NULL on a side that is unset */
    wabc_instance instances[WABC_MAX_SIDES];
    int instance_count; /* 0 until every side is set */
    bool is_waiting;    /* for the first call that needs the instances */
    int open_count;     /* these come first */
    int64_t state_size, tape_size;
    int64_t spare_size;     /* of the host's vector, after a checkpoint has brought another state */
    wabc_follower follower; /* of that state, if it is the longer */
    double *staging;        /* the rate until a stage has succeeded, then a float host's state */
    wabc_keeper keeper;     /* or the state itself, if the library keeps it */
    wabc_point_work work;
    wabc_rim rim; /* where there is an incident field */
    wabc_arrivals arrivals;

    /* If the boundaries cannot be split, each rank has the whole fields. */
    double *whole;
    int64_t whole_size;
    wabc_transfer gather, scatter;
} wabc_arrangement;

#endif
