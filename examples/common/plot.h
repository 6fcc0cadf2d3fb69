/* Line plots. */
#ifndef EXAMPLES_PLOT_H
#define EXAMPLES_PLOT_H

#include <stdbool.h>
#include <stdint.h>

/* Points are appended with curve_add. */
typedef struct {
    char label[48];
    bool dashed;
    int64_t count, capacity;
    double *x, *y;
} curve;

typedef struct {
    const char *title, *x_label, *y_label;
    bool log_x, log_y;
    double y_floor; /* of a logarithmic axis, if not 0 */
} plot_style;

void curve_add(curve *line, double x, double y);

/* The largest y between two fractions of the curve's length. */
double largest_between(const curve *line, double from, double to);

/* Writes DIRECTORY/NAME.png, unless the directory is NULL, and frees the curves. */
void plot_curves(const char *directory, const char *name, plot_style style, int count,
                 curve curves[]);

#endif
