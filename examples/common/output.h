/* What --out writes. Every call does nothing if the directory is NULL. */
#ifndef EXAMPLES_OUTPUT_H
#define EXAMPLES_OUTPUT_H

#include <stdint.h>
#include <stdio.h>

#include "box.h"
#include "cli.h"

/* Values on a uniform grid of two or three axes. */
typedef struct {
    int ndim;
    int64_t nodes[3], stride[3];
    double corner[3], spacing[3];
    const double *values; /* at the first node */
} lattice;

/* Values at the corners of triangles in the plane. */
typedef struct {
    int64_t point_count, triangle_count;
    const double *x, *y, *values;
    const int64_t *triangles; /* three points each */
} triangulation;

/* The box solver's latest level. */
lattice lattice_of_box(const box_solver *solver);

/* Exits if a probe is outside the lattice. */
void lattice_require_probes(const lattice *field, const cli *settings);

/* Lagrange interpolation through `points` nodes along each axis. */
double lattice_interpolate(const lattice *field, int points, const double point[3]);

/* probes.csv. The file is NULL if there is no directory. */
FILE *probes_open(const cli *settings);
void probes_write(FILE *file, double t, int count, const double values[]);
void probes_write_lattice(FILE *file, double t, const cli *settings, const lattice *field,
                          int points);
void probes_close(FILE *file);

/* NAME.vtk and NAME.png. The picture of a 3D lattice is of the plane k = `slice`. */
void write_lattice(const char *directory, const char *name, double t, const lattice *field,
                   int64_t slice);
void write_triangulation(const char *directory, const char *name, double t,
                         const triangulation *field);

/* The same for a dense ni x nj grid of points, i fastest. */
void write_mapped_grid(const char *directory, const char *name, double t, int64_t ni, int64_t nj,
                       const double *x, const double *y, const double *values);

#endif
