#include "function/transplant.h"

#include "function/names.h"
#include "target/wrap.h"

#include <string.h>

#define POSITION "bl_Position"

typedef struct mover {
    bl_harness *h;
    bl_unit *unit;
    bl_buffer items;     /* of the emitted text */
    bl_buffer renamings; /* that hold in every function */
    const bl_item *main;
} mover;

static bl_lexer code_of(const bl_item *item) {
    return bl_span(item->first.text, item->end);
}

/* ---- Names ---- */

static void rename_local(const mover *m, bl_token name, bl_buffer *renamings) {
    bool is_ours = bl_token_starts(name, BL_OUTPUT_STEM) || bl_token_starts(name, BL_INPUT_STEM);
    if (is_ours || bl_token_is(name, POSITION) || bl_token_starts(name, BL_RETURNED "_")) return;
    bl_rename(renamings, name,
              bl_unit_format(m->unit, "bl%s%.*s",
                             *name.text == '_' || bl_token_starts(name, "id_") ? "0" : "_",
                             BL_SPELT(name)),
              false);
}

/* As in Texture2D<float4>. An operator has a space before it. */
static bool closes_template(bl_token token) {
    return token.text && bl_token_is(token, ">") && !strchr(" >", token.text[-1]);
}

/* SPIRV-Cross declares a name after its type, or after a comma in the first part of a `for`. */
static void rename_locals(const mover *m, bl_lexer code, bl_buffer *renamings) {
    bl_token before = {0};
    for (bl_token word; (word = bl_next_token(&code)).kind; before = word) {
        bl_token next = bl_peek_token(code);
        bool follows_type = before.kind == BL_TOKEN_WORD
                                ? !bl_token_is_among(before, "return else case do ")
                                : closes_template(before);
        if (word.kind == BL_TOKEN_WORD &&
            ((follows_type && bl_token_is_symbol(next, "=;,[)")) ||
             (bl_token_is(before, ",") && bl_token_is(next, "=") && next.text[1] != '=')))
            rename_local(m, word, renamings);
    }
}

/* The variable of a global that only the emitted code has, such as a table or an output. */
static bl_declarator own_global(const mover *m, const bl_item *item) {
    bl_buffer variables = bl_variables_in(item);
    bl_declarator d = variables.size ? *BL_ITEMS(&variables, bl_declarator) : (bl_declarator){0};
    bl_job_release(m->unit->job, &variables);
    bool is_own =
        (d.qualifiers & ~(unsigned)BL_IS_CONST) == (m->unit->is_hlsl ? BL_IS_STATIC : 0) &&
        !bl_token_starts(d.name, BL_INPUT_STEM) && !bl_token_starts(d.name, "gl_");
    return is_own ? d : (bl_declarator){0};
}

static bool is_helper(const mover *m, const bl_item *item) {
    if (!item->body || item == m->main || bl_token_is(item->name, "main")) return false;
    if (item->kind == BL_ITEM_FUNCTION) return true;
    bool is_used = false;
    BL_EACH (const bl_item, user, &m->items)
        is_used |= user->body && user != item && !bl_token_is(user->name, "main") &&
                   bl_mentions(code_of(user), item->name);
    return (is_used || bl_mentions(code_of(m->main), item->name)) &&
           !bl_find_struct(&m->unit->items, item->name);
}

/* ---- Bodies ---- */

/* Adds the globals that the function reads, as local variables. A global's initial value may read
 * an earlier one. Only the function itself may have one that changes. */
static void add_globals(mover *m, const bl_item *function, bl_buffer *out) {
    bl_buffer later = {0};
    for (size_t i = BL_COUNT(&m->items, bl_item); i-- > 0;) {
        const bl_item *item = &BL_ITEMS(&m->items, bl_item)[i];
        bl_declarator d = own_global(m, item);
        if (bl_token_starts(d.name, BL_OUTPUT_STEM) && function == m->main) continue;
        if (!d.name.kind ||
            !(bl_mentions(code_of(function), d.name) || bl_mentions(bl_lex(&later), d.name)))
            continue;
        if (function != m->main && !(d.qualifiers & BL_IS_CONST) && *d.name.text != '_')
            bl_refuse(m->h, "it has effects besides its results");
        const char *start = d.qualifiers & BL_IS_CONST ? item->first.text : d.type.text;
        bl_buffer line = {0};
        bl_buffer_print(&line, "    %.*s\n%s", (int)(item->end - start), start,
                        bl_buffer_text(&later));
        bl_buffer_take(&later, &line);
    }
    bl_buffer_add_all(out, &later);
    bl_buffer_free(&later);
}

/* Adds what is between the braces, which SPIRV-Cross puts on lines of their own. */
static void add_statements(mover *m, const bl_item *function, bl_buffer *out) {
    add_globals(m, function, out);
    bl_add_span(out, function->body + strlen("{\n"), function->end - strlen("}"));
}

/* Takes the code, and adds it as the user's file will have it. */
static void add_code(mover *m, bl_buffer *code, bl_buffer *out) {
    bl_buffer renamings = {0}, renamed = {0};
    rename_locals(m, bl_lex(code), &renamings);
    bl_buffer_add_all(&renamings, &m->renamings);
    bl_add_renamed(&renamings, bl_lex(code), &renamed);
    if (m->unit->engine == BL_GODOT) bl_to_godot(&renamed);
    bl_wrap_lines(&renamed);
    bl_buffer_add_all(out, &renamed);
    bl_job_release(m->unit->job, &renamings);
    bl_job_release(m->unit->job, &renamed);
    bl_job_release(m->unit->job, code);
}

static void add_helper(mover *m, const bl_item *item, bl_buffer *out) {
    if (item->kind != BL_ITEM_FUNCTION) {
        bl_add_renamed(&m->renamings, code_of(item), out);
        bl_buffer_add_text(out, "\n\n");
        return;
    }
    bl_buffer code = {0};
    BL_EACH (const bl_input, input, &m->h->inputs)
        if (bl_mentions(code_of(item), bl_word_token(input->name)))
            bl_refuse(m->h, "it has effects besides its results");
    bl_add_span(&code, item->first.text, item->body);
    bl_buffer_add_text(&code, "{\n");
    add_statements(m, item, &code);
    bl_buffer_add_text(&code, "}\n\n");
    add_code(m, &code, out);
}

/* The filter reads the pixel's position only to draw random numbers, and the arguments serve as
 * well. Shadertoy's argument is the position. */
static void add_position(mover *m, bl_buffer *out) {
    static const char *const weights[] = {"12.9898", "78.233", "37.719", "4.1414"};
    bl_unit *u = m->unit;
    const char *vector = bl_type_name(u, BL_FLOATS, 4);
    bl_buffer sum = {0};
    unsigned count = 0;
    bl_rename(&m->renamings, bl_word_token("gl_FragCoord"), POSITION, false);
    BL_EACH (const bl_input, input, &m->h->inputs) {
        if (input->supply == BL_POSITION)
            bl_buffer_print(out, "    vec4 " POSITION " = vec4(%s, 0.0, 1.0);\n", input->name);
        if (input->supply != BL_VARYING ||
            !bl_mentions(code_of(m->main), bl_word_token(input->name)))
            continue;
        for (unsigned i = 0; i < input->size; i++, count++)
            bl_buffer_print(&sum, "%s%s%s%.*s * %s", count ? " + " : "", input->name,
                            input->size > 1 ? "." : "", input->size > 1, &"xyzw"[i],
                            weights[count % BL_LENGTH(weights)]);
    }
    if (m->h->kind != BL_MAIN_IMAGE)
        bl_buffer_print(out,
                        "    %s " POSITION " = %s(sin(%s) * %s(43758.5, 22578.1, 1.0, 1.0)) * "
                        "1024.0;\n",
                        vector, u->is_hlsl ? "frac" : "fract", count ? bl_buffer_text(&sum) : "1.0",
                        vector);
    bl_job_release(u->job, &sum);
}

const char *bl_plain_name(const bl_harness *h) {
    return bl_unit_format(h->unit, "%s_plain", bl_helper_prefix(h->unit, h->function));
}

static void add_plain_call(const mover *m, bl_buffer *out) {
    const bl_harness *h = m->h;
    bl_buffer_print(out, "    %s%s(", h->result.type.kind ? BL_RETURNED " = " : "",
                    bl_plain_name(h));
    BL_EACH (const bl_declarator, p, &h->parameters)
        bl_buffer_print(out, "%s%.*s", p == h->parameters.data ? "" : ", ", BL_SPELT(p->name));
    bl_buffer_add_text(out, ");\n");
}

static void add_finish(const mover *m, bl_buffer *out) {
    const bl_declarator *result = &m->h->result;
    if (result->type.kind) bl_buffer_print(out, "    %.*s " BL_RETURNED, BL_SPELT(result->type));
    if (result->length) bl_buffer_print(out, "[%u]", result->length);
    if (result->type.kind) bl_buffer_add_text(out, ";\n");
    if (m->h->has_exact_results) add_plain_call(m, out);
    BL_EACH (const bl_output_value, output, &m->h->outputs)
        bl_buffer_print(out, "    %s\n", output->give);
    if (result->type.kind) bl_buffer_add_text(out, "    return " BL_RETURNED ";\n");
}

/* In the function, a parameter hides a global that its callee could read. */
static void check_for_hidden_globals(mover *m) {
    bl_lexer code = code_of(m->main);
    bl_token before = {0};
    for (bl_token word; (word = bl_next_token(&code)).kind; before = word) {
        if (!bl_token_starts(word, BL_NAME_PREFIX) || bl_token_is(before, ".")) continue;
        bool is_argument = false, is_hidden = false;
        BL_EACH (const bl_input, input, &m->h->inputs)
            is_argument |= bl_token_is(word, input->name);
        BL_EACH (const bl_declarator, p, &m->h->parameters)
            is_hidden |= bl_same_token(bl_host_name(p->name), bl_host_name(word));
        if (is_hidden && !is_argument)
            bl_refuse(m->h, bl_unit_format(m->unit,
                                           "its parameter '%.*s' hides a global that is read too",
                                           BL_SPELT(bl_host_name(word))));
    }
}

/* Godot's fragment() keeps its own code, and with it its own discards. */
static void add_work(mover *m, bool has_position, bl_transplant *t) {
    bl_buffer code = {0}, statements = {0};
    BL_EACH (const bl_output_value, output, &m->h->outputs)
        bl_buffer_print(&t->results, "    %s %s;\n", output->type, output->name);
    bool is_replaced = !has_position || m->h->kind == BL_MAIN_IMAGE;
    if (is_replaced && bl_mentions(code_of(m->main), bl_word_token("gl_FragCoord")))
        add_position(m, &code);
    add_statements(m, m->main, &statements);
    if (m->h->kind == BL_GODOT_FRAGMENT) bl_buffer_replace(&statements, " discard;", "");
    if (bl_mentions(bl_lex(&statements), bl_word_token("return")))
        bl_refuse(m->h, "the filtered code has several exits");
    bl_buffer_add_all(&code, &statements);
    bl_buffer_free(&statements);
    add_code(m, &code, &t->work);
    add_finish(m, &code);
    bl_add_renamed(&(bl_buffer){0}, bl_lex(&code), &t->finish);
    bl_job_release(m->unit->job, &code);
}

bl_transplant bl_transplant_of(bl_harness *h, const bl_emission *emission, const char *suffix) {
    bl_transplant t = {0};
    mover m = {.h = h, .unit = h->unit, .items = bl_items_of(&emission->text, "")};
    m.main = bl_find_function(&m.items, bl_emitted_main(m.unit));
    if (m.main) {
        const char *prefix =
            bl_unit_format(m.unit, "%s%s", bl_helper_prefix(m.unit, h->function), suffix);
        BL_EACH (const bl_input, input, &h->inputs)
            bl_rename(&m.renamings, bl_word_token(input->name), input->value, false);
        BL_EACH (const bl_item, item, &m.items)
            if (is_helper(&m, item)) bl_rename_helper(m.unit, &m.renamings, prefix, item->name);
        BL_EACH (const bl_item, item, &m.items)
            if (is_helper(&m, item)) add_helper(&m, item, &t.helpers);
        check_for_hidden_globals(&m);
        add_work(&m, emission->reads_position, &t);
    } else {
        bl_refuse(h, "the target language cannot express the filtered code");
    }
    bl_job_release(m.unit->job, &m.items);
    bl_job_release(m.unit->job, &m.renamings);
    return t;
}

void bl_free_transplant(bl_job *job, bl_transplant *t) {
    bl_job_release(job, &t->helpers);
    bl_job_release(job, &t->results);
    bl_job_release(job, &t->work);
    bl_job_release(job, &t->finish);
}
