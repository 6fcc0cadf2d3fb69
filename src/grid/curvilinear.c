/* Curvilinear grids: checking them, and the bound on their frequencies. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "grid/grid.h"

/* The two grid edges that leave a node, and their cross product. */
typedef struct {
    double first[2], second[2], area;
} corner;

/* Corner c of the cell whose lowest node is (i, j). Edges point towards rising indices. */
static corner corner_of(const double x[], const double y[], int64_t ni, int64_t i, int64_t j,
                        int c) {
    const int64_t row = i + ni * (j + c / 2), column = i + c % 2 + ni * j;
    corner result = {{x[row + 1] - x[row], y[row + 1] - y[row]},
                     {x[column + ni] - x[column], y[column + ni] - y[column]},
                     0};
    result.area = result.first[0] * result.second[1] - result.first[1] * result.second[0];
    return result;
}

static wabc_status check_cell(const int64_t nodes[2], const double x[], const double y[], int64_t i,
                              int64_t j) {
    const double handedness = corner_of(x, y, nodes[0], 0, 0, 0).area;
    for (int c = 0; c < 4; c++) {
        const corner at = corner_of(x, y, nodes[0], i, j, c);
        const double longest =
            fmax(hypot(at.first[0], at.first[1]), hypot(at.second[0], at.second[1]));
        const char *fault = !isfinite(at.area) ? "has a coordinate that is not finite"
                            : !(fabs(at.area) > 1e-10 * longest * longest) ? "is degenerate"
                            : (at.area > 0) != (handedness > 0)            ? "is folded"
                                                                           : NULL;
        if (fault)
            return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: it %s at node (%" PRId64 ", %" PRId64 ")",
                             fault, i + c % 2, j + c / 2);
    }
    return WABC_OK;
}

static wabc_status take_coordinates(wabc_grid *grid, const double x[], const double y[]) {
    const int64_t ni = grid->nodes[0], nj = grid->nodes[1];
    if (ni < 2 || nj < 2)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "grid: a curvilinear grid needs 2 nodes on each axis");
    for (int64_t j = 0; j + 1 < nj; j++)
        for (int64_t i = 0; i + 1 < ni; i++)
            WABC_TRY(check_cell(grid->nodes, x, y, i, j));
    grid->x = wabc_allocate(2 * ni * nj, sizeof *x);
    if (!grid->x)
        return WABC_NO_MEMORY;
    grid->geometry = WABC_CURVILINEAR;
    grid->y = grid->x + ni * nj;
    memcpy(grid->x, x, (size_t)(ni * nj) * sizeof *x);
    memcpy(grid->y, y, (size_t)(ni * nj) * sizeof *y);
    return WABC_OK;
}

wabc_status wabc_grid_create_curvilinear(const int64_t nodes[2], const double x[], const double y[],
                                         int ghost, wabc_grid **grid) {
    WABC_NOT_NULL(grid);
    *grid = NULL;
    WABC_NOT_NULL(x);
    WABC_NOT_NULL(y);
    WABC_TRY(wabc_grid_create_cartesian(2, nodes, (double[]){1, 1}, ghost, grid));
    const wabc_status status = take_coordinates(*grid, x, y);
    if (status != WABC_OK) {
        wabc_grid_destroy(*grid);
        *grid = NULL;
    }
    return status;
}

double wabc_grid_stiffness(const wabc_grid *grid) {
    if (grid->geometry == WABC_SPHERICAL) /* what happens at the poles is up to the host */
        return 1 / (grid->spacing[0] * grid->spacing[0]);
    double stiffness = 0;
    if (grid->geometry != WABC_CURVILINEAR) {
        for (int axis = 0; axis < grid->ndim; axis++)
            stiffness += 1 / (grid->spacing[axis] * grid->spacing[axis]);
        return stiffness;
    }
    for (int64_t j = 0; j + 1 < grid->nodes[1]; j++) {
        for (int64_t i = 0; i + 1 < grid->nodes[0]; i++) {
            for (int c = 0; c < 4; c++) {
                const corner at = corner_of(grid->x, grid->y, grid->nodes[0], i, j, c);
                const double *a = at.first, *b = at.second;
                const double sum = a[0] * a[0] + a[1] * a[1] + b[0] * b[0] + b[1] * b[1] +
                                   fabs(a[0] * b[0] + a[1] * b[1]);
                stiffness = fmax(stiffness, sum / at.area / at.area);
            }
        }
    }
    return stiffness;
}
