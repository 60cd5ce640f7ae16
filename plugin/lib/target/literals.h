/* The numbers in emitted text. */
#ifndef BL_LIB_LITERALS_H
#define BL_LIB_LITERALS_H

#include "base/buffer.h"

/* Writes 0.100000001490116119384765625 as 0.1: the fewest digits that give the same float. The text
 * must hold no doubles. */
void bl_shorten_literals(bl_buffer *text);

#endif
