/* The impedance coupling, for hosts that solve a linear system at each step.
 *
 * If the host's system with nothing done at the boundary is A u = b, then with the boundary it is
 *
 *     (A + Z) u = b + h.
 *
 * The matrix Z is constant: assemble it once, or apply it. The history h changes at each step. A
 * step is: add the history, solve, commit the solution. */
#ifndef WAVEABC_IMPEDANCE_H
#define WAVEABC_IMPEDANCE_H

#include <waveabc/scheme.h>

/* Finite differences on a Cartesian grid of one or two axes, with one ghost and positive strides.
 * The vectors are whole fields. The first ghosts are unknowns too, for which A and b have empty
 * rows and Z and h give the equations. Commit the initial field before the first step. */
WABC_API wabc_status wabc_scheme_create_implicit(const wabc_grid *grid,
                                                 const wabc_equation *equation, double dt,
                                                 wabc_scheme **scheme);

typedef struct wabc_stepping {
    size_t size;
    wabc_integrator integrator; /* from WABC_NEWMARK to WABC_TIME_HARMONIC, or generalised alpha */
    double dt;
    double beta, gamma; /* 2 beta >= gamma >= 1/2; or 0 and 1/2, for central differences */
    double frequency;   /* omega, for WABC_TIME_HARMONIC and the factor exp(-i omega t) */
} wabc_stepping;

/* Finite elements for M u_tt / speed^2 + K u = f, on a surface grid, at rest there at time 0.
 * h - Z u is the integral of each shape function times the outward derivative. With axial symmetry
 * it is over the whole surface of revolution, with the weight 2 pi r: a host whose own integrals
 * have the weight r divides Z and h by 2 pi.
 *
 * The vectors hold the surface's nodes and then any unknowns of the boundary's own, which the host
 * appends to its system with empty rows of A and b. Each node has these values together:
 *   WABC_TIME_DG        three: at the start, middle and end of the step. Row k is tested with the
 *                       time derivative of that value's shape function, and includes the jumps.
 *   WABC_TIME_HARMONIC  two: the real and the imaginary part.
 *   otherwise           one: at the new level.
 *
 * Under Crank-Nicolson and generalised alpha, h - Z u is the load at the new level, which the host
 * weights with the last as it does K u. Under central differences it is the load at the present
 * level, and Z is diagonal for the conditions that docs/elements.md names. */
WABC_API wabc_status wabc_scheme_create_elements(const wabc_grid *grid, double speed,
                                                 const wabc_stepping *stepping,
                                                 wabc_scheme **scheme);

/* Gives a time-harmonic scheme the complex frequency omega + i attenuation, and so the wavenumber
 * that over the speed. The attenuation is not negative. Allowed at any time; Z changes. */
WABC_API wabc_status wabc_scheme_set_frequency(wabc_scheme *scheme, double frequency,
                                               double attenuation);

/* A wave that comes in from afar. With its direction d made a unit vector, it is
 * signal(t - d . x / speed), or if time-harmonic amplitude exp(i k d . x). */
typedef struct wabc_plane_wave {
    size_t size;
    double direction[3];                                       /* in the surface's coordinates */
    double amplitude[2];                                       /* the real and the imaginary part */
    void (*signal)(void *context, double t, double values[2]); /* its value and its derivative */
    void *context;
} wabc_plane_wave;

/* The host's field is then the total one. Microphones and far fields are of the rest: what leaves.
 * A flat surface must know its inner side: see wabc_grid_set_inside. The waves are copied and
 * replace any earlier ones. They enter h alone, so a time-harmonic host may change them at any time
 * and keep its factors. Other hosts set them before the first step. */
WABC_API wabc_status wabc_scheme_set_plane_waves(wabc_scheme *scheme, int count,
                                                 const wabc_plane_wave waves[]);

/* What lies outside a surface grid. Sources and initial data are for `integral`, in the plane. */
typedef struct wabc_exterior {
    size_t size;
    void *context;

    /* Point sources f = signal(context, index, t) delta(x - point), at rest at time 0. A
     * time-harmonic host is asked for the real part at t = 0 and the imaginary part at t = 1. */
    int64_t source_count;
    const double *sources; /* (x, y) each */
    double (*signal)(void *context, int64_t index, double t);

    /* Writes u and u_t at time 0, which must vanish outside the disc and be smooth on the scale of
     * a sixteenth of its radius. May be NULL. */
    void (*initial)(void *context, const double point[2], double values[2]);
    double centre[2], radius;

    int64_t microphone_count;
    const double *microphones; /* in the surface's coordinates */
} wabc_exterior;

/* The points are copied. Allowed until the first step. */
WABC_API wabc_status wabc_scheme_set_exterior(wabc_scheme *scheme, const wabc_exterior *exterior);

/* The field at each microphone after the last commit: one value, or two if time-harmonic. */
WABC_API wabc_status wabc_scheme_get_microphones(const wabc_scheme *scheme, double values[]);

/* Asks for the outgoing field at one distance r from the centre of the sphere or circle, or for
 * `integral` from the origin. It may be INFINITY, and the cost does not depend on it. Directions
 * are in the surface's coordinates, and are copied. Allowed until the first step. */
WABC_API wabc_status wabc_scheme_set_far_field(wabc_scheme *scheme, int64_t count,
                                               const double directions[], double distance);

/* In each direction, after the last commit, with the journey taken out: r u at the time
 * t + (r - radius) / speed. If time-harmonic, two values: r exp(-i k r) u, with sqrt(r) for r in
 * the plane. */
WABC_API wabc_status wabc_scheme_get_far_field(const wabc_scheme *scheme, double values[]);

/* The length of the vectors below. */
WABC_API wabc_status wabc_scheme_get_unknowns(const wabc_scheme *scheme, int64_t *count);

typedef void (*wabc_entry_fn)(void *context, int64_t row, int64_t column, double value);

/* Calls `visit` for the entries of Z, in no set order. Entries at the same place add up. */
WABC_API wabc_status wabc_scheme_visit_matrix(wabc_scheme *scheme, wabc_entry_fn visit,
                                              void *context);

/* Adds Z u to `out`. For a non-local boundary this is far cheaper than the dense matrix. */
WABC_API wabc_status wabc_scheme_add_product(wabc_scheme *scheme, const double *u, double *out);

/* Adds the coming step's h to `right_side`. It may be called again before the commit. */
WABC_API wabc_status wabc_scheme_add_history(wabc_scheme *scheme, double *right_side);

/* Ends the step with its solution. */
WABC_API wabc_status wabc_scheme_commit_step(wabc_scheme *scheme, const double *u);

#endif
