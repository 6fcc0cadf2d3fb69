/* What a zone notes of its run: the host's steps, the flow through the caps, and its points' notes.
 */
#ifndef WABC_CORE_POINTS_COURSE_H
#define WABC_CORE_POINTS_COURSE_H

#include "core/points/serve.h"

/* Brings a copy of the scheme's course up to a call. Now and then it surveys the zone, which
 * is collective. It depends on the time, and not on how many calls there have been. */
wabc_status wabc_course_advance(const wabc_scheme *scheme, const wabc_point_call *call,
                                const double *state, wabc_zone_course *course);

#endif
