/* The tests call these parts of the examples, so that what is shown is what is tested. `settings`
 * gives the spec, the final time and what to write. */
#ifndef EXAMPLES_RUNS_H
#define EXAMPLES_RUNS_H

#include <waveabc/plugin.h>

#include "common/cli.h"
#include "common/lattice.h"
#include "common/plot.h"
#include "common/ring_mesh.h"

/* hosts/custom_boundary.c */

extern const wabc_boundary_type my_sponge;

/* hosts/own_euler.c */

typedef struct {
    int cells;        /* across the square, whose side is 1 */
    double swirl;     /* the vortex's top speed, over the flow's */
    bool whole_steps; /* use the ghost coupling, not the rate coupling */
} outflow_problem;

/* In units of density times the flow's speed times the vortex's. */
typedef struct {
    double spurious; /* the largest difference in pressure from a run on a larger domain */
    double drift;    /* of the mean pressure at the end */
} outflow_errors;

/* Runs each spec beside one reference; "extrapolate" is the host's own zero gradient. The first
 * one writes what `settings` asks for. */
void outflow_measure(const outflow_problem *problem, const cli *settings, int count,
                     const char *const specs[], outflow_errors errors[]);

/* hosts/own_unstructured.c and hosts/mixing_layer.c. These give E for each spec in a zone of
 * `cells` cells, against one large domain; "none" leaves the zone out. The first spec writes what
 * `settings` asks for. */

void triangles_measure(int cells, const cli *settings, int count, const char *const specs[],
                       double errors[]);
void shear_measure(int cells, double amplitude, const cli *settings, int count,
                   const char *const specs[], double errors[]);

/* On a square of these nodes: the time that a zone of 20 cells takes for each of its points, over
 * the host's own for each of its. */
double shear_time_zone(int nodes, const char *spec);

/* hosts/cylinder_tone.c */

enum { TONE_ANGLES = 12 };

/* Over the last third of the run. The pressures are r.m.s. at 20 diameters, at even steps of the
 * angle from the wake. */
typedef struct {
    double strouhal, pressures[TONE_ANGLES];
} tone;

/* With no spec the domain is far larger, and the library is not used. */
tone tone_measure(const cli *settings, int rays, const char *spec);

/* The largest difference in the pressures outside the wake, each over the reference's. */
double tone_difference(const tone *own, const tone *reference);

/* papers/gaussian_pulse.c */

typedef struct {
    wabc_solver *solver;
    double *fields[2]; /* u and u_t */
    lattice u;
} pulse_run;

/* The square is widened by `margin` nodes on each side. */
pulse_run pulse_create(double spacing, double dt, int64_t margin, const char *spec);
void pulse_destroy(pulse_run *run);

/* Against a large domain. The first two are largest values over time, relative to the initial
 * field; the last is the largest error at t = 30 over the largest wave that reached a side. */
typedef struct {
    double l2, energy, reflection;
} pulse_errors;

pulse_errors pulse_measure(const cli *settings);

/* papers/vortex_pair.c */

/* Over the last two periods, at the first probe: */
typedef struct {
    double amplitude_ratio, phase_lag, error;
} vortex_errors;

/* Of the acoustic pressure p - p_inc, which is what is solved for, and of p itself. */
vortex_errors vortex_measure(const cli *settings, vortex_errors *with_near_field);

/* papers/cylinder_scattering.c */

/* Gives each probe's largest error over its own exact peak. */
void cylinder_measure(const cli *settings, int64_t rings, int64_t rays, double errors[]);

/* papers/transonic_pulse.c */

enum { UPSTREAM, DOWNSTREAM, SIDEWALL, TRANSONIC_SIDES };
enum { FIRST_ORDER, ENGQUIST_MAJDA, GROUP_VELOCITY, TRANSONIC_CONDITIONS };
extern const char *const transonic_specs[TRANSONIC_SIDES][TRANSONIC_CONDITIONS];

typedef struct {
    wabc_solver *solver;
    double *fields[2], dt;
    lattice u; /* the 61 x 41 nodes of the square */
} transonic_run;

/* `extra` columns or rows are added beyond the open side. */
transonic_run transonic_create(int side, const char *spec, int64_t extra, bool full_frequency);
void transonic_destroy(transonic_run *run);

/* The integral of K u_x^2 + u_y^2 over the square, for u less `other` if that is not NULL. */
double transonic_energy(const lattice *u, const lattice *other);

/* Every 10 steps: the energy that is left, as a percentage of that between four walls, and the
 * energy of the difference from a run on a larger domain, as a fraction of the initial energy. */
void transonic_measure(int side, const char *spec, bool full_frequency, int samples, double left[],
                       double reflected[]);

/* papers/sphere_piston.c and papers/offset_sphere.c */

/* What S1, S2 and the chosen boundary add to the error: the largest difference from a run with as
 * many exact harmonics as the mesh resolves. */
enum { S1_SHARE, S2_SHARE, CHOSEN_SHARE, SHARES };
void piston_shares(double ka, const cli *settings, double shares[SHARES]);
void offset_shares(int cells, const cli *settings, double shares[SHARES]);

/* papers/radiating_disk.c */

/* A disc of radius 1/4 inside a boundary that passes through P = (1, 1) / sqrt(8). */
typedef enum { CIRCLE, SQUARE, L_SHAPE, POLAR_GRID } outline;

/* `around` must be a multiple of 16. */
ring_mesh outline_mesh(outline shape, int64_t around);

/* The largest error at P, over the exact peak. */
double disk_measure(outline shape, int64_t around, double dt, const cli *settings);

/* papers/distant_source.c, papers/two_scatterers.c and papers/helmholtz_disk.c: the errors that
 * they print. */

double distant_measure(int64_t rays, const cli *settings);
double scatterers_measure(int64_t rays, double sharpness, const cli *settings);
double helmholtz_measure(double wavenumber, int64_t rays, int64_t rings, const cli *settings);

/* papers/moving_source.c */

/* On the grid that has `cells` cells over the radius pi. Adds the largest error in the pressure,
 * over its largest value, to `errors` about every half unit of time. */
void moving_ball_measure(int64_t cells, const cli *settings, curve *errors);

/* papers/convected_pulse.c */

typedef struct {
    double mach;
    bool diagonal;                 /* the flow is at 45 degrees to x */
    double sound, vortex, entropy; /* their strengths; 1 as published */
    int half_width;                /* 100 as published; the vortex starts 33 from the outflow */
    double dt;
    wabc_differences differences;
} convected_problem;

typedef struct {
    convected_problem problem;
    wabc_solver *solver;
    int64_t nodes[2], first[2]; /* `first` is the position of node (0, 0) */
    double *fields[4];
} convected_run;

convected_problem convected_published(bool diagonal);
wabc_flow convected_flow(const convected_problem *problem);

/* The second has further nodes along each axis, half of them at each end. */
convected_run convected_create(const convected_problem *problem, const char *spec);
convected_run convected_create_within(const convected_problem *problem, const char *spec,
                                      const int64_t margin[2]);
void convected_destroy(convected_run *run);

double convected_exact_pressure(const convected_problem *problem, const double point[2], double t);

#endif
