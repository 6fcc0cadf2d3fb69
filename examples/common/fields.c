/* Fields as VTK files and as pictures with a colour scale. */
#include <math.h>
#include <stdlib.h>

#include "canvas.h"
#include "output.h"
#include "support.h"

enum { LEFT = 90, TOP = 50, LONG_SIDE = 600, BAR_GAP = 24, BAR_WIDTH = 20 };

typedef struct {
    double x_low, x_high, y_low, y_high, pixels_per_unit, peak;
    int width, height;
} view;

/* Blue through white to red, for -1 to 1. */
static uint32_t colour_of(double value) {
    static const double stops[5][3] = {
        {5, 48, 97}, {67, 147, 195}, {247, 247, 247}, {214, 96, 77}, {103, 0, 31}};
    const double place = 2 * (fmax(-1, fmin(1, value)) + 1);
    const int stop = place < 3 ? (int)place : 3;
    uint32_t colour = 0;
    for (int part = 0; part < 3; part++)
        colour =
            colour << 8 | (uint32_t)(stops[stop][part] +
                                     (place - stop) * (stops[stop + 1][part] - stops[stop][part]));
    return colour;
}

static view view_of(const triangulation *field) {
    view v = {INFINITY, -INFINITY, INFINITY, -INFINITY, .peak = 1e-300};
    for (int64_t p = 0; p < field->point_count; p++) {
        v.x_low = fmin(v.x_low, field->x[p]);
        v.x_high = fmax(v.x_high, field->x[p]);
        v.y_low = fmin(v.y_low, field->y[p]);
        v.y_high = fmax(v.y_high, field->y[p]);
        v.peak = fmax(v.peak, fabs(field->values[p]));
    }
    v.pixels_per_unit = LONG_SIDE / fmax(v.x_high - v.x_low, v.y_high - v.y_low);
    v.width = (int)lround((v.x_high - v.x_low) * v.pixels_per_unit);
    v.height = (int)lround((v.y_high - v.y_low) * v.pixels_per_unit);
    return v;
}

static void paint_triangle(canvas *picture, const view *v, const triangulation *field,
                           const int64_t corners[3]) {
    double x[3], y[3];
    for (int c = 0; c < 3; c++) {
        x[c] = (field->x[corners[c]] - v->x_low) * v->pixels_per_unit - 0.5;
        y[c] = (v->y_high - field->y[corners[c]]) * v->pixels_per_unit - 0.5;
    }
    const double area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    for (int row = (int)ceil(fmin(y[0], fmin(y[1], y[2]))); row <= fmax(y[0], fmax(y[1], y[2]));
         row++) {
        for (int column = (int)ceil(fmin(x[0], fmin(x[1], x[2])));
             column <= fmax(x[0], fmax(x[1], x[2])); column++) {
            double value = 0;
            bool inside = true;
            for (int c = 0; c < 3; c++) {
                const int a = (c + 1) % 3, b = (c + 2) % 3;
                const double share =
                    ((x[a] - column) * (y[b] - row) - (x[b] - column) * (y[a] - row)) / area;
                inside &= share > -1e-9;
                value += share * field->values[corners[c]];
            }
            if (inside)
                canvas_fill(picture, LEFT + column, TOP + row, 1, 1, colour_of(value / v->peak));
        }
    }
}

static void write_picture(const char *directory, const char *name, double t,
                          const triangulation *field) {
    const view v = view_of(field);
    const int bar = LEFT + v.width + BAR_GAP, bottom = TOP + v.height;
    canvas picture = canvas_create(bar + BAR_WIDTH + 140, bottom + 40);
    for (int64_t i = 0; i < field->triangle_count; i++)
        paint_triangle(&picture, &v, field, field->triangles + 3 * i);
    for (int row = 0; row < v.height; row++)
        canvas_fill(&picture, bar, TOP + row, BAR_WIDTH, 1,
                    colour_of(1 - 2 * (row + 0.5) / v.height));
    canvas_frame(&picture, LEFT, TOP, v.width, v.height);
    canvas_frame(&picture, bar, TOP, BAR_WIDTH, v.height);
    for (int i = 0; i <= 2; i++) {
        char peak[32];
        snprintf(peak, sizeof peak, "%.3g", v.peak * (1 - i));
        canvas_text(&picture, bar + BAR_WIDTH + 8, TOP + v.height * i / 2, 0, peak);
        canvas_number(&picture, LEFT + v.width * i / 2, bottom + 18, 0.5,
                      (v.x_low * (2 - i) + v.x_high * i) / 2);
        canvas_number(&picture, LEFT - 8, bottom - v.height * i / 2, 1,
                      round(5e5 * (v.y_low * (2 - i) + v.y_high * i)) / 1e6);
    }
    char title[96];
    snprintf(title, sizeof title, isnan(t) ? "%s" : "%s at t = %.5g", name, t);
    canvas_text(&picture, LEFT, TOP / 2, 0, title);
    canvas_save(&picture, directory, name);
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
    if (!directory)
        return;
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
    write_picture(directory, name, t, field);
}

static int64_t *split_quadrilaterals(int64_t ni, int64_t nj) {
    int64_t *triangles = allocate(6 * (ni - 1) * (nj - 1), sizeof *triangles), *next = triangles;
    const int64_t offsets[6] = {0, 1, ni + 1, 0, ni + 1, ni};
    for (int64_t j = 0; j + 1 < nj; j++)
        for (int64_t i = 0; i + 1 < ni; i++)
            for (int c = 0; c < 6; c++)
                *next++ = i + ni * j + offsets[c];
    return triangles;
}

void write_mapped_grid(const char *directory, const char *name, double t, int64_t ni, int64_t nj,
                       const double *x, const double *y, const double *values) {
    int64_t *triangles = split_quadrilaterals(ni, nj);
    write_triangulation(
        directory, name, t,
        &(triangulation){ni * nj, 2 * (ni - 1) * (nj - 1), x, y, values, triangles});
    free(triangles);
}

static void write_slice(const char *directory, const char *name, double t, const lattice *field,
                        int64_t slice) {
    const int64_t ni = field->nodes[0], nj = field->nodes[1], count = ni * nj;
    double *x = allocate(3 * count, sizeof *x), *y = x + count, *values = y + count;
    for (int64_t p = 0; p < count; p++) {
        const int64_t i = p % ni, j = p / ni;
        x[p] = field->corner[0] + (double)i * field->spacing[0];
        y[p] = field->corner[1] + (double)j * field->spacing[1];
        values[p] =
            field->values[i * field->stride[0] + j * field->stride[1] + slice * field->stride[2]];
    }
    int64_t *triangles = split_quadrilaterals(ni, nj);
    write_picture(directory, name, t,
                  &(triangulation){count, 2 * (ni - 1) * (nj - 1), x, y, values, triangles});
    free(triangles);
    free(x);
}

void write_lattice(const char *directory, const char *name, double t, const lattice *field,
                   int64_t slice) {
    if (!directory)
        return;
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
    write_slice(directory, name, t, field, slice);
}
