/* Meshes between two closed curves or two arcs, and the implicit solvers on them. */
#ifndef EXAMPLES_RINGS_H
#define EXAMPLES_RINGS_H

#include "output.h"

typedef struct {
    wabc_mesh mesh;
    double *points;
    int64_t *cells;
    wabc_mark *marks;
} ring_mesh;

/* Writes the point a fraction `around` of the way round and `outwards` from the obstacle. */
typedef void (*ring_map)(const void *shape, double around, double outwards, double point[2]);

/* Degree 1 gives triangles and 2 nine-node quadrilaterals. Nodes go ring by ring from the obstacle,
 * which is marked Dirichlet; the last ring is open. */
ring_mesh ring_mesh_create(wabc_space space, int degree, int64_t around, int64_t outwards,
                           ring_map map, const void *shape);

/* Moves `other` into `mesh`, joining nodes that coincide. */
void ring_mesh_merge(ring_mesh *mesh, ring_mesh other);

/* A ring_map. With axial symmetry the obstacle's centre is on the axis, and `around` starts there.
 */
typedef struct {
    wabc_space space;
    double inner, outer, inner_centre[2], outer_centre[2];
} two_circles;
void between_circles(const void *shape, double around, double outwards, double point[2]);

/* The data or source at a point. For a time-harmonic run t = 0 and 1 ask for the two parts. */
typedef double (*field_fn)(const void *context, const double point[2], double t);

typedef struct {
    int count;
    int64_t nodes[9];
    double weights[9];
} mesh_probe;

typedef struct {
    ring_mesh grid;
    wabc_solver *solver;
    double *fields[2], dt;
    int64_t step;
    field_fn wall;
    const void *context;
} ring_run;

/* Each takes over a mesh, and has `wall` on the obstacle. The result is on the heap. */
ring_run *ring_run_elements(ring_mesh grid, double speed, wabc_stepping stepping, const char *spec,
                            field_fn wall, const void *context);
ring_run *ring_run_polar(int64_t rays, int64_t rings, double inner, double outer,
                         wabc_mark obstacle, wabc_stepping stepping, const char *spec,
                         field_fn wall, const void *context);
void ring_run_advance(ring_run *run, int64_t steps);
void ring_run_destroy(ring_run *run);

/* Exits if the point is not in the mesh, or next to it. */
mesh_probe mesh_probe_at(const wabc_mesh *mesh, const double point[2]);
double mesh_probe_read(const mesh_probe *probe, const double *values);

/* Runs to the final time, recording probes and calling `observe` after each step, and writes the
 * field. */
void ring_run_record(ring_run *run, const cli *settings,
                     void (*observe)(void *context, const ring_run *run), void *context);
void ring_run_write(const ring_run *run, const char *directory, const char *name, double t,
                    int field);

#define STEPPING(integrator, dt) ((wabc_stepping){sizeof(wabc_stepping), integrator, dt, 0, 0, 0})
#define HARMONIC(frequency)                                                                        \
    ((wabc_stepping){sizeof(wabc_stepping), WABC_TIME_HARMONIC, 0, 0, 0, frequency})

#endif
