#include "moving_field.h"

#include <math.h>

/* A polynomial step from 0 to 1 with four continuous derivatives, and the first two of them. */
static void smooth_step(double x, double out[3]) {
    const double y = x > 0 && x < 1 ? x * (1 - x) : 0;
    out[0] = x <= 0   ? 0
             : x >= 1 ? 1
                      : x * x * x * x * x * (126 + x * (-420 + x * (540 + x * (-315 + x * 70))));
    out[1] = 630 * y * y * y * y;
    out[2] = 2520 * y * y * y * (1 - 2 * x);
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Leaves the source's state at time t, and the point's offset from it; returns their distance. */
static double look(const moving_source *source, const double point[3], double t, double state[3][3],
                   double offset[3]) {
    source->motion(t, state);
    for (int k = 0; k < 3; k++)
        offset[k] = point[k] - state[0][k];
    return sqrt(dot(offset, offset));
}

moving_field moving_source_at(const moving_source *source, const double point[3], double t) {
    double now[3][3], then[3][3] = {0}, offset[3], ray[3] = {0}, cut[3], start[3];
    const double r = look(source, point, t, now, offset);
    double emitted = t - r, range = 0, doppler = 0;
    if (r < 1e-9)
        return (moving_field){0, 0, 0};
    for (double change = 1; fabs(change) > 1e-11; emitted -= change) {
        range = look(source, point, emitted, then, ray);
        doppler = range - dot(ray, then[1]);
        change = (range + emitted - t) * range / doppler;
    }
    const double period = 2 * M_PI / source->frequency, angle = source->frequency * emitted;
    smooth_step(emitted / period, start);
    smooth_step(r / source->core, cut);

    /* phi = strength / (4 pi doppler), and its derivatives by the time of emission, by t, and along
     * the offset. */
    const double phi = start[0] * sin(angle) / (4 * M_PI * doppler);
    const double doppler_rate =
        dot(then[1], then[1]) - dot(ray, then[1]) / range - dot(ray, then[2]);
    const double by_emission =
        (start[1] / period * sin(angle) + start[0] * source->frequency * cos(angle)) /
            (4 * M_PI * doppler) -
        phi * doppler_rate / doppler;
    const double phi_t = by_emission * range / doppler;
    const double phi_r = (-by_emission * dot(ray, offset) -
                          phi * (dot(ray, offset) / range - dot(then[1], offset))) /
                         (doppler * r);

    const double g_r = cut[1] / source->core, g_rr = cut[2] / pow(source->core, 2),
                 r_t = -dot(offset, now[1]) / r;
    const double r_tt = (dot(now[1], now[1]) - dot(offset, now[2]) - r_t * r_t) / r;
    return (moving_field){phi * cut[0], phi_t * cut[0] + phi * g_r * r_t,
                          2 * g_r * (phi_t * r_t - phi_r) +
                              phi * (g_rr * (r_t * r_t - 1) + g_r * (r_tt - 2 / r))};
}
