/* The width of emitted text. */
#ifndef BL_LIB_WRAP_H
#define BL_LIB_WRAP_H

#include "base/buffer.h"

/* Breaks each statement and each comment of over 100 columns. Only white space changes in code. */
void bl_wrap_lines(bl_buffer *text);

#endif
