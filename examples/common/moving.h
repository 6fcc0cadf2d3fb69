/* A moving point source at unit sound speed, with its singularity smoothed away. */
#ifndef EXAMPLES_MOVING_H
#define EXAMPLES_MOVING_H

#include "cli.h"
#include "plot.h"

typedef struct {
    /* Writes the position, the velocity and the acceleration. */
    void (*motion)(double t, double state[3][3]);
    double core;      /* the radius within which the potential is brought to 0 */
    double frequency; /* of its strength, which starts smoothly over one period */
} moving_source;

/* The retarded potential, its time derivative, and the f in potential_tt = laplacian(potential) +
 * f. */
typedef struct {
    double potential, rate, forcing;
} moving_field;

moving_field moving_source_at(const moving_source *source, const double point[3], double t);

/* Tsynkov's test: a ball of diameter 1.8 follows the source along the axis, on the grid that has
 * `cells` cells over the radius pi. Adds the largest error in the pressure, over its largest value,
 * to `errors` about every half unit of time. */
void moving_ball_measure(int64_t cells, const cli *settings, curve *errors);

/* The largest of a history between two fractions of its length. */
double largest_between(const curve *history, double from, double to);

#endif
