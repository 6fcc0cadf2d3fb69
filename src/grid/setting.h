/* What the core and the built-in boundaries of zones and patches know of each other, beyond
 * <waveabc/points.h>. */
#ifndef WABC_GRID_SETTING_H
#define WABC_GRID_SETTING_H

#include "grid/zone_shape.h"

/* The recent flow through a cap of a fitted zone. */
typedef struct {
    double speed, sound; /* averages; the speed is outwards */
    double counter_wave; /* the fastest sound that runs against that stream */
    double swirl;        /* the average speed across it */
} wabc_stream;

/* How far the run of a zone has come. It is all doubles, and 0 at the start. */
enum { WABC_UNSTARTED, WABC_RUNNING, WABC_FROM_FORMAT_2 };
typedef struct {
    double phase;
    double time, pace; /* the latest, and the longest recent step that the library has seen */
    double survey_time;
    double is_settling;                 /* 1 while the points' notes are high */
    wabc_stream streams[WABC_MAX_CAPS]; /* a sound of 0 if there has been no survey */
} wabc_zone_course;

typedef struct wabc_batch_setting {
    int64_t number, first; /* of the batch, and of its first point */
    const wabc_zone_course *course;
    const double *mean_slope[3][WABC_MAX_FIELDS + WABC_MAX_SCALARS]; /* NULL where it is 0 */
    bool is_rehearsal; /* the terms are wanted only for `carry` */
} wabc_batch_setting;

/* Any slot may be NULL. A boundary of a zone that has this table follows the mean flow itself. */
typedef struct wabc_point_slots {
    /* These write into memory_rate the state that a run starts from. The second finds the rows of a
     * checkpoint of format 2, for all boundaries of the batch, in `memory`. */
    void (*start_memory)(const void *state, const wabc_batch *batch);
    void (*convert_memory)(const void *state, const wabc_batch *batch);

    /* If the first is true, all batches rehearse their terms, and the second then passes them from
     * point to point. That is collective. */
    bool (*is_carried)(const void *state, const wabc_zone_course *course);
    void (*carry)(const void *state, double span);

    /* Whether each point's first row is a note, from -1 to 1, for the course to average. */
    bool (*has_notes)(const void *state);

    /* Of an explicit host. NULL means the scheme's dt. */
    double (*longest_step)(const void *state);
} wabc_point_slots;

#endif
