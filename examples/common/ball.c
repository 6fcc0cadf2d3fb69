#include "ball.h"

#include <math.h>
#include <stdlib.h>

#include "support.h"

static void cross(const double a[3], const double b[3], double out[3]) {
    for (int k = 0; k < 3; k++)
        out[k] = a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
}

static double signed_gradients(const ball *mesh, int64_t tetrahedron, double gradients[4][3]) {
    const int64_t *nodes = mesh->tetrahedra[tetrahedron];
    double edges[3][3], determinant = 0;
    for (int n = 0; n < 9; n++)
        edges[n / 3][n % 3] = mesh->points[nodes[1 + n / 3]][n % 3] - mesh->points[nodes[0]][n % 3];
    for (int e = 0; e < 3; e++)
        cross(edges[(e + 1) % 3], edges[(e + 2) % 3], gradients[1 + e]);
    for (int k = 0; k < 3; k++)
        determinant += edges[0][k] * gradients[1][k];
    for (int k = 0; k < 3; k++) {
        for (int e = 1; e < 4; e++)
            gradients[e][k] /= determinant;
        gradients[0][k] = -gradients[1][k] - gradients[2][k] - gradients[3][k];
    }
    return determinant / 6;
}

double ball_gradients(const ball *mesh, int64_t tetrahedron, double gradients[4][3]) {
    return fabs(signed_gradients(mesh, tetrahedron, gradients));
}

static int64_t *place_nodes(ball *mesh, int64_t cells) {
    const int64_t side = cells + 1;
    int64_t *number = allocate(mesh->node_count, sizeof *number),
            counts[2] = {mesh->surface.node_count, 0};
    for (int64_t n = 0; n < mesh->node_count; n++) {
        const int64_t index[3] = {n % side, n / side % side, n / side / side};
        double cube[3], depth = 0;
        for (int k = 0; k < 3; k++)
            depth = larger(depth, fabs(cube[k] = 2 * (double)index[k] / (double)cells - 1));
        const double length = sqrt(cube[0] * cube[0] + cube[1] * cube[1] + cube[2] * cube[2]);
        number[n] = counts[depth == 1]++;
        for (int k = 0; k < 3; k++)
            mesh->points[number[n]][k] =
                depth > 0 ? cube[k] * ((1 - depth) * 0.8 + depth * depth / length) : 0;
    }
    return number;
}

/* Each cell is cut into six round the diagonal that points away from the centre. A tetrahedron's
 * first node is then its innermost, and its face opposite may be on the surface. */
ball ball_create(int64_t cells) {
    static const int orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                     {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    if (cells < 2 || cells % 2 || cells > 200)
        die("the number of cells must be even, from 2 to 200");
    const int64_t side = cells + 1, stride[3] = {1, side, side * side};
    ball mesh = {
        side * side * side, 6 * cells * cells * cells,
        .surface = {sizeof(wabc_mesh), WABC_SOLID, 3, 6 * cells * cells + 2, 0, NULL, NULL}};
    mesh.points = allocate(mesh.node_count, sizeof *mesh.points);
    mesh.tetrahedra = allocate(mesh.tetrahedron_count, sizeof *mesh.tetrahedra);
    mesh.faces = allocate(12 * cells * cells, sizeof *mesh.faces);
    int64_t *number = place_nodes(&mesh, cells);
    for (int64_t t = 0; t < mesh.tetrahedron_count; t++) {
        const int64_t index[3] = {t / 6 % cells, t / 6 / cells % cells, t / 6 / cells / cells};
        int64_t *nodes = mesh.tetrahedra[t], at = 0;
        for (int k = 0; k < 3; k++)
            at += (index[k] + (2 * index[k] < cells)) * stride[k];
        nodes[0] = number[at];
        for (int step = 0; step < 3; step++) {
            const int k = orders[t % 6][step];
            nodes[step + 1] = number[at += 2 * index[k] < cells ? -stride[k] : stride[k]];
        }
        double gradients[4][3];
        const bool flipped = signed_gradients(&mesh, t, gradients) < 0;
        for (int c = 0; c < 3 && nodes[1] < mesh.surface.node_count; c++)
            mesh.faces[mesh.surface.cell_count][c] = nodes[flipped ? 3 - c : 1 + c];
        mesh.surface.cell_count += nodes[1] < mesh.surface.node_count;
    }
    free(number);
    mesh.surface.coordinates = mesh.points[0];
    mesh.surface.cells = mesh.faces[0];
    return mesh;
}

void ball_destroy(ball *mesh) {
    free(mesh->points);
    free(mesh->tetrahedra);
    free(mesh->faces);
}

ball_slice ball_slice_create(const ball *mesh) {
    ball_slice slice = {.nodes = allocate(2 * mesh->node_count, sizeof(int64_t)),
                        .cells = allocate(mesh->tetrahedron_count, sizeof(int64_t[4])),
                        .points = allocate(mesh->node_count, sizeof(double[2])),
                        .values = allocate(mesh->node_count, sizeof(double))};
    wabc_mesh *plane = &slice.mesh;
    *plane = (wabc_mesh){.size = sizeof *plane,
                         .space = WABC_PLANE,
                         .nodes_per_cell = 3,
                         .coordinates = slice.points,
                         .cells = slice.cells};
    int64_t *place = slice.nodes + mesh->node_count;
    for (int64_t n = 0; n < mesh->node_count; n++) {
        if (mesh->points[n][1] != 0)
            continue;
        slice.nodes[place[n] = plane->node_count++] = n;
        slice.points[2 * place[n]] = mesh->points[n][0];
        slice.points[2 * place[n] + 1] = mesh->points[n][2];
    }
    for (int64_t t = 0; t < mesh->tetrahedron_count; t++) {
        int found = 0;
        for (int c = 0; c < 4; c++)
            if (mesh->points[mesh->tetrahedra[t][c]][1] == 0)
                slice.cells[3 * plane->cell_count + found++] = place[mesh->tetrahedra[t][c]];
        plane->cell_count += found == 3 && mesh->points[mesh->tetrahedra[t][3]][1] > 0;
    }
    return slice;
}

void ball_slice_destroy(ball_slice *slice) {
    free(slice->nodes);
    free(slice->cells);
    free(slice->points);
    free(slice->values);
}

const double *ball_slice_read(const ball_slice *slice, const double *values) {
    for (int64_t n = 0; n < slice->mesh.node_count; n++)
        slice->values[n] = values[slice->nodes[n]];
    return slice->values;
}
