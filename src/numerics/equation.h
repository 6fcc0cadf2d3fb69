/* The equation sum a_ij d_i d_j u = 0, and its waves as one side sees them.
 *
 * A plane wave with covector z has the ray a z, whose parts along the normal and in time are N and
 * T; its group velocity is V = N / T. The reflected wave has -N and the same T - m N, where
 * m = a_tn / a_nn. So in the reduced velocity x = V / (1 - m V), the factor N - v T reflects
 * |x - x(v)| / (x + x(v)), whatever the equation. */
#ifndef WABC_NUMERICS_EQUATION_H
#define WABC_NUMERICS_EQUATION_H

#include <waveabc/plugin.h>

/* Symmetric, with index 0 for time, and signed so that a_00 >= 0. */
struct wabc_equation {
    int ndim;
    double a[4][4];
};

typedef struct {
    int side;
    double normal_row[4], time_row[4]; /* N and T, with the normal's own axis pointing outwards */
    double m, slowest, fastest;
    double widest; /* the fastest wave's reduced velocity */
    double
        typical; /* where that is infinite, the velocity of the waves that do not move sideways */
} wabc_ray_fan;

wabc_equation wabc_equation_convected(int ndim, double speed, const double flow[3]);

/* Fails if waves cross the side in one direction only. */
wabc_status wabc_ray_fan_of(const wabc_equation *equation, int side, wabc_ray_fan *fan);

double wabc_ray_fan_reduce(const wabc_ray_fan *fan, double velocity);
double wabc_ray_fan_restore(const wabc_ray_fan *fan, double reduced);

wabc_status wabc_ray_fan_check(const wabc_ray_fan *fan, int order, const double velocities[]);

/* N - v T as d/dn + terms[0] d/dt + the sum over the other axes of terms[1 + axis] d/dx_axis. */
void wabc_ray_fan_factor(const wabc_ray_fan *fan, double velocity, double terms[4]);

/* The criterion has been checked. */
wabc_status wabc_ray_fan_design(const wabc_ray_fan *fan, int order, const wabc_criterion *criterion,
                                double velocities[], double *measure);

/* The velocities that serve best when nothing is known of the waves. */
wabc_status wabc_ray_fan_defaults(const wabc_ray_fan *fan, int ndim, int order,
                                  double velocities[]);

#endif
