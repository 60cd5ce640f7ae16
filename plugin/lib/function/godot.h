/* Godot's shading language, of versions 3 and 4: from it to GLSL, and from SPIRV-Cross's GLSL to
 * what both versions parse. */
#ifndef BL_LIB_GODOT_H
#define BL_LIB_GODOT_H

#include "options/options.h"

typedef enum bl_godot_type {
    BL_GODOT_SPATIAL,
    BL_GODOT_CANVAS_ITEM,
    BL_GODOT_SKY,
    BL_GODOT_WITHOUT_PIXELS /* particles and fog, which have no derivatives */
} bl_godot_type;

/* What `shader_type` and `render_mode` say. */
typedef struct bl_godot_modes {
    bl_godot_type type;
    bl_alpha blend;
    bool tests_alpha; /* something but blending reads it */
} bl_godot_modes;

bool bl_is_godot(const char *name, const bl_buffer *source);
/* Turns preprocessed text into GLSL in place. Every line stays where it was, and a varying becomes
 * a plain global. Adds the declarations of all built-in variables to `built_ins`. */
bl_godot_modes bl_from_godot(bl_buffer *text, bl_buffer *built_ins);
/* Respells functions or statements in place. */
void bl_to_godot(bl_buffer *code);

#endif
