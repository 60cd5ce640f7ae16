#include "source/source.h"

#include "source/front_end.h"
#include "source/includes.h"
#include "source/loop_variables.h"
#include "source/shape.h"
#include "source/stray_errors.h"
#include "source/web_macros.h"

#include <string.h>

/* One try at the source, in one dialect. Only the last try's messages are kept. */
typedef struct attempt {
    bl_status status;
    bl_diagnostics log;
} attempt;

static bool succeeds(bl_job *job, attempt *a, bl_front_end_run run, bl_buffer *out) {
    a->status = bl_front_end(job, run, out, &a->log);
    return a->status == BL_OK;
}

static bool preprocess(bl_job *job, attempt *a) {
    return succeeds(job, a, (bl_front_end_run){.product = BL_PRODUCT_PREPROCESSED},
                    &job->preprocessed);
}

static bool conclude(bl_job *job, attempt *a) {
    if (job->dialect.translated) bl_buffer_replace(&a->log.text, BL_NAME_PREFIX, "");
    bl_diagnostics_merge(&job->result->log, &a->log);
    job->result->status = a->status;
    return a->status == BL_OK;
}

static bool passes(attempt *a, bool check) {
    if (!check) a->status = BL_BAD_INPUT;
    return check;
}

static bool is_ready(bl_job *job, attempt *a) {
    return passes(a, bl_check_depth(&job->preprocessed, job->name, &a->log) &&
                         bl_choose_target(job, &a->log));
}

/* If preprocessing fails, the compiler itself says why, in glslc's words. */
static bool try_as_glslc(bl_job *job, attempt *a, bool debug_info, bl_buffer *module) {
    attempt quiet = {0};
    bool preprocessed = preprocess(job, &quiet);
    bl_diagnostics_free(&quiet.log);
    if (!preprocessed && !passes(a, bl_check_depth(&job->source, job->name, &a->log))) return false;
    return is_ready(job, a) &&
           succeeds(job, a, (bl_front_end_run){.debug_info = debug_info}, module);
}

static bool looks_foreign(bl_job *job, const bl_buffer *text, bool certain) {
    if (bl_is_hlsl(job)) return false;
    bl_outline outline = bl_outline_text(text);
    bool foreign = bl_dialect_is_foreign(&job->dialect, job->options, &outline, certain);
    if (foreign) bl_dialect_adopt(&job->dialect, job->options, &outline);
    bl_outline_free(&outline);
    return foreign;
}

/* As in "sky.frag.glsl". */
static bl_stage stage_of_inner_extension(const char *name) {
    bl_buffer stem = {0};
    const char *dot = strrchr(name, '.');
    if (dot) bl_buffer_add(&stem, name, (size_t)(dot - name));
    bl_stage stage = bl_stage_of_name(bl_buffer_text(&stem));
    bl_buffer_free(&stem);
    return stage;
}

static bl_stage stage_of(const bl_job *job, const bl_outline *outline) {
    bl_stage named = job->options->stage ? job->options->stage : bl_stage_of_name(job->name);
    if (!named) named = stage_of_inner_extension(job->name);
    if (named) return named;
    if (job->dialect.shadertoy || outline->writes_colour) return BL_STAGE_FRAGMENT;
    return outline->writes_position ? BL_STAGE_VERTEX : BL_STAGE_UNKNOWN;
}

static bool preprocess_dialect(bl_job *job, attempt *a) {
    bl_dialect_soften(&job->dialect, &job->source, true);
    bl_settle_web_macros(job, &job->source);
    return preprocess(job, a);
}

static void translate(bl_job *job) {
    bl_dialect *dialect = &job->dialect;
    bl_outline outline = bl_outline_text(&job->preprocessed);
    /* An include may have brought a main of its own. */
    dialect->shadertoy &= !outline.has_main;
    dialect->stage = stage_of(job, &outline);
    bl_buffer_truncate(&job->source, 0);
    bl_origin origin = job->options->origin;
    bool top_left = origin ? origin == BL_ORIGIN_TOP : !bl_targets_opengl(job);
    bl_dialect_translate(dialect, &outline, &job->preprocessed, top_left, &job->source);
    bl_outline_free(&outline);
    if (bl_counts_on_zeroes(job)) bl_zero_loop_variables(&job->source);
    dialect->outline = bl_outline_text(&job->source);
    job->is_preprocessed = true;
}

static bool try_as_dialect(bl_job *job, attempt *a, bl_buffer *module) {
    if (!preprocess_dialect(job, a) || !is_ready(job, a)) return false;
    translate(job);
    if (succeeds(job, a, (bl_front_end_run){.debug_info = true}, module)) return true;
    if (a->status == BL_BAD_INPUT) bl_place_stray_errors(job, &a->log);
    return false;
}

bool bl_compile_source(bl_job *job, bool debug_info, bl_buffer *module) {
    attempt a = {0};
    job->dialect = bl_dialect_declared(job->options, &job->source);
    bool foreign = looks_foreign(job, &job->source, true);
    if (!foreign && !try_as_glslc(job, &a, debug_info, module))
        foreign = looks_foreign(job, &job->preprocessed, false);
    if (foreign) {
        bl_diagnostics_free(&a.log);
        try_as_dialect(job, &a, module);
    }
    return conclude(job, &a);
}

bool bl_preprocess_source(bl_job *job, bl_buffer *text) {
    attempt a = {0};
    bl_dialect declared = job->dialect = bl_dialect_declared(job->options, &job->source);
    bool failed = !preprocess(job, &a);
    bool misplaces_version = strstr(bl_buffer_text(&a.log.text), "'#version' :");
    if (failed && !misplaces_version && looks_foreign(job, &job->source, true)) {
        bl_diagnostics_free(&a.log);
        preprocess_dialect(job, &a);
        if (declared.version)
            bl_buffer_print(text, "#version %d%s\n", declared.version,
                            declared.es && declared.version > 100 ? " es" : "");
    }
    bl_buffer_add_all(text, &job->preprocessed);
    return conclude(job, &a);
}

bool bl_scan_pragmas(bl_job *job) {
    if (!strstr(bl_buffer_text(&job->preprocessed), "#pragma bandlimit")) return true;
    return bl_pragmas_scan(&job->preprocessed, job->name, job->options, &job->pragmas,
                           &job->result->log);
}

void bl_end_job(bl_job *job) {
    bl_includes_free(job);
    bl_job_release(job, &job->source);
    bl_job_release(job, &job->preprocessed);
    bl_job_release(job, &job->comments);
    job->out_of_memory |= job->pragmas.scopes.failed || job->dialect.outline.declarations.failed;
    bl_pragmas_free(&job->pragmas);
    bl_outline_free(&job->dialect.outline);
}
