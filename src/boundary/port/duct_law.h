/* How a mode leaves along an endless straight duct: -du/dn = sqrt(s^2 / c^2 + cutoff^2) u. */
#ifndef WABC_BOUNDARY_PORT_DUCT_LAW_H
#define WABC_BOUNDARY_PORT_DUCT_LAW_H

#include "numerics/time_rule.h"

/* Both give what that is beyond the damper s / c: at one s, and as a sum of poles. */
double complex wabc_duct_remainder_at(double cutoff, double speed, double complex s);
wabc_transfer_function wabc_duct_remainder(double cutoff, double speed);

#endif
