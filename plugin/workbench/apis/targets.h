/* The five targets of the compiler, and a way to draw each. All draw with row 0 at the same end of
 * clip space, so that derivatives and 2x2 quads lie alike in every picture. */
#ifndef WB_APIS_TARGETS_H
#define WB_APIS_TARGETS_H

#include "vulkan/renderer.h"

typedef enum wb_api { WB_SPV, WB_GLSL, WB_ESSL, WB_HLSL, WB_MSL, WB_API_COUNT } wb_api;

/* As --emit spells it. */
const char *wb_api_name(wb_api api);

/* A fragment shader as the compiler emitted it. */
typedef struct wb_emitted {
    wb_api api;
    wb_bytes code;
    char *reflection; /* JSON */
} wb_emitted;

typedef struct wb_drawing {
    wb_image picture; /* floats */
    char ran_on[512]; /* what really drew it */
} wb_drawing;

/* Compiles the setup's shader with two more flags. Free the result either way. */
bool wb_emit(const wb_setup *setup, wb_api api, const char *const flags[2], wb_emitted *emitted,
             wb_error *error);
void wb_emitted_free(wb_emitted *emitted);

/* Draws the renderer's scene with this shader. The first picks one of the others. */
typedef bool wb_draw_function(wb_renderer *renderer, const wb_emitted *shader, wb_drawing *drawing,
                              wb_error *error);
wb_draw_function wb_draw_emitted, wb_draw_gl, wb_draw_hlsl, wb_draw_metal;

/* `route` goes before the device's name in the account of what ran. */
bool wb_draw_spirv(wb_renderer *renderer, const wb_bytes *spirv, const char *route,
                   wb_drawing *drawing, wb_error *error);

#endif
