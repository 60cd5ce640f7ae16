#include "module/filter.h"

#include "base/bounds.h"
#include "base/spirv.h"
#include "base/text.h"
#include "ir/notes.h"
#include "module/debug_info.h"
#include "module/edits.h"
#include "module/settings.h"
#include "module/zeroes.h"
#include "options/files.h"
#include "pass.h"

#include <string.h>

bool bl_optimize(bl_buffer *module, bl_recipe recipe, bool keep_interface, bl_buffer *message) {
    if (keep_interface) bl_spirv_pin_resources(module);
    bool ok = bl_tools_optimize(module, recipe, keep_interface, message);
    if (ok && keep_interface) bl_spirv_unpin_resources(module);
    return ok && !module->failed;
}

/* A private variable may hold a bool, and is otherwise checked like a loose uniform. */
static void make_uniforms_private(bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module) {
        uint32_t storage = bl_opcode_of(at) == SpvOpTypePointer ? 2
                           : bl_opcode_of(at) == SpvOpVariable  ? 3
                                                                : 0;
        if (storage && storage < bl_length_of(at) && at[storage] == SpvStorageClassUniformConstant)
            at[storage] = SpvStorageClassPrivate;
    }
}

bool bl_validate(const bl_buffer *module, bl_buffer *message) {
    if (bl_tools_validate(module, BL_RULES_CORE, message)) return true;
    if (!strstr(bl_buffer_text(message), "OpTypeBool")) return false;
    bl_buffer copy = {0};
    bl_buffer_add_all(&copy, module);
    bl_buffer_truncate(message, 0);
    if (!copy.failed) make_uniforms_private(&copy);
    bool valid = !copy.failed && bl_tools_validate(&copy, BL_RULES_CORE, message);
    bl_buffer_free(&copy);
    return valid;
}

/* One module on its way through. */
typedef struct filtering {
    bl_job *job;
    bl_settings settings;
    bl_buffer module, names, plan, message;
} filtering;

static bl_outcome leave_unfiltered(filtering *f, const char *why) {
    bl_give_up(f->job, why, &f->message);
    return BL_OUTCOME_UNCHANGED;
}

/* Our own fault is always told, but as a note it fails no build that glslc passes. */
static bl_outcome leave_after_fault(filtering *f) {
    static const char why[] = "a fault in Bandlimit made the filtered module invalid: ";
    if (!bl_is_asked_to_filter(f->job) && !f->job->options->no_warnings)
        bl_buffer_print(&f->job->result->log.text, "%s: note: left unfiltered: %s%s\n",
                        f->job->name, why, bl_buffer_text(&f->message));
    return leave_unfiltered(f, why);
}

static bool read_plan(filtering *f) {
    const char *path = f->job->options->plan_path;
    if (!path) return true;
    bl_result *result = f->job->result;
    int error = bl_read_plan(f->job->options, &f->plan, &f->settings);
    bl_strings_intern(error ? &result->missing_files : &result->dependencies, path);
    return !error ||
           bl_error(&result->log, path, 0, "cannot read the plan: %s", bl_read_error(error));
}

/* Text is written from the source's own names and functions. Notes keep dead values alive, which
 * in a loop would change the keys of a plan. */
static void add_notes(filtering *f, const bl_buffer *source) {
    bool has_keys = f->settings.plan || f->settings.sites;
    if (!f->settings.target.is_text || (has_keys && bl_spirv_find(source, SpvOpLoopMerge))) return;
    bl_arena *arena = bl_arena_create();
    bl_words noted = arena ? bl_with_notes(arena, f->module.data, BL_COUNT(&f->module, uint32_t))
                           : (bl_words){0};
    f->job->out_of_memory |= !arena || arena->failure == BL_FAIL_MEMORY;
    if (noted.count) {
        bl_buffer_truncate(&f->module, 0);
        bl_buffer_add(&f->module, noted.at, noted.count * sizeof *noted.at);
        f->settings.target.source = source->data;
        f->settings.target.source_words = BL_COUNT(source, uint32_t);
    }
    bl_arena_destroy(arena);
}

/* glslc drops unused inputs and resources under -O, and so do we, but only before the pass: what
 * the filter stops reading must stay. Text keeps them all, for the host's lookups by name. */
static bool prepare(filtering *f) {
    bool keep = f->job->options->optimization == BL_OPTIMIZE_NONE ||
                f->job->options->preserve_bindings || f->job->target.language != BL_EMIT_SPV ||
                f->settings.seed_uniform || f->settings.time_uniform;
    bl_recipe recipe = f->settings.scope_count ? BL_RECIPE_SSA : BL_RECIPE_INLINE_SSA;
    if (f->settings.target.splits_fma) bl_mark_fma(&f->module);
    if (recipe == BL_RECIPE_INLINE_SSA) bl_split_at_calls(&f->module);
    return bl_optimize(&f->module, recipe, keep, &f->message);
}

static void report_limit(bl_job *job, const char *file, const bl_pass_message *limit) {
    bl_buffer *report = &job->result->report;
    bl_buffer_add_text(report, file);
    if (limit->line) bl_buffer_print(report, ":%u", limit->line);
    bl_buffer_print(report, ": %s\n", limit->text);
}

static void relay(bl_job *job, const bl_pass_output *output) {
    for (size_t i = 0; i < output->message_count; i++) {
        const bl_pass_message *m = &output->messages[i];
        const char *file = m->file ? m->file : job->name;
        bool is_limit = !m->is_error && bl_starts_with(m->text, "not band-limited: ");
        if (is_limit && job->options->settings.report) report_limit(job, file, m);
        if (m->is_error)
            bl_error(&job->result->log, file, m->line, "%s", m->text);
        else if (!is_limit || bl_is_asked_to_filter(job))
            bl_warning(&job->result->log, job->options, file, m->line, "%s", m->text);
    }
    if (output->report) bl_buffer_add_text(&job->result->report, output->report);
    if (output->summary && job->options->settings.summary)
        bl_buffer_add_text(&job->result->summary, output->summary);
    if (output->comments) bl_buffer_add_text(&job->comments, output->comments);
    if (output->sites) bl_buffer_add_text(&job->result->sites, output->sites);
}

static bl_outcome run_pass(filtering *f) {
    bl_pass_output output =
        bl_pass_run(f->module.data, BL_COUNT(&f->module, uint32_t), &f->settings);
    bl_pass_status status = output.status;
    relay(f->job, &output);
    if (status == BL_PASS_CHANGED) {
        bl_buffer_truncate(&f->module, 0);
        bl_buffer_add(&f->module, output.words, output.word_count * sizeof(uint32_t));
    }
    bl_pass_output_free(&output);
    f->job->out_of_memory |= status == BL_PASS_OUT_OF_MEMORY;
    if (status == BL_PASS_UNCHANGED) return BL_OUTCOME_UNCHANGED;
    return status == BL_PASS_CHANGED && !f->module.failed ? BL_OUTCOME_FILTERED : BL_OUTCOME_FAILED;
}

/* Stripping comes first, since the optimizer is faster without lines. */
static bool finish(filtering *f, bool own_debug_info) {
    const bl_options *options = f->job->options;
    bool optimize = options->optimization != BL_OPTIMIZE_NONE, is_text = f->settings.target.is_text;
    if (!options->debug_info && (own_debug_info || optimize))
        bl_spirv_strip(&f->module, optimize && !is_text);
    if (!bl_optimize(&f->module, optimize && !is_text ? BL_RECIPE_POLISH : BL_RECIPE_CLEAN_UP, true,
                     &f->message))
        return false;
    bl_spirv_mark(&f->module);
    if (!bl_validate(&f->module, &f->message)) return false;
    if (is_text) bl_use_scalar_conditions(&f->module);
    return !f->module.failed;
}

/* Without an input, no value varies across a pixel, so there is nothing to filter or warn of. */
static bool is_trivially_flat(const filtering *f) {
    const bl_settings *s = &f->settings;
    if (s->time_uniform || s->seed_uniform || s->plan || s->report || s->sites) return false;
    BL_EACH_INSTRUCTION (at, &f->module)
        if (bl_opcode_of(at) == SpvOpVariable && at[3] == SpvStorageClassInput) return false;
    return true;
}

/* Each of these makes the shader run once for every sample of a multisampled target. */
static bool runs_for_each_sample(const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp opcode = bl_opcode_of(at);
        if (opcode != SpvOpDecorate && opcode != SpvOpMemberDecorate) continue;
        const uint32_t *decoration = at + (opcode == SpvOpDecorate ? 2 : 3);
        if (decoration[0] == SpvDecorationSample ||
            (decoration[0] == SpvDecorationBuiltIn &&
             (decoration[1] == SpvBuiltInSampleId || decoration[1] == SpvBuiltInSamplePosition)))
            return true;
    }
    return false;
}

static bl_target_traits traits_of(const bl_job *job) {
    bl_target target = job->target;
    bool is_text = target.language != BL_EMIT_SPV;
    bool is_direct3d9 = target.language == BL_EMIT_HLSL && target.version == 30;
    return (bl_target_traits){.is_text = is_text,
                              .has_lazy_choice = is_text && target.language != BL_EMIT_HLSL,
                              .is_legacy = bl_target_is_legacy(target) || is_direct3d9,
                              .splits_fma =
                                  is_text || job->options->optimization == BL_OPTIMIZE_NONE};
}

static bl_outcome filter(filtering *f, const bl_buffer *source, bool own_debug_info) {
    if (!bl_settings_for(f->job, &f->module, &f->names, &f->settings) || !read_plan(f))
        return BL_OUTCOME_FAILED;
    f->settings.target = traits_of(f->job);
    if (is_trivially_flat(f)) return BL_OUTCOME_UNCHANGED;
    if (runs_for_each_sample(&f->module) && !bl_is_asked_to_filter(f->job))
        return leave_unfiltered(f, "it runs for each sample, so its host supersamples it");
    bool had_debug_info = bl_lower_debug_info(&f->module);
    if (bl_spirv_inlined_size(&f->module) > BL_MAX_FILTERED_SIZE) {
        bl_buffer_print(&f->message, "%d instructions", BL_MAX_FILTERED_SIZE);
        return leave_unfiltered(f, "inlining would pass the limit of ");
    }
    /* ESSL leaves this to WebGL, but the pass would take an unset value for any that suits it. */
    if (bl_counts_on_zeroes(f->job) && f->job->target.language == BL_EMIT_ESSL)
        bl_zero_unset_variables(&f->module);
    add_notes(f, source);
    if (!prepare(f)) return leave_unfiltered(f, "it could not be put in SSA form: ");
    bl_outcome outcome = run_pass(f);
    if (outcome == BL_OUTCOME_FILTERED && !finish(f, own_debug_info)) return leave_after_fault(f);
    if (outcome == BL_OUTCOME_FILTERED && had_debug_info && f->settings.report)
        bl_buffer_add_text(&f->job->result->report,
                           "debug information: the NonSemantic kind is dropped\n");
    return outcome;
}

bl_outcome bl_filter_module(bl_job *job, bl_buffer *module, bool own_debug_info) {
    filtering f = {.job = job};
    bl_buffer_add_all(&f.module, module);
    bl_outcome outcome = f.module.failed ? BL_OUTCOME_FAILED : filter(&f, module, own_debug_info);
    if (outcome == BL_OUTCOME_FILTERED) bl_buffer_take(module, &f.module);
    bl_job_release(job, &f.module);
    bl_strings_free(&f.names);
    bl_job_release(job, &f.plan);
    bl_job_release(job, &f.message);
    return outcome;
}
