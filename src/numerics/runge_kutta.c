#include "numerics/runge_kutta.h"

#include <math.h>

#include "base/cpu.h"
#include "base/error.h"

/* LDDRK4 amplifies by 1 + z + z^2/2 + c3 z^3 + c4 z^4, which its stages evaluate by Horner's rule.
 */
#define C3 0.162997
#define C4 0.0407574

/* So does Bogey and Bailly's method of six stages. */
#define G3 0.165919771368
#define G4 0.040919732041
#define G5 0.007555704391
#define G6 0.000891421261

static const wabc_runge_kutta methods[] = {
    [WABC_RK3] = {3, {0, 1.0 / 3, 2.0 / 3}, {0.25, 0, 0.75}, 1.732, 2.51},
    [WABC_RK4] = {4, {0, 0.5, 0.5, 1}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}, 2.828, 2.78},
    [WABC_LDDRK4] = {4, {0, C4 / C3, 2 * C3, 0.5}, {0, 0, 0, 1}, 2.85, 2.76},
    [WABC_LDDRK6] =
        {6, {0, G6 / G5, G5 / G4, G4 / G3, 2 * G3, 0.5}, {0, 0, 0, 0, 0, 1}, 3.81, 4.07},
};

/* WABC_LDDRK6 also stands for Berland's method, which has less room for decay. */
#define B5 0.007856772044
#define B6 0.000959998595
static const wabc_runge_kutta berland = {
    6, {0, B6 / B5, 24 * B5, 0.25, 1.0 / 3, 0.5}, {0, 0, 0, 0, 0, 1}, 3.81, 4.07};

bool wabc_is_runge_kutta(wabc_integrator integrator) {
    return integrator == WABC_RK3 || integrator == WABC_RK4 || integrator == WABC_LDDRK4 ||
           integrator == WABC_LDDRK6;
}

wabc_status wabc_runge_kutta_require(wabc_integrator integrator) {
    if (wabc_is_runge_kutta(integrator))
        return WABC_OK;
    return WABC_FAIL(WABC_BAD_ARGUMENT,
                     "integrator = %d must be WABC_RK3, WABC_RK4, WABC_LDDRK4 or WABC_LDDRK6",
                     (int)integrator);
}

const wabc_runge_kutta *wabc_runge_kutta_of(wabc_integrator integrator) {
    return &methods[integrator];
}

static double amplification(const wabc_runge_kutta *method, double complex z) {
    double complex slope = 0, sum = 1;
    for (int i = 0; i < method->stages; i++) {
        slope = z * (1 + method->advance[i] * slope);
        sum += method->weight[i] * slope;
    }
    return cabs(sum);
}

static double excess_of(const wabc_runge_kutta *method, double complex z) {
    const bool is_within = fabs(cimag(z)) <= method->imaginary_limit;
    return amplification(method, z) /
           (is_within ? fmax(1, amplification(method, I * cimag(z))) : 1);
}

double wabc_runge_kutta_excess(wabc_integrator integrator, double complex z) {
    return fmax(excess_of(&methods[integrator], z),
                integrator == WABC_LDDRK6 ? excess_of(&berland, z) : 0);
}

/* The left edge of each stable region comes nearer as the frequency rises. */
double wabc_runge_kutta_room(wabc_integrator integrator, double frequency) {
    int hundredths = 0;
    while (wabc_runge_kutta_follows(integrator, -(hundredths + 1) / 100.0 + I * frequency))
        hundredths++;
    return hundredths / 100.0;
}

/* A layer's fastest decay lies in its last few nodes, where waves have room only to run along the
 * side. Their frequency is at most this share of the host's limit, in a corner too. */
static const double share_of_limit = 0.6;

/* Six stages have more room than four at short steps, but less near their limit, so they are given
 * no more. A method that is not known has at least Euler's real limit of 2. */
double wabc_decay_per_step(wabc_integrator integrator) {
    if (!wabc_is_runge_kutta(integrator))
        return 2 * share_of_limit;
    const double own =
        wabc_runge_kutta_room(integrator, share_of_limit * methods[integrator].imaginary_limit);
    const double of_four =
        wabc_runge_kutta_room(WABC_RK4, share_of_limit * methods[WABC_RK4].imaginary_limit);
    return floor(10 * fmin(own, of_four)) / 10;
}

double wabc_runge_kutta_radius(wabc_integrator integrator) {
    double radius = methods[integrator].imaginary_limit;
    for (int degrees = 90; degrees <= 180; degrees++)
        while (!wabc_runge_kutta_follows(integrator, radius * cexp(I * degrees * M_PI / 180)))
            radius -= 0.01;
    return radius;
}

/* out = base + factor slope */
WABC_INLINE void combine(int64_t size, const double *base, double factor, const double *slope,
                         double *out) {
#pragma omp simd
    for (int64_t i = 0; i < size; i++)
        out[i] = base[i] + factor * slope[i];
}

WABC_COMPILE_FOR_EACH_ISA(combine,
                          (int64_t size, const double *base, double factor, const double *slope,
                           double *out),
                          (size, base, factor, slope, out));

wabc_status wabc_runge_kutta_step(const wabc_runge_kutta *method, wabc_rate_fn rate, void *context,
                                  double time, double dt, int64_t size, double *y, double *work) {
    const wabc_isa isa = wabc_cpu_isa();
    double *slope = work, *stage = work + size, *sum = y;
    for (int i = 0; i < method->stages; i++) {
        if (i > 0)
            combine_for[isa](size, y, method->advance[i] * dt, slope, stage);
        WABC_TRY(rate(context, time + method->advance[i] * dt, i ? stage : y, slope));
        if (method->weight[i] != 0) {
            double *const new_sum = i + 1 < method->stages ? work + 2 * size : y;
            combine_for[isa](size, sum, method->weight[i] * dt, slope, new_sum);
            sum = new_sum;
        }
    }
    return WABC_OK;
}
