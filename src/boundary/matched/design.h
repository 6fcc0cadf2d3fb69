/* Choosing a matched layer's cells. docs/matched.md derives the formulas. */
#ifndef WABC_BOUNDARY_MATCHED_DESIGN_H
#define WABC_BOUNDARY_MATCHED_DESIGN_H

#include <waveabc/plugin.h>

#include "grid/wave_host.h"
#include "numerics/transition.h"

enum { WABC_MAX_CELLS = 80, WABC_MAX_GUARDS = 32 };

/* One side's task. Lengths are in cells along the normal, and times are in units of the time that
 * the fastest wave on the side takes to cross one. */
typedef struct {
    wabc_wave_stencil stencil;
    double scales[3]; /* of the stencil: 1, and the largest along the side */
    int mechanism_count;
    double times[WABC_MAX_MECHANISMS], least_loss[WABC_LOSSES], most_loss[WABC_LOSSES];
    double transition_error; /* 0 with no transition */
    double float_error;      /* 0 in doubles; being noise, it adds to the rest in squares */
    double dt, duration;
    double lag;            /* 0 for a leapfrog host; see wabc_cell */
    double distance;       /* from the nearest source to the cells and back to the host */
    double slowest;        /* the slowest speed on the side; the fastest is 1 */
    double top_sine;       /* sin(k / 2) of the shortest wave in the band */
    double top_wavenumber; /* that wave's k, as the stencil sees it */
    double top_frequency;  /* of the band, as the time difference sees it */
    double
        top_tangential;  /* the largest squared wavenumber along the side, as the stencil sees it */
    double guarded_time; /* over which no trapped wave may grow; 0 if none can be trapped */
    double clearance;    /* from the cells to the nearest thing that could trap one */
} wabc_layer_task;

/* A cell lets no wave through whose normal wavenumber k has tanh(k / 2) = slope s + offset, where
 * s is the trapezoidal rule's symbol of d/dt. For a Runge-Kutta host s is d/dt / (1 + lag d/dt),
 * which keeps every rate of decay in the layer below 1 / lag. */
typedef struct {
    double slope, offset;
} wabc_cell;

/* The guards lie beyond the cells. They are cells with no slope, and so need no memory. */
typedef struct {
    int count, guard_count;
    wabc_cell cells[WABC_MAX_CELLS], guards[WABC_MAX_GUARDS];
    double bound;
    int transition_nodes; /* before the cells, which then have three points; or 0 */
    bool single;
} wabc_layer_design;

/* The error that no cells can mend: that of rounding over the task's duration, and the
 * transition's. */
double wabc_layer_floor(const wabc_layer_task *task);

/* Finds the fewest cells that reflect no wave of a task above the target, or as little as it can.
 * It leaves the worst reflection as the bound. Fainter waves than `negligible` need not be sampled.
 */
typedef wabc_status (*wabc_designer)(const wabc_layer_task *task, double target, double negligible,
                                     wabc_layer_design *design);

/* If the bound does not meet the tolerance, the result is WABC_UNREACHABLE and design->bound is the
 * best there is. Trapped waves may need more guards. */
wabc_status wabc_layer_design_for(const wabc_layer_task *task, double tolerance,
                                  wabc_designer designer, wabc_layer_design *design);

/* Finds the bound of a design that was made for another task. */
wabc_status wabc_layer_judge(const wabc_layer_task *task, double tolerance,
                             wabc_layer_design *design);

#endif
