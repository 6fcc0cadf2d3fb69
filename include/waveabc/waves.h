/* Wave hosts beyond the textbook one: other stencils, a density, loss, spacing that varies, and an
 * incident field. `matched`, the walls and `host` serve them, on Cartesian grids.
 * docs/wave-hosts.md has the host's side of each.
 *
 * Arrays of the medium are of doubles, laid out as fields, and are copied as far as needed. Beyond
 * an open side the medium continues from the nearest node or face, and beyond a wall as its mirror
 * image. Every `set` call is allowed until the first step, and again after wabc_scheme_reset. */
#ifndef WAVEABC_WAVES_H
#define WAVEABC_WAVES_H

#include <waveabc/scheme.h>

#define WABC_MAX_MECHANISMS 8

/* Leapfrog in time, with a Laplacian of 9 or 27 points on cubic cells and one ghost:
 *
 *     spacing^2 laplacian = Dx + Dy + Dz + pairs (Dx Dy + Dy Dz + Dz Dx) + triple Dx Dy Dz,
 *
 * where D is the second difference. `pairs` = 1/6 is isotropic, in 3D with `triple` = 1/30 or 1/48.
 * The wideband scheme of room acoustics has 1/4 and 1/16. */
WABC_API wabc_status wabc_scheme_create_isotropic(const wabc_grid *grid, double pairs,
                                                  double triple, double speed, double dt,
                                                  wabc_scheme **scheme);

/* Fourth order in time by the modified equation:
 *
 *     next = 2 u - before + dt^2 A u + dt^4 B (B u) / 12.
 *
 * A and B are speed^2 times the central Laplacians of `order` and of `correction_order`, which is
 * at most `order`. The grid needs order / 2 ghosts, and at least correction_order. */
WABC_API wabc_status wabc_scheme_create_modified_equation(const wabc_grid *grid, int order,
                                                          int correction_order, double speed,
                                                          double dt, wabc_scheme **scheme);

/* In place of Taylor's, for a unit spacing: order / 2 + 1 of the second difference from its centre
 * outwards, or order / 2 of a staggered first difference. Orders run to 16. */
WABC_API wabc_status wabc_scheme_set_weights(wabc_scheme *scheme, const double weights[]);

/* u_tt = stiffness sum_a d_a (buoyancy[a] d_a u), for hosts of order 2 and staggered hosts. Element
 * i of buoyancy[a] is on the face below node i; the face above the last node is read too. A NULL
 * buoyancy[a] is 1. It replaces the speed. */
WABC_API wabc_status wabc_scheme_set_medium(wabc_scheme *scheme, const double *stiffness,
                                            const double *const buoyancy[]);

/* Spacing that varies, for the same hosts. Along axis a the difference on the face below node i is
 * divided by gaps[a][i], and the one at node i by widths[a][i]. Both arrays are of the whole grid,
 * on every rank, and there is one gap more than there are nodes. A NULL gaps[a] leaves the grid's
 * spacing, and a NULL widths[a] is the mean of a node's two gaps. Beyond an open side the last gap
 * repeats. It must precede a speed field or a medium. */
WABC_API wabc_status wabc_scheme_set_spacing(wabc_scheme *scheme, const double *const gaps[],
                                             const double *const widths[]);

/* Adds friction u_t to the left of the equation. Leapfrog and staggered hosts centre it in time. */
WABC_API wabc_status wabc_scheme_set_friction(wabc_scheme *scheme, double friction);
WABC_API wabc_status wabc_scheme_set_friction_field(wabc_scheme *scheme, const double *friction);

/* Standard linear solids. With w the right side of the lossless equation,
 *
 *     u_tt = w - sum_l r_l,      times[l] (r_l)_t + r_l = y_l w,
 *
 * so the speed is that of the highest frequencies. Leapfrog and staggered hosts step r_l by the
 * trapezoidal rule. y_l is strengths[l], times fields[l] at the node unless that or `fields` is
 * NULL. Their sum must be below 1. A count of 0 removes them. */
WABC_API wabc_status wabc_scheme_set_relaxation(wabc_scheme *scheme, int count,
                                                const double times[], const double strengths[],
                                                const double *const fields[]);

/* Writes `count` mechanisms for the call above that give this quality factor Q between two
 * frequencies, in cycles per unit of time. Two for each decade and one more keep it within 5%. */
WABC_API wabc_status wabc_fit_relaxation(double quality, double low_frequency,
                                         double high_frequency, int count, double times[],
                                         double strengths[]);

/* Writes a field on a box of nodes, densely and with axis 0 fastest. Indices are those of the whole
 * grid, and reach into the ghosts. */
typedef void (*wabc_incident_fn)(void *context, double time, const int64_t first[3],
                                 const int64_t count[3], double values[]);

/* The open sides then let this field pass, and absorb only the difference from it. Near them it
 * must solve the host's discrete equations and meet its walls. The nth call that fills ghosts since
 * the start or a reset has the time n dt, and a stage has its own. NULL removes it. */
WABC_API wabc_status wabc_scheme_set_incident(wabc_scheme *scheme, wabc_incident_fn incident,
                                              void *context);

#endif
