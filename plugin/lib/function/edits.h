/* Edits that make a harness's module suit the pass, and its text suit a function. */
#ifndef BL_LIB_FUNCTION_EDITS_H
#define BL_LIB_FUNCTION_EDITS_H

#include "base/buffer.h"

/* HLSL's remainder has the sign of the dividend. glslang gives it the divisor's, as in GLSL. */
void bl_keep_hlsl_remainders(bl_buffer *module);
/* The pass takes any output but the first for data, and one with no location for the first. */
void bl_drop_output_locations(bl_buffer *module);

/* These are for SPIRV-Cross. The module need not be valid after them. */
void bl_make_outputs_private(bl_buffer *module);
/* Gives BL_NAME_PREFIX to uniforms, inputs and members, so that none is renamed as a keyword. */
void bl_prefix_host_names(bl_buffer *module);
/* Godot has no overloads. */
void bl_tell_overloads_apart(bl_buffer *module);

#endif
