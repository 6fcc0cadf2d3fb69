/* The exact map of a circle. With R = c = 1 it is -s K_n'(s) / K_n(s), and the remainder is that
 * less the damper s + 1/2. */
#ifndef WABC_BOUNDARY_SPHERE_CIRCLE_H
#define WABC_BOUNDARY_SPHERE_CIRCLE_H

#include "numerics/time_rule.h"

double complex wabc_circle_remainder_at(int degree, double complex s);

/* The sphere's continued fraction holds with l = n^2 - 1/4, but does not end. These are the terms
 * that leave 1e-7 or less, or 0 for the degrees 0 and 1, where it is too slow. */
int wabc_circle_terms(int degree);

/* For those two, to 1e-7. Poles are multiplied by `rate`, and residues by `scale`. */
wabc_transfer_function wabc_circle_remainder_on_cut(int degree, double rate, double scale);

/* Shrinks a remainder by twice what it could give back beyond the damper's loss: 2e-6 at most. */
void wabc_circle_keep_passive(double rate, double speed, wabc_transfer_function *remainder);

#endif
