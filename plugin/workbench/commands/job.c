#include "commands/job.h"

bool wb_job_open(const wb_arguments *arguments, wb_gpu_purpose purpose, wb_job *job,
                 wb_error *error) {
    *job = (wb_job){0};
    if (!wb_expect_one_file(arguments, "shader", error)) return false;
    job->compiler = bl_compiler_create();
    job->setup = wb_setup_create(job->compiler, arguments->files.items[0], &arguments->flags,
                                 &arguments->settings, error);
    if (!job->setup || !wb_setup_compile_ours(job->setup, &job->ours, error)) return false;
    job->gpu = wb_gpu_open(purpose, error);
    if (job->gpu) job->renderer = wb_renderer_create(job->gpu, job->setup, error);
    return job->renderer != NULL;
}

void wb_job_close(wb_job *job) {
    wb_renderer_destroy(job->renderer);
    wb_gpu_close(job->gpu);
    wb_bytes_free(&job->ours);
    wb_setup_destroy(job->setup);
    if (job->compiler) bl_compiler_destroy(job->compiler);
}
