/* The pipeline. Each input becomes a module, which is filtered if it is a fragment shader, and then
 * written in the target language.
 *
 * The pass wants names and lines, so source is first compiled with them. If the pass then leaves
 * it alone, it is compiled again with exactly the user's flags, which gives glslc's bytes. */
#include "bounds.h"
#include "cross.h"
#include "encoding.h"
#include "filter.h"
#include "front_end.h"
#include "includes.h"
#include "values.h"
#include "words.h"

#include <stdlib.h>
#include <string.h>

static bool run_front_end(bl_job *job, bl_front_end_run run, bl_buffer *out) {
    job->result->status = bl_front_end(job, run, out, &job->result->log);
    return job->result->status == BL_OK;
}

static bool compile_source(bl_job *job, bl_buffer *module) {
    const bl_options *options = job->options;
    bl_front_end_run first = {.debug_info = true};
    if (!run_front_end(job, first, module)) return false;
    if (options->settings.mode != BL_MODE_OFF && bl_words_have_fragment_stage(module)) {
        bl_outcome outcome = bl_filter_module(job, module, true);
        if (outcome != BL_OUTCOME_UNCHANGED) return outcome == BL_OUTCOME_FILTERED;
    }
    bl_diagnostics again = {0};
    bl_front_end_run stock = {.debug_info = options->debug_info,
                              .optimization =
                                  options->emit ? BL_OPTIMIZE_NONE : options->optimization};
    bl_status status = bl_front_end(job, stock, module, &again);
    if (status) bl_diagnostics_merge(&job->result->log, &again);
    bl_diagnostics_free(&again);
    return !status;
}

static bool run(bl_job *job, const void *source, size_t size) {
    bl_result *result = job->result;
    bl_buffer module = {0}, message = {0};
    if (!bl_target_choose(job->options, &job->dialect, job->name, &job->target, &result->log))
        return false;
    bool ok = true;
    if (bl_words_have_magic(source, size)) {
        bl_words_load(source, size, &module);
        ok = bl_words_are_framed(&module) && bl_validate(&module, &message) &&
             bl_filter_module(job, &module, false) != BL_OUTCOME_FAILED;
    } else {
        bl_decode_text(source, size, &job->source);
        if (job->options->preprocess_only)
            return run_front_end(job, (bl_front_end_run){.product = BL_PRODUCT_PREPROCESSED},
                                 &result->code);
        ok = compile_source(job, &module);
    }
    if (ok && job->target.language)
        ok = bl_cross_compile(job, &module, &result->code);
    else if (ok && job->options->assembly)
        ok = bl_tools_disassemble(&module, &result->code, &message);
    else if (ok)
        bl_buffer_take(&result->code, &module);
    bl_buffer_free(&module);
    bl_buffer_free(&message);
    return ok;
}

bl_result *bl_compile(bl_compiler *compiler, const bl_options *options, const char *name,
                      const void *source, size_t size) {
    bl_result *result = calloc(1, sizeof *result);
    if (!result) return NULL;
    bl_job job = {.compiler = compiler, .options = options, .result = result, .name = name};
    if ((!run(&job, source, size) || result->log.errors) && !result->status)
        result->status = BL_BAD_INPUT;
    bl_includes_free(&job);
    bl_job_release(&job, &job.source);
    bl_diagnostics_to_json(&result->log, name, !result->status, &result->log_json);
    return result;
}
