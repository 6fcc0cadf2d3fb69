/* Reading a field at a point of a plane mesh, of triangles or of nine-node quadrilaterals. */
#ifndef EXAMPLES_MESH_PROBE_H
#define EXAMPLES_MESH_PROBE_H

#include <waveabc.h>

/* Where each node of a nine-node cell is, in half cells. */
extern const int nine_places[9][2];

typedef struct {
    int count;
    int64_t nodes[9];
    double weights[9];
} mesh_probe;

/* Exits if the point is not in the mesh, or next to it. */
mesh_probe mesh_probe_at(const wabc_mesh *mesh, const double point[2]);
double mesh_probe_read(const mesh_probe *probe, const double *values);

#endif
