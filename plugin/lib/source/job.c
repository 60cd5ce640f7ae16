#include "source/job.h"

void bl_clear_result(bl_result *result) {
    bl_buffer_free(&result->code);
    bl_diagnostics_free(&result->log);
    bl_buffer_free(&result->report);
    bl_buffer_free(&result->summary);
    bl_buffer_free(&result->reflection);
    bl_buffer_free(&result->sites);
    bl_buffer_free(&result->log_json);
    bl_strings_free(&result->dependencies);
    bl_strings_free(&result->missing_files);
}

void bl_report_left_alone(bl_job *job, const char *why) {
    if (job->options->settings.report)
        bl_buffer_print(&job->result->report, "%s: left alone: %s\n", job->name, why);
}

bool bl_is_asked_to_filter(const bl_job *job) {
    const bl_options *options = job->options;
    for (size_t i = 0; i < BL_COUNT(&job->pragmas.scopes, bl_scope); i++)
        if (BL_ITEMS(&job->pragmas.scopes, bl_scope)[i].mode != BL_MODE_OFF) return true;
    return options->settings.mode != BL_MODE_AUTO || options->settings.plan || options->plan_path ||
           options->settings.time_uniform || options->only_if_filtered || job->is_part_of_a_shader;
}

void bl_give_up(bl_job *job, const char *why, const bl_buffer *detail) {
    bl_buffer reason = {0};
    bl_buffer_print(&reason, "%s%s", why, bl_buffer_text(detail));
    if (bl_is_asked_to_filter(job))
        bl_warning(&job->result->log, job->options, job->name, 0, "left unfiltered: %s",
                   bl_buffer_text(&reason));
    bl_buffer_truncate(&job->result->report, 0);
    bl_buffer_truncate(&job->result->summary, 0);
    bl_report_left_alone(job, bl_buffer_text(&reason));
    bl_job_release(job, &reason);
}

bool bl_choose_target(bl_job *job, bl_diagnostics *log) {
    bl_source_language source = {job->dialect.version, job->dialect.es, job->dialect.translated};
    return bl_target_choose(job->options, &source, job->name, &job->target, log);
}

bool bl_targets_opengl(const bl_job *job) {
    if (job->target.language == BL_EMIT_SPV) return job->options->environment == BL_OPENGL_4_5;
    return bl_target_is_opengl_text(job->target);
}

bool bl_counts_on_zeroes(const bl_job *job) {
    const bl_dialect *dialect = &job->dialect;
    return dialect->translated && (dialect->es || dialect->shadertoy || dialect->version <= 120);
}

bool bl_returns_to_dialect(const bl_job *job) {
    if (!job->dialect.translated || !bl_target_is_opengl_text(job->target)) return false;
    return bl_target_is_legacy(job->target) ||
           (job->target.version == job->dialect.version && !job->dialect.shadertoy);
}
