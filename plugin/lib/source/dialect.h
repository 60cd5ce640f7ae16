/* The GLSL that glslc refuses: OpenGL's with loose uniforms and no layouts, ESSL 1.00 and 3.00,
 * legacy GLSL, and Shadertoy's.
 *
 * Such a source is preprocessed, outlined, and translated word by word into a version that glslang
 * turns into SPIR-V for OpenGL. Names that the newer version reserves get a prefix on the way in,
 * and lose it on the way out. */
#ifndef BL_LIB_DIALECT_H
#define BL_LIB_DIALECT_H

#include "ir/target.h"
#include "options/options.h"
#include "source/outline.h"

typedef struct bl_dialect {
    int version; /* 0 if nothing states it; -1 if it is malformed */
    bool es;
    bool translated; /* false for what glslc accepts */
    bool shadertoy;
    bl_stage stage;     /* as far as the words in the source tell */
    bl_outline outline; /* of the translated source */
} bl_dialect;

/* Reads -std or #version. */
bl_dialect bl_dialect_declared(const bl_options *options, const bl_buffer *source);
/* Whether the outline of a source shows that glslc would refuse it for its dialect. With `certain`,
 * the text need not be preprocessed, and a hint is not enough. */
bool bl_dialect_is_foreign(const bl_dialect *dialect, const bl_options *options,
                           const bl_outline *outline, bool certain);
/* Settles what the source left unsaid, and sets `translated`. */
void bl_dialect_adopt(bl_dialect *dialect, const bl_options *options, const bl_outline *outline);
/* The version that a translated source is compiled as. */
int bl_dialect_compiled_version(const bl_dialect *dialect);

/* Before preprocessing, in place: blanks the extensions that have become core and the main file's
 * #version, and gives __VERSION__ its original value. */
void bl_dialect_soften(const bl_dialect *dialect, bl_buffer *text, bool is_main_file);
/* After preprocessing. `top_left` says where the target API has its origin. */
void bl_dialect_translate(const bl_dialect *dialect, const bl_outline *outline,
                          const bl_buffer *text, bool top_left, bl_buffer *out);
/* Takes the prefixes off in emitted GLSL, and removes the stand-ins for built-in variables. */
void bl_dialect_restore(const bl_dialect *dialect, bl_buffer *text);

#endif
