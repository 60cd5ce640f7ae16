#include "source/loop_variables.h"

#include "base/lexer.h"

static const char built_in_types[] =
    "float int uint bool vec2 vec3 vec4 ivec2 ivec3 ivec4 uvec2 uvec3 uvec4 bvec2 bvec3 bvec4 mat2 "
    "mat3 mat4 mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4 ";
static const char no_types[] = "return else do case const lowp mediump highp precise ";

/* Depths count brackets of every kind. */
typedef struct position {
    int depth;
    int loop_depth;   /* of the outermost loop's keyword; -1 outside loops */
    int struct_depth; /* likewise, for the definition of a struct */
    int type_depth;
    bl_token type; /* of the declaration being read; or no token */
} position;

static void step_over(position *p, bl_token token, bl_token next) {
    p->depth += bl_token_is_symbol(token, "([{") - bl_token_is_symbol(token, ")]}");
    bool ends_statement = bl_token_is_symbol(token, ";}");
    if (ends_statement || p->depth < p->type_depth) p->type = (bl_token){0};
    if (ends_statement && p->depth <= p->struct_depth) p->struct_depth = -1;
    if (ends_statement && p->depth <= p->loop_depth && !bl_token_is(next, "else"))
        p->loop_depth = -1;
    if (token.kind != BL_TOKEN_WORD) return;
    if (p->loop_depth < 0 && bl_token_is_among(token, "for while do ")) p->loop_depth = p->depth;
    if (p->struct_depth < 0 && bl_token_is(token, "struct")) p->struct_depth = p->depth;
    if (p->loop_depth < 0 || p->struct_depth >= 0 || next.kind != BL_TOKEN_WORD ||
        bl_token_is_among(token, no_types))
        return;
    p->type = token;
    p->type_depth = p->depth;
}

static bool is_bare_name(const position *p, bl_token before, bl_token token, bl_token next) {
    return p->type.kind && p->depth == p->type_depth && token.kind == BL_TOKEN_WORD &&
           (before.text == p->type.text || bl_token_is(before, ",")) &&
           bl_token_is_symbol(next, ";,");
}

/* A struct has no zero to spell, so it copies a twin that is never written. */
static void add_with_zero(bl_buffer *out, bl_token type, bl_token name) {
    int length = (int)name.length;
    if (bl_token_is_among(type, built_in_types))
        bl_buffer_print(out, "%.*s = %.*s(0)", length, name.text, (int)type.length, type.text);
    else
        bl_buffer_print(out, "bl_zero%.*s, %.*s = bl_zero%.*s", length, name.text, length,
                        name.text, length, name.text);
}

void bl_zero_loop_variables(bl_buffer *text) {
    bl_lexer lexer = bl_lex(text);
    const char *copied = lexer.at;
    bl_buffer out = {0};
    position p = {.loop_depth = -1, .struct_depth = -1};
    bl_token before = {0};
    for (bl_token token; (token = bl_next_token(&lexer)).kind; before = token) {
        bl_token next = bl_peek_token(lexer);
        if (is_bare_name(&p, before, token, next)) {
            bl_buffer_add(&out, copied, (size_t)(token.text - copied));
            add_with_zero(&out, p.type, token);
            copied = token.text + token.length;
        }
        step_over(&p, token, next);
    }
    bl_buffer_add(&out, copied, (size_t)(lexer.end - copied));
    bl_buffer_take(text, &out);
}
