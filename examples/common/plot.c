#include "plot.h"

#include <stdlib.h>
#include <string.h>

#include "picture.h"
#include "support.h"

enum {
    WIDTH = 620,
    HEIGHT = 420,
    LEGEND_GAP = 18,
    LEGEND_LINE = 30,
    LEGEND_ROW = 26,
    WIDEST_LETTER = 9
};
enum { MOST_MARKS = 30 }; /* a curve of more points is only a line */

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
static const unsigned colours[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                   0xe69f00, 0x56b4e9, 0x000000, 0x999999};

void curve_add(curve *line, double x, double y) {
    if (line->count == line->capacity) {
        line->capacity = 2 * line->capacity + 64;
        line->x = realloc(line->x, (size_t)line->capacity * sizeof(double));
        line->y = realloc(line->y, (size_t)line->capacity * sizeof(double));
        if (!line->x || !line->y)
            die("out of memory for a plot");
    }
    line->x[line->count] = x;
    line->y[line->count++] = y;
}

double largest_between(const curve *line, double from, double to) {
    double largest = 0;
    for (int64_t i = (int64_t)(from * (double)line->count);
         i < (int64_t)ceil(to * (double)line->count); i++)
        largest = larger(largest, line->y[i]);
    return largest;
}

/* From tick to tick, round all the finite values. */
static picture_axis fit_axis(picture_axis axis, double least, int count, const curve curves[],
                             bool vertical) {
    axis.low = INFINITY;
    axis.high = -INFINITY;
    for (int c = 0; c < count; c++) {
        for (int64_t i = 0; i < curves[c].count; i++) {
            double value = (vertical ? curves[c].y : curves[c].x)[i];
            value = axis.log ? log10(larger(value, least)) : value;
            axis.low = isfinite(value) ? smaller(axis.low, value) : axis.low;
            axis.high = isfinite(value) ? larger(axis.high, value) : axis.high;
        }
    }
    if (!(axis.low < axis.high)) {
        axis.low = isfinite(axis.low) ? axis.low : 0;
        axis.high = axis.low + larger(1, fabs(axis.low));
    }
    const double tick = picture_tick(&axis);
    axis.low = floor(axis.low / tick + 1e-9) * tick;
    if (vertical || axis.log)
        axis.high = ceil(axis.high / tick - 1e-9) * tick;
    return axis;
}

static void take_pen(const picture *page, const curve *line, int index) {
    picture_colour(page, colours[index % COUNT(colours)]);
    cairo_set_line_width(page->pen, 2);
    cairo_set_line_join(page->pen, CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(page->pen, (double[]){7, 5}, line->dashed ? 2 : 0, 0);
}

/* Values below the frame lie on it, and those that are not finite leave a gap. */
static void draw_curve(const picture *page, const curve *line, bool as_marks) {
    for (int64_t i = 0; i < line->count; i++) {
        const double x = picture_x(page, line->x[i]),
                     y = smaller(picture_y(page, line->y[i]), page->top + page->height);
        if (as_marks || !isfinite(x + y))
            cairo_new_sub_path(page->pen);
        if (isfinite(x + y) && as_marks)
            cairo_arc(page->pen, x, y, 4, 0, 2 * M_PI);
        else if (isfinite(x + y))
            cairo_line_to(page->pen, x, y);
    }
    (as_marks ? cairo_fill : cairo_stroke)(page->pen);
}

static void draw_plot(const char *directory, const char *name, plot_style style, int count,
                      const curve curves[]) {
    size_t longest = 0;
    for (int c = 0; c < count; c++)
        longest = strlen(curves[c].label) > longest ? strlen(curves[c].label) : longest;
    const picture_axis x = {.name = style.x_label, .log = style.log_x},
                       y = {.name = style.y_label, .log = style.log_y};
    picture page = picture_create(fit_axis(x, 0, count, curves, false),
                                  fit_axis(y, style.y_floor, count, curves, true), WIDTH, HEIGHT,
                                  2 * LEGEND_GAP + LEGEND_LINE + WIDEST_LETTER * (int)longest);
    picture_frame(&page, style.title, true);
    for (int c = 0; c < count; c++) {
        const double left = page.left + WIDTH + LEGEND_GAP, row = page.top + 12 + LEGEND_ROW * c;
        take_pen(&page, &curves[c], c);
        draw_curve(&page, &curves[c], false);
        if (curves[c].count < MOST_MARKS)
            draw_curve(&page, &curves[c], true);
        cairo_move_to(page.pen, left, row);
        cairo_rel_line_to(page.pen, LEGEND_LINE, 0);
        cairo_stroke(page.pen);
        picture_text(&page, left + LEGEND_LINE + 8, row, 0, curves[c].label);
    }
    picture_save(&page, directory, name);
}

void plot_curves(const char *directory, const char *name, plot_style style, int count,
                 curve curves[]) {
    if (directory)
        draw_plot(directory, name, style, count, curves);
    for (int c = 0; c < count; c++) {
        free(curves[c].x);
        free(curves[c].y);
    }
}
