/* What one reading of a GLSL source shows: the signs of a dialect, and its global declarations. */
#ifndef BL_LIB_OUTLINE_H
#define BL_LIB_OUTLINE_H

#include "base/buffer.h"

/* A uniform, input, output or block. A block is listed by its own name and by its instance's. */
typedef struct bl_declaration {
    const char *name;
    bool has_location, has_binding;
} bl_declaration;

typedef struct bl_outline {
    bool has_main, has_main_image, has_directives;
    bool has_loose_uniforms;
    bool has_legacy_keywords; /* `varying` or `attribute` */
    bool has_opengl_names;    /* such as gl_FragColor or gl_VertexID */
    bool has_vulkan_names;    /* such as push_constant */
    bool has_in_or_out, has_layouts, lacks_layouts;
    bool writes_colour, writes_position;
    bl_buffer declarations; /* of bl_declaration, in the source's order */
    bl_buffer names;        /* the list of strings that they point into */
} bl_outline;

/* In text that is not preprocessed, what lies within an #if is left out. */
bl_outline bl_outline_text(const bl_buffer *text);
/* NULL if the name is not declared. */
const bl_declaration *bl_outline_find(const bl_outline *outline, const char *name, size_t length);
void bl_outline_free(bl_outline *outline);

#endif
