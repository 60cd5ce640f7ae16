#include "support/draw.h"

#include "support/memory.h"

#include <stb_easy_font.h>
#include <string.h>

static float *visible_pixel(wb_image *canvas, int x, int y) {
    bool inside = x >= 0 && y >= 0 && x < (int)canvas->width && y < (int)canvas->height;
    return inside ? wb_pixel(canvas, (uint32_t)x, (uint32_t)y) : NULL;
}

void wb_draw_box(wb_image *canvas, wb_box box, wb_colour colour) {
    const float rgba[4] = {colour.r, colour.g, colour.b, 1};
    for (int y = box.y; y < box.y + box.height; y++)
        for (int x = box.x; x < box.x + box.width; x++) {
            float *pixel = visible_pixel(canvas, x, y);
            if (pixel) memcpy(pixel, rgba, sizeof rgba);
        }
}

void wb_draw_image(wb_image *canvas, int x, int y, const wb_image *picture) {
    for (uint32_t row = 0; row < picture->height; row++)
        for (uint32_t column = 0; column < picture->width; column++) {
            float *pixel = visible_pixel(canvas, x + (int)column, y + (int)row);
            if (pixel) memcpy(pixel, wb_pixel(picture, column, row), 4 * sizeof(float));
        }
}

/* The font indexes its table by character, unchecked. */
static char *printable(const char *text) {
    char *copy = wb_format("%s", text);
    for (char *c = copy; *c; c++)
        if (*c < ' ' || *c > '~') *c = '?';
    return copy;
}

/* The font gives each stroke as an upright rectangle. */
typedef struct stroke {
    struct {
        float x, y, z;
        uint8_t colour[4];
    } corners[4];
} stroke;

void wb_draw_text(wb_image *canvas, int x, int y, int scale, wb_colour colour, const char *text) {
    enum { MOST_STROKES_A_LETTER = 16 };
    char *line = printable(text);
    size_t most = MOST_STROKES_A_LETTER * strlen(line);
    stroke *strokes = wb_alloc(most, sizeof *strokes);
    int count = stb_easy_font_print(0, 0, line, NULL, strokes, (int)(most * sizeof *strokes));
    for (const stroke *s = strokes; s < strokes + count; s++) {
        int left = (int)s->corners[0].x, top = (int)s->corners[0].y;
        int width = (int)s->corners[2].x - left, height = (int)s->corners[2].y - top;
        wb_box box = {x + scale * left, y + scale * top, scale * width, scale * height};
        wb_draw_box(canvas, box, colour);
    }
    free(strokes);
    free(line);
}

int wb_text_width(const char *text, int scale) {
    char *line = printable(text);
    int width = scale * stb_easy_font_width(line);
    free(line);
    return width;
}
