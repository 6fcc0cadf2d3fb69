/* The zone coupling: an absorbing source term in the outer cells of a flow solver's own mesh.
 *
 * Calls come in this order: make the grid; wabc_scheme_create_euler; describe the flow; attach
 * `pml` or `sponge`; and at each stage wabc_scheme_add_rates. Element n of a field belongs to point
 * n. For interleaved fields, give wabc_grid_set_strides the one distance between points. */
#ifndef WAVEABC_ZONE_H
#define WAVEABC_ZONE_H

#include <waveabc/flow.h>

#define WABC_MAX_SCALARS 123

/* Points of the host's own mesh: nodes, cell centres or quadrature points, point after point.
 * `inner` and `outer` are boxes, with one coordinate per side number. Points between them absorb,
 * and all others are left alone, so a host may list every point that it has. A side on which the
 * boxes agree has no zone and takes no boundary. `spacing` is the mesh's along the normal. A field
 * has one value per point. */
WABC_API wabc_status wabc_grid_create_zone(int ndim, int64_t count, const double points[],
                                           const double inner[], const double outer[],
                                           double spacing, wabc_grid **grid);

/* The same with boxes that are turned, to lie along a flow. `axes` holds their ndim perpendicular
 * directions, one after another, and their coordinates are measured along those. Points, velocities
 * and gradients stay in the host's own frame. */
WABC_API wabc_status wabc_grid_create_turned_zone(int ndim, int64_t count, const double points[],
                                                  const double axes[], const double inner[],
                                                  const double outer[], double spacing,
                                                  wabc_grid **grid);

/* A zone between two circles or spheres. It is one side, WABC_ALL_SIDES, and takes a sponge. */
WABC_API wabc_status wabc_grid_create_round_zone(int ndim, int64_t count, const double points[],
                                                 const double centre[], double inner_radius,
                                                 double outer_radius, double spacing,
                                                 wabc_grid **grid);

/* The same in any shape. A point absorbs if its depth, which is a length, is positive. The sponge
 * has its full strength from the depth `thickness` on. */
WABC_API wabc_status wabc_grid_create_shaped_zone(int ndim, int64_t count, const double points[],
                                                  const double depths[], double thickness,
                                                  double spacing, wabc_grid **grid);

/* These three must precede any scheme. The first says that a plane zone is a section through an
 * axis of symmetry, and which coordinate is the distance from that axis. */
WABC_API wabc_status wabc_grid_set_radial_axis(wabc_grid *grid, int axis);

/* For a zone or a patch whose gradients have another distance between points than its fields. */
WABC_API wabc_status wabc_grid_set_gradient_stride(wabc_grid *grid, int64_t stride);

/* A checkpoint knows a point by its coordinates. If several share theirs, as in discontinuous
 * elements, it can move to other ranks only if each has a number that is the same there. */
WABC_API wabc_status wabc_grid_set_numbers(wabc_grid *grid, const int64_t numbers[]);

/* The next four describe the flow, and are allowed until the first step. The first two must precede
 * the mean flow, and serve patches too.
 *
 * Passive scalars or mass fractions, with their values outside. They follow the pressure or energy
 * among the fields. A host of conservative variables holds them times the density. */
WABC_API wabc_status wabc_scheme_set_scalars(wabc_scheme *scheme, int count, const double values[]);

/* Says that a host of conservative variables gives the gradients of the primitive ones. */
WABC_API wabc_status wabc_scheme_set_primitive_gradients(wabc_scheme *scheme);

/* The undisturbed density, velocity, pressure and scalars at each point, laid out as fields but
 * always of doubles. `gradients` are what the host would pass to wabc_scheme_add_rates in that
 * flow, by its own differences; NULL means 0. The velocity in wabc_flow is then the average across
 * the stream. The library copies what it needs.
 *
 * This serves an Euler host on a Cartesian or axisymmetric grid too. There the flow is taken to
 * continue unchanged from the nearest node, and neither its ghosts nor `gradients` are read. */
WABC_API wabc_status wabc_scheme_set_mean_flow(wabc_scheme *scheme, const double *const fields[],
                                               const double *const gradients[]);

/* For a mean flow that is not known, such as a wake: the zone absorbs only the departure from a
 * running average, which forgets over `duration`. That
 * should be several periods of the slowest disturbance; 0 means ten crossings of the zone by sound.
 * The average starts from the mean flow if one is given, and otherwise from the first fields.
 */
WABC_API wabc_status wabc_scheme_set_running_mean(wabc_scheme *scheme, double duration);

/* At each stage, adds the zone's terms to the host's `rates`. gradients[axis * field_count + f] is
 * the derivative of field f along a Cartesian axis; a sponge needs none. `state` and `state_rate`
 * are as in wabc_scheme_begin_stage. The scheme is from wabc_scheme_create_euler, which on a zone
 * ignores the flow's reach, weights and damping. No message is sent, so a failure is one rank's. */
WABC_API wabc_status wabc_scheme_add_rates(wabc_scheme *scheme, double time,
                                           const double *const fields[],
                                           const double *const gradients[], double *const rates[],
                                           const double *state, double *state_rate);

/* The thickness at which `pml` meets a tolerance, from 1e-5 to 0.1, for small, resolved pulses in
 * this flow. It is a rule of thumb and no bound: docs/zones.md has what shear and swirl add. */
WABC_API wabc_status wabc_zone_advise_thickness(int ndim, const wabc_flow *flow, double spacing,
                                                double dt, wabc_integrator integrator,
                                                double tolerance, double *thickness);

#endif
