/* The depth of a syntax tree, from its tokens. Brackets deepen it, and so does each operator of
 * an expression, since a + b + c is (a + b) + c. The commas of a call or an initializer do not. */
#include "base/bounds.h"
#include "base/lexer.h"
#include "source/shape.h"

typedef struct level {
    bool is_list;
    unsigned chain; /* operators in the unfinished expressions of this level and those around it */
    unsigned arms;  /* of the current else-if chain */
} level;

typedef struct gauge {
    level levels[BL_MAX_NESTING + 2];
    size_t depth;
    bl_token previous;
} gauge;

static bool opens_list(const gauge *g, bl_token bracket) {
    if (bl_token_is(bracket, "("))
        return g->previous.kind == BL_TOKEN_WORD || bl_token_is(g->previous, "]");
    return bl_token_is(bracket, "{") &&
           (g->levels[g->depth].is_list || bl_token_is(g->previous, "="));
}

static void measure(gauge *g, bl_token token) {
    level *here = &g->levels[g->depth];
    if (bl_token_is_symbol(token, "([{")) {
        here[1] = (level){opens_list(g, token), here->chain, 0};
        g->depth++;
    } else if (bl_token_is_symbol(token, ")]}") && g->depth) {
        here = &g->levels[--g->depth];
    }
    if (bl_token_is_symbol(token, ";}") || (bl_token_is(token, ",") && here->is_list))
        here->chain = g->depth ? here[-1].chain : 0;
    else if (bl_token_is_symbol(token, "+-*/%<>=&|^!~?,.["))
        here->chain++;
    else if (bl_token_is(token, "if"))
        here->arms = bl_token_is(g->previous, "else") ? here->arms + 1 : 0;
    g->previous = token;
}

static bool refuse(const bl_cursor *cursor, uint32_t line, const char *what, int limit,
                   bl_diagnostics *log) {
    bl_buffer file = {0};
    bl_buffer_add(&file, cursor->file, cursor->file_length);
    bl_error(log, bl_buffer_text(&file), line, "past the limit of %d %s", limit, what);
    bl_buffer_free(&file);
    return false;
}

bool bl_check_depth(const bl_buffer *text, const char *name, bl_diagnostics *log) {
    gauge g = {0};
    bl_cursor cursor = bl_cursor_at(text, name);
    for (bl_token token; (token = bl_cursor_next(&cursor)).kind;) {
        if (token.kind != BL_TOKEN_DIRECTIVE) measure(&g, token);
        if (g.depth > BL_MAX_NESTING)
            return refuse(&cursor, token.line, "nested brackets", BL_MAX_NESTING, log);
        if (g.levels[g.depth].chain > BL_MAX_CHAIN)
            return refuse(&cursor, token.line, "operators in one expression", BL_MAX_CHAIN, log);
        if (g.levels[g.depth].arms > BL_MAX_ARMS)
            return refuse(&cursor, token.line, "arms in one else-if chain", BL_MAX_ARMS, log);
    }
    return true;
}
