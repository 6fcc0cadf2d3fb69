/* Vectors in space, of 1 to 3 components. */
#ifndef WABC_NUMERICS_VECTOR_H
#define WABC_NUMERICS_VECTOR_H

#include <math.h>

static inline double wabc_along(int ndim, const double vector[], const double direction[]) {
    double sum = 0;
    for (int axis = 0; axis < ndim; axis++)
        sum += vector[axis] * direction[axis];
    return sum;
}

/* The rest are of three components. */

static inline double wabc_length(const double vector[3]) {
    return hypot(hypot(vector[0], vector[1]), vector[2]);
}

/* Returns the length that it had. A vector of no length is left alone. */
static inline double wabc_make_unit(double vector[3]) {
    const double length = wabc_length(vector);
    for (int axis = 0; axis < 3 && length > 0; axis++)
        vector[axis] /= length;
    return length;
}

static inline void wabc_subtract(const double a[3], const double b[3], double difference[3]) {
    for (int axis = 0; axis < 3; axis++)
        difference[axis] = a[axis] - b[axis];
}

static inline double wabc_distance(const double a[3], const double b[3]) {
    return wabc_length((double[]){a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

static inline void wabc_add_multiple(double factor, const double vector[3], double sum[3]) {
    for (int axis = 0; axis < 3; axis++)
        sum[axis] += factor * vector[axis];
}

static inline void wabc_cross(const double a[3], const double b[3], double product[3]) {
    for (int axis = 0; axis < 3; axis++)
        product[axis] =
            a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3];
}

/* Makes rows 1 and 2 perpendicular to the unit vector in row 0, as near the axes as may be. */
static inline void wabc_complete_frame(int ndim, double frame[3][3]) {
    int least = 0;
    for (int axis = 1; axis < (ndim == 1 ? 2 : ndim); axis++)
        least = fabs(frame[0][axis]) < fabs(frame[0][least]) ? axis : least;
    for (int axis = 0; axis < 3; axis++)
        frame[1][axis] = (axis == least) - frame[0][least] * frame[0][axis];
    wabc_make_unit(frame[1]);
    wabc_cross(frame[0], frame[1], frame[2]);
}

/* A direction that no mesh is aligned with, for breaking ties. */
#define WABC_ODD_DIRECTION ((const double[]){0.3183098862, 0.5772156649, 0.7519884823})

#endif
