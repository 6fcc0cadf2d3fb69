/* The implicit solvers on ring meshes. */
#ifndef TESTS_RING_RUN_H
#define TESTS_RING_RUN_H

#include "common/ring_mesh.h"

/* The data or source at a point. For a time-harmonic run t = 0 and 1 ask for the two parts. */
typedef double (*field_fn)(const void *context, const double point[2], double t);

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

#define STEPPING(integrator, dt) ((wabc_stepping){sizeof(wabc_stepping), integrator, dt, 0, 0, 0})
#define HARMONIC(frequency)                                                                        \
    ((wabc_stepping){sizeof(wabc_stepping), WABC_TIME_HARMONIC, 0, 0, 0, frequency})

#endif
