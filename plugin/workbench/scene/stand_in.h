/* Pictures for a sampler that has no file, drawn by name. They tile, and fit any shape. */
#ifndef WB_SCENE_STAND_IN_H
#define WB_SCENE_STAND_IN_H

#include "support/image.h"

/* A texture's source starts so, in place of a file's name. */
#define WB_STAND_IN "stand-in:"

/* `name` is what follows the prefix. `face` is that of a cube, for the sky. */
bool wb_draw_stand_in(const char *name, uint32_t width, uint32_t height, uint32_t face,
                      wb_image *image, wb_error *error);

#endif
