/* Two mends for what SPIRV-Cross would otherwise write. */
#ifndef BL_LIB_MENDS_H
#define BL_LIB_MENDS_H

#include "base/buffer.h"

/* Stores each element of an output array by itself. Legacy GLSL cannot assign an array, and its
 * gl_FragData has a length that only the driver knows. */
void bl_split_output_arrays(bl_buffer *module);

/* Writes 0.100000001490116119384765625 as 0.1: the fewest digits that give the same float. The text
 * must hold no doubles. */
void bl_shorten_literals(bl_buffer *text);

#endif
