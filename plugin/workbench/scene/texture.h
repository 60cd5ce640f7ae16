/* Textures as they are before any graphics API sees them. */
#ifndef WB_SCENE_TEXTURE_H
#define WB_SCENE_TEXTURE_H

#include "support/image.h"

typedef enum wb_texture_shape {
    WB_TEXTURE_2D,
    WB_TEXTURE_1D,
    WB_TEXTURE_ARRAY,
    WB_TEXTURE_3D,
    WB_TEXTURE_CUBE
} wb_texture_shape;

typedef struct wb_texture {
    wb_texture_shape shape;
    uint32_t width, height;
    uint32_t slices; /* layers, depth, or the faces +X -X +Y -Y +Z -Z */
    uint32_t levels; /* how many `texels` holds; with 1, the renderer makes the mipmaps */
    bool floats;     /* RGBA32F, or else RGBA8 */
    bool clamp, nearest;
    wb_bytes texels; /* level by level, then slice by slice, then rows from the top */
} wb_texture;

/* `source` is "FILE[,FILE...][,clamp][,nearest]". Several files are the slices; a single one is
 * cut into square slices, if the shape has slices. */
bool wb_texture_load(const char *source, wb_texture_shape shape, wb_texture *texture,
                     wb_error *error);

/* Whether a part of such a source is one of the words, rather than a file. */
bool wb_is_texture_setting(const char *part);

/* White noise, the same on every run: what a Shadertoy channel holds unless the user says. */
wb_texture wb_texture_noise(wb_texture_shape shape);

void wb_texture_free(wb_texture *texture);

#endif
