#include "function/translation.h"

#include "function/emission.h"
#include "function/names.h"
#include "source/includes.h"
#include "target/wrap.h"

#include <string.h>

static bool is_callable(const bl_item *item) {
    return item->kind == BL_ITEM_FUNCTION && !bl_token_is(item->name, "main");
}

/* Only a global can be a sampler. */
static void add_call(const bl_unit *unit, const bl_item *function, bl_buffer *globals,
                     bl_buffer *calls) {
    bl_buffer parameters = bl_parameters_of(function), arguments = {0};
    BL_EACH (const bl_declarator, p, &parameters) {
        bool is_opaque = bl_is_opaque(unit, p->type);
        bl_buffer *to = is_opaque ? globals : calls;
        ptrdiff_t number = p->start - bl_buffer_text(&unit->text);
        bl_buffer_print(to, "%s%.*s " BL_INPUT_STEM "%td", is_opaque ? "uniform " : "",
                        BL_SPELT(p->type), number);
        const char *open = p->length ? strchr(p->start, '[') : NULL;
        if (open) bl_buffer_add(to, open, strcspn(open, "]") + 1);
        bl_buffer_add_text(to, "; ");
        bl_buffer_print(&arguments, "%s" BL_INPUT_STEM "%td", arguments.size ? ", " : "", number);
    }
    bl_buffer_print(calls, "%.*s(%s); ", BL_SPELT(function->name), bl_buffer_text(&arguments));
    bl_job_release(unit->job, &parameters);
    bl_job_release(unit->job, &arguments);
}

static void write_shader(const bl_unit *unit, bl_buffer *out) {
    bl_buffer calls = {0};
    bl_buffer_add_text(out, "#version 450\n");
    BL_EACH (const bl_item, item, &unit->items) {
        bool is_kept = item->kind == BL_ITEM_FUNCTION ? is_callable(item)
                                                      : !bl_token_is(item->first, BL_HOST_INCLUDE);
        size_t start = out->size;
        bl_add_span(out, item->lead, item->end);
        if (!is_kept) bl_blank(bl_buffer_text(out) + start, bl_buffer_text(out) + out->size);
    }
    bl_buffer_add_text(out, "\n");
    BL_EACH (const bl_item, item, &unit->items)
        if (is_callable(item)) add_call(unit, item, out, &calls);
    bl_buffer_print(out, "void main() { %s}\n", bl_buffer_text(&calls));
    bl_job_release(unit->job, &calls);
}

/* ---- What comes back ---- */

static bl_token name_of(const bl_unit *unit, const bl_item *item) {
    bl_buffer variables = bl_variables_in(item);
    bl_token name = variables.size ? BL_ITEMS(&variables, bl_declarator)->name : item->name;
    bl_job_release(unit->job, &variables);
    return name;
}

/* In HLSL, SPIRV-Cross keeps a stage's inputs and outputs in globals that its `main` fills. */
static bool is_of_the_stage(const bl_unit *unit, const bl_item *item) {
    bl_token name = name_of(unit, item);
    const bl_declarator *global = bl_find_global(unit, bl_host_name(name));
    return item->kind == BL_ITEM_DECLARATION &&
           (bl_token_starts(name, "gl_") ||
            (global && global->qualifiers &&
             !(global->qualifiers & (BL_IS_CONST | BL_IS_UNIFORM))));
}

static bool is_scaffolding(const bl_unit *unit, const bl_item *item) {
    bl_token name = name_of(unit, item);
    return bl_token_is_among(name, "main frag_main main0 main0_in main0_out SPIRV_Cross_Input "
                                   "SPIRV_Cross_Output ") ||
           bl_token_starts(name, BL_INPUT_STEM) || bl_token_starts(name, "_" BL_INPUT_STEM) ||
           (bl_token_is(item->first, "static") && is_of_the_stage(unit, item));
}

static bool check_stage_variables(const bl_unit *unit, const bl_buffer *items) {
    BL_EACH (const bl_item, variable, items) {
        if (!bl_token_is(variable->first, "static") || !is_of_the_stage(unit, variable)) continue;
        bl_token name = name_of(unit, variable);
        BL_EACH (const bl_item, item, items)
            if (item->kind == BL_ITEM_FUNCTION && !is_scaffolding(unit, item) &&
                bl_mentions(bl_span(item->body, item->end), name))
                return bl_error(
                    &unit->job->result->log, unit->job->name, 0,
                    "'%.*s' uses '%.*s', which no HLSL function can; make it a parameter",
                    BL_SPELT(bl_host_name(item->name)), BL_SPELT(bl_host_name(name)));
    }
    return true;
}

/* What SPIRV-Cross adds, such as `mod` or a table, would be in every translated file. */
static bool is_added(const bl_unit *unit, bl_token name) {
    bool is_sampler = name.length > strlen("_sampler") && bl_token_starts(name, "_" BL_NAME_PREFIX);
    return name.kind && !is_sampler && !bl_find_global(unit, bl_host_name(name)) &&
           !bl_find_struct(&unit->items, name) &&
           !bl_find_function(&unit->items, bl_host_name(name));
}

/* The source's function of this name that has as many parameters, samplers aside. */
static bl_buffer source_parameters(const bl_unit *unit, const bl_item *emitted,
                                   const bl_buffer *parameters) {
    bl_buffer best = {0};
    size_t most = 0;
    BL_EACH (const bl_item, item, &unit->items) {
        if (!is_callable(item) || !bl_same_token(item->name, bl_host_name(emitted->name))) continue;
        bl_buffer own = bl_parameters_of(item);
        size_t agreeing = 1;
        BL_EACH (const bl_declarator, a, &own)
            BL_EACH (const bl_declarator, b, parameters)
                agreeing += bl_same_token(a->name, b->name) &&
                            a->type.text[a->type.length - 1] == b->type.text[b->type.length - 1];
        if (agreeing > most) most = agreeing, bl_buffer_take(&best, &own);
        bl_job_release(unit->job, &own);
    }
    return best;
}

/* SPIRV-Cross takes a parameter that the function assigns to for one of its results. Each call that
 * it writes passes a copy, so the source's own qualifier can be put back. */
static void restore_parameters(const bl_unit *unit, const bl_item *function) {
    bl_buffer emitted = bl_parameters_of(function);
    bl_buffer source = source_parameters(unit, function, &emitted);
    size_t index = 0;
    BL_EACH (const bl_declarator, p, &emitted) {
        if (bl_token_is_among(p->type, "SamplerState SamplerComparisonState sampler ")) continue;
        if (index == BL_COUNT(&source, bl_declarator)) break;
        unsigned wanted = BL_ITEMS(&source, bl_declarator)[index++].qualifiers;
        bool is_inout = !strncmp(p->start, "inout ", strlen("inout "));
        if (wanted & BL_IS_OUT) {
            if (is_inout && !(wanted & BL_IS_IN)) bl_blank(p->start, p->start + strlen("in"));
        } else if (p->qualifiers & BL_IS_OUT) {
            bl_blank(p->start, p->type.text);
        } else if (!(p->qualifiers & BL_IS_CONST) && p->name.kind && p->name.text[-2] == '&') {
            bl_blank(p->start, p->type.text);
            bl_blank(p->name.text - 2, p->name.text);
        }
    }
    bl_job_release(unit->job, &emitted);
    bl_job_release(unit->job, &source);
}

static bool keep_functions(bl_unit *unit, const bl_buffer *text, bl_buffer *out) {
    bl_buffer items = bl_items_of(text, ""), renamings = {0}, kept = {0};
    bool ok = check_stage_variables(unit, &items);
    const char *prefix = "";
    BL_EACH (const bl_item, item, &unit->items)
        if (is_callable(item)) prefix = bl_helper_prefix(unit, item);
    BL_EACH (const bl_item, item, &items) {
        bl_token name = name_of(unit, item);
        if (is_added(unit, name)) bl_rename_helper(unit, &renamings, prefix, name);
        if (item->kind == BL_ITEM_FUNCTION) restore_parameters(unit, item);
    }
    BL_EACH (const bl_item, item, &items)
        if (!is_scaffolding(unit, item))
            bl_add_renamed(&renamings, bl_span(item->lead, item->end), &kept);
    bl_buffer_replace(&kept, "_" BL_NAME_PREFIX, "_");
    bl_wrap_lines(&kept);
    bl_buffer_print(out, "%s\n", bl_buffer_text(&kept));
    bl_job_release(unit->job, &items);
    bl_job_release(unit->job, &renamings);
    bl_job_release(unit->job, &kept);
    return ok;
}

bool bl_translate_functions(bl_unit *unit, bl_buffer *out) {
    bl_buffer source = {0}, text = {0};
    write_shader(unit, &source);
    bool ok = bl_emit_unfiltered(unit, &source, &text) && keep_functions(unit, &text, out);
    bl_job_release(unit->job, &text);
    return ok;
}
