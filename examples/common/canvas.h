/* A picture in memory, with just enough drawing for fields and plots. */
#ifndef EXAMPLES_CANVAS_H
#define EXAMPLES_CANVAS_H

#include <stdint.h>

enum { CANVAS_BLACK = 0x202020, CANVAS_GREY = 0xdddddd, LETTER_WIDTH = 12, LETTER_HEIGHT = 14 };

/* y counts downwards. Colours are 0xRRGGBB. */
typedef struct {
    int width, height;
    uint8_t *pixels;
} canvas;

canvas canvas_create(int width, int height);
void canvas_fill(canvas *picture, int x, int y, int width, int height, uint32_t colour);
void canvas_frame(canvas *picture, int x, int y, int width, int height);
void canvas_line(canvas *picture, double x0, double y0, double x1, double y1, uint32_t colour);

/* The text is centred on y. `anchor` is 0 to start at x, 0.5 to centre and 1 to end there. */
void canvas_text(canvas *picture, int x, int y, double anchor, const char *text);
void canvas_number(canvas *picture, int x, int y, double anchor, double number);

/* Writes DIRECTORY/NAME.png and frees the picture. */
void canvas_save(canvas *picture, const char *directory, const char *name);

#endif
