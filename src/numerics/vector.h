/* Vectors in space, of 1 to 3 components. */
#ifndef WABC_NUMERICS_VECTOR_H
#define WABC_NUMERICS_VECTOR_H

static inline double wabc_along(int ndim, const double vector[], const double direction[]) {
    double sum = 0;
    for (int axis = 0; axis < ndim; axis++)
        sum += vector[axis] * direction[axis];
    return sum;
}

#endif
