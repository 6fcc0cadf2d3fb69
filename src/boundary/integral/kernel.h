/* The Green's function G = K0(s r) / (2 pi), and r dG/dr, as functions of the distance r alone.
 *
 * A kernel has `terms`, each a pair of such functions. In time these are the first `lags` weights
 * of BDF2 convolution quadrature, then a few that make up all later weights together with a sum of
 * exponentials. At one frequency they are the real and the imaginary part. They are tabulated on
 * panels in r, so that integrating over a curve costs no Bessel function. With a short step all the
 * panels would dwarf the integrals, so the table holds only some at a time. */
#ifndef WABC_BOUNDARY_INTEGRAL_KERNEL_H
#define WABC_BOUNDARY_INTEGRAL_KERNEL_H

#include <complex.h>

#include <waveabc/plugin.h>

enum { WABC_PANEL_NODES = 14, WABC_MAX_EXPONENTIALS = 200 };

/* Lengths are what a wave travels. */
typedef struct {
    double step;
    double complex rate; /* s, if the step is 0 */
    double nearest, furthest;
    double overhang; /* how far the panels reach beyond that, with no more lags */
    double tolerance;
    int64_t direct_steps; /* if not 0, this many lags and no exponentials */
} wabc_kernel_task;

typedef struct {
    int lags, terms, panels, exponentials;
    double *edges;
    int first, end, window; /* the table holds these panels, and has room for so many */
    double *table, *tail;   /* by panel, node, function and term; the last terms, of all panels */
    double nodes[WABC_PANEL_NODES], node_weights[WABC_PANEL_NODES];

    /* The weight at lag `lags` + n is the sum over q and k of ratio[q]^n mixing[k][q] times term
     * `lags` + k. */
    double ratio[WABC_MAX_EXPONENTIALS], *mixing;
} wabc_kernel;

/* How many lags the task will have. */
double wabc_kernel_lags(const wabc_kernel_task *task);

/* The table gets about `bytes`, and is empty. The second moves it on to the next panels. */
wabc_status wabc_kernel_create(const wabc_kernel_task *task, double bytes, wabc_kernel *self);
wabc_status wabc_kernel_advance(const wabc_kernel_task *task, wabc_kernel *self);
void wabc_kernel_release(wabc_kernel *self);

/* The distance over which the terms are smooth, near r. */
double wabc_kernel_scale(const wabc_kernel *self, double r);

/* Returns the panel of r, and the weights of its nodes there; or -1 if the table lacks it. */
int wabc_kernel_locate(const wabc_kernel *self, double r, double weights[WABC_PANEL_NODES]);

/* Adds a weighted sum over a panel's nodes to each of the terms: of G, or of r dG/dr. */
void wabc_kernel_add(const wabc_kernel *self, int panel, bool slope,
                     const double weights[WABC_PANEL_NODES], double *terms);

#endif
