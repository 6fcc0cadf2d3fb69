/* For hosts that cannot extend their state vector: the library keeps the state of the rate, zone or
 * face coupling, and advances it itself.
 *
 * Make one of the first three calls before the first step. The state's size is then 0, and stages
 * and checkpoints take NULL for it. Steps may vary, up to the scheme's dt. A zone takes longer ones
 * and weakens in proportion, and a patch any that its relaxation can follow. */
#ifndef WAVEABC_KEPT_STATE_H
#define WAVEABC_KEPT_STATE_H

#include <waveabc/scheme.h>

#define WABC_MAX_KEPT_STAGES 16

/* An explicit Runge-Kutta method by its Butcher tableau: stage i starts from the step's start plus
 * dt a[i * stages + j] times slope j, summed over j < i, and b weighs the slopes at the end. The
 * result is that of a host that integrates the state itself. */
WABC_API wabc_status wabc_scheme_keep_state_by_tableau(wabc_scheme *scheme, int stages,
                                                       const double a[], const double b[]);

/* The same in Williamson's two registers: stage i sets w = a[i] w + dt slope, then y += b[i] w. */
WABC_API wabc_status wabc_scheme_keep_state_by_low_storage(wabc_scheme *scheme, int stages,
                                                           const double a[], const double b[]);

/* For any method, of which the library is told only the time of each call. Calls may repeat a time,
 * or go back by up to a step. It is of second order, and evaluates the boundaries two or three
 * times in each call. */
WABC_API wabc_status wabc_scheme_keep_state_by_times(wabc_scheme *scheme);

/* With coefficients, call this before each step; the calls that follow are its stages. The same
 * time as before takes the last step back, to try it again. Between steps the host may call for the
 * boundaries as often as it likes. With times alone this only tells of dt.
 *
 * An Euler host of whole steps calls it too, to say that the next level is at time + dt. */
WABC_API wabc_status wabc_scheme_begin_step(wabc_scheme *scheme, double time, double dt);

#endif
