/* Starting a zone's state from the first fields.
 *
 * The host's vector starts as zeros, and only its rate is the library's to write. So the true
 * start, the origin, is kept aside and paid into the vector. Its last value is the share that has
 * been paid, and the true state is the vector plus the rest of the origin. That holds for any
 * linear method of integration. After some tens of steps nothing is owed, and the vector stands
 * alone. */
#ifndef WABC_CORE_POINTS_START_H
#define WABC_CORE_POINTS_START_H

#include "core/points/serve.h"

/* Sets the origin, unless the fields are not sound. `room` is as long as the state. */
wabc_status wabc_find_origin(wabc_scheme *scheme, const wabc_point_call *call,
                             const wabc_zone_course *course, double *room, const char *caller);

/* Notes whether there is anything to pay. */
void wabc_survey_origin(wabc_arrangement *arrangement);

/* Of the origin, in a state vector. */
double wabc_share_owed(const wabc_scheme *scheme, double paid);

/* Fills in what is owed and its payment, and writes the rate of the vector's last value. */
void wabc_stage_pay(const wabc_scheme *scheme, wabc_point_stage *stage);

#endif
