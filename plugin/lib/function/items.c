#include "function/items.h"

#include <string.h>

bl_lexer bl_span(const char *start, const char *end) {
    return (bl_lexer){start, end, 1, false};
}

bl_token bl_word_token(const char *text) {
    return (bl_token){BL_TOKEN_WORD, 0, text, strlen(text)};
}

bool bl_same_token(bl_token a, bl_token b) {
    return a.kind && b.kind && a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

void bl_add_span(bl_buffer *out, const char *start, const char *end) {
    bl_buffer_add(out, start, (size_t)(end - start));
}

void bl_blank(const char *start, const char *end) {
    for (char *at = (char *)start; at < end; at++) {
        if (!strncmp(at, "#line ", strlen("#line ")))
            at += strcspn(at, "\n");
        else if (*at != '\n')
            *at = ' ';
    }
}

bool bl_mentions(bl_lexer text, bl_token word) {
    bl_token before = {0};
    for (bl_token token; (token = bl_next_token(&text)).kind; before = token)
        if (bl_same_token(token, word) && !bl_token_is(before, ".")) return true;
    return false;
}

void bl_skip_group(bl_lexer *lexer) {
    bl_token token;
    for (size_t depth = 1; depth && (token = bl_next_token(lexer)).kind;) {
        if (bl_token_is_symbol(token, "([{")) depth++;
        if (bl_token_is_symbol(token, ")]}")) depth--;
    }
}

/* ---- Items ---- */

/* Reads on from the item's first token to its last. */
static void read_item(bl_cursor *cursor, bl_item *item) {
    bool is_hlsl_block = bl_token_is_among(item->first, "cbuffer tbuffer "), is_past_name = false;
    bl_token before = {0};
    size_t depth = 0;
    for (bl_token token = item->first; token.kind; token = bl_cursor_next(cursor)) {
        if (token.kind == BL_TOKEN_DIRECTIVE) continue;
        if (!depth && !is_past_name && !is_hlsl_block) {
            is_past_name = bl_token_is_symbol(token, "=:") && !item->parameters;
            if (bl_token_is(before, "struct")) item->name = token;
            if (bl_token_is(token, "(") && !bl_token_is_among(before, "layout __attribute__ "))
                item->name = before, item->parameters = token.text;
            if (bl_token_is(token, "{") && item->name.kind) item->body = token.text;
            is_past_name |= item->body != NULL;
        }
        if (bl_token_is_symbol(token, "([{")) depth++;
        if (bl_token_is_symbol(token, ")]}") && depth) depth--;
        bool is_function = item->body && item->parameters;
        if (is_function) item->kind = BL_ITEM_FUNCTION;
        if (!depth && bl_token_is(token, is_function || is_hlsl_block ? "}" : ";")) return;
        before = token;
    }
}

bl_buffer bl_items_of(const bl_buffer *text, const char *file) {
    bl_buffer items = {.failed = text->failed};
    bl_cursor cursor = bl_cursor_at(text, file);
    const char *lead = cursor.lexer.at;
    for (bl_token first; (first = bl_cursor_next(&cursor)).kind; lead = cursor.lexer.at) {
        bl_item item = {.kind = BL_ITEM_DIRECTIVE,
                        .first = first,
                        .lead = lead,
                        .file = {BL_TOKEN_WORD, 0, cursor.file, cursor.file_length}};
        if (first.kind != BL_TOKEN_DIRECTIVE) {
            item.kind = BL_ITEM_DECLARATION;
            read_item(&cursor, &item);
        }
        item.end = cursor.lexer.at;
        bl_buffer_add(&items, &item, sizeof item);
    }
    return items;
}

const bl_item *bl_find_function(const bl_buffer *items, bl_token name) {
    BL_EACH (const bl_item, item, items)
        if (item->kind == BL_ITEM_FUNCTION && bl_same_token(item->name, name)) return item;
    return NULL;
}

const bl_item *bl_find_struct(const bl_buffer *items, bl_token name) {
    BL_EACH (const bl_item, item, items)
        if (item->body && !item->parameters && bl_same_token(item->name, name)) return item;
    return NULL;
}

/* ---- Declarators ---- */

static const struct {
    const char *words;
    unsigned bits;
} qualifiers[] = {
    {"in ", BL_IS_IN},
    {"out ", BL_IS_OUT},
    {"inout ", BL_IS_IN | BL_IS_OUT},
    {"const constant ", BL_IS_CONST},
    {"uniform ", BL_IS_UNIFORM},
    {"static ", BL_IS_STATIC},
    {"layout varying attribute buffer shared flat smooth noperspective centroid sample invariant "
     "precision ",
     BL_IS_INTERFACE},
    {"highp mediump lowp precise inline struct row_major column_major nointerpolation linear "
     "readonly writeonly coherent restrict volatile thread ",
     0},
};

/* Some of these words are names in another language, and are then followed by none. */
static bool read_qualifier(bl_lexer *lexer, bl_token word, bl_declarator *d) {
    bl_token next = bl_peek_token(*lexer);
    bool is_layout = bl_token_is(word, "layout") && bl_token_is(next, "(");
    for (size_t i = 0; (next.kind == BL_TOKEN_WORD || is_layout) && i < BL_LENGTH(qualifiers);
         i++) {
        if (!bl_token_is_among(word, qualifiers[i].words)) continue;
        d->qualifiers |= qualifiers[i].bits;
        if (is_layout) bl_next_token(lexer), bl_skip_group(lexer);
        return true;
    }
    return false;
}

static void read_length(bl_lexer *lexer, bl_declarator *d) {
    bl_lexer ahead = *lexer;
    bl_token number = bl_next_token(&ahead);
    bool is_known = !d->length && number.kind == BL_TOKEN_NUMBER && bl_token_value(number) &&
                    bl_token_is(bl_peek_token(ahead), "]");
    d->length = is_known ? bl_token_value(number) : BL_UNKNOWN_LENGTH;
    bl_skip_group(lexer);
}

static void skip_to_separator(bl_lexer *lexer) {
    for (bl_token next; (next = bl_peek_token(*lexer)).kind && !bl_token_is_symbol(next, ",;)}");)
        if (bl_token_is_symbol(bl_next_token(lexer), "([{")) bl_skip_group(lexer);
}

/* The type takes in what stands between its angle brackets. */
static void read_template(bl_lexer *lexer, bl_declarator *d) {
    bl_token token;
    do token = bl_next_token(lexer);
    while (token.kind && !bl_token_is(token, ">"));
    d->type.length = (size_t)(lexer->at - d->type.text);
}

/* Returns the token that ends it. */
static bl_token read_declarator(bl_lexer *lexer, bl_declarator *d) {
    d->lead = lexer->at;
    d->start = bl_peek_token(*lexer).text;
    for (;;) {
        bl_token token = bl_next_token(lexer);
        if (!token.kind || bl_token_is_symbol(token, ",;)}")) return token;
        if (token.kind == BL_TOKEN_WORD && !read_qualifier(lexer, token, d))
            *(d->type.kind ? &d->name : &d->type) = token;
        if (bl_token_is(token, "<") && d->type.kind) read_template(lexer, d);
        if (bl_token_is(token, "[")) read_length(lexer, d);
        if (bl_token_is_symbol(token, "({")) bl_skip_group(lexer);
        if (bl_token_is_symbol(token, "=:")) skip_to_separator(lexer);
    }
}

/* In `float a, b;` the second name shares the first one's type. */
static bl_buffer read_list(bl_lexer lexer, bool shares_types) {
    bl_buffer list = {0};
    bl_declarator before = {0};
    bl_token end = {0};
    do {
        bool shares = shares_types && bl_token_is(end, ",");
        bl_declarator d = {0};
        if (shares) d = (bl_declarator){.type = before.type, .qualifiers = before.qualifiers};
        end = read_declarator(&lexer, &d);
        if (d.name.kind || (!shares_types && d.type.kind && !bl_token_is(d.type, "void")))
            bl_buffer_add(&list, &d, sizeof d);
        before = d;
    } while (bl_token_is_symbol(end, ",;"));
    return list;
}

bl_buffer bl_parameters_of(const bl_item *function) {
    return read_list(bl_span(function->parameters + 1, function->end), false);
}

bl_buffer bl_fields_of(const bl_item *structure) {
    return read_list(bl_span(structure->body + 1, structure->end), true);
}

bl_buffer bl_variables_in(const bl_item *declaration) {
    bool has_none = declaration->kind != BL_ITEM_DECLARATION || declaration->parameters ||
                    bl_token_is_among(declaration->first, "precision using typedef template ");
    return has_none ? (bl_buffer){0}
                    : read_list(bl_span(declaration->first.text, declaration->end), true);
}

bl_declarator bl_result_of(const bl_item *function) {
    bl_lexer lexer = bl_span(function->first.text, function->parameters);
    bl_declarator d = {0};
    read_declarator(&lexer, &d);
    return d;
}
