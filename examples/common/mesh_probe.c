#include "mesh_probe.h"

#include "support.h"

const int nine_places[9][2] = {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 0},
                               {2, 1}, {1, 2}, {0, 1}, {1, 1}};

static double quadratic(int node, double x) {
    return node == 1 ? 4 * x * (1 - x) : (2 * x - 1) * (node ? x : x - 1);
}

static void weigh(const wabc_mesh *mesh, int64_t cell, const double at[2], mesh_probe *probe,
                  double point[2]) {
    point[0] = point[1] = 0;
    for (int n = 0; n < (probe->count = mesh->nodes_per_cell); n++) {
        probe->nodes[n] = mesh->cells[cell * probe->count + n];
        probe->weights[n] = probe->count == 9 ? quadratic(nine_places[n][0], at[0]) *
                                                    quadratic(nine_places[n][1], at[1])
                            : n ? at[(n + 1) % 2]
                                : 1 - at[0] - at[1];
        for (int axis = 0; axis < 2; axis++)
            point[axis] += probe->weights[n] * mesh->coordinates[2 * probe->nodes[n] + axis];
    }
}

/* Newton's method for the point's place in the cell. Returns how far outside that is, in cells. */
static double locate(const wabc_mesh *mesh, int64_t cell, const double point[2],
                     mesh_probe *probe) {
    double at[2] = {0.4, 0.4}, here[2], a[2], b[2];
    for (int pass = 0; pass < 6 && fabs(at[0]) + fabs(at[1]) < 5; pass++) {
        weigh(mesh, cell, (double[]){at[0] + 1e-6, at[1]}, probe, a);
        weigh(mesh, cell, (double[]){at[0], at[1] + 1e-6}, probe, b);
        weigh(mesh, cell, at, probe, here);
        const double x = point[0] - here[0], y = point[1] - here[1];
        const double area =
            ((a[0] - here[0]) * (b[1] - here[1]) - (a[1] - here[1]) * (b[0] - here[0])) / 1e-6;
        at[0] += (x * (b[1] - here[1]) - y * (b[0] - here[0])) / area;
        at[1] += (y * (a[0] - here[0]) - x * (a[1] - here[1])) / area;
    }
    return larger(larger(-at[0], -at[1]),
                  (mesh->nodes_per_cell == 9 ? larger(at[0], at[1]) : at[0] + at[1]) - 1);
}

mesh_probe mesh_probe_at(const wabc_mesh *mesh, const double point[2]) {
    mesh_probe best = {0}, trial = {0};
    double least = 0.25; /* a polygon cuts a little off its circle */
    for (int64_t cell = 0; cell < mesh->cell_count && least > 0; cell++) {
        const double outside = locate(mesh, cell, point, &trial);
        best = outside < least ? trial : best;
        least = smaller(least, outside);
    }
    if (best.count == 0)
        die("the probe (%g, %g) is outside the domain", point[0], point[1]);
    return best;
}

double mesh_probe_read(const mesh_probe *probe, const double *values) {
    double sum = 0;
    for (int n = 0; n < probe->count; n++)
        sum += probe->weights[n] * values[probe->nodes[n]];
    return sum;
}
