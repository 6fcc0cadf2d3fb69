/* With m and n the means of u and u_t on the circle of radius rho = c t sin(a) about the target,
 * the wave is the integral over 0 < a < pi / 2 of (m + rho dm/drho + t n) sin(a). */
#include "boundary/integral/initial.h"

#include <math.h>

#include "numerics/quadrature.h"

static void find_means(const wabc_exterior *exterior, double complex target, double (*means)[2]) {
    enum { POINTS = 96 };
    const double complex to_centre = exterior->centre[0] + I * exterior->centre[1] - target;
    const double distance = cabs(to_centre), radius = exterior->radius;
    for (int k = 0; k < WABC_RADII; k++) {
        /* A negative radius, for a target inside the disc, gives the same circle. */
        const double rho = fabs(distance + radius * (2.0 * k / (WABC_RADII - 1) - 1));
        const double half_arc =
            rho * distance > 0
                ? acos(fmax(-1, fmin(1, (rho * rho + distance * distance - radius * radius) /
                                            (2 * rho * distance))))
                : M_PI;
        for (int p = 0; p < POINTS; p++) {
            const double complex point =
                target +
                rho * cexp(I * (carg(to_centre) + half_arc * ((2 * p + 1.0) / POINTS - 1)));
            double values[2] = {0};
            exterior->initial(exterior->context, (double[]){creal(point), cimag(point)}, values);
            for (int f = 0; f < 2; f++)
                means[k][f] += values[f] * half_arc / (M_PI * POINTS);
        }
    }
}

wabc_status wabc_initial_wave_create(const wabc_exterior *exterior, double speed, int count,
                                     const double complex targets[], wabc_initial_wave *self) {
    *self =
        (wabc_initial_wave){count, exterior->radius, speed, wabc_allocate(count, sizeof(double)),
                            .means = wabc_allocate(count, sizeof *self->means)};
    if (!self->distances || !self->means)
        return WABC_NO_MEMORY;
    wabc_gauss(WABC_POISSON_NODES, self->nodes, self->weights);
    for (int t = 0; t < count; t++) {
        self->distances[t] = cabs(exterior->centre[0] + I * exterior->centre[1] - targets[t]);
        find_means(exterior, targets[t], self->means[t]);
    }
    return WABC_OK;
}

void wabc_initial_wave_release(wabc_initial_wave *self) {
    wabc_free(self->distances);
    wabc_free(self->means);
}

/* By the cubic through the four nearest radii. */
static double integrand(const wabc_initial_wave *self, int target, double rho, double time) {
    const double step = 2 * self->radius / (WABC_RADII - 1),
                 place = (rho - self->distances[target] + self->radius) / step;
    const int first = (int)fmax(0, fmin(WABC_RADII - 4, floor(place) - 1));
    double sum = 0;
    for (int i = 0; i < 4; i++) {
        double weight = 1, slope = 0;
        for (int j = 0; j < 4; j++) {
            slope = j == i ? slope : (slope * (place - first - j) + weight) / (i - j);
            weight *= j == i ? 1 : (place - first - j) / (i - j);
        }
        const double *means = self->means[target][first + i];
        sum += (weight + rho * slope / step) * means[0] + time * weight * means[1];
    }
    return sum;
}

void wabc_initial_wave_add(const wabc_initial_wave *self, double time, int first, int count,
                           double *out) {
    const double front = self->speed * time;
    for (int t = first; t < first + count && self->count; t++) {
        if (front <= fmax(0, self->distances[t] - self->radius))
            continue;
        const double from = asin(fmax(0, self->distances[t] - self->radius) / front),
                     to = asin(fmin(1, (self->distances[t] + self->radius) / front));
        for (int g = 0; g < WABC_POISSON_NODES; g++) {
            const double sine = sin(from + (to - from) * self->nodes[g]);
            out[t - first] +=
                (to - from) * self->weights[g] * sine * integrand(self, t, front * sine, time);
        }
    }
}
