/* The flows on which zones are tried. */
#include <math.h>

#include "support/zone_host.h"

static void add_pulse(int ndim, const double point[3], double height, double gas[]) {
    const double squared = point[0] * point[0] + pow(point[1] - height, 2) + point[2] * point[2];
    gas[0] = gas[ndim + 1] = gas[ndim + 2] = 1e-4 * exp(-M_LN2 * squared / 16);
}

static void pulse(int ndim, const double point[3], double gas[]) {
    add_pulse(ndim, point, 0, gas);
}

static void pulse_near_the_wall(int ndim, const double point[3], double gas[]) {
    add_pulse(ndim, point, -10, gas);
}

/* Isentropic, of radius 5. */
static void add_vortex(const double point[3], double swirl, double gas[]) {
    const double turn = swirl * exp((1 - (point[0] * point[0] + point[1] * point[1]) / 25) / 2),
                 temperature = 1 - 0.2 * turn * turn;
    gas[0] = pow(temperature, 2.5) - 1;
    gas[1] = -turn * point[1] / 5;
    gas[2] = turn * point[0] / 5;
    gas[3] = (pow(temperature, 3.5) - 1) / 1.4;
}

static void weak_vortex(int ndim, const double point[3], double gas[]) {
    (void)ndim;
    add_vortex(point, 1e-5, gas);
}

static void strong_vortex(int ndim, const double point[3], double gas[]) {
    (void)ndim;
    add_vortex(point, 0.1, gas);
}

static void mixing_layer(int ndim, const double point[3], double gas[]) {
    (void)ndim;
    gas[1] = 0.5 + 0.3 * tanh(point[1] / 4);
}

static void jet(int ndim, const double point[3], double gas[]) {
    (void)ndim;
    gas[1] = 0.1 + 0.5 * exp(-M_LN2 * (point[1] * point[1] + point[2] * point[2]) / 36);
}

static void boundary_layer(int ndim, const double point[3], double gas[]) {
    (void)ndim;
    gas[1] = 0.5 * tanh(fabs(point[1] + 30) / 6);
}

/* Isothermal, with a scale height of 200. */
static void atmosphere(int ndim, const double point[3], double gas[]) {
    gas[0] = exp(-point[1] / 200);
    gas[ndim + 1] *= gas[0];
}

const char *const zone_flow_names[] = {"uniform flow",   "mixing layer",   "jet",
                                       "boundary layer", "stretched grid", "stratified gas",
                                       "viscous vortex", "strong vortex"};

zone_problem zone_problem_of(zone_flow flow) {
    static const zone_problem problems[] = {
        [UNIFORM_FLOW] = {.linear = true, .velocity = {0.5}, .start = pulse, .until = 150},
        [MIXING_LAYER] =
            {.linear = true, .velocity = {0.5}, .mean = mixing_layer, .start = pulse, .until = 200},
        [JET] = {.linear = true, .velocity = {0.2}, .mean = jet, .start = pulse, .until = 200},
        [BOUNDARY_LAYER] = {.linear = true,
                            .wall = true,
                            .velocity = {0.45},
                            .mean = boundary_layer,
                            .start = pulse_near_the_wall,
                            .until = 150},
        [STRETCHED_GRID] =
            {.linear = true, .velocity = {0.5}, .start = pulse, .stretch = 0.5, .until = 150},
        [STRATIFIED_GAS] = {.mean = atmosphere, .start = pulse, .until = 150},
        [VISCOUS_VORTEX] = {.linear = true,
                            .velocity = {0.5},
                            .start = weak_vortex,
                            .viscosity = 0.1,
                            .until = 120},
        [STRONG_VORTEX] = {.velocity = {0.5}, .start = strong_vortex, .until = 200},
    };
    zone_problem problem = problems[flow];
    problem.ndim = 2;
    problem.window[0] = problem.window[1] = 60;
    problem.dt = 0.5;
    return problem;
}
