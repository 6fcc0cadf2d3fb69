#include "triangles.h"

#include <stdlib.h>
#include <string.h>

#include "support.h"

/* The same on every platform, and from -1 to 1. */
static double scatter(int64_t i, int64_t j, int which) {
    uint64_t bits = (uint64_t)(i * 1000003 + j) * 3 + (uint64_t)which;
    for (int round = 0; round < 3; round++)
        bits = (bits ^ bits >> 31) * UINT64_C(0x9E3779B97F4A7C15) + 1;
    return (double)(bits >> 11) * 0x1p-52 - 1;
}

/* Each cell takes a diagonal at random, by its place from the node (`middle`, `middle`). */
static wabc_mesh split(int64_t columns, int64_t rows, bool wraps, int64_t middle,
                       const double *points) {
    const int64_t across = columns - !wraps, count = across * (rows - 1);
    int64_t *cells = allocate(6 * count, sizeof *cells);
    for (int64_t n = 0; n < count; n++) {
        const int64_t i = n % across, j = n / across, next = (i + 1) % columns;
        const int64_t corners[4] = {j * columns + i, j * columns + next, (j + 1) * columns + next,
                                    (j + 1) * columns + i};
        const int first = scatter(i - middle, j - middle, 2) > 0;
        for (int k = 0; k < 6; k++)
            cells[6 * n + k] = corners[(first + k - k / 3) % 4];
    }
    return (wabc_mesh){sizeof(wabc_mesh), WABC_PLANE, 3, columns * rows, 2 * count, points, cells};
}

wabc_mesh triangles_of_grid(int64_t columns, int64_t rows, bool wraps, const double points[]) {
    double *copy = allocate(2 * columns * rows, sizeof *copy);
    memcpy(copy, points, (size_t)(2 * columns * rows) * sizeof *copy);
    return split(columns, rows, wraps, 0, copy);
}

wabc_mesh triangles_of_square(int64_t half_width) {
    const int64_t side = 2 * half_width + 1;
    const double jitter = 0.2; /* below 1/4, so that no triangle turns over */
    double *points = allocate(2 * side * side, sizeof *points);
    for (int64_t n = 0; n < side * side; n++) {
        const int64_t place[2] = {n % side - half_width, n / side - half_width};
        for (int axis = 0; axis < 2; axis++)
            points[2 * n + axis] =
                (double)place[axis] +
                (llabs(place[axis]) < half_width ? jitter * scatter(place[0], place[1], axis) : 0);
    }
    return split(side, side, false, half_width, points);
}

void triangles_destroy(wabc_mesh *mesh) {
    free((void *)mesh->coordinates);
    free((void *)mesh->cells);
}
