/* Probes: interpolating a field, and probes.csv. */
#include <math.h>

#include "output.h"
#include "support.h"

enum { MAX_POINTS = 10 };

lattice lattice_of_box(const box_solver *solver) {
    lattice field = {.ndim = solver->problem.ndim, .values = solver->now + solver->origin};
    for (int axis = 0; axis < field.ndim; axis++) {
        field.nodes[axis] = solver->problem.nodes[axis];
        field.stride[axis] = solver->stride[axis];
        field.spacing[axis] = solver->problem.spacing[axis];
    }
    return field;
}

void lattice_require_probes(const lattice *field, const cli *settings) {
    for (int p = 0; p < settings->probe_count; p++) {
        for (int axis = 0; axis < field->ndim; axis++) {
            const double low = field->corner[axis], slack = 1e-9 * field->spacing[axis];
            const double high = low + (double)(field->nodes[axis] - 1) * field->spacing[axis];
            if (!(settings->probes[p][axis] >= low - slack &&
                  settings->probes[p][axis] <= high + slack))
                die("probe %d is outside the domain: its coordinate %g is not in [%g, %g]", p + 1,
                    settings->probes[p][axis], low, high);
        }
    }
}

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

FILE *probes_open(const cli *settings) {
    if (!settings->out)
        return NULL;
    FILE *file = open_output(settings->out, "probes", "csv");
    fputc('t', file);
    for (int p = 0; p < settings->probe_count; p++)
        fprintf(file, ",p%d", p + 1);
    fputc('\n', file);
    return file;
}

void probes_write(FILE *file, double t, int count, const double values[]) {
    if (!file)
        return;
    fprintf(file, "%.12g", t);
    for (int p = 0; p < count; p++)
        fprintf(file, ",%.15e", values[p]);
    fputc('\n', file);
}

void probes_write_lattice(FILE *file, double t, const cli *settings, const lattice *field,
                          int points) {
    double values[CLI_MAX_PROBES];
    for (int p = 0; file && p < settings->probe_count; p++)
        values[p] = lattice_interpolate(field, points, settings->probes[p]);
    probes_write(file, t, settings->probe_count, values);
}

void probes_close(FILE *file) {
    if (file)
        close_output(file);
}
