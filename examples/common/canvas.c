#include "canvas.h"

#include <ctype.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

/* Each glyph is seven rows of five bits, from the top left. */
static const char letters[] = "0123456789abcdefghijklmnopqrstuvwxyz.,-+=()/:%";
static const uint64_t glyphs[] = {
    0x3a33ae62e, 0x11842108e, 0x3a211111f, 0x78217043e, 0x8ca97c42,  0x7e1e0862e, 0x3a10f462e,
    0x7c2221084, 0x3a317462e, 0x3a317842e, 0xe0be2f,    0x421e8c63e, 0xf8420f,    0x42f8c62f,
    0xe8fe0e,    0x191e42108, 0x1f18bc2e,  0x421e8c631, 0x100c2108e, 0x80610a4c,  0x4212a7251,
    0x30842108e, 0x1ead6b5,   0x1e8c631,   0xe8c62e,    0x3d18fa10,  0x1f18bc21,  0x17c4210,
    0xf8383e,    0x211e42106, 0x118c62f,   0x118c544,   0x118d6aa,   0x1151151,   0x2318bc2e,
    0x1f1111f,   0x18c,       0x3088,      0x70000,     0x84f9080,   0x1f07c00,   0x88842082,
    0x208210888, 0x42222210,  0x8401080,   0x672222273};

canvas canvas_create(int width, int height) {
    canvas picture = {width, height, allocate((int64_t)width * height, 3)};
    canvas_fill(&picture, 0, 0, width, height, 0xffffff);
    return picture;
}

void canvas_fill(canvas *picture, int x, int y, int width, int height, uint32_t colour) {
    for (int64_t row = y > 0 ? y : 0; row < y + height && row < picture->height; row++)
        for (int64_t column = x > 0 ? x : 0; column < x + width && column < picture->width;
             column++)
            for (int part = 0; part < 3; part++)
                picture->pixels[3 * (row * picture->width + column) + part] =
                    (uint8_t)(colour >> (16 - 8 * part));
}

void canvas_frame(canvas *picture, int x, int y, int width, int height) {
    canvas_fill(picture, x - 1, y - 1, width + 2, 1, CANVAS_BLACK);
    canvas_fill(picture, x - 1, y + height, width + 2, 1, CANVAS_BLACK);
    canvas_fill(picture, x - 1, y, 1, height, CANVAS_BLACK);
    canvas_fill(picture, x + width, y, 1, height, CANVAS_BLACK);
}

void canvas_line(canvas *picture, double x0, double y0, double x1, double y1, uint32_t colour) {
    const int steps = 1 + (int)fmax(fabs(x1 - x0), fabs(y1 - y0));
    for (int i = 0; i <= steps; i++)
        canvas_fill(picture, (int)(x0 + (x1 - x0) * i / steps - 0.5),
                    (int)(y0 + (y1 - y0) * i / steps - 0.5), 2, 2, colour);
}

void canvas_text(canvas *picture, int x, int y, double anchor, const char *text) {
    x -= (int)(anchor * LETTER_WIDTH * (double)strlen(text));
    for (; *text; text++, x += LETTER_WIDTH) {
        const char *letter = strchr(letters, tolower((unsigned char)*text));
        for (int bit = 0; letter && bit < 35; bit++)
            if (glyphs[letter - letters] >> (34 - bit) & 1)
                canvas_fill(picture, x + bit % 5 * 2, y - LETTER_HEIGHT / 2 + bit / 5 * 2, 2, 2,
                            CANVAS_BLACK);
    }
}

void canvas_number(canvas *picture, int x, int y, double anchor, double number) {
    char text[32];
    snprintf(text, sizeof text, fabs(number) >= 1 && fabs(number) < 1e5 ? "%.5g" : "%.3g", number);
    canvas_text(picture, x, y, anchor, text);
}

void canvas_save(canvas *picture, const char *directory, const char *name) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)picture->width,
                       .height = (png_uint_32)picture->height,
                       .format = PNG_FORMAT_RGB};
    FILE *file = open_output(directory, name, "png");
    if (!png_image_write_to_stdio(&image, file, 0, picture->pixels, 0, NULL))
        die("cannot write %s/%s.png: %s", directory, name, image.message);
    close_output(file);
    free(picture->pixels);
}
