/* From what is asked of each side of a matched layer to its design, or back from a checkpoint. */
#ifndef WABC_BOUNDARY_MATCHED_PLAN_H
#define WABC_BOUNDARY_MATCHED_PLAN_H

#include "boundary/matched/design.h"

/* As the options of `matched`, in the host's units. */
typedef struct {
    double tolerance, duration, distance, resolution;
    double guarded_time; /* over which no trapped wave may grow */
    bool may_narrow;     /* nobody asked for the whole band, so a narrower one will do at a pinch */
} wabc_layer_request;

/* The default of release 1.0. */
enum { WABC_NARROW_RESOLUTION = 4 };

/* The time in which the slowest wave on a side crosses the grid's diagonal. */
double wabc_crossing_time(const wabc_site *site, int side);

/* To two digits, so that the printed value can be asked for. */
double wabc_round_tolerance_up(double value);

/* The fastest decay that a Runge-Kutta host is given, per step. */
extern const double wabc_decay_per_step;

/* Refuses a host for which no layer on that side can be stable. */
wabc_status wabc_check_host_on(const wabc_site *site, int side);

/* Whether rounding alone may keep a side from its tolerance. */
bool wabc_request_is_doubtful(const wabc_site *site, int side, const wabc_layer_request *request);

/* For each of the site's own sides. If the site has a checkpoint's designs, it takes those. */
wabc_status wabc_plan_sides(const wabc_site *site, const wabc_layer_request requests[],
                            wabc_layer_design designs[]);

/* Writes a design as a checkpoint's choices, and returns their number. */
int wabc_design_to_choices(const wabc_layer_design *design, double choices[WABC_MAX_CHOICES]);

#endif
