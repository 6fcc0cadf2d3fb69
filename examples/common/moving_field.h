/* The exact field of a moving point source at unit sound speed, with its singularity smoothed away.
 */
#ifndef EXAMPLES_MOVING_FIELD_H
#define EXAMPLES_MOVING_FIELD_H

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

#endif
