#include "function/reach.h"

bool bl_reach_has(const bl_buffer *reach, const bl_item *item) {
    BL_EACH (const bl_item, member, reach)
        if (member->first.text == item->first.text) return true;
    return false;
}

static void add_callees(const bl_buffer *items, bl_lexer code, bl_buffer *reach) {
    bl_token before = {0};
    for (bl_token token; (token = bl_next_token(&code)).kind; before = token) {
        if (!bl_token_is(token, "(") || before.kind != BL_TOKEN_WORD) continue;
        BL_EACH (const bl_item, item, items)
            if (item->kind == BL_ITEM_FUNCTION && bl_same_token(item->name, before) &&
                !bl_reach_has(reach, item))
                bl_buffer_add(reach, item, sizeof *item);
    }
}

bl_buffer bl_reach_of(const bl_buffer *items, const bl_item *function) {
    bl_buffer reach = {0};
    bl_buffer_add(&reach, function, sizeof *function);
    BL_EACH (const bl_item, item, items)
        if (item->kind == BL_ITEM_DECLARATION && !item->parameters)
            add_callees(items, bl_span(item->first.text, item->end), &reach);
    for (size_t i = 0; i < BL_COUNT(&reach, bl_item); i++) {
        bl_item caller = BL_ITEMS(&reach, bl_item)[i];
        add_callees(items, bl_span(caller.body, caller.end), &reach);
    }
    return reach;
}

bool bl_reach_mentions(const bl_buffer *reach, bl_token word) {
    BL_EACH (const bl_item, item, reach)
        if (bl_mentions(bl_span(item->body, item->end), word)) return true;
    return false;
}

/* ---- Writes ---- */

static bool sets_argument(const bl_buffer *reach, bl_token callee, size_t index) {
    bool sets = index && bl_token_is_among(callee, "modf frexp sincos uaddCarry usubBorrow "
                                                   "umulExtended imulExtended GetDimensions ");
    BL_EACH (const bl_item, item, reach) {
        if (!bl_same_token(item->name, callee)) continue;
        bl_buffer list = bl_parameters_of(item);
        sets |= list.failed || (index < BL_COUNT(&list, bl_declarator) &&
                                BL_ITEMS(&list, bl_declarator)[index].qualifiers & BL_IS_OUT);
        bl_buffer_free(&list);
    }
    return sets;
}

static bool is_doubled(const char *at) {
    return (*at == '+' || *at == '-') && at[1] == *at;
}

/* `rest` follows a variable's name. */
static bool is_assigned(bl_lexer rest) {
    bl_token token;
    while (bl_token_is_symbol(token = bl_next_token(&rest), ".[")) {
        if (bl_token_is(token, "."))
            bl_next_token(&rest);
        else
            bl_skip_group(&rest);
    }
    if (token.kind != BL_TOKEN_SYMBOL) return false;
    const char *at = token.text;
    if (bl_token_is_symbol(token, "<>")) return at[1] == *at && at[2] == '=';
    if (bl_token_is_symbol(token, "+-*/%&|^")) return at[1] == '=' || is_doubled(at);
    return *at == '=' && at[1] != '=';
}

/* `arguments` follows the opening bracket of a call. */
static bool is_set_by_call(const bl_buffer *reach, bl_token callee, bl_lexer arguments,
                           bl_token global) {
    size_t index = 0;
    for (bl_token token; (token = bl_next_token(&arguments)).kind && !bl_token_is(token, ")");) {
        if (bl_same_token(token, global) && sets_argument(reach, callee, index)) return true;
        index += bl_token_is(token, ",");
        if (bl_token_is_symbol(token, "([")) bl_skip_group(&arguments);
    }
    return false;
}

/* A variable of the same name hides the global for the rest of its block. */
static bool writes(const bl_buffer *reach, const bl_item *function, bl_token global) {
    bl_lexer code = bl_span(function->parameters, function->end);
    bl_token before = {0};
    size_t depth = 0, hidden_from = SIZE_MAX;
    for (bl_token token; (token = bl_next_token(&code)).kind; before = token) {
        depth += bl_token_is(token, "{");
        if (bl_token_is(token, "}") && depth-- == hidden_from) hidden_from = SIZE_MAX;
        if (hidden_from != SIZE_MAX) continue;
        if (bl_token_is(token, "(") && token.text > function->body &&
            is_set_by_call(reach, before, code, global))
            return true;
        if (!bl_same_token(token, global) || bl_token_is(before, ".")) continue;
        if (before.kind == BL_TOKEN_WORD && !bl_token_is_among(before, "return else do "))
            hidden_from = depth;
        else if (is_assigned(code) || (before.kind && is_doubled(before.text - 1)))
            return true;
    }
    return false;
}

bool bl_reach_writes(const bl_buffer *reach, bl_token global) {
    BL_EACH (const bl_item, item, reach)
        if (writes(reach, item, global)) return true;
    return false;
}
