/* Laying out pictures: boxes, pasted pictures and captions. Everything is clipped to the canvas. */
#ifndef WB_SUPPORT_DRAW_H
#define WB_SUPPORT_DRAW_H

#include "support/image.h"

typedef struct wb_colour {
    float r, g, b;
} wb_colour;

typedef struct wb_box {
    int x, y, width, height;
} wb_box;

enum { WB_TEXT_HEIGHT = 10 };

void wb_draw_box(wb_image *canvas, wb_box box, wb_colour colour);
void wb_draw_image(wb_image *canvas, int x, int y, const wb_image *picture);

/* One line of ASCII, from its top left corner, WB_TEXT_HEIGHT * scale pixels high. */
void wb_draw_text(wb_image *canvas, int x, int y, int scale, wb_colour colour, const char *text);
int wb_text_width(const char *text, int scale);

#endif
