/* Turning an operator in time into a recursion, under any integrator of finite elements. */
#ifndef WABC_NUMERICS_TIME_RULE_H
#define WABC_NUMERICS_TIME_RULE_H

#include <complex.h>

#include <waveabc/plugin.h>

enum { WABC_MAX_POLES = 128, WABC_MAX_STAGES = 3 };

/* power[0] + power[1] s + power[2] s^2 + output . (s - A)^-1 (e_1 + feed), where s is d/dt and A is
 * stable and tridiagonal. power[0] may be complex only for a time-harmonic host. */
typedef struct {
    double complex power[3];
    int poles;
    double below[WABC_MAX_POLES], diagonal[WABC_MAX_POLES], above[WABC_MAX_POLES],
        feed[WABC_MAX_POLES], output[WABC_MAX_POLES];
    bool without_jumps;
    bool driven_by_value; /* see time_rule.c */
    bool is_explicit;     /* under central differences the poles must not act on the new level */
} wabc_transfer_function;

double complex wabc_transfer_function_at(const wabc_transfer_function *function, double complex s);

/* One operator on `count` signals. With y the values of a step and m the memory,
 * (result, next m) = matrix (y, m). An implicit rule's memory starts with u and u_t. */
typedef struct {
    int stages, size; /* of y, and of y and m together */
    int64_t count;
    double *matrix;     /* row-major */
    double *now, *next; /* `size` rows of `count` each */
    size_t bytes;
} wabc_recursion;

wabc_status wabc_stepping_check(const wabc_stepping *stepping);
int wabc_stepping_stages(const wabc_stepping *stepping);

static inline bool wabc_is_central(const wabc_stepping *stepping) {
    return stepping->integrator == WABC_NEWMARK && stepping->beta == 0;
}

/* The value of d/dt for a time-harmonic host. */
static inline double complex wabc_harmonic_rate(const wabc_site *site) {
    return site->attenuation - I * site->stepping->frequency;
}

/* The stages' times within a step, as fractions of it, and the weights with which a load at those
 * times enters each row. */
void wabc_stepping_load(const wabc_stepping *stepping, double times[WABC_MAX_STAGES],
                        double weights[WABC_MAX_STAGES][WABC_MAX_STAGES]);

wabc_status wabc_recursion_create(const wabc_stepping *stepping,
                                  const wabc_transfer_function *function, int64_t count,
                                  wabc_recursion *self);
void wabc_recursion_release(wabc_recursion *self);

/* Makes a time-harmonic one the product with this value. */
void wabc_recursion_tune(wabc_recursion *self, double complex value);

/* Vectors y and results hold each signal's stages together. Each of these overwrites `result`: with
 * the part that is due to y, or to the memory. */
void wabc_recursion_instant(const wabc_recursion *self, const double *y, double *result);
void wabc_recursion_history(const wabc_recursion *self, double *result);

void wabc_recursion_commit(wabc_recursion *self, const double *y);

#endif
