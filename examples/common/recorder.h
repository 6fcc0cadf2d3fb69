/* What --out writes: the probes at every step in probes.csv, the last field in field.vtk, and the
 * field at its telling moment in field.png. Without --out only the progress is shown. */
#ifndef EXAMPLES_RECORDER_H
#define EXAMPLES_RECORDER_H

#include <stdio.h>

#include "cli.h"
#include "field.h"
#include "mesh_probe.h"

typedef struct {
    caption words;
    double telling_time; /* if 0 or past the end, the end */

    /* For a lattice. */
    int points;             /* along each axis, through which a probe is interpolated */
    int64_t slice;          /* of a picture in 3D */
    const double *pictured; /* if not NULL, the picture is of these values */
} scene;

typedef struct {
    const cli *settings;
    scene view;
    double dt;
    int64_t steps; /* up to the final time */
    FILE *file;
    mesh_probe *probes;
} recorder;

recorder recorder_open(const cli *settings, double dt, scene view);
void recorder_close(recorder *self);

/* Call one of these for each step from 0 to `steps`. They exit if a probe is outside the domain. */
void record_lattice(recorder *self, int64_t step, const lattice *field);
void record_mesh(recorder *self, int64_t step, const wabc_mesh *mesh, const double *values);

/* The same with probes that the caller has read. */
void record_lattice_with(recorder *self, int64_t step, const lattice *field, const double heard[]);

#endif
