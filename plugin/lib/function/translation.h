/* A file of GLSL functions in HLSL or Metal. SPIRV-Cross writes a shader that calls them all, and
 * what makes that a shader is then left out. */
#ifndef BL_LIB_TRANSLATION_H
#define BL_LIB_TRANSLATION_H

#include "function/unit.h"

/* Adds the unit's functions in the job's target language, or logs an error. */
bool bl_translate_functions(bl_unit *unit, bl_buffer *out);

#endif
