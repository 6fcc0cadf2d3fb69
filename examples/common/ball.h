/* A ball of unit radius in tetrahedra, made by inflating a cube. */
#ifndef EXAMPLES_BALL_H
#define EXAMPLES_BALL_H

#include <waveabc.h>

/* The surface's nodes come first, so that its numbers are the volume's too. */
typedef struct {
    int64_t node_count, tetrahedron_count;
    double (*points)[3];
    int64_t (*tetrahedra)[4], (*faces)[3];
    wabc_mesh surface;
} ball;

/* With an even number of cells along the cube's edge. */
ball ball_create(int64_t cells);
void ball_destroy(ball *mesh);

/* The gradients of a tetrahedron's four shape functions. Returns its volume. */
double ball_gradients(const ball *mesh, int64_t tetrahedron, double gradients[4][3]);

/* The triangles in the plane y = 0, as a mesh over (x, z), for probes and pictures. */
typedef struct {
    wabc_mesh mesh;
    int64_t *nodes, *cells; /* `nodes` has the ball's number for each of the plane's */
    double *points, *values;
} ball_slice;

ball_slice ball_slice_create(const ball *mesh);
void ball_slice_destroy(ball_slice *slice);

/* Picks the plane's values out of the ball's, and returns them. */
const double *ball_slice_read(const ball_slice *slice, const double *values);

#endif
