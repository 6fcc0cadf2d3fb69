/* Fields as pictures. What is outside the domain, or is NaN, stays grey. */
#include "field.h"
#include "picture.h"
#include "support.h"

enum { LONG_SIDE = 560, BAR_GAP = 24, BAR_WIDTH = 20, BAR_LABELS = 136, OUTSIDE = 0xc8c8c8 };

/* Blue through white to red, for -1 to 1. */
static uint32_t colour_of(double value) {
    static const double stops[5][3] = {
        {5, 48, 97}, {67, 147, 195}, {247, 247, 247}, {214, 96, 77}, {103, 0, 31}};
    const double place = 2 * (larger(-1, smaller(1, value)) + 1);
    const int stop = place < 3 ? (int)place : 3;
    uint32_t colour = 0;
    for (int part = 0; part < 3; part++)
        colour =
            colour << 8 | (uint32_t)(stops[stop][part] +
                                     (place - stop) * (stops[stop + 1][part] - stops[stop][part]));
    return colour;
}

/* A scale that has one sign throughout starts from white at its end nearer to 0. */
static uint32_t colour_on(const picture_axis *scale, double value) {
    const double white = larger(scale->low, smaller(scale->high, 0));
    return colour_of((value - white) / larger(scale->high - white, white - scale->low));
}

static picture_axis span_of(const char *name, int64_t count, const double values[]) {
    picture_axis axis = {.name = name, .low = INFINITY, .high = -INFINITY};
    for (int64_t n = 0; n < count; n++) {
        if (isfinite(values[n])) {
            axis.low = smaller(axis.low, values[n]);
            axis.high = larger(axis.high, values[n]);
        }
    }
    return axis;
}

/* Cairo would blend the corners' colours. It is the values that must be blended. */
static void paint_triangle(const picture *page, const triangulation *field,
                           const int64_t corners[3], const picture_axis *scale) {
    cairo_surface_t *surface = cairo_get_target(page->pen);
    uint32_t *pixels = (uint32_t *)cairo_image_surface_get_data(surface);
    const int64_t pitch = cairo_image_surface_get_stride(surface) / (int)sizeof *pixels;
    double x[3], y[3];
    for (int c = 0; c < 3; c++) {
        x[c] = picture_x(page, field->x[corners[c]]) - 0.5;
        y[c] = picture_y(page, field->y[corners[c]]) - 0.5;
    }
    const picture_axis columns = span_of(NULL, 3, x), rows = span_of(NULL, 3, y);
    const double area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    for (int row = (int)ceil(rows.low); row <= rows.high; row++) {
        for (int column = (int)ceil(columns.low); column <= columns.high; column++) {
            double value = 0;
            bool inside = true;
            for (int c = 0; c < 3; c++) {
                const int a = (c + 1) % 3, b = (c + 2) % 3;
                const double share =
                    ((x[a] - column) * (y[b] - row) - (x[b] - column) * (y[a] - row)) / area;
                inside &= share > -1e-9;
                value += share * field->values[corners[c]];
            }
            if (inside && !isnan(value))
                pixels[row * pitch + column] = colour_on(scale, value);
        }
    }
}

static picture_axis fit_colours(caption words, const triangulation *field) {
    picture_axis scale = span_of(words.quantity, field->point_count, field->values);
    const double peak = larger(-scale.low, scale.high);
    const bool has_one_sign = scale.low * scale.high > 0 && scale.high - scale.low > 1e-3 * peak;
    if (words.range > 0 || !has_one_sign) {
        scale.high = words.range > 0 ? words.range : peak > 1e-300 ? peak : 1;
        scale.low = -scale.high;
    }
    return scale;
}

static void draw_colour_scale(const picture *page, const picture_axis *scale) {
    picture bar = *page;
    bar.left += page->width + BAR_GAP;
    bar.width = BAR_WIDTH;
    bar.y = *scale;
    for (int row = 0; row < bar.height; row++) {
        picture_colour(&bar, colour_on(scale, scale->high - (scale->high - scale->low) *
                                                                (row + 0.5) / bar.height));
        cairo_rectangle(bar.pen, bar.left, bar.top + row, bar.width, 1);
        cairo_fill(bar.pen);
    }
    picture_scale(&bar);
}

void draw_field(const char *directory, const char *name, double t, caption words,
                const triangulation *field) {
    const picture_axis x = span_of(words.axes[0] ? words.axes[0] : "x", field->point_count,
                                   field->x),
                       y = span_of(words.axes[1] ? words.axes[1] : "y", field->point_count,
                                   field->y),
                       colours = fit_colours(words, field);
    const double scale = LONG_SIDE / larger(x.high - x.low, y.high - y.low);
    picture page =
        picture_create(x, y, (int)lround(scale * (x.high - x.low)),
                       (int)lround(scale * (y.high - y.low)), BAR_GAP + BAR_WIDTH + BAR_LABELS);
    picture_colour(&page, OUTSIDE);
    cairo_rectangle(page.pen, page.left, page.top, page.width, page.height);
    cairo_fill(page.pen);

    cairo_surface_t *surface = cairo_get_target(page.pen);
    cairo_surface_flush(surface);
    for (int64_t n = 0; n < field->triangle_count && cairo_image_surface_get_data(surface); n++)
        paint_triangle(&page, field, field->triangles + 3 * n, &colours);
    cairo_surface_mark_dirty(surface);

    char title[160];
    snprintf(title, sizeof title, isnan(t) ? "%s" : "%s, at t = %.4g", words.title, t);
    picture_frame(&page, title, false);
    draw_colour_scale(&page, &colours);
    picture_save(&page, directory, name);
}
