/* Takes the place of gl.c in a build without EGL. */
#include "apis/targets.h"

bool wb_draw_gl(wb_renderer *renderer, const wb_emitted *shader, wb_drawing *drawing,
                wb_error *error) {
    (void)renderer, (void)shader, (void)drawing;
    return wb_fail(error, "this bandlimit was built without EGL and OpenGL ES");
}
