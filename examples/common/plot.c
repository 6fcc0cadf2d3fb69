#include "plot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "canvas.h"
#include "support.h"

enum { LEFT = 110, TOP = 50, WIDTH = 620, HEIGHT = 440 };

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
static const uint32_t colours[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                   0xe69f00, 0x56b4e9, 0x000000, 0x999999};

/* In the plotted coordinate: the logarithm on a logarithmic axis. */
typedef struct {
    bool log;
    double low, high, tick;
} scale;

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

static scale fit_scale(bool log, double floor_value, int count, const curve curves[],
                       bool vertical) {
    scale axis = {log, INFINITY, -INFINITY, 1};
    for (int c = 0; c < count; c++) {
        for (int64_t i = 0; i < curves[c].count; i++) {
            double value = (vertical ? curves[c].y : curves[c].x)[i];
            value = log ? log10(fmax(value, floor_value)) : value;
            axis.low = isfinite(value) ? fmin(axis.low, value) : axis.low;
            axis.high = isfinite(value) ? fmax(axis.high, value) : axis.high;
        }
    }
    if (!(axis.low < axis.high)) {
        axis.low = isfinite(axis.low) ? axis.low : 0;
        axis.high = axis.low + fmax(1, fabs(axis.low));
    }
    const double rough = (axis.high - axis.low) / 6, unit = pow(10, floor(log10(rough)));
    axis.tick = log ? ceil(rough * 0.7)
                    : unit * (rough > 5 * unit   ? 10
                              : rough > 2 * unit ? 5
                              : rough > unit     ? 2
                                                 : 1);
    axis.low = floor(axis.low / axis.tick + 1e-9) * axis.tick;
    axis.high = ceil(axis.high / axis.tick - 1e-9) * axis.tick;
    return axis;
}

static double fraction(const scale *axis, double value) {
    return fmax(
        0, fmin(1, ((axis->log ? log10(value) : value) - axis->low) / (axis->high - axis->low)));
}

static void draw_ticks(canvas *picture, const scale *axis, bool vertical) {
    for (long i = lround(axis->low / axis->tick); i <= lround(axis->high / axis->tick); i++) {
        const double value = axis->log ? pow(10, (double)i * axis->tick) : (double)i * axis->tick;
        if (vertical) {
            const int y = TOP + (int)(HEIGHT * (1 - fraction(axis, value)));
            canvas_fill(picture, LEFT, y, WIDTH, 1, CANVAS_GREY);
            canvas_number(picture, LEFT - 8, y, 1, value);
        } else {
            const int x = LEFT + (int)(WIDTH * fraction(axis, value));
            canvas_fill(picture, x, TOP, 1, HEIGHT, CANVAS_GREY);
            canvas_number(picture, x, TOP + HEIGHT + 18, 0.5, value);
        }
    }
}

static void draw_curve(canvas *picture, const scale *x, const scale *y, const curve *line,
                       int index) {
    const uint32_t colour = colours[index % COUNT(colours)];
    double last_x = 0, last_y = 0;
    for (int64_t i = 0; i < line->count; i++) {
        const double at_x = LEFT + WIDTH * fraction(x, line->x[i]);
        const double at_y = TOP + HEIGHT * (1 - fraction(y, line->y[i]));
        if (i > 0)
            canvas_line(picture, last_x, last_y, at_x, at_y, colour);
        if (line->count < 30)
            canvas_fill(picture, (int)at_x - 4, (int)at_y - 4, 9, 9, colour);
        last_x = at_x;
        last_y = at_y;
    }
    canvas_fill(picture, LEFT + WIDTH + 16, TOP + 7 + 26 * index, 24, 6, colour);
    canvas_text(picture, LEFT + WIDTH + 48, TOP + 10 + 26 * index, 0, line->label);
}

void plot_curves(const char *directory, const char *name, plot_style style, int count,
                 curve curves[]) {
    if (directory) {
        size_t longest = 0;
        for (int c = 0; c < count; c++)
            longest = strlen(curves[c].label) > longest ? strlen(curves[c].label) : longest;
        canvas picture =
            canvas_create(LEFT + WIDTH + 60 + LETTER_WIDTH * (int)longest, TOP + HEIGHT + 60);
        const scale x = fit_scale(style.log_x, 0, count, curves, false);
        const scale y = fit_scale(style.log_y, style.y_floor, count, curves, true);
        draw_ticks(&picture, &x, false);
        draw_ticks(&picture, &y, true);
        canvas_frame(&picture, LEFT, TOP, WIDTH, HEIGHT);
        for (int c = 0; c < count; c++)
            draw_curve(&picture, &x, &y, &curves[c], c);
        canvas_text(&picture, LEFT, TOP / 2, 0, style.title);
        canvas_text(&picture, LEFT + WIDTH / 2, TOP + HEIGHT + 44, 0.5, style.x_label);
        canvas_save(&picture, directory, name);
    }
    for (int c = 0; c < count; c++) {
        free(curves[c].x);
        free(curves[c].y);
    }
}
