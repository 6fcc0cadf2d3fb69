#include "grid/samples.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "numerics/vector.h"

wabc_status wabc_samples_allocate(unsigned extras, wabc_samples *self) {
    const int64_t count = self->count,
                  values = (self->are_alike ? self->points : count) * self->nodes,
                  normals = extras & WABC_WITH_NORMALS ? 3 * count : 0,
                  gradients = extras & WABC_WITH_GRADIENTS ? 3 * count * self->nodes : 0,
                  total = 4 * count + values + normals + gradients;
    self->storage = wabc_allocate(total, sizeof(double));
    if (!self->storage)
        return WABC_NO_MEMORY;
    self->bytes = (size_t)total * sizeof(double);
    self->places = (double(*)[3])self->storage;
    self->weights = self->storage + 3 * count;
    self->values = self->weights + count;
    self->normals = normals ? (double(*)[3])(self->values + values) : NULL;
    self->gradients = gradients ? (double(*)[3])(self->values + values + normals) : NULL;
    return WABC_OK;
}

void wabc_samples_release(wabc_samples *self) {
    wabc_free(self->storage);
    wabc_free(self->own_cells);
    *self = (wabc_samples){0};
}

wabc_status wabc_samples_of_mesh(const wabc_mesh *mesh, wabc_care care, unsigned extras,
                                 wabc_samples *self) {
    const int dim = wabc_mesh_ndim(mesh) - 1, nodes = mesh->nodes_per_cell;
    const wabc_cell_rule rule = wabc_mesh_rule(mesh, dim, care);
    *self = (wabc_samples){mesh->cell_count * rule.count, rule.count, nodes, mesh->cells,
                           .are_alike = true};
    WABC_TRY(wabc_samples_allocate(extras, self));
    for (int64_t q = 0; q < self->count; q++) {
        const int64_t cell = q / rule.count, g = q % rule.count;
        const wabc_cell_point at = wabc_mesh_evaluate(mesh, dim, cell, rule.places[g]);
        self->weights[q] = at.measure * rule.weights[g];
        if (!(self->weights[q] > 0))
            return wabc_mesh_refuse_cell(mesh, dim, cell);
        memcpy(self->places[q], at.position, sizeof at.position);
        if (cell == 0)
            memcpy(self->values + g * nodes, at.value, (size_t)nodes * sizeof(double));
        if (self->gradients)
            memcpy(self->gradients + q * nodes, at.gradient, (size_t)nodes * sizeof(double[3]));
        if (self->normals) {
            wabc_cross(at.tangent[0], dim == 1 ? (const double[]){0, 0, 1} : at.tangent[1],
                       self->normals[q]);
            wabc_make_unit(self->normals[q]);
        }
    }
    return WABC_OK;
}

static int64_t cuts_of(const wabc_mesh *mesh, int dim, int64_t cell, double spacing) {
    return (int64_t)ceil(wabc_cell_spacing(mesh, dim, cell, WABC_LONGEST) / spacing);
}

/* Parts are numbered as on a square. In a triangle those beyond the diagonal are mirrored back
 * across it, and turned over to fill the gaps. */
static void place_in_part(bool is_triangle, int64_t cuts, int64_t part, const double within[2],
                          double place[2]) {
    const int64_t index[2] = {part % cuts, part / cuts};
    const bool is_turned = is_triangle && index[0] + index[1] >= cuts;
    for (int d = 0; d < 2; d++) {
        place[d] = ((double)index[d] + within[d]) / (double)cuts;
        place[d] = is_turned ? 1 - place[d] : place[d];
    }
}

wabc_status wabc_samples_of_parts(const wabc_mesh *mesh, wabc_care care, double spacing,
                                  wabc_samples *self) {
    const int dim = wabc_mesh_ndim(mesh) - 1, nodes = mesh->nodes_per_cell;
    const wabc_cell_rule rule = wabc_mesh_rule(mesh, dim, care);
    *self = (wabc_samples){.points = rule.count, .nodes = nodes};
    for (int64_t cell = 0; cell < mesh->cell_count; cell++) {
        const int64_t cuts = cuts_of(mesh, dim, cell, spacing);
        self->count += rule.count * (dim == 1 ? cuts : cuts * cuts);
    }
    self->cells = self->own_cells =
        wabc_allocate(self->count / rule.count * nodes, sizeof(int64_t));
    WABC_TRY(self->cells ? wabc_samples_allocate(0, self) : WABC_NO_MEMORY);
    for (int64_t cell = 0, q = 0; cell < mesh->cell_count; cell++) {
        const int64_t cuts = cuts_of(mesh, dim, cell, spacing),
                      parts = dim == 1 ? cuts : cuts * cuts;
        for (int64_t n = 0; n < parts * rule.count; n++, q++) {
            double place[2];
            place_in_part(wabc_mesh_corners(mesh, dim) == 3, cuts, n / rule.count,
                          rule.places[n % rule.count], place);
            const wabc_cell_point at = wabc_mesh_evaluate(mesh, dim, cell, place);
            self->weights[q] = at.measure * rule.weights[n % rule.count] / (double)parts;
            memcpy(self->places[q], at.position, sizeof at.position);
            memcpy(self->values + q * nodes, at.value, (size_t)nodes * sizeof(double));
            memcpy(self->own_cells + q / rule.count * nodes, mesh->cells + cell * nodes,
                   (size_t)nodes * sizeof(int64_t));
        }
    }
    return WABC_OK;
}

static const double *values_in(const wabc_samples *self, int64_t cell) {
    return self->values + (self->are_alike ? 0 : cell * self->points * self->nodes);
}

void wabc_samples_weigh(const wabc_samples *self, int parts, const double *u, double *weighted) {
    for (int64_t cell = 0, q = 0; q < self->count; cell++) {
        const int64_t *nodes = self->cells + cell * self->nodes;
        const double *values = values_in(self, cell);
        for (int g = 0; g < self->points; g++, q++, values += self->nodes) {
            for (int a = 0; a < parts; a++) {
                double sum = 0;
                for (int n = 0; n < self->nodes; n++)
                    sum += values[n] * u[nodes[n] * parts + a];
                weighted[q * parts + a] = self->weights[q] * sum;
            }
        }
    }
}

void wabc_samples_integrate(const wabc_samples *self, int parts, const double *function,
                            double *loads) {
    for (int64_t cell = 0, first = 0; first < self->count; cell++, first += self->points) {
        const double *values = values_in(self, cell);
        for (int n = 0; n < self->nodes; n++) {
            for (int a = 0; a < parts; a++) {
                double sum = 0;
                for (int64_t g = 0; g < self->points; g++)
                    sum += values[g * self->nodes + n] * self->weights[first + g] *
                           function[(first + g) * parts + a];
                loads[self->cells[cell * self->nodes + n] * parts + a] += sum;
            }
        }
    }
}

static double integrate_product(const wabc_samples *self, wabc_product_kind kind, int64_t cell,
                                int row, int column) {
    const double *values = values_in(self, cell);
    double sum = 0;
    for (int64_t g = 0, q = cell * self->points; g < self->points; g++, q++)
        sum += self->weights[q] *
               (kind == WABC_MASS ? values[g * self->nodes + row] * values[g * self->nodes + column]
                                  : wabc_along(3, self->gradients[q * self->nodes + row],
                                               self->gradients[q * self->nodes + column]));
    return sum;
}

wabc_status wabc_samples_assemble(const wabc_samples *self, wabc_product_kind kind,
                                  wabc_sparse *matrix) {
    const int64_t cells = self->count / self->points;
    wabc_sparse_reserve(matrix, cells * self->nodes * self->nodes);
    for (int64_t cell = 0; cell < cells; cell++) {
        const int64_t *nodes = self->cells + cell * self->nodes;
        for (int row = 0; row < self->nodes; row++)
            for (int column = 0; column < self->nodes; column++)
                wabc_sparse_add(matrix, nodes[row], nodes[column],
                                integrate_product(self, kind, cell, row, column));
    }
    return wabc_sparse_finish(matrix);
}
