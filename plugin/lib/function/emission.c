#include "function/emission.h"

#include "base/spirv.h"
#include "base/text.h"
#include "function/edits.h"
#include "module/filter.h"
#include "module/retarget.h"
#include "module/zeroes.h"
#include "source/loop_variables.h"
#include "source/source.h"
#include "target/cross.h"
#include "target/direct3d.h"
#include "target/literals.h"
#include "target/webgl1.h"

#include <string.h>

#define MOST_COST                                                                                  \
    12.0f /* of a plan whose samples are doubled: about twice what the planner allows */

static bool is_glsl(bl_emit language) {
    return language == BL_EMIT_GLSL || language == BL_EMIT_ESSL;
}

/* With no version to go by, it is one whose code GLSL 3.30, ESSL 3.00 and all later ones take. */
static void choose_target(bl_unit *unit, bl_options *options) {
    const bl_options *asked = unit->job->options;
    bool has_version = asked->emit_version && strcmp(asked->emit_version, "source") != 0;
    bool is_same_language = unit->is_hlsl ? asked->emit == BL_EMIT_HLSL : is_glsl(asked->emit);
    int version = unit->declared.version;
    options->emit = unit->is_hlsl ? BL_EMIT_HLSL : BL_EMIT_GLSL;
    if (has_version && (is_same_language || !asked->names_language))
        options->emit_version = asked->emit_version;
    else if (unit->is_for_vulkan)
        options->emit_version = "450vulkan";
    else if (!unit->is_hlsl)
        options->emit_version = version > 0 ? bl_unit_format(unit, "%d", version) : "330";
}

/* What a function gives may yet be scaled or shifted, so it is averaged as it is. */
static void choose_settings(const bl_harness *h, bl_options *options) {
    bl_settings *settings = &options->settings;
    settings->draws_a_colour = true;
    settings->summary = true;
    if (!settings->alpha) settings->alpha = h->alpha;
    if (!settings->output && h->kind == BL_PLAIN_FUNCTION) settings->output = BL_OUTPUT_HDR;
    options->coarse_derivatives = true;
    options->subgroups = BL_SUBGROUPS_OFF;
    options->inlines_builtins = h->unit->is_hlsl;
}

static bool compile(bl_inner_job *inner, const bl_unit *unit, bl_buffer *module) {
    if (!bl_compile_source(&inner->job, true, module)) return false;
    if (unit->is_hlsl) bl_keep_hlsl_remainders(module);
    return !module->failed;
}

static bool write_text(bl_inner_job *inner, bl_buffer *module, bl_buffer *text) {
    bl_prefix_host_names(module);
    if (module->failed || !bl_cross_compile(&inner->job, module, text)) return false;
    if (!bl_spirv_has_doubles(module)) bl_shorten_literals(text);
    return true;
}

static void write_filtered(bl_harness *h, bl_inner_job *inner, bl_buffer *module, bl_buffer *text) {
    bl_diagnostics earlier = inner->result.log;
    bl_buffer why = {0};
    inner->result.log = (bl_diagnostics){0};
    inner->options.no_warnings = true;
    bl_make_outputs_private(module);
    bl_tell_overloads_apart(module);
    if (!write_text(inner, module, text))
        bl_refuse(h, "the target language cannot express the filtered code");
    else if (inner->job.target.version == 100 && !bl_webgl1_accepts(bl_buffer_text(text), &why))
        bl_refuse(h, bl_unit_format(h->unit, "WebGL 1 would refuse the filtered code (%s)",
                                    bl_buffer_text(&why)));
    bl_job_release(inner->outer, &why);
    bl_diagnostics_free(&inner->result.log);
    inner->result.log = earlier;
}

static bool uses_images(const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) >= SpvOpImageSampleImplicitLod && bl_opcode_of(at) <= SpvOpImageRead)
            return true;
    return false;
}

/* `samples` may be 0, to leave their number to the options. */
static bool emit(bl_harness *h, bool wants_report, unsigned samples, bl_emission *out,
                 bl_diagnostics *log) {
    bl_inner_job inner;
    bl_buffer module = {0};
    bl_begin_inner_job(&inner, h->unit);
    choose_target(h->unit, &inner.options);
    choose_settings(h, &inner.options);
    inner.options.settings.report |= wants_report;
    if (samples) inner.options.settings.samples = samples;
    if (samples) inner.options.settings.max_cost = MOST_COST;
    bl_write_harness(h, &inner.job.source);
    /* The host may be WebGL, and to any other a zero is as good as what was there. */
    if (!h->unit->is_hlsl) bl_zero_loop_variables(&inner.job.source);
    bl_outcome outcome = BL_OUTCOME_FAILED;
    if (compile(&inner, h->unit, &module) && bl_scan_pragmas(&inner.job)) {
        out->reads_position = bl_reads_position(&module);
        out->reads_textures = uses_images(&module);
        bl_zero_unset_variables(&module);
        bl_drop_output_locations(&module);
        if (!module.failed) outcome = bl_filter_module(&inner.job, &module, true);
    }
    if (outcome == BL_OUTCOME_FILTERED) write_filtered(h, &inner, &module, &out->text);
    bl_buffer_take(&out->comments, &inner.job.comments);
    bl_buffer_take(&out->report, &inner.result.report);
    bl_buffer_take(&out->summary, &inner.result.summary);
    bl_buffer_replace(&inner.result.log.text, BL_NAME_PREFIX, "");
    bl_diagnostics_merge(log, &inner.result.log);
    bl_job_release(inner.outer, &module);
    bl_end_inner_job(&inner);
    return outcome != BL_OUTCOME_FAILED;
}

/* From a comment such as "// Source line 9: pattern: 4 samples.". */
unsigned bl_samples_in(const bl_emission *emission) {
    const char *start = bl_buffer_text(&emission->comments), *at = strstr(start, " samples");
    while (at && at > start && bl_is_digit(at[-1])) at--;
    return at ? bl_token_value(bl_word_token(at)) : 0;
}

/* In a whole shader, the pixels of a quad share so few samples. That takes fine derivatives and the
 * pixel's position, which a function lacks, so it takes twice as many to be as smooth. The
 * planner's limits on cost stand for a function with lookups, and for any that the user has
 * limited. */
bool bl_emit_filtered(bl_harness *h, bool wants_report, bl_emission *out, bl_diagnostics *log) {
    enum { MOST_SHARED = 6 };
    const bl_settings *asked = &h->unit->job->options->settings;
    if (!emit(h, wants_report, 0, out, log)) return false;
    unsigned samples = bl_samples_in(out);
    if (h->refusal || !samples || samples > MOST_SHARED || out->reads_textures || asked->samples ||
        asked->max_cost > 0 || asked->quality == BL_QUALITY_FAST)
        return true;
    bl_emission more = {0};
    bl_diagnostics repeated = {0};
    if (emit(h, wants_report, 2 * samples, &more, &repeated) && !h->refusal &&
        bl_samples_in(&more) > samples) {
        bl_emission fewer = *out;
        *out = more, more = fewer;
    }
    h->refusal = NULL;
    bl_free_emission(h->unit->job, &more);
    bl_diagnostics_free(&repeated);
    return true;
}

bl_token bl_emitted_main(const bl_unit *unit) {
    return bl_word_token(unit->is_hlsl ? "frag_main" : "main");
}

void bl_free_emission(bl_job *job, bl_emission *emission) {
    bl_job_release(job, &emission->text);
    bl_job_release(job, &emission->comments);
    bl_job_release(job, &emission->report);
    bl_job_release(job, &emission->summary);
}

bool bl_compiles(const bl_harness *h, bl_diagnostics *log) {
    bl_inner_job inner;
    bl_buffer module = {0};
    bl_begin_inner_job(&inner, h->unit);
    inner.options.no_warnings = true;
    bl_write_harness(h, &inner.job.source);
    bool ok = bl_compile_source(&inner.job, false, &module);
    bl_diagnostics_merge(log, &inner.result.log);
    bl_job_release(inner.outer, &module);
    bl_end_inner_job(&inner);
    return ok;
}

bool bl_compile_preview(const bl_harness *h) {
    bl_inner_job inner;
    bl_begin_inner_job(&inner, h->unit);
    bl_buffer *module = &inner.outer->result->code;
    bl_write_preview(h, &inner.job.source);
    bool ok = compile(&inner, h->unit, module) &&
              (!inner.job.dialect.translated || bl_retarget(&inner.job, module));
    if (ok) bl_zero_unset_variables(module);
    if (ok && inner.outer->options->optimization) {
        bl_buffer message = {0};
        bl_spirv_strip(module, true);
        ok = bl_optimize(module, BL_RECIPE_STOCK_SPEED, false, &message) ||
             bl_error(&inner.result.log, inner.job.name, 0, "the optimizer failed: %s",
                      bl_buffer_text(&message));
        bl_job_release(inner.outer, &message);
    }
    bl_diagnostics_merge(&inner.outer->result->log, &inner.result.log);
    bl_end_inner_job(&inner);
    return ok;
}

bool bl_emit_unfiltered(const bl_unit *unit, bl_buffer *source, bl_buffer *text) {
    bl_inner_job inner;
    bl_buffer module = {0};
    bl_begin_inner_job(&inner, unit);
    inner.options.emit_version = unit->job->options->emit_version;
    bl_buffer_take(&inner.job.source, source);
    bool ok = compile(&inner, unit, &module);
    if (ok) bl_zero_unset_variables(&module);
    ok = ok && write_text(&inner, &module, text);
    bl_diagnostics_merge(&unit->job->result->log, &inner.result.log);
    bl_job_release(inner.outer, &module);
    bl_end_inner_job(&inner);
    return ok;
}
