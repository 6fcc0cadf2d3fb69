/* Surfaces of finite elements in many forms, and measuring a boundary on them with no interior. */
#ifndef TESTS_SURFACES_H
#define TESTS_SURFACES_H

#include <complex.h>

#include "common/support.h"

/* Round ones have radius 1. The rectangle is 1 by 0.6 and the line 1 long, both from the origin. */
typedef enum { SPHERE, CIRCLE, MERIDIAN, ELLIPSE, RECTANGLE, DISC, LINE } outline;

/* Each of an outline's sheets, of which a sphere has 6, is cut into `cells` along each edge. Walls
 * keep what lies above 0 along the last axes. */
typedef struct {
    outline kind;
    int cells, degree, walls;
    bool has_triangles, has_flat_cells, is_broken; /* the last gives each cell its own nodes */

    /* For the general form. */
    bool is_spectral, has_hanging_nodes;
} surface_plan;

typedef struct {
    wabc_mesh mesh;
    wabc_quadrature quadrature; /* its size is 0 unless it is the one to use */
    int ndim;
    double *points; /* there is room for as many again */
    int64_t *cells;
    double *tables;
} surface;

/* Degrees 1 and 2 give a mesh; the second gives quadrilaterals or segments of degree 1 to 4. */
surface surface_create(surface_plan plan);
surface surface_create_general(surface_plan plan);
void surface_destroy(surface *self);

/* With 0 for a third coordinate that it lacks. */
void surface_point(const surface *self, int64_t node, double point[3]);

/* Turns it about an oblique axis, or in the plane about the origin, and then shifts it. */
void turn_point(int ndim, double point[3]);
void surface_move(surface *self, double shift);

/* At unit speed. The inside of a flat one is towards low y and high z. A NULL spec attaches
 * nothing. The scheme must be destroyed even after a failure.
 */
wabc_status surface_open(const surface *self, wabc_stepping stepping, const char *spec,
                         wabc_scheme **scheme);

/* A function's values at the nodes, and room for as many again. */
typedef double (*pattern_fn)(const double point[3]);
double complex *surface_values(const surface *self, pattern_fn pattern);

/* u . Z u at one wavenumber, after solving for any unknowns of the boundary's own. */
double complex impedance_of(const surface *self, const char *spec, double wavenumber,
                            const double complex *u);
double complex scheme_impedance(wabc_scheme *scheme, int64_t nodes, const double complex *u);

/* -du/dn over u for an outgoing harmonic on the unit sphere or circle. */
double complex sphere_map(int degree, double k);
double complex circle_map(int degree, double k);

#endif
