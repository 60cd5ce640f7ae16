/* The two qualifiers with which desktop GLSL may redeclare gl_FragCoord. */
#ifndef BL_LIB_FRAG_COORD_H
#define BL_LIB_FRAG_COORD_H

#include "base/buffer.h"

/* What the module's modes say, as the words of a `layout`; NULL if they are OpenGL's defaults. */
const char *bl_frag_coord_layout(const bl_buffer *module);
/* For a target without pixel_center_integer: takes half a pixel off each read in its place. */
void bl_emulate_integer_centres(bl_buffer *module);

#endif
