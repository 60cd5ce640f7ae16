#include "source/outline.h"

#include "base/lexer.h"

#include <string.h>

/* The declaration at file level that is being read. */
typedef struct statement {
    bool is_resource, is_varying, is_named;
    bool has_location, has_binding, in_initializer, in_layout;
} statement;

typedef struct outliner {
    bl_outline outline;
    bl_lexer lexer;
    statement statement;
    size_t brackets, conditions;
    bool defines_in_or_out; /* as a macro, so that the word is no sign of a version */
    bl_token previous;
} outliner;

static bool is_plain_type(bl_token word) {
    return bl_token_is_among(
        word, "float int uint bool vec2 vec3 vec4 ivec2 ivec3 ivec4 uvec2 uvec3 uvec4 "
              "bvec2 bvec3 bvec4 mat2 mat3 mat4 ");
}

static void declare(outliner *s, bl_token word) {
    statement *now = &s->statement;
    bl_declaration d = {bl_strings_add(&s->outline.names, word.text, word.length),
                        now->has_location, now->has_binding};
    if (d.name) bl_buffer_add(&s->outline.declarations, &d, sizeof d);
    if (!now->is_named && !bl_token_starts(word, "gl_"))
        s->outline.lacks_layouts |= now->is_varying ? !now->has_location : !now->has_binding;
    now->is_named = true;
}

static void read_global_word(outliner *s, bl_token word) {
    statement *now = &s->statement;
    bl_token next = bl_peek_token(s->lexer);
    now->in_layout = bl_token_is(word, "layout") && bl_token_is(next, "(");
    s->outline.has_layouts |= now->in_layout;
    s->outline.has_in_or_out |= !s->defines_in_or_out && bl_token_is_among(word, "in out ");
    s->outline.has_loose_uniforms |= now->is_resource && !now->is_named && is_plain_type(word);
    bool names_something = bl_token_is_symbol(next, ";,[={") && !now->in_initializer;
    if (names_something && (now->is_resource || now->is_varying) && !bl_token_is(word, "in"))
        declare(s, word);
    if (next.kind != BL_TOKEN_WORD) return;
    now->is_resource |= bl_token_is_among(word, "uniform buffer ");
    now->is_varying |= bl_token_is_among(word, "in out varying attribute ");
}

static void read_word(outliner *s, bl_token word) {
    /* At any depth, so that a missing bracket does not hide the dialect. */
    if (bl_token_is(s->previous, "void") && bl_token_is(bl_peek_token(s->lexer), "(")) {
        s->outline.has_main |= bl_token_is(word, "main");
        s->outline.has_main_image |= bl_token_is(word, "mainImage");
    }
    if (!s->brackets) read_global_word(s, word);
    if (s->statement.in_layout && bl_token_is(bl_peek_token(s->lexer), "=")) {
        s->outline.has_vulkan_names |= bl_token_is(word, "set");
        s->statement.has_location |= bl_token_is(word, "location");
        s->statement.has_binding |= bl_token_is(word, "binding");
    }
    bool colour = bl_token_is_among(word, "gl_FragColor gl_FragData ");
    s->outline.writes_colour |= colour;
    s->outline.writes_position |= bl_token_is(word, "gl_Position");
    s->outline.has_opengl_names |= colour || bl_token_is_among(word, "gl_VertexID gl_InstanceID ");
    s->outline.has_legacy_keywords |= bl_token_is_among(word, "varying attribute ");
    s->outline.has_vulkan_names |= bl_token_is_among(
        word, "push_constant input_attachment_index gl_VertexIndex gl_InstanceIndex ");
}

static void read_symbol(outliner *s, bl_token symbol) {
    statement *now = &s->statement;
    if (bl_token_is_symbol(symbol, "([{")) s->brackets++;
    if (bl_token_is_symbol(symbol, ")]}") && s->brackets) s->brackets--;
    if (s->brackets) return;
    if (bl_token_is_symbol(symbol, "=,")) now->in_initializer = bl_token_is(symbol, "=");
    if (bl_token_is(symbol, ";") || (bl_token_is(symbol, "}") && !now->is_named))
        *now = (statement){0};
}

static void read_directive(outliner *s, bl_token directive) {
    bl_lexer words = bl_lex_directive(directive);
    bl_token name = bl_next_token(&words);
    if (bl_token_is(name, "define") && bl_token_is_among(bl_next_token(&words), "in out "))
        s->defines_in_or_out |= bl_token_is_among(bl_next_token(&words), "varying attribute ");
    s->outline.has_directives = true;
    if (bl_token_starts(name, "if")) s->conditions++;
    if (bl_token_is(name, "endif") && s->conditions) s->conditions--;
}

bl_outline bl_outline_text(const bl_buffer *text) {
    outliner s = {.lexer = bl_lex(text)};
    for (bl_token token; (token = bl_next_token(&s.lexer)).kind; s.previous = token) {
        if (token.kind == BL_TOKEN_DIRECTIVE) read_directive(&s, token);
        if (s.conditions) continue;
        if (token.kind == BL_TOKEN_WORD) read_word(&s, token);
        if (token.kind == BL_TOKEN_SYMBOL) read_symbol(&s, token);
    }
    s.outline.declarations.failed |= s.outline.names.failed;
    return s.outline;
}

const bl_declaration *bl_outline_find(const bl_outline *outline, const char *name, size_t length) {
    for (size_t i = 0; i < BL_COUNT(&outline->declarations, bl_declaration); i++) {
        const bl_declaration *d = &BL_ITEMS(&outline->declarations, bl_declaration)[i];
        if (strncmp(d->name, name, length) == 0 && !d->name[length]) return d;
    }
    return NULL;
}

void bl_outline_free(bl_outline *outline) {
    bl_buffer_free(&outline->declarations);
    bl_strings_free(&outline->names);
    *outline = (bl_outline){0};
}
