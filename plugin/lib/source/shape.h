/* Refuses text on which the front end would overflow its stack or run for hours. */
#ifndef BL_LIB_SHAPE_H
#define BL_LIB_SHAPE_H

#include "options/diagnostics.h"

/* Each returns false if it logged an error. `name` is the file in which the text starts. */

/* For one file as it was written: how far its macros expand and its directives nest. */
bool bl_check_macros(const bl_buffer *text, const char *name, bl_diagnostics *log);
/* For preprocessed text: how deep its syntax tree is. */
bool bl_check_depth(const bl_buffer *text, const char *name, bl_diagnostics *log);

#endif
