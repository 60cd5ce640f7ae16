/* WebGL starts every variable at zero, and shaders that were written for it rely on that. */
#ifndef BL_LIB_ZEROES_H
#define BL_LIB_ZEROES_H

#include "base/buffer.h"

/* Gives a zero to each variable and colour that might be read before it is set. */
void bl_zero_unset_variables(bl_buffer *module);

#endif
