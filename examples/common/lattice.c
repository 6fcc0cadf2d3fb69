#include "lattice.h"

#include "support.h"

enum { MAX_POINTS = 10 };

double lattice_interpolate(const lattice *field, int points, const double point[3]) {
    double weight[3][MAX_POINTS] = {{1}, {1}, {1}}, sum = 0;
    int64_t count[3] = {1, 1, 1};
    const double *first = field->values;
    for (int axis = 0; axis < field->ndim && axis < 3; axis++) {
        const double index = (point[axis] - field->corner[axis]) / field->spacing[axis];
        count[axis] = clamp(clamp(points, 1, MAX_POINTS), 1, field->nodes[axis]);
        const int64_t start = clamp((int64_t)floor(index + 1 - (double)count[axis] / 2), 0,
                                    field->nodes[axis] - count[axis]);
        first += start * field->stride[axis];
        for (int i = 0; i < count[axis]; i++) {
            weight[axis][i] = 1;
            for (int j = 0; j < count[axis]; j++)
                weight[axis][i] *= i == j ? 1 : (index - (double)(start + j)) / (i - j);
        }
    }
    for (int k = 0; k < count[2]; k++)
        for (int j = 0; j < count[1]; j++)
            for (int i = 0; i < count[0]; i++)
                sum += weight[0][i] * weight[1][j] * weight[2][k] *
                       first[i * field->stride[0] + j * field->stride[1] + k * field->stride[2]];
    return sum;
}
