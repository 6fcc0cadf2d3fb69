/* Plane waves that come in through a surface. The boundary sees only the field that is left without
 * them, and their own outward derivative goes straight into the history. */
#ifndef WABC_CORE_INCOMING_PLANE_WAVES_H
#define WABC_CORE_INCOMING_PLANE_WAVES_H

#include "grid/surface.h"

typedef struct {
    int count;
    wabc_plane_wave *list; /* with unit directions */
} wabc_plane_waves;

typedef struct {
    const wabc_plane_wave *wave;
    wabc_echo path;
} wabc_arrival;

/* The host's waves with their echoes, at one arrangement of boundaries. */
typedef struct {
    int count;
    wabc_arrival *list;
    wabc_samples samples;
    double *field, *slopes; /* on the unknowns, and on the samples */
    int64_t unknowns;
} wabc_arrivals;

/* For a boundary that is set up. After a failure there is still something to release. */
wabc_status wabc_arrivals_create(const wabc_site *site, const wabc_plane_waves *waves,
                                 const wabc_boundary_type *type, const void *state,
                                 wabc_arrivals *self);
void wabc_arrivals_release(wabc_arrivals *self);

/* For the step that starts at `time`. The first leaves the waves in `field`, and the second adds
 * their derivative's load. Both fail, and change nothing else, if a signal is not finite. */
wabc_status wabc_arrivals_find_field(const wabc_arrivals *self, const wabc_site *site, double time);
wabc_status wabc_arrivals_add_load(const wabc_arrivals *self, const wabc_site *site, double time,
                                   double *right_side);

#endif
