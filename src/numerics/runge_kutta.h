/* Explicit Runge-Kutta methods in which each stage uses only the slope before it. */
#ifndef WABC_NUMERICS_RUNGE_KUTTA_H
#define WABC_NUMERICS_RUNGE_KUTTA_H

#include <complex.h>

#include <waveabc/plugin.h>

/* k_i = f(t + advance_i dt, y + advance_i dt k_{i-1}), and the step adds dt sum_i weight_i k_i. */
typedef struct {
    int stages;
    double advance[6], weight[6];
    double imaginary_limit, real_limit; /* of the stable region, in units of 1 / dt */
} wabc_runge_kutta;

static inline bool wabc_steps_backwards(wabc_integrator integrator) {
    return integrator == WABC_BDF2 || integrator == WABC_BACKWARD_EULER;
}

bool wabc_is_runge_kutta(wabc_integrator integrator);
wabc_status wabc_runge_kutta_require(wabc_integrator integrator);
const wabc_runge_kutta *wabc_runge_kutta_of(wabc_integrator integrator);

/* The factor by which a step multiplies a mode, where z is its eigenvalue times dt. Within its
 * imaginary limit a method of low dispersion may gain a little by design, and that is not counted.
 */
double wabc_runge_kutta_excess(wabc_integrator integrator, double complex z);

static inline bool wabc_runge_kutta_follows(wabc_integrator integrator, double complex z) {
    return wabc_runge_kutta_excess(integrator, z) <= 1 + 1e-12;
}

/* The fastest decay that is stable beside every frequency up to this one, both in units of 1 / dt.
 */
double wabc_runge_kutta_room(wabc_integrator integrator, double frequency);

/* The decay in a step to which layers are sized, all axes together. For any integrator that is no
 * Runge-Kutta method it is one that every explicit method follows. */
double wabc_decay_per_step(wabc_integrator integrator);

/* Of the largest half disc that is stable: for a step that meets waves and decay in any mixture. */
double wabc_runge_kutta_radius(wabc_integrator integrator);

/* `y` is writable so that its ghosts can be filled. */
typedef wabc_status (*wabc_rate_fn)(void *context, double time, double *y, double *rate);

/* `work` holds 3 size doubles. If the rate fails, y keeps its value. */
wabc_status wabc_runge_kutta_step(const wabc_runge_kutta *method, wabc_rate_fn rate, void *context,
                                  double time, double dt, int64_t size, double *y, double *work);

#endif
