/* Second-order hyperbolic equations with constant coefficients, and the design of local conditions
 * for them. Such a condition is a product of first-order factors, each of which lets through the
 * waves that leave at one group velocity. Velocities are along the outward normal of `side`, which
 * is one of WABC_X_LOW to WABC_Z_HIGH; they may be infinite where the equation's are. */
#ifndef WAVEABC_EQUATION_H
#define WAVEABC_EQUATION_H

#include <stddef.h>

#include <waveabc/grid.h>

typedef struct wabc_equation wabc_equation;

#define WABC_MAX_ORDER 8

/* The sum over i and j of coefficients[i (ndim + 1) + j] d_i d_j u is 0, where index 0 is time.
 * An equation that is not hyperbolic in time is refused; u_tt itself may be absent. */
WABC_API wabc_status wabc_equation_create(int ndim, const double coefficients[],
                                          wabc_equation **equation);

/* (d/dt + flow . grad)^2 u = speed^2 laplacian(u). A NULL flow gives the wave equation. */
WABC_API wabc_status wabc_equation_create_convected(int ndim, double speed, const double flow[],
                                                    wabc_equation **equation);

/* 2 u_xt = k u_xx + u_yy, with u_tt added on the left if `full_frequency` is nonzero. */
WABC_API wabc_status wabc_equation_create_small_disturbance(double k, int full_frequency,
                                                            wabc_equation **equation);

/* NULL is allowed. Schemes keep their own copies. */
WABC_API void wabc_equation_destroy(wabc_equation *equation);

/* The least and the greatest group velocity. */
WABC_API wabc_status wabc_equation_get_velocities(const wabc_equation *equation, unsigned side,
                                                  double range[2]);

/* WABC_OK if the condition with these `order` velocities is well posed and none exceeds the
 * greatest. Otherwise WABC_UNSTABLE, with a message that gives the admissible interval. */
WABC_API wabc_status wabc_equation_check_condition(const wabc_equation *equation, unsigned side,
                                                   int order, const double velocities[]);

/* The amplitude that the condition reflects of a wave with group velocity `velocity`. */
WABC_API wabc_status wabc_equation_get_reflection(const wabc_equation *equation, unsigned side,
                                                  int order, const double velocities[],
                                                  double velocity, double *reflection);

typedef enum wabc_norm { WABC_L1, WABC_L2, WABC_L_INFINITY } wabc_norm;

typedef double (*wabc_weight_fn)(void *context, double velocity);

/* With reflection R and weight w, the measure is the integral of w R or of w R^2, or the maximum
 * of w R, over the velocities from `low` to `high`. For the maximum `low` must be positive, and
 * for the integrals `high` must be finite. */
typedef struct wabc_criterion {
    size_t size;
    wabc_norm norm;
    double low, high;
    wabc_weight_fn weight; /* NULL means 1 */
    void *context;
} wabc_criterion;

/* Writes the `order` velocities, in rising order, that minimise the criterion's measure, and that
 * minimum to *measure unless it is NULL. */
WABC_API wabc_status wabc_equation_design_condition(const wabc_equation *equation, unsigned side,
                                                    int order, const wabc_criterion *criterion,
                                                    double velocities[], double *measure);

#endif
