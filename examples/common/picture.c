#include "picture.h"

#include <stdlib.h>

#include "support.h"

enum { LEFT = 124, TOP = 52, BOTTOM = 68, LETTER = 15, TICK = 5, LEAST_WIDTH = 640 };
enum { INK = 0x202020, GRID = 0xe2e2e2 };

picture picture_create(picture_axis x, picture_axis y, int width, int height, int aside) {
    const int needed = LEFT + width + aside;
    cairo_surface_t *page = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, needed > LEAST_WIDTH ? needed : LEAST_WIDTH, TOP + height + BOTTOM);
    const picture self = {.pen = cairo_create(page),
                          .left = LEFT,
                          .top = TOP,
                          .width = width,
                          .height = height,
                          .x = x,
                          .y = y};
    cairo_surface_destroy(page); /* the pen keeps it */
    picture_colour(&self, 0xffffff);
    cairo_paint(self.pen);
    cairo_select_font_face(self.pen, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(self.pen, LETTER);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(self.pen, options);
    cairo_font_options_destroy(options);
    return self;
}

static cairo_status_t write_bytes(void *file, const unsigned char *bytes, unsigned count) {
    return fwrite(bytes, 1, count, file) == count ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

void picture_save(picture *self, const char *directory, const char *name) {
    FILE *file = open_output(directory, name, "png");
    cairo_status_t status = cairo_status(self->pen);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_write_to_png_stream(cairo_get_target(self->pen), write_bytes, file);
    if (status != CAIRO_STATUS_SUCCESS)
        die("cannot write %s/%s.png: %s", directory, name, cairo_status_to_string(status));
    close_output(file);
    cairo_destroy(self->pen);
}

static double fraction(const picture_axis *axis, double value) {
    return ((axis->log ? log10(value) : value) - axis->low) / (axis->high - axis->low);
}

double picture_x(const picture *self, double value) {
    return self->left + self->width * fraction(&self->x, value);
}

double picture_y(const picture *self, double value) {
    return self->top + self->height * (1 - fraction(&self->y, value));
}

double picture_tick(const picture_axis *axis) {
    const double rough = (axis->high - axis->low) / 8, unit = pow(10, floor(log10(rough)));
    if (axis->log)
        return ceil(rough);
    return unit * (rough > 5 * unit ? 10 : rough > 2 * unit ? 5 : rough > unit ? 2 : 1);
}

void picture_colour(const picture *self, unsigned colour) {
    cairo_set_source_rgb(self->pen, (colour >> 16) / 255.0, (colour >> 8 & 255) / 255.0,
                         (colour & 255) / 255.0);
}

static double width_of(const picture *self, const char *text) {
    cairo_text_extents_t extents;
    cairo_text_extents(self->pen, text, &extents);
    return extents.x_advance;
}

void picture_text(const picture *self, double x, double y, double anchor, const char *text) {
    picture_colour(self, INK);
    cairo_move_to(self->pen, round(x - anchor * width_of(self, text)), round(y + 0.35 * LETTER));
    cairo_show_text(self->pen, text);
    cairo_new_path(self->pen);
}

/* Writes a tick's value, with a raised exponent if it is very large or small, and returns the
 * width. */
static double write_number(const picture *self, double x, double y, double anchor, double value,
                           bool as_power) {
    static const double exponent_size = 0.75;
    char digits[32], exponent[8] = "";
    const char *sign = value < 0 ? "\u2212" : "";
    const int power = value != 0 ? (int)floor(log10(fabs(value)) + 1e-9) : 0;
    if (as_power || power < -3 || power > 4) {
        snprintf(digits, sizeof digits, "%s%g\u00d710", sign, fabs(value) / pow(10, power));
        snprintf(exponent, sizeof exponent, "%s%d", power < 0 ? "\u2212" : "", abs(power) % 1000);
    } else {
        snprintf(digits, sizeof digits, "%s%g", sign, fabs(value));
    }
    const char *base = as_power ? "10" : digits;
    const double base_width = width_of(self, base),
                 width = base_width + exponent_size * width_of(self, exponent);
    picture_text(self, x - anchor * width, y, 0, base);
    cairo_set_font_size(self->pen, exponent_size * LETTER);
    picture_text(self, x - anchor * width + base_width, y - 0.45 * LETTER, 0, exponent);
    cairo_set_font_size(self->pen, LETTER);
    return width;
}

/* Through the middles of pixels, to be sharp. */
static void rule(const picture *self, unsigned colour, double x, double y, double dx, double dy) {
    picture_colour(self, colour);
    cairo_set_line_width(self->pen, 1);
    cairo_move_to(self->pen, floor(x) + 0.5, floor(y) + 0.5);
    cairo_rel_line_to(self->pen, dx, dy);
    cairo_stroke(self->pen);
}

enum { MOST_TICKS = 12 };

static int list_ticks(const picture_axis *axis, double values[MOST_TICKS]) {
    const double tick = picture_tick(axis), first = ceil(axis->low / tick - 1e-6);
    int count = 0;
    for (; count < MOST_TICKS && first + count <= axis->high / tick + 1e-6; count++)
        values[count] = axis->log ? pow(10, (first + count) * tick) : (first + count) * tick;
    return count;
}

static void draw_x_axis(const picture *self, bool with_grid) {
    double values[MOST_TICKS], end = 0;
    const double bottom = self->top + self->height;
    for (int n = 0, count = list_ticks(&self->x, values); n < count; n++) {
        const double x = picture_x(self, values[n]);
        rule(self, GRID, x, bottom, 0, with_grid ? -self->height : 0);
        rule(self, INK, x, bottom, 0, TICK);
        if (x > end + 2 * LETTER) /* a narrow frame has no room for every number */
            end =
                x + write_number(self, x, bottom + TICK + LETTER, 0.5, values[n], self->x.log) / 2;
    }
    picture_text(self, self->left + self->width / 2, bottom + 3.2 * LETTER, 0.5, self->x.name);
}

/* `outwards` is -1 on the left, and 1 on the right. */
static void draw_y_axis(const picture *self, int outwards, bool with_grid) {
    double values[MOST_TICKS], widest = 0;
    const double x = self->left + (outwards > 0) * self->width;
    for (int n = 0, count = list_ticks(&self->y, values); n < count; n++) {
        const double y = picture_y(self, values[n]);
        rule(self, GRID, self->left, y, with_grid ? self->width : 0, 0);
        rule(self, INK, x, y, outwards * TICK, 0);
        widest = larger(widest, write_number(self, x + outwards * 2 * TICK, y, outwards < 0,
                                             values[n], self->y.log));
    }
    cairo_save(self->pen);
    cairo_translate(self->pen, round(x + outwards * (2 * TICK + widest + LETTER)),
                    self->top + self->height / 2);
    cairo_rotate(self->pen, -M_PI / 2);
    picture_text(self, 0, 0, 0.5, self->y.name);
    cairo_restore(self->pen);
}

static void draw_outline(const picture *self) {
    picture_colour(self, INK);
    cairo_set_line_width(self->pen, 1);
    cairo_rectangle(self->pen, self->left + 0.5, self->top + 0.5, self->width, self->height);
    cairo_stroke(self->pen);
}

void picture_frame(const picture *self, const char *title, bool with_grid) {
    draw_x_axis(self, with_grid);
    draw_y_axis(self, -1, with_grid);
    draw_outline(self);
    const double room =
        cairo_image_surface_get_width(cairo_get_target(self->pen)) - self->left - LETTER;
    cairo_set_font_size(self->pen,
                        LETTER * smaller(1.15, room / (1 + width_of(self, title)) * 0.95));
    picture_text(self, self->left, self->top / 2, 0, title);
    cairo_set_font_size(self->pen, LETTER);
}

void picture_scale(const picture *self) {
    draw_y_axis(self, 1, false);
    draw_outline(self);
}
