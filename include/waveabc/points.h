/* What a plug-in sees of a zone or a patch. The core sorts the points into batches, and converts
 * each to rows of doubles in the primitive variables: density, velocity, pressure and scalars. So a
 * law gets every layout and set of variables, floats, threads, ranks and checkpoints for nothing.
 */
#ifndef WAVEABC_POINTS_H
#define WAVEABC_POINTS_H

#include <stdbool.h>

#include <waveabc.h>

/* Long enough to stream from memory. With a power of two, rows would collide in the cache. */
#define WABC_BATCH_POINTS 312

/* The extremes and the area are those of all ranks. */
typedef struct wabc_points {
    size_t size;

    /* Of a zone. One that is no box has side 0 alone, and the host's own axes. In a fitted one the
     * higher bits of a batch's sides sort the points into kinds. */
    bool is_box;
    double axes[3][3], inner[6], thickness[6];
    int radial_axis; /* -1 without axial symmetry */
    /* The mean flow's largest speed along each of the axes, and its largest speed of sound. */
    double top_velocity[3], top_sound;
    double top_wave[6];    /* and the largest speed of sound that runs towards each side */
    bool has_running_mean; /* which may go beyond those */

    /* Of a patch. This rank's face n has the unit normal normals[axis * count + n]. */
    double length, area;
    int64_t count;
    const double *normals;

    /* Of a zone: whether the host has given its mean flow, and the time of a running mean whose
     * duration it has chosen, or else 0. */
    bool has_mean;
    double chosen_averaging;
    double usual_sound; /* the declared gas's, or the middle of the host's own speeds of sound */
    const struct wabc_point_set *set; /* private to the library */
} wabc_points;

/* Points that all lie in the same sides' zones. A row has `count` values, and a list of rows has
 * one for each field. */
typedef struct wabc_batch {
    size_t size;
    double time;
    int count;
    unsigned sides;
    const double *depth[3];  /* in a zone: from 0 to 1, along each axis that has one of the sides */
    const double *normal[3]; /* on a patch */

    const double *const *mean; /* as the host gave it; on a patch, its targets */
    const double *const *flow; /* the gas itself; for a host of perturbations, the mean */

    /* The gas less the mean, any running average and any incoming wave; and its derivatives. In a
     * zone those are along the zone's axes, as far as `needs_slope` has asked. On a patch they are
     * along the host's axes, if it gave them. */
    const double *const *departure;
    const double *const *slope[3];

    /* To be written: in a zone the terms to add to the rates, and on a patch the departure outside.
     */
    double *const *out;

    /* The boundary's own state, one row after another, and its time derivative, to be written. */
    const double *memory;
    double *memory_rate;

    /* In an implicit step the state is `memory` plus this times the rate, which a stiff law solves
     * for. It is 0 in an explicit host, and infinite until an implicit one's time has advanced. */
    double span;
    const double *squared_sound; /* NULL unless the host has given its speeds of sound */
    const struct wabc_batch_setting *setting; /* private to the library */
} wabc_batch;

#endif
