#include "function/unit.h"

#include "bl_dialect_sources.h"
#include "source/front_end.h"
#include "source/source.h"

void bl_begin_inner_job(bl_inner_job *inner, const bl_unit *unit) {
    bl_job *outer = unit->job;
    *inner = (bl_inner_job){.options = *outer->options, .outer = outer};
    inner->job = (bl_job){.compiler = outer->compiler,
                          .options = &inner->options,
                          .result = &inner->result,
                          .path = outer->path,
                          .name = outer->name,
                          .is_part_of_a_shader = true};
    bl_options *options = &inner->options;
    options->stage = BL_STAGE_FRAGMENT;
    options->entry_point = "main";
    options->language = unit->is_hlsl ? BL_LANGUAGE_HLSL : BL_LANGUAGE_GLSL;
    options->dialect = unit->is_hlsl || unit->is_for_vulkan ? BL_DIALECT_GLSLC : BL_DIALECT_OPENGL;
    options->standard = options->emit_version = NULL;
    options->auto_bind = options->auto_locate = true;
    options->debug_info = false;
    options->optimization = BL_OPTIMIZE_SPEED;
}

void bl_end_inner_job(bl_inner_job *inner) {
    bl_end_job(&inner->job);
    bl_result *result = &inner->result;
    inner->outer->out_of_memory |= inner->job.out_of_memory || result->log.text.failed ||
                                   result->report.failed || result->status == BL_OUT_OF_MEMORY;
    bl_clear_result(result);
}

const char *bl_unit_format(bl_unit *unit, const char *format, ...) {
    bl_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    bl_buffer_vprint(&text, format, arguments);
    va_end(arguments);
    const char *kept = bl_strings_add(&unit->strings, bl_buffer_text(&text), text.size);
    bl_job_release(unit->job, &text);
    return kept ? kept : "";
}

const bl_declarator *bl_find_global(const bl_unit *unit, bl_token name) {
    BL_EACH (const bl_declarator, global, &unit->globals)
        if (bl_same_token(global->name, name)) return global;
    return NULL;
}

bool bl_is_mutable(const bl_unit *unit, const bl_declarator *global) {
    return global->qualifiers == (unit->is_hlsl ? BL_IS_STATIC : 0);
}

/* ---- Opening ---- */

/* A text with no version may use all that the newest has. */
static bool preprocess(bl_unit *unit, const bl_buffer *source, bl_diagnostics *log) {
    bl_inner_job inner;
    bl_begin_inner_job(&inner, unit);
    inner.options.dialect = BL_DIALECT_AUTO;
    inner.options.no_warnings = true;
    inner.options.standard = unit->job->options->standard;
    if (!unit->is_hlsl && !unit->declared.version) inner.options.standard = "450core";
    bl_buffer_add_all(&inner.job.source, source);
    bool ok = bl_preprocess_source(&inner.job, &unit->text);
    bl_diagnostics_merge(log, &inner.result.log);
    bl_end_inner_job(&inner);
    return ok;
}

static void list_items(bl_unit *unit) {
    bl_job_release(unit->job, &unit->items);
    bl_buffer_truncate(&unit->globals, 0);
    unit->items = bl_items_of(&unit->text, unit->job->name);
    BL_EACH (const bl_item, item, &unit->items) {
        bl_buffer variables = bl_variables_in(item);
        bl_buffer_add_all(&unit->globals, &variables);
        bl_buffer_free(&variables);
    }
}

/* Puts each of these declarations first, if the text has its name and does not declare it. */
static void declare(bl_unit *unit, const bl_buffer *declarations) {
    bl_buffer text = {0}, offered = bl_items_of(declarations, "");
    BL_EACH (const bl_item, item, &offered) {
        bl_buffer variables = bl_variables_in(item);
        BL_EACH (const bl_declarator, d, &variables)
            if (bl_mentions(bl_lex(&unit->text), d->name) && !bl_find_global(unit, d->name))
                bl_add_span(&text, item->first.text, item->end);
        bl_job_release(unit->job, &variables);
    }
    bl_job_release(unit->job, &offered);
    bl_buffer_add_text(&text, "\n#line 1\n");
    bl_buffer_add_all(&text, &unit->text);
    bl_buffer_take(&unit->text, &text);
    list_items(unit);
}

static bool is_for_vulkan(const bl_unit *unit) {
    bl_outline outline = bl_outline_text(&unit->text);
    bool is_vulkan =
        outline.has_vulkan_names || bl_mentions(bl_lex(&unit->text), bl_word_token("constant_id"));
    BL_EACH (const bl_declarator, global, &unit->globals)
        is_vulkan |= bl_token_is_among(global->type, "sampler samplerShadow texture2D ");
    bl_outline_free(&outline);
    return is_vulkan;
}

static void drop_version(bl_unit *unit) {
    bl_lexer lexer = bl_lex(&unit->text);
    for (bl_token token; (token = bl_next_token(&lexer)).kind;)
        if (bl_token_starts(token, "#version")) bl_blank(token.text, lexer.at);
}

bool bl_open_unit(bl_unit *unit, bl_job *job, const bl_buffer *source, bl_diagnostics *log) {
    *unit = (bl_unit){.job = job, .declared = bl_dialect_declared(job->options, source)};
    if (bl_is_godot(job->name, source)) unit->engine = BL_GODOT;
    unit->is_hlsl = !unit->engine && bl_is_hlsl(job);
    if (!preprocess(unit, source, log)) return false;
    drop_version(unit);
    bl_buffer built_ins = {0};
    if (unit->engine == BL_GODOT) unit->godot = bl_from_godot(&unit->text, &built_ins);
    list_items(unit);
    if (!unit->engine && !unit->is_hlsl) {
        unit->is_for_vulkan = is_for_vulkan(unit);
        if (bl_find_function(&unit->items, bl_word_token("mainImage")) &&
            !bl_find_function(&unit->items, bl_word_token("main")))
            unit->engine = BL_SHADERTOY;
        if (!unit->is_for_vulkan)
            bl_buffer_add_text(&built_ins, bl_dialect_sources_find("shadertoy_inputs.glsl")->data);
    }
    declare(unit, &built_ins);
    bl_job_release(job, &built_ins);
    return true;
}

void bl_close_unit(bl_unit *unit) {
    bl_job_release(unit->job, &unit->text);
    bl_job_release(unit->job, &unit->items);
    bl_job_release(unit->job, &unit->globals);
    unit->job->out_of_memory |= unit->strings.failed;
    bl_strings_free(&unit->strings);
}
