/* The zone coupling: an absorbing source term in the outer cells of a flow solver's own mesh.
 *
 * Calls come in this order: make the grid; wabc_scheme_create_euler; describe the flow; attach
 * `pml` or `sponge`; and at each stage wabc_scheme_add_rates. Element n of a field belongs to point
 * n. For interleaved fields, give wabc_grid_set_strides the one distance between points. */
#ifndef WAVEABC_ZONE_H
#define WAVEABC_ZONE_H

#include <waveabc/flow.h>

#define WABC_MAX_SCALARS 123

/* A zone behind the host's open faces. `points` are all its cells or nodes, point after point;
 * `centres` and `normals` are as for a patch. wabc_scheme_create_euler then finds the spacing at
 * each point, and a shape that suits its flow and is `thickness` thick, or says why none does. The
 * zone is one side, WABC_ALL_SIDES. On a shared grid, all ranks must make each of its calls. */
WABC_API wabc_status wabc_grid_create_fitted_zone(int ndim, int64_t count, const double points[],
                                                  int64_t face_count, const double centres[],
                                                  const double normals[], double thickness,
                                                  wabc_grid **grid);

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

/* A zone between two circles or spheres. It is one side, WABC_ALL_SIDES. */
WABC_API wabc_status wabc_grid_create_round_zone(int ndim, int64_t count, const double points[],
                                                 const double centre[], double inner_radius,
                                                 double outer_radius, double spacing,
                                                 wabc_grid **grid);

/* The same in any shape. A point absorbs if its depth, which is a length, is positive. It takes
 * only a sponge, which has its full strength from the depth `thickness` on. */
WABC_API wabc_status wabc_grid_create_shaped_zone(int ndim, int64_t count, const double points[],
                                                  const double depths[], double thickness,
                                                  double spacing, wabc_grid **grid);

/* The next six must precede any scheme. The first says that a plane zone is a section through an
 * axis of symmetry, and which coordinate is the distance from that axis. */
WABC_API wabc_status wabc_grid_set_radial_axis(wabc_grid *grid, int axis);

/* Says that a zone or a patch repeats after this shift, as a passage between blades does. */
WABC_API wabc_status wabc_grid_set_period(wabc_grid *grid, const double shift[]);

/* Or after a turn through `angle`, in radians, about an axis through `centre`. A whole annulus
 * needs this only if its zone is not fitted. */
WABC_API wabc_status wabc_grid_set_sector(wabc_grid *grid, const double centre[],
                                          const double axis[], double angle);

/* Leaves on every rank the largest over the ranks of each number, and returns 0. With MPI that is
 * MPI_Allreduce in place, with MPI_INT64_T and MPI_MAX. */
typedef int (*wabc_largest_fn)(void *context, int64_t count, int64_t numbers[]);

/* Shares a zone or a patch among ranks, as wabc_mpi_share_grid does, but through the host's own
 * reduction. The context must last as long as the grid and its schemes. */
WABC_API wabc_status wabc_grid_share(wabc_grid *grid, int rank, int ranks, wabc_largest_fn largest,
                                     void *context);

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
 * always of doubles. A zone pulls towards it; a nonlinear host need give none. `gradients` are the
 * mean's, by the host's own differences and in the variables of wabc_scheme_add_rates. NULL means
 * 0, but for a host of perturbations they are then found from the points. The velocity in wabc_flow
 * is the average across the stream. The library copies what it needs.
 *
 * This serves an Euler host on a Cartesian or axisymmetric grid too. There the flow is taken to
 * continue unchanged from the nearest node, and neither its ghosts nor `gradients` are read. */
WABC_API wabc_status wabc_scheme_set_mean_flow(wabc_scheme *scheme, const double *const fields[],
                                               const double *const gradients[]);

/* The zone of a nonlinear host follows the flow that it finds, unless it has been given a mean.
 * This asks for that in any case, starting from the mean if there is one. A sponge's running
 * average then forgets over `duration`, which should be several periods of the slowest disturbance;
 * 0 means ten crossings of the zone by sound. A PML finds its own pace. */
WABC_API wabc_status wabc_scheme_set_running_mean(wabc_scheme *scheme, double duration);

/* For a zone in any gas or liquid: the speed of sound at each point, laid out as a field of
 * doubles. It may be called before any stage, and replaces gamma for a host of primitive variables.
 * If the first call precedes the first stage it sizes the zone, and on a shared grid is collective.
 */
WABC_API wabc_status wabc_scheme_set_sound_speeds(wabc_scheme *scheme, const double speeds[]);

/* A host of conservative variables must then give its pressure too, and primitive gradients.
 * `grueneisen` is the pressure's derivative by the internal energy of a unit volume, at constant
 * density. NULL stands for a mixture of ideal gases, where it is gamma - 1. */
WABC_API wabc_status wabc_scheme_set_pressures(wabc_scheme *scheme, const double pressures[],
                                               const double grueneisen[]);

/* At each stage, adds the zone's terms to the host's `rates`. gradients[axis * field_count + f] is
 * the derivative of field f along a Cartesian axis; a sponge needs none. `state` and `state_rate`
 * are as in wabc_scheme_begin_stage. The scheme is from wabc_scheme_create_euler, which on a zone
 * ignores the flow's reach, weights and damping. A failure may be one rank's alone.
 *
 * With WABC_BDF2 or WABC_BACKWARD_EULER the library keeps the state. Pass the time at the step's
 * end, as often as you like; the last call before a later time counts. Until the time has advanced,
 * as in a steady solver, a zone that has no mean to pull towards adds nothing. */
WABC_API wabc_status wabc_scheme_add_rates(wabc_scheme *scheme, double time,
                                           const double *const fields[],
                                           const double *const gradients[], double *const rates[],
                                           const double *state, double *state_rate);

/* For an implicit host, in the step of the last wabc_scheme_add_rates. The first writes one rate d
 * for each point: if a primitive variable there changes by x, its term changes by about -d x. */
WABC_API wabc_status wabc_scheme_get_diagonal(wabc_scheme *scheme, const double *const fields[],
                                              double diagonal[]);

/* blocks[(n * field_count + f) * field_count + g] is the derivative of point n's term for field f
 * by its field g, in the host's variables. The gradients and the zone's coefficients are held. */
WABC_API wabc_status wabc_scheme_get_jacobian(wabc_scheme *scheme, const double *const fields[],
                                              double blocks[]);

/* One for each point: 0 outside the zone, and 1 at its outer edge and beyond. */
WABC_API wabc_status wabc_scheme_get_depths(const wabc_scheme *scheme, double depths[]);

/* Between steps, the state of a zone or a patch as fields that the host can store, send to other
 * ranks, or interpolate to another mesh: fields[k * points + n] is field k at point n, and 0
 * outside the zone. With them go WABC_STATE_NUMBERS numbers, which are the same on all ranks.
 * `state` is as for a checkpoint. The scheme that takes them must have the same boundaries and
 * integrator. */
#define WABC_STATE_NUMBERS 48
WABC_API wabc_status wabc_scheme_get_state_field_count(const wabc_scheme *scheme, int *count);
WABC_API wabc_status wabc_scheme_get_state_fields(const wabc_scheme *scheme, const void *state,
                                                  double fields[], double numbers[]);
WABC_API wabc_status wabc_scheme_set_state_fields(wabc_scheme *scheme, void *state,
                                                  const double fields[], const double numbers[]);

/* The thickness at which `pml` meets a tolerance, from 1e-5 to 0.1, for small, resolved pulses in
 * this flow. It is a rule of thumb and no bound: docs/zones.md has what shear and swirl add. */
WABC_API wabc_status wabc_zone_advise_thickness(int ndim, const wabc_flow *flow, double spacing,
                                                double dt, wabc_integrator integrator,
                                                double tolerance, double *thickness);

#endif
