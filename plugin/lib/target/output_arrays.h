/* Arrays of outputs, in a form that OpenGL's text can hold. */
#ifndef BL_LIB_OUTPUT_ARRAYS_H
#define BL_LIB_OUTPUT_ARRAYS_H

#include "base/buffer.h"

/* Stores each element of an output array by itself. Legacy GLSL cannot assign an array, and its
 * gl_FragData has a length that only the driver knows. */
void bl_split_output_arrays(bl_buffer *module);

#endif
