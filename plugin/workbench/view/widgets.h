/* As much of Dear ImGui as the viewer uses, for C. A control returns whether the user changed it.
 */
#ifndef WB_VIEW_WIDGETS_H
#define WB_VIEW_WIDGETS_H

#include "view/window.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct wb_rect {
    wb_xy from, to;
} wb_rect;

/* Controls go in a panel, from the top down. */
void wb_ui_begin_panel(wb_rect place);
void wb_ui_end_panel(void);
void wb_ui_heading(const char *text);
void wb_ui_text(const char *text);
void wb_ui_same_line(void);
bool wb_ui_button(const char *label);
bool wb_ui_check(const char *label, bool *value);
bool wb_ui_choose(const char *label, int *choice, const char *const *names, int count);
bool wb_ui_slider(const char *label, float *value, float least, float most);
/* Up to four numbers, which change by `speed` for each pixel dragged. */
bool wb_ui_drag(const char *label, double *values, int count, float speed, const char *format);
bool wb_ui_colour(const char *label, float *rgba, int count);

/* These draw behind the panel, each over the last. `part` is in fractions of the texture. */
void wb_ui_picture(unsigned texture, wb_rect place, wb_rect part);
void wb_ui_outline(wb_rect place);
/* Text on a dark or red ground, wrapped to `width`. `anchor` is 0 if `at` is its top left corner,
 * and 1 if the top right. */
void wb_ui_caption(wb_xy at, float anchor, float width, bool alarming, const char *text);

/* The pointer as the picture sees it: over a panel it is neither pressed nor scrolled. */
typedef struct wb_pointer {
    wb_xy at, moved;
    bool pressed, held; /* in this frame; since any */
    float wheel;
} wb_pointer;

wb_pointer wb_ui_pointer(void);
/* Whether the character was typed in this frame, outside any text field. */
bool wb_ui_typed(char character);

#ifdef __cplusplus
}
#endif

#endif
