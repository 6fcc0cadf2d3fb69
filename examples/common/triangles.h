/* Plane meshes of triangles, whose corners run anticlockwise. */
#ifndef EXAMPLES_TRIANGLES_H
#define EXAMPLES_TRIANGLES_H

#include <stdbool.h>

#include <waveabc.h>

/* Splits the cells of a structured grid, whose points are copied and run along axis 0 first. If it
 * `wraps`, axis 0 closes on itself. */
wabc_mesh triangles_of_grid(int64_t columns, int64_t rows, bool wraps, const double points[]);

/* Irregular triangles of about unit size, which fill the square of this half-width. Squares of any
 * size share their inner triangles. Node n lies near the lattice's point n, counted row by row. */
wabc_mesh triangles_of_square(int64_t half_width);

/* Reads a Gmsh file of ASCII format 2 or 4.1. Quadrilaterals are split, curved elements are
 * straightened, and nodes that no element uses are dropped. It exits if the file is not such. */
wabc_mesh triangles_of_gmsh(const char *path);

void triangles_destroy(wabc_mesh *mesh);

#endif
