/* The values of uniforms: the user's, or those that the workbench knows by name. */
#ifndef WB_SCENE_UNIFORMS_H
#define WB_SCENE_UNIFORMS_H

#include "scene/setup.h"

/* One frame of the scene, moved a little from the pixel centres and the scene's time. */
typedef struct wb_shift {
    float x, y;   /* pixels, right and down */
    float weight; /* in a sum of frames; the weights average 1 */
    float time;   /* added to the fragment shader's uniform that -fbandlimit-time names */
} wb_shift;

bool wb_is_known(const wb_uniform *uniform, wb_stage stage);

/* Fails if the scene gives a uniform a wrong value, or assigns to a name that no shader has. Call
 * it before the workbench's own vertex shader is loaded. */
bool wb_check_uniforms(const wb_setup *setup, wb_error *error);

/* Writes the current values into `block->size` bytes. Bytes of unused members are left alone. */
void wb_fill_block(const wb_setup *setup, wb_stage stage, const wb_block *block, wb_shift shift,
                   void *bytes);

/* Whether the vertex shader reads `jitter`, and so shifts the camera itself. If it does not, a
 * renderer shifts the viewport. */
bool wb_vertex_shader_jitters(const wb_setup *setup);

#endif
