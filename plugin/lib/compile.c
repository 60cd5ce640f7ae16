/* The pipeline. Each input becomes a module, which is filtered if it is a fragment shader, and then
 * written in the target language.
 *
 * The pass wants names and lines, so source is first compiled with them. If the pass then leaves
 * it alone, it is compiled again with exactly the user's flags, which gives glslc's bytes. An
 * older dialect, or text as the target, has no such bytes to match. Those always get names and
 * lines, even with the pass off, so that their ids are the same either way. */
#include "base/bounds.h"
#include "base/encoding.h"
#include "base/spirv.h"
#include "function/function.h"
#include "module/filter.h"
#include "module/newer.h"
#include "module/retarget.h"
#include "options/configured.h"
#include "options/values.h"
#include "pass.h"
#include "result_json.h"
#include "source/front_end.h"
#include "source/shape.h"
#include "source/source.h"
#include "target/cross.h"
#include "target/direct3d.h"
#include "target/initial_values.h"
#include "target/literals.h"
#include "target/low_precision.h"
#include "target/output_arrays.h"
#include "target/webgl1.h"
#include "target/wrap.h"

#include <stdlib.h>
#include <string.h>

static bool fail(bl_job *job, const char *what, bl_buffer *message) {
    bl_error(&job->result->log, job->name, 0, "%s%s", what, bl_buffer_text(message));
    bl_job_release(job, message);
    return false;
}

static bool wants_filtering(const bl_job *job) {
    return job->options->settings.mode != BL_MODE_OFF;
}

/* Whether the module goes to the pass. If not, the report says why. */
static bool goes_to_pass(bl_job *job, const bl_buffer *module, bool filtered_before) {
    const char *off = job->options->why_off ? job->options->why_off : "-fbandlimit=off";
    const char *why = !wants_filtering(job)                  ? off
                      : !bl_spirv_has_fragment_stage(module) ? "it is not a fragment shader"
                      : filtered_before                      ? "it has been filtered before"
                                                             : NULL;
    if (why) bl_report_left_alone(job, why);
    return !why;
}

static bl_outcome filter(bl_job *job, bl_buffer *module, bool own_debug_info) {
    bool read_position = bl_reads_position(module);
    bl_outcome outcome = bl_filter_module(job, module, own_debug_info);
    job->position_was_added = !read_position && bl_reads_position(module);
    return outcome;
}

static bool may_optimize(bl_job *job, const bl_buffer *module) {
    if (!job->options->optimization || bl_spirv_inlined_size(module) <= BL_MAX_OPTIMIZED_SIZE)
        return true;
    return bl_error(&job->result->log, job->name, 0,
                    "inlining would pass the limit of %d instructions; compile without -O",
                    BL_MAX_OPTIMIZED_SIZE);
}

/* What glslc's -O does, for a module that glslc could not have made. Text keeps its names,
 * functions and interface. */
static bool optimize_unfiltered(bl_job *job, bl_buffer *module) {
    const bl_options *options = job->options;
    if (!options->optimization) return true;
    bl_buffer message = {0};
    bool is_text = job->target.language != BL_EMIT_SPV;
    bl_recipe stock =
        options->optimization == BL_OPTIMIZE_SIZE ? BL_RECIPE_STOCK_SIZE : BL_RECIPE_STOCK_SPEED;
    if (!is_text && !may_optimize(job, module)) return false;
    if (!is_text && !options->debug_info) bl_spirv_strip(module, true);
    bool ok = bl_optimize(module, is_text ? BL_RECIPE_CLEAN_UP : stock,
                          is_text || options->preserve_bindings, &message);
    if (ok) bl_job_release(job, &message);
    return ok || fail(job, "the optimizer failed: ", &message);
}

static bool reflect(bl_job *job, const bl_buffer *module) {
    return !job->options->reflect || job->target.language != BL_EMIT_SPV ||
           bl_cross_reflect(job, module, &job->result->reflection);
}

/* ---- Source ---- */

/* glslc's own -O fails on a loose `uniform bool`, and an old one cannot preserve bindings; ours
 * then stands in. */
static bool compile_as_asked(bl_job *job, bool has_debug_info, bl_buffer *module) {
    const bl_options *options = job->options;
    bl_front_end_run run = {
        .debug_info = options->debug_info, .as_glslc = true, .optimization = options->optimization};
    if (!job->dialect.translated && job->target.language == BL_EMIT_SPV &&
        bl_front_end_can_optimize(options)) {
        if (!has_debug_info && !run.optimization) return true;
        if (!may_optimize(job, module)) return false;
        bl_diagnostics repeated = {0};
        bl_buffer stock = {0};
        bl_status status = bl_front_end(job, run, &stock, &repeated);
        bl_diagnostics_free(&repeated);
        if (status == BL_OK) bl_buffer_take(module, &stock);
        bl_job_release(job, &stock);
        if (status == BL_OK) return true;
    }
    if (has_debug_info && !run.debug_info) bl_spirv_strip(module, false);
    return optimize_unfiltered(job, module);
}

static bool was_emitted_filtered(const bl_buffer *source) {
    const char *text = bl_buffer_text(source), *mark = strstr(text, "// " BL_FILTERED_MARK ":");
    return mark && (mark == text || mark[-1] == '\n');
}

static bool from_source(bl_job *job, bl_buffer *module) {
    bool filtered_before = was_emitted_filtered(&job->source) && wants_filtering(job);
    bool debug_info =
        job->options->debug_info || wants_filtering(job) || job->target.language != BL_EMIT_SPV;
    if (!bl_compile_source(job, debug_info, module)) return false;
    if (job->dialect.translated && !bl_retarget(job, module)) return false;
    if (!reflect(job, module)) return false;
    if (goes_to_pass(job, module, filtered_before)) {
        if (!bl_scan_pragmas(job)) return false;
        bl_outcome outcome = filter(job, module, true);
        if (outcome != BL_OUTCOME_UNCHANGED) return outcome == BL_OUTCOME_FILTERED;
    }
    if (job->options->only_if_filtered) return true;
    if (!compile_as_asked(job, debug_info || job->dialect.translated, module)) return false;
    if (filtered_before) bl_spirv_mark(module);
    return true;
}

/* ---- SPIR-V ---- */

#define TOO_NEW "the SPIRV-Tools in this build cannot read the module: "

/* A module that the tools cannot read can still be copied, if nothing else is asked of it. */
static bool pass_through(bl_job *job, bl_buffer *why) {
    const bl_options *options = job->options;
    if (job->target.language != BL_EMIT_SPV || options->assembly || options->reflect)
        return fail(job, TOO_NEW, why);
    if (wants_filtering(job)) bl_give_up(job, TOO_NEW, why);
    bl_job_release(job, why);
    return true;
}

/* `readable` is the module without what older tools refuse. */
static bool from_readable(bl_job *job, bl_buffer *readable, bl_hidden hidden, bl_buffer *module) {
    if (!reflect(job, readable)) return false;
    bl_outcome outcome = goes_to_pass(job, readable, bl_spirv_is_marked(readable))
                             ? filter(job, readable, false)
                             : BL_OUTCOME_UNCHANGED;
    if (outcome == BL_OUTCOME_FAILED) return false;
    bool is_text = job->target.language != BL_EMIT_SPV;
    if (outcome == BL_OUTCOME_UNCHANGED) {
        if (!is_text && !job->options->optimization) return true;
        if (!optimize_unfiltered(job, readable)) return false;
    }
    if (!is_text) bl_restore_newer(readable, hidden);
    bl_buffer_take(module, readable);
    return true;
}

static bool from_module(bl_job *job, bl_buffer *module) {
    bl_buffer readable = {0}, invalid = {0}, too_new = {0};
    if (!bl_spirv_is_framed(module))
        return fail(job, "the SPIR-V module is cut short or corrupt", &invalid);
    bl_buffer_add_all(&readable, module);
    bool ok = !readable.failed;
    bl_hidden hidden = ok ? bl_hide_newer(&readable) : (bl_hidden){0};
    if (ok && bl_validate(&readable, &invalid))
        ok = from_readable(job, &readable, hidden, module);
    else if (ok && bl_is_too_new(&readable, bl_buffer_text(&invalid), &too_new))
        ok = pass_through(job, &too_new);
    else if (ok)
        ok = fail(job, "the SPIR-V module is invalid: ", &invalid);
    bl_job_release(job, &readable);
    bl_job_release(job, &invalid);
    bl_job_release(job, &too_new);
    return ok;
}

/* Like glslc, this neither validates nor optimizes, unless there is more to do than assemble. */
static bool from_assembly(bl_job *job, bl_buffer *module) {
    bl_result *result = job->result;
    bl_diagnostics log = {0};
    result->status =
        bl_front_end(job, (bl_front_end_run){.product = BL_PRODUCT_ASSEMBLED}, module, &log);
    if (result->status) bl_buffer_print(&result->log.text, "%s:", job->name);
    if (result->status) bl_buffer_add_text(&log.text, "\n");
    bl_diagnostics_merge(&result->log, &log);
    if (result->status) return false;
    bool more =
        job->target.language != BL_EMIT_SPV || job->options->reflect ||
        job->options->settings.report ||
        (wants_filtering(job) && bl_spirv_is_framed(module) && bl_spirv_has_fragment_stage(module));
    return !more || from_module(job, module);
}

/* ---- Either ---- */

/* The optimizer drops the array that was stored, which would still be declared. */
static void split_output_arrays(bl_job *job, bl_buffer *module) {
    bl_buffer message = {0};
    size_t size = module->size;
    bl_split_output_arrays(module);
    if (module->size != size) bl_optimize(module, BL_RECIPE_CLEAN_UP, true, &message);
    bl_job_release(job, &message);
}

static bool write_text(bl_job *job, bl_buffer *module) {
    bl_buffer *code = &job->result->code;
    if (bl_target_is_opengl_text(job->target)) split_output_arrays(job, module);
    if (bl_target_is_opengl_text(job->target)) bl_fit_initial_values(job, module);
    if (job->dialect.translated && bl_target_is_opengl_text(job->target))
        bl_forget_layouts(job, module);
    if (job->dialect.translated && !bl_returns_to_dialect(job)) bl_remove_prefixes(module);
    if (job->options->reflect && !bl_cross_reflect(job, module, &job->result->reflection))
        return false;
    if (!bl_cross_compile(job, module, code)) return false;
    if (job->target.language == BL_EMIT_HLSL) bl_fit_position(job, code);
    if (!bl_spirv_has_doubles(module)) bl_shorten_literals(code);
    if (bl_returns_to_dialect(job)) {
        bl_dialect_restore(&job->dialect, code);
        bl_buffer_replace(&job->result->reflection, BL_NAME_PREFIX, "");
    }
    if (job->dialect.es && job->target.language == BL_EMIT_ESSL)
        bl_restore_low_precision(job->dialect.translated ? &job->source : &job->preprocessed, code);
    if (bl_spirv_is_marked(module)) bl_wrap_lines(code);
    return true;
}

static bool write_module(bl_job *job, bl_buffer *module) {
    if (job->target.language != BL_EMIT_SPV) return write_text(job, module);
    bl_buffer message = {0};
    if (!job->options->assembly) bl_buffer_take(&job->result->code, module);
    bool ok = !job->options->assembly || bl_tools_disassemble(module, &job->result->code, &message);
    if (ok) bl_job_release(job, &message);
    return ok || fail(job, "the disassembler failed: ", &message);
}

static bool load(bl_job *job, const void *input, size_t size, bl_buffer *module) {
    bl_diagnostics *log = &job->result->log;
    bool takes_functions = job->options->takes_functions;
    if (!takes_functions && !bl_choose_target(job, log)) return false;
    if (bl_spirv_has_magic(input, size) || strcmp(bl_extension(job->name), "spv") == 0) {
        if (takes_functions) return bl_error(log, job->name, 0, "--function needs source text");
        if (job->options->preprocess_only)
            return bl_error(log, job->name, 0, "a SPIR-V module cannot be preprocessed");
        bl_spirv_load(input, size, module);
        return from_module(job, module);
    }
    bl_decode_text(input, size, &job->source);
    if (!job->options->stage && strcmp(bl_extension(job->name), "spvasm") == 0)
        return from_assembly(job, module);
    if (!bl_check_macros(&job->source, job->name, log)) return false;
    if (bl_wants_functions(job)) return bl_filter_functions(job);
    return job->options->preprocess_only ? bl_preprocess_source(job, &job->result->code)
                                         : from_source(job, module);
}

static bl_result *compile_unfiltered(const bl_job *job, const void *input, size_t size) {
    bl_options options = *job->options;
    options.settings.mode = BL_MODE_OFF;
    options.only_if_filtered = false;
    return bl_compile(job->compiler, &options, job->path, input, size);
}

static bool run(bl_job *job, const void *input, size_t size) {
    if (!job->compiler || !job->options || (!input && size))
        return bl_error(&job->result->log, job->name, 0,
                        "bl_compile needs a compiler, options and input");
    if (size > BL_MIB(BL_MAX_FILE_MIB))
        return bl_error(&job->result->log, job->name, 0,
                        "the file is over the size limit of %d MiB", BL_MAX_FILE_MIB);
    bl_buffer module = {0};
    bool ok = load(job, input ? input : "", size, &module) && !module.failed;
    if (ok && module.size && job->options->only_if_filtered && !bl_spirv_is_marked(&module))
        bl_buffer_truncate(&module, 0);
    bool for_webgl1 = ok && wants_filtering(job) && bl_webgl1_applies(job, &module);
    if (ok && module.size) ok = write_module(job, &module) && !module.failed;
    if (for_webgl1) ok = bl_webgl1_settle(job, ok, compile_unfiltered(job, input, size));
    bl_job_release(job, &module);
    return ok;
}

/* The job then goes on under the shader's own options. */
static bool configure(bl_job *job, bl_configured *configured) {
    const char *path = job->options ? job->options->config_path : NULL;
    if (!path) return true;
    bl_result *result = job->result;
    bool ok = bl_configure(job->options, job->path, configured, &result->log);
    bl_strings_intern(configured->was_read ? &result->dependencies : &result->missing_files, path);
    job->options = &configured->options;
    return ok;
}

static void settle_status(const bl_job *job, bool ok) {
    bl_result *r = job->result;
    if (r->status == BL_UNKNOWN_STAGE)
        bl_error(&r->log, job->name, 0,
                 "cannot tell the stage from the name or the source; give -fshader-stage");
    if (r->status == BL_OK && (!ok || r->log.errors)) r->status = BL_BAD_INPUT;
    if (job->out_of_memory || r->code.failed || r->log.text.failed || r->report.failed ||
        r->summary.failed || r->sites.failed || r->reflection.failed || r->dependencies.failed ||
        r->missing_files.failed) {
        r->status = BL_OUT_OF_MEMORY;
        bl_error(&r->log, job->name, 0, "out of memory");
    }
    bl_write_result_json(job);
}

bl_result *bl_compile(bl_compiler *compiler, const bl_options *options, const char *name,
                      const void *source, size_t size) {
    bl_result *result = calloc(1, sizeof *result);
    if (!result) return NULL;
    bl_job job = {.compiler = compiler,
                  .options = options,
                  .result = result,
                  .path = name ? name : "<source>"};
    bl_buffer shown = bl_shown_name(job.path);
    job.name = bl_buffer_text(&shown);
    job.out_of_memory = shown.failed;
    bl_configured configured = {0};
    bool ok = configure(&job, &configured) && run(&job, source, size);
    bl_end_job(&job);
    settle_status(&job, ok);
    bl_configured_free(&configured);
    bl_buffer_free(&shown);
    return result;
}
