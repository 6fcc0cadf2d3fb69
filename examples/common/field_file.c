/* Fields as triangles, and as VTK files. */
#include <stdlib.h>

#include "field.h"
#include "support.h"

static triangulation allocate_triangulation(int64_t points, int64_t triangles) {
    double *numbers = allocate(3 * points, sizeof *numbers);
    return (triangulation){.point_count = points,
                           .triangle_count = triangles,
                           .x = numbers,
                           .y = numbers + points,
                           .values = numbers + 2 * points,
                           .triangles = allocate(3 * triangles, sizeof(int64_t))};
}

void triangulation_destroy(triangulation *field) {
    free(field->x);
    free(field->triangles);
}

triangulation triangulate_lattice(const lattice *field, int64_t slice) {
    const int64_t ni = field->nodes[0], nj = field->nodes[1],
                  offsets[6] = {0, 1, ni + 1, 0, ni + 1, ni};
    triangulation made = allocate_triangulation(ni * nj, 2 * (ni - 1) * (nj - 1));
    int64_t *corner = made.triangles;
    for (int64_t p = 0; p < ni * nj; p++) {
        const int64_t i = p % ni, j = p / ni;
        made.x[p] = field->x ? field->x[p] : field->corner[0] + (double)i * field->spacing[0];
        made.y[p] = field->y ? field->y[p] : field->corner[1] + (double)j * field->spacing[1];
        made.values[p] =
            field->values[i * field->stride[0] + j * field->stride[1] + slice * field->stride[2]];
        for (int c = 0; c < 6 && i + 1 < ni && j + 1 < nj; c++)
            *corner++ = p + offsets[c];
    }
    return made;
}

/* A nine-node cell becomes a fan of eight triangles round its middle. */
triangulation triangulate_mesh(const wabc_mesh *mesh, const double *values) {
    static const int rim[] = {0, 4, 1, 5, 2, 6, 3, 7, 0};
    const bool fans = mesh->nodes_per_cell == 9;
    triangulation made =
        allocate_triangulation(mesh->node_count, mesh->cell_count * (fans ? 8 : 1));
    for (int64_t n = 0; n < mesh->node_count; n++) {
        made.x[n] = mesh->coordinates[2 * n];
        made.y[n] = mesh->coordinates[2 * n + 1];
        made.values[n] = values[n];
    }
    for (int64_t t = 0; t < made.triangle_count; t++)
        for (int c = 0; c < 3; c++)
            made.triangles[3 * t + c] =
                mesh->cells[fans ? t / 8 * 9 + (c < 2 ? rim[t % 8 + c] : 8) : 3 * t + c];
    return made;
}

static FILE *open_vtk(const char *directory, const char *name, double t, const char *dataset) {
    FILE *file = open_output(directory, name, "vtk");
    fprintf(file, "# vtk DataFile Version 3.0\n%s at t = %g\nASCII\nDATASET %s\n", name, t,
            dataset);
    return file;
}

static void begin_values(FILE *file, int64_t count) {
    fprintf(file, "POINT_DATA %lld\nSCALARS p double 1\nLOOKUP_TABLE default\n", (long long)count);
}

void write_triangulation(const char *directory, const char *name, double t,
                         const triangulation *field) {
    FILE *file = open_vtk(directory, name, t, "POLYDATA");
    fprintf(file, "POINTS %lld double\n", (long long)field->point_count);
    for (int64_t p = 0; p < field->point_count; p++)
        fprintf(file, "%.9g %.9g 0\n", field->x[p], field->y[p]);
    fprintf(file, "POLYGONS %lld %lld\n", (long long)field->triangle_count,
            4LL * field->triangle_count);
    for (const int64_t *corner = field->triangles;
         corner < field->triangles + 3 * field->triangle_count; corner += 3)
        fprintf(file, "3 %lld %lld %lld\n", (long long)corner[0], (long long)corner[1],
                (long long)corner[2]);
    begin_values(file, field->point_count);
    for (int64_t p = 0; p < field->point_count; p++)
        fprintf(file, "%.9g\n", field->values[p]);
    close_output(file);
}

void write_lattice(const char *directory, const char *name, double t, const lattice *field) {
    if (field->x) {
        triangulation mapped = triangulate_lattice(field, 0);
        write_triangulation(directory, name, t, &mapped);
        triangulation_destroy(&mapped);
        return;
    }
    const int64_t ni = field->nodes[0], nj = field->nodes[1],
                  nk = field->ndim > 2 ? field->nodes[2] : 1;
    FILE *file = open_vtk(directory, name, t, "STRUCTURED_POINTS");
    fprintf(file, "DIMENSIONS %lld %lld %lld\nORIGIN %.9g %.9g %.9g\nSPACING %.9g %.9g %.9g\n",
            (long long)ni, (long long)nj, (long long)nk, field->corner[0], field->corner[1],
            field->corner[2], field->spacing[0], field->spacing[1],
            field->spacing[field->ndim - 1]);
    begin_values(file, ni * nj * nk);
    for (int64_t k = 0; k < nk; k++)
        for (int64_t j = 0; j < nj; j++)
            for (int64_t i = 0; i < ni; i++)
                fprintf(file, "%.9g\n",
                        field->values[i * field->stride[0] + j * field->stride[1] +
                                      k * field->stride[2]]);
    close_output(file);
}
