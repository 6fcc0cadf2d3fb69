/* The field that densities on the curves and point sources make at some targets:
 *
 *     V lambda - K u + the sum of G f,
 *
 * with the normal pointing into the curves and lambda = du/dn. A potential holds one matrix for
 * each term of the kernel, and in time it keeps the convolution's history. */
#ifndef WABC_BOUNDARY_INTEGRAL_POTENTIAL_H
#define WABC_BOUNDARY_INTEGRAL_POTENTIAL_H

#include "boundary/integral/curves.h"
#include "boundary/integral/kernel.h"
#include "numerics/fft.h"

/* Inputs are lambda at the vertices, then u there, if there are curves; then the sources. */
typedef struct {
    const wabc_curves *curves;
    int source_count, target_count;
    const double complex *sources, *targets;
    bool circulant; /* the targets turn with the vertices of regular curves, and there is no source
                     */
} wabc_potential_layout;

typedef struct {
    int rows, columns, lags, terms, exponentials;
    bool circulant, direct;
    double ratio[WABC_MAX_EXPONENTIALS], *mixing;
    double *matrices; /* row-major; if circulant, the first row alone */

    /* The history. If circulant, its vectors are Fourier coefficients and its matrices diagonal. */
    int64_t step;
    int width, height; /* of an input and of a result */
    double *symbols, *inputs, *pending, *sums, *mixed, *storage;
    int64_t storage_size;
    wabc_fft fft;
    size_t bytes;
} wabc_potential;

void wabc_potential_find_distances(const wabc_potential_layout *layout, wabc_kernel_task *task);

/* It finds the distances if `task` has none. `budget` is the memory allowed, in bytes, and is
 * reduced by the use. */
wabc_status wabc_potential_create(const wabc_potential_layout *layout, wabc_kernel_task task,
                                  double *budget, wabc_potential *self);
void wabc_potential_release(wabc_potential *self);

/* An entry of one term's matrix. */
double wabc_potential_entry(const wabc_potential *self, int term, int row, int column);

/* For potential.c. */
wabc_status wabc_potential_start_history(wabc_potential *self);

/* The storage of a circulant one starts with the history that a dense one kept. Converts that. */
void wabc_potential_transform_history(wabc_potential *self);

/* Adds to `out` what the committed inputs give at the coming step. */
void wabc_potential_add_history(wabc_potential *self, double *out);

/* Adds what the coming step's own input gives. */
void wabc_potential_add_instant(const wabc_potential *self, const double *input, double *out);

void wabc_potential_commit(wabc_potential *self, const double *input);

#endif
