/* A field in the plane, as a VTK file and as a picture with a colour scale. */
#ifndef EXAMPLES_FIELD_H
#define EXAMPLES_FIELD_H

#include <waveabc.h>

#include "lattice.h"

/* Values at the corners of triangles. */
typedef struct {
    int64_t point_count, triangle_count;
    double *x, *y, *values;
    int64_t *triangles; /* three points each */
} triangulation;

/* Of a 3D lattice it takes the plane k = `slice`. */
triangulation triangulate_lattice(const lattice *field, int64_t slice);
triangulation triangulate_mesh(const wabc_mesh *mesh, const double *values);
void triangulation_destroy(triangulation *field);

typedef struct {
    const char *title, *quantity;
    const char *axes[2]; /* "x" and "y" if NULL */
    double range;        /* of the colours, either way from 0; the field's peak if 0 */
} caption;

/* DIRECTORY/NAME.png. A time-harmonic field has the time NAN. */
void draw_field(const char *directory, const char *name, double t, caption words,
                const triangulation *field);

/* DIRECTORY/NAME.vtk */
void write_lattice(const char *directory, const char *name, double t, const lattice *field);
void write_triangulation(const char *directory, const char *name, double t,
                         const triangulation *field);

#endif
