/* The language and version that a compile writes, and what that can do. */
#ifndef BL_LIB_TARGET_H
#define BL_LIB_TARGET_H

#include "options/diagnostics.h"

enum { BL_DEFAULT_MSL = 21 };

typedef struct bl_target {
    bl_emit language;
    int version; /* 330 for GLSL 3.30, 51 for shader model 5.1, 21 for MSL 2.1; 0: by the module */
    bool vulkan; /* GLSL with sets and push constants */
} bl_target;

/* What the source is written in, from which the target takes its defaults. */
typedef struct bl_source_language {
    int version; /* 0 if nothing states it */
    bool es, translated;
} bl_source_language;

bool bl_target_version_exists(const char *version);
void bl_target_print_all_versions(bl_buffer *out);
/* Fails, with an error against `name`, if --emit-version does not suit --emit. */
bool bl_target_choose(const bl_options *options, const bl_source_language *source, const char *name,
                      bl_target *target, bl_diagnostics *log);
bool bl_target_has_fine_derivatives(bl_target target);
/* Whether it can hold subgroup votes. SPIR-V's version is that which the options ask for. */
bool bl_target_has_votes(bl_target target, const bl_options *options);
/* Whether it is text for OpenGL, OpenGL ES or WebGL. */
bool bl_target_is_opengl_text(bl_target target);
/* Whether it has `varying` and gl_FragColor. */
bool bl_target_is_legacy(bl_target target);

#endif
