#include "numerics/runge_kutta.h"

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

wabc_status wabc_runge_kutta_require(wabc_integrator integrator) {
    if (integrator == WABC_RK3 || integrator == WABC_RK4 || integrator == WABC_LDDRK4 ||
        integrator == WABC_LDDRK6)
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

double wabc_runge_kutta_excess(wabc_integrator integrator, double complex z) {
    const wabc_runge_kutta *method = &methods[integrator];
    const bool is_within = fabs(cimag(z)) <= method->imaginary_limit;
    return amplification(method, z) /
           (is_within ? fmax(1, amplification(method, I * cimag(z))) : 1);
}

/* The left edge of each stable region comes nearer as the frequency rises. */
double wabc_runge_kutta_room(wabc_integrator integrator, double frequency) {
    const wabc_runge_kutta *method = &methods[integrator];
    const double step = 0.01, top = fmin(frequency, method->imaginary_limit);
    double decay = method->real_limit;
    while (decay > 0 && amplification(method, -decay + I * top) > 1)
        decay -= step;
    return fmax(0, decay);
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
