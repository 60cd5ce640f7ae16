/* What a command that draws one shader opens, in the order that finds the user's mistakes first. */
#ifndef WB_COMMANDS_JOB_H
#define WB_COMMANDS_JOB_H

#include "vulkan/renderer.h"

typedef struct wb_job {
    bl_compiler *compiler;
    wb_setup *setup;
    wb_bytes ours; /* the band-limited SPIR-V */
    wb_gpu *gpu;
    wb_renderer *renderer;
} wb_job;

/* `arguments` must name one shader. Close it either way. */
bool wb_job_open(const wb_arguments *arguments, wb_gpu_purpose purpose, wb_job *job,
                 wb_error *error);
void wb_job_close(wb_job *job);

#endif
