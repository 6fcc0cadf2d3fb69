#include "solver/compact/laplacian.h"

#include <string.h>

#include "base/error.h"

void wabc_laplacian_lay_out(const wabc_grid *grid, wabc_laplacian *self) {
    *self =
        (wabc_laplacian){.grid = grid, .pitch = grid->nodes[0] + 2 * (int64_t)WABC_COMPACT_GHOST};
    self->origin = WABC_COMPACT_GHOST * (self->pitch + 1);
    self->plane_size = self->pitch * (grid->nodes[1] + 2 * (int64_t)WABC_COMPACT_GHOST);
}

wabc_status wabc_laplacian_prepare(wabc_laplacian *self) {
    const wabc_grid *grid = self->grid;
    for (int axis = 0; axis < 2; axis++) {
        WABC_TRY(
            wabc_compact_derivative(grid->nodes[axis], 1, self->ends[axis], &self->first[axis]));
        WABC_TRY(
            wabc_compact_derivative(grid->nodes[axis], 2, self->ends[axis], &self->second[axis]));
        WABC_TRY(wabc_compact_derivative(grid->nodes[axis], 1,
                                         (wabc_line_end[]){WABC_ONE_SIDED, WABC_ONE_SIDED},
                                         &self->one_sided[axis]));
    }
    const int planes = 2 + (grid->geometry == WABC_CURVILINEAR ? WABC_TERMS : 0);
    self->storage = wabc_allocate(planes * self->plane_size + 2 * (grid->nodes[0] + grid->nodes[1]),
                                  sizeof(double));
    if (!self->storage)
        return WABC_NO_MEMORY;
    for (int p = 0; p < planes; p++)
        *(p < 2 ? &self->work[p] : &self->metric[p - 2]) =
            self->storage + p * self->plane_size + self->origin;
    self->line = self->storage + planes * self->plane_size;
    return grid->geometry == WABC_CURVILINEAR ? wabc_laplacian_find_metric(self) : WABC_OK;
}

void wabc_laplacian_release(wabc_laplacian *self) {
    for (int axis = 0; axis < 2; axis++) {
        wabc_compact_release(&self->first[axis]);
        wabc_compact_release(&self->second[axis]);
        wabc_compact_release(&self->one_sided[axis]);
    }
    wabc_free(self->storage);
    self->storage = NULL;
}

/* The ghost arrives as u[1] + 2 d du/dn. The end formula wants the derivative by the outward index,
 * which on a skewed grid has a part along the side: du/dn = (g^aa u_a + g^ab u_b) / sqrt(g^aa). */
static void decode_slopes(const wabc_laplacian *self, int axis, bool high, double *u) {
    const wabc_grid *grid = self->grid;
    const int64_t count = grid->nodes[!axis], end = high ? grid->nodes[axis] - 1 : 0,
                  outwards = high ? 1 : -1;
    const int64_t across = axis ? self->pitch : 1, along = axis ? 1 : self->pitch;
    const int64_t point_across = axis ? grid->nodes[0] : 1, point_along = axis ? 1 : grid->nodes[0];
    double *tangential = self->line + count;
    if (self->present[WABC_AB]) {
        for (int64_t m = 0; m < count; m++)
            self->line[m] = u[end * across + m * along];
        wabc_compact_apply(&self->one_sided[!axis], 1, 1, 1, self->line, tangential);
    }
    for (int64_t m = 0; m < count; m++) {
        const int64_t node = end * across + m * along;
        double slope = (u[node + outwards * across] - u[node - outwards * across]) / 2;
        if (grid->geometry == WABC_CURVILINEAR) {
            const int64_t point = end * point_across + m * point_along,
                          inner = point - outwards * point_across;
            const double normal = self->metric[WABC_AA + axis][node];
            slope /= hypot(grid->x[point] - grid->x[inner], grid->y[point] - grid->y[inner]) *
                     sqrt(normal);
            if (self->present[WABC_AB])
                slope -=
                    (double)outwards * self->metric[WABC_AB][node] / (2 * normal) * tangential[m];
        }
        u[node + outwards * across] = slope;
    }
}

static void add_term(const wabc_laplacian *self, int term, double factor, const double *derivative,
                     double *out) {
    const wabc_grid *grid = self->grid;
    for (int64_t j = 0; j < grid->nodes[1]; j++) {
        const int64_t start = j * self->pitch, stop = start + grid->nodes[0];
        if (term == WABC_AA)
            memset(out + start, 0, (size_t)grid->nodes[0] * sizeof *out);
        if (self->metric[term]) {
            for (int64_t n = start; n < stop; n++)
                out[n] += factor * self->metric[term][n] * derivative[n];
        } else {
            const double scale = factor / (grid->spacing[term] * grid->spacing[term]);
            for (int64_t n = start; n < stop; n++)
                out[n] += scale * derivative[n];
        }
    }
}

void wabc_laplacian_apply(const wabc_laplacian *self, double factor, double *u, double *out) {
    const int64_t *nodes = self->grid->nodes;
    for (int side = 0; side < 4; side++)
        if (self->ends[side / 2][side % 2] == WABC_FROM_SLOPE)
            decode_slopes(self, side / 2, side % 2, u);
    for (int axis = 0; axis < 2; axis++) {
        wabc_compact_apply(&self->second[axis], axis, nodes[!axis], self->pitch, u, self->work[0]);
        add_term(self, WABC_AA + axis, factor, self->work[0], out);
        if (!self->present[WABC_A + axis] && !self->present[WABC_AB])
            continue;
        wabc_compact_apply(&self->first[axis], axis, nodes[!axis], self->pitch, u, self->work[0]);
        add_term(self, WABC_A + axis, factor, self->work[0], out);
        if (self->present[WABC_AB]) { /* half in each order, so that neither axis is favoured */
            wabc_compact_apply(&self->one_sided[!axis], !axis, nodes[axis], self->pitch,
                               self->work[0], self->work[1]);
            add_term(self, WABC_AB, factor / 2, self->work[1], out);
        }
    }
}
