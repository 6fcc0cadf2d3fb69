/* A frame with two named axes, drawn with Cairo. Lengths are in pixels, and y counts downwards. */
#ifndef EXAMPLES_PICTURE_H
#define EXAMPLES_PICTURE_H

#include <cairo.h>
#include <stdbool.h>

/* On a logarithmic axis the ends are logarithms. */
typedef struct {
    const char *name;
    double low, high;
    bool log;
} picture_axis;

typedef struct {
    cairo_t *pen;
    double left, top, width, height;
    picture_axis x, y;
} picture;

/* `aside` is the room to the right of the frame, for a legend or a colour scale. */
picture picture_create(picture_axis x, picture_axis y, int width, int height, int aside);

/* Writes DIRECTORY/NAME.png and frees the picture. */
void picture_save(picture *self, const char *directory, const char *name);

/* Where a value lies on the page. */
double picture_x(const picture *self, double value);
double picture_y(const picture *self, double value);

/* The distance between an axis's ticks: 1, 2 or 5 times a power of ten. */
double picture_tick(const picture_axis *axis);

/* Colours are 0xRRGGBB. */
void picture_colour(const picture *self, unsigned colour);

/* The text is centred on y. `anchor` is 0 to start at x, 0.5 to centre and 1 to end there. */
void picture_text(const picture *self, double x, double y, double anchor, const char *text);

/* The outline, the title, both axes, and if asked the lines through their ticks. */
void picture_frame(const picture *self, const char *title, bool with_grid);

/* The outline, with the y axis alone and on the right. */
void picture_scale(const picture *self);

#endif
