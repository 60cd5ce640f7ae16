/* Textures as they are before any graphics API sees them. */
#ifndef WB_SCENE_TEXTURE_H
#define WB_SCENE_TEXTURE_H

#include "support/image.h"

typedef enum wb_texture_shape {
    WB_TEXTURE_2D,
    WB_TEXTURE_1D,
    WB_TEXTURE_ARRAY,
    WB_TEXTURE_3D,
    WB_TEXTURE_CUBE,
    WB_TEXTURE_CUBE_ARRAY
} wb_texture_shape;

static inline bool wb_is_cube(wb_texture_shape shape) {
    return shape >= WB_TEXTURE_CUBE;
}

/* Only colours have mipmaps. A depth is one float, and the integers are four of 32 bits. */
typedef enum wb_texel { WB_TEXEL_COLOUR, WB_TEXEL_DEPTH, WB_TEXEL_INT, WB_TEXEL_UINT } wb_texel;

typedef struct wb_texture {
    wb_texture_shape shape;
    wb_texel texel;
    uint32_t width, height;
    uint32_t slices; /* layers, depth, or the faces +X -X +Y -Y +Z -Z */
    bool floats;     /* of colours: RGBA32F, or else RGBA8 */
    bool clamp, nearest;
    wb_bytes texels; /* slice by slice, then rows from the top; the renderer makes the mipmaps */
} wb_texture;

/* Fills in a texture whose shape and texel are set. `source` is "FILE[,FILE...][,clamp][,nearest]
 * [,srgb]", with a stand-in in place of the files if wanted. Several files are the slices; a single
 * one is cut into square slices, if the shape has slices. */
bool wb_texture_load(const char *source, wb_texture *texture, wb_error *error);

/* Whether a part of such a source is a file, rather than one of the words or a stand-in. */
bool wb_is_texture_file(const char *part);

/* The GLSL type of the sampler that reads it. Allocates. */
char *wb_name_sampler(const wb_texture *texture);

/* White noise, the same on every run: what a Shadertoy channel holds unless the user says. */
wb_texture wb_texture_noise(wb_texture_shape shape);

void wb_texture_free(wb_texture *texture);

#endif
