/* The window, through GLFW, and Dear ImGui's connection to it. There is one at most. Positions and
 * sizes are in the framebuffer's pixels, from the top left, so that a picture is never rescaled. */
#ifndef WB_VIEW_WINDOW_H
#define WB_VIEW_WINDOW_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct wb_window wb_window;

typedef struct wb_xy {
    float x, y;
} wb_xy;

/* Returns NULL on failure, with a reason that lasts until the next call. */
wb_window *wb_window_open(const char *title, wb_xy size, const char **reason);
void wb_window_close(wb_window *window);

bool wb_window_is_closing(const wb_window *window);
wb_xy wb_window_size(const wb_window *window);

/* Takes in events, waiting up to `seconds` for one. Returns whether any calls for a new frame. */
bool wb_window_poll(wb_window *window, double seconds);

/* Widgets go between these two. `rgba`, unless NULL, gets the frame with its bottom row first. */
void wb_window_begin_frame(wb_window *window, wb_xy size);
void wb_window_end_frame(wb_window *window, uint8_t *rgba);

/* Fills a texture, which is made if it is 0. It is magnified without smoothing. */
void wb_window_upload(unsigned *texture, uint32_t width, uint32_t height, const uint8_t *rgba);

#ifdef __cplusplus
}
#endif

#endif
