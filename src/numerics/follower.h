/* Advancing a vector exactly as a host advances a shorter one of its own.
 *
 * Whatever its method, a host's state is a sum of the rates that it was given. So each call gives
 * it the rate 1 in a slot of its own, and 0 elsewhere. The slot then shows the weight with which
 * the host has taken that call's rate, and the long vector takes the true rate with the same
 * weight. */
#ifndef WABC_NUMERICS_FOLLOWER_H
#define WABC_NUMERICS_FOLLOWER_H

#include <waveabc/plugin.h>

/* A weight must have settled before its slot is used again. That takes a step, of six stages and
 * one more call after a filter. */
enum { WABC_FOLLOWER_SLOTS = 12 };

typedef struct {
    int64_t size, calls;
    double *state; /* NULL if nothing is followed; then comes the rate of each slot */
    double seen[WABC_FOLLOWER_SLOTS];
} wabc_follower;

wabc_status wabc_follower_create(int64_t size, wabc_follower *self);

/* For a host whose vector is all 0. */
void wabc_follower_reset(wabc_follower *self);

/* Brings the state to the stage that the host's slots are at. */
void wabc_follower_catch_up(wabc_follower *self, const double slots[WABC_FOLLOWER_SLOTS]);

/* Where the coming call's rate goes. Once it is there, the second writes the rates of the slots. */
double *wabc_follower_rate(const wabc_follower *self);
void wabc_follower_mark(wabc_follower *self, double rates[WABC_FOLLOWER_SLOTS]);

#endif
