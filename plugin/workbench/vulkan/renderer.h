/* Draws variants of a setup's fragment shader off screen. Each draw reads the scene afresh. Pixels
 * that nothing covers have the background's colour, and an alpha of 0. */
#ifndef WB_VULKAN_RENDERER_H
#define WB_VULKAN_RENDERER_H

#include "scene/uniforms.h"
#include "support/image.h"
#include "vulkan/gpu.h"

typedef struct wb_renderer wb_renderer;
typedef struct wb_program wb_program;

typedef enum wb_target {
    WB_TARGET_RGBA8,
    WB_TARGET_FLOAT,
    WB_TARGET_COVERAGE, /* floats by alpha to coverage, however the scene blends */
    WB_TARGET_RAW       /* floats as the shader wrote them, over black, without alpha */
} wb_target;

/* The device and the setup must outlive the renderer, and the renderer its programs. */
wb_renderer *wb_renderer_create(wb_gpu *gpu, const wb_setup *setup, wb_error *error);
void wb_renderer_destroy(wb_renderer *renderer);
const wb_setup *wb_renderer_setup(const wb_renderer *renderer);
wb_gpu *wb_renderer_gpu(const wb_renderer *renderer);
/* Later draws add this many rows above and below each of the scene's strips. */
void wb_renderer_widen_strips(wb_renderer *renderer, uint32_t rows);

/* Copies fragment SPIR-V with the setup's interface. The device compiles it on first use. */
wb_program *wb_program_create(wb_renderer *renderer, const wb_bytes *spirv);
/* The same, for a caller that reads no alpha. lavapipe compiles a shader that writes every channel
 * twice over, so leaving alpha out halves the wait. */
wb_program *wb_program_create_draft(wb_renderer *renderer, const wb_bytes *spirv);
const wb_setup *wb_program_setup(const wb_program *program);
void wb_program_destroy(wb_program *program);

/* Gives a new picture. */
bool wb_render(wb_program *program, wb_target target, wb_image *picture, wb_error *error);

/* The same for one frame, to WB_TARGET_FLOAT or _RAW. The program can read the shift at the spare
 * binding. */
bool wb_render_shifted(wb_program *program, wb_target target, wb_shift shift, wb_image *picture,
                       wb_error *error);

/* Draws one frame to RGBA8. The time is the process's CPU time on a software rasterizer, where
 * every program is a draft, and comes from timestamps on a GPU. */
bool wb_time_frame(wb_program *program, double *seconds, wb_error *error);

/* The sum, on the device, of one frame for each shift. The program can read its shift at the
 * setup's spare binding. Progress is shown under `label`. */
bool wb_accumulate(wb_program *program, const wb_shift *shifts, size_t count, const char *label,
                   wb_image *sum, wb_error *error);

#endif
