/* WebGL zeroes a variable each time that its declaration is reached. A module no longer shows where
 * that was, so for the declarations in loops it is done in the text. */
#ifndef BL_LIB_LOOP_VARIABLES_H
#define BL_LIB_LOOP_VARIABLES_H

#include "base/buffer.h"

/* In preprocessed text. Every line stays where it was. Arrays are left as they are. */
void bl_zero_loop_variables(bl_buffer *text);

#endif
