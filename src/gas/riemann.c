/* Sound carries the invariants u + 2 c / (gamma - 1) outwards and u - 2 c / (gamma - 1) inwards.
 * Both are taken at the entropy inside, so that a hot spot or a wake leaves without making sound.
 */
#include "gas/riemann.h"

#include <string.h>

#include "numerics/vector.h"

/* Of the speed of sound inside: where two gases that fly apart would leave a vacuum. */
static const double least_sound = 0.1;

static void set_speed(const wabc_face_frame *face, double speed, double gas[]) {
    const double change = speed - wabc_along(face->ndim, gas + 1, face->normal);
    for (int axis = 0; axis < face->ndim; axis++)
        gas[1 + axis] += change * face->normal[axis];
}

static double sound_of(const wabc_face_frame *face, const double gas[]) {
    return wabc_sound_speed(face->fluid, gas[0], gas[face->ndim + 1]);
}

/* Of the speeds of sound, for this ratio of pressures at one entropy. */
static double sound_ratio(const wabc_face_frame *face, double pressure_ratio) {
    return pow(pressure_ratio, (face->fluid.gamma - 1) / (2 * face->fluid.gamma));
}

static void set_pressure(const wabc_face_frame *face, double pressure, double gas[]) {
    gas[0] *= pow(pressure / gas[face->ndim + 1], 1 / face->fluid.gamma);
    gas[face->ndim + 1] = pressure;
}

void wabc_compress_from_outside(const wabc_face_frame *face, double pressure, double gas[]) {
    const double rise = sound_ratio(face, pressure / gas[face->ndim + 1]) - 1;
    set_speed(face,
              wabc_along(face->ndim, gas + 1, face->normal) -
                  2 / (face->fluid.gamma - 1) * sound_of(face, gas) * rise,
              gas);
    set_pressure(face, pressure, gas);
}

double wabc_meet_gases(const wabc_face_frame *face, const double inside[], const double outside[],
                       double met[]) {
    const int p = face->ndim + 1;
    const size_t bytes = (size_t)(p + 1) * sizeof *met;
    const double gamma = face->fluid.gamma, degrees = 2 / (gamma - 1), c = sound_of(face, inside),
                 u = wabc_along(face->ndim, inside + 1, face->normal),
                 far = wabc_along(face->ndim, outside + 1, face->normal);
    if (far <= -sound_of(face, outside)) {
        memcpy(met, outside, bytes);
        return far;
    }
    const double leaving = u + degrees * c,
                 entering = far - degrees * c * sound_ratio(face, outside[p] / inside[p]);
    double sound = fmax(least_sound * c, (leaving - entering) / (2 * degrees)),
           speed = (leaving + entering) / 2;

    /* A supersonic outflow sweeps the wave from outside away, unless that is a strong shock. */
    const double compression = fmax(1, pow(sound / c, gamma * degrees));
    if (u >= c * sqrt(((gamma + 1) * compression + gamma - 1) / (2 * gamma))) {
        memcpy(met, inside, bytes);
        return u;
    }
    if (fabs(speed) > sound && u < c) { /* the face chokes, and one invariant sets its gas */
        sound = fmax(least_sound * c, (speed > 0 ? leaving : -entering) / (degrees + 1));
        speed = copysign(sound, speed);
    }
    memcpy(met, speed >= 0 ? inside : outside, bytes);
    set_speed(face, speed, met);
    set_pressure(face, inside[p] * pow(sound / c, gamma * degrees), met);
    return speed;
}

double wabc_meet_perturbations(const wabc_face_frame *face, const double mean[],
                               const double inside[], const double outside[], double met[]) {
    const int ndim = face->ndim, p = ndim + 1;
    const double c = sound_of(face, mean), impedance = mean[0] * c,
                 speed = wabc_along(ndim, mean + 1, face->normal);
    memcpy(met, speed >= 0 ? inside : outside, (size_t)(p + 1) * sizeof *met);
    if (fabs(speed) >= c)
        return speed;
    const double leaving = inside[p] + impedance * wabc_along(ndim, inside + 1, face->normal),
                 entering = outside[p] - impedance * wabc_along(ndim, outside + 1, face->normal),
                 pressure = (leaving + entering) / 2;
    set_speed(face, (leaving - entering) / (2 * impedance), met);
    met[0] += (pressure - met[p]) / (c * c);
    met[p] = pressure;
    return speed;
}
