#include "source/pragmas.h"

#include "base/lexer.h"
#include "options/values.h"

#include <string.h>

/* A scope whose closing brace is still to come. */
typedef struct open_scope {
    size_t index, depth;
} open_scope;

typedef struct scanner {
    bl_cursor cursor;
    const bl_options *options;
    bl_pragmas *out;
    bl_diagnostics *log;
    size_t depth;
    bl_buffer open;    /* a stack of open_scope */
    bl_scope waiting;  /* for the next function, if it has a file */
    bl_token previous; /* the last that was not a directive */
    uint32_t declaration_line;
} scanner;

static const char *current_file(scanner *s) {
    bl_buffer name = {0};
    bl_buffer_add(&name, s->cursor.file, s->cursor.file_length);
    const char *file = bl_strings_intern(&s->out->files, bl_buffer_text(&name));
    bl_buffer_free(&name);
    return file ? file : "";
}

static void begin_scope(scanner *s, uint32_t line, bl_mode mode) {
    open_scope open = {BL_COUNT(&s->out->scopes, bl_scope), s->depth};
    bl_scope scope = {current_file(s), line, UINT32_MAX, mode};
    bl_buffer_add(&s->out->scopes, &scope, sizeof scope);
    if (!s->out->scopes.failed) bl_buffer_add(&s->open, &open, sizeof open);
}

/* A block that ends in another file leaves its scope running to the end of its own. */
static void close_block(scanner *s, uint32_t line) {
    while (s->open.size) {
        open_scope top = BL_ITEMS(&s->open, open_scope)[BL_COUNT(&s->open, open_scope) - 1];
        if (top.depth < s->depth) break;
        bl_scope *scope = &BL_ITEMS(&s->out->scopes, bl_scope)[top.index];
        if (scope->file == current_file(s) && line >= scope->first_line) scope->last_line = line;
        bl_buffer_truncate(&s->open, s->open.size - sizeof top);
    }
    if (s->depth) s->depth--;
}

static void refuse(scanner *s, uint32_t line, bl_token rule, bool well_formed) {
    bl_buffer valid = {0};
    bl_choices_print(&valid, bl_mode_names, ", ");
    if (well_formed)
        bl_error(s->log, current_file(s), line,
                 "'#pragma bandlimit' : unknown rule '%.*s'; valid rules are %s", (int)rule.length,
                 rule.text, bl_buffer_text(&valid));
    else
        bl_error(s->log, current_file(s), line,
                 "'#pragma bandlimit' : expected #pragma bandlimit(RULE); valid rules are %s",
                 bl_buffer_text(&valid));
    bl_buffer_free(&valid);
}

/* `rest` starts after the word `nearest`. */
static void read_nearest(scanner *s, bl_lexer rest, uint32_t line) {
    size_t count = 0;
    bl_token token = bl_next_token(&rest);
    for (; bl_token_is(token, ",") && bl_peek_token(rest).kind == BL_TOKEN_WORD; count++) {
        bl_token name = bl_next_token(&rest);
        bl_strings_add(&s->out->nearest, name.text, name.length);
        token = bl_next_token(&rest);
    }
    if (!count || !bl_token_is(token, ")") || bl_next_token(&rest).kind)
        bl_error(s->log, current_file(s), line,
                 "'#pragma bandlimit' : expected #pragma bandlimit(nearest, SAMPLER)");
}

/* It starts before any other scope, so every other wins over it. `rest` starts after `file`. */
static void read_file_rule(scanner *s, bl_lexer rest, uint32_t line) {
    bool has_comma = bl_token_is(bl_next_token(&rest), ",");
    bl_token name = bl_next_token(&rest);
    const bl_choice *rule = bl_choice_find(bl_mode_names, name.text, name.length);
    if (!has_comma || !bl_token_is(bl_next_token(&rest), ")") || bl_next_token(&rest).kind) {
        bl_error(s->log, current_file(s), line,
                 "'#pragma bandlimit' : expected #pragma bandlimit(file, RULE)");
    } else if (!rule) {
        refuse(s, line, name, true);
    } else {
        bl_scope scope = {current_file(s), 0, UINT32_MAX, (bl_mode)rule->value};
        bl_buffer_add(&s->out->scopes, &scope, sizeof scope);
    }
}

static void read_directive(scanner *s, bl_token directive) {
    bl_lexer words = bl_lex_directive(directive);
    bl_token t[4];
    for (size_t i = 0; i < BL_LENGTH(t); i++) t[i] = bl_next_token(&words);
    /* The preprocessor joins a pragma's words, so "bandlimit off" arrives as one. */
    if (!bl_token_is(t[0], "pragma") || !bl_token_starts(t[1], "bandlimit")) return;
    bool opens = bl_token_is(t[1], "bandlimit") && bl_token_is(t[2], "(");
    if (opens && bl_token_is(t[3], "nearest")) {
        read_nearest(s, words, directive.line);
        return;
    }
    if (opens && bl_token_is(t[3], "file")) {
        read_file_rule(s, words, directive.line);
        return;
    }
    bool well_formed =
        opens && bl_token_is(bl_next_token(&words), ")") && !bl_next_token(&words).kind;
    const bl_choice *rule = bl_choice_find(bl_mode_names, t[3].text, t[3].length);
    if (!well_formed || !rule)
        refuse(s, directive.line, t[3], well_formed);
    else if (s->depth)
        begin_scope(s, directive.line, (bl_mode)rule->value);
    else
        s->waiting = (bl_scope){current_file(s), directive.line, 0, (bl_mode)rule->value};
}

/* A function's body follows its parameters, or in HLSL a semantic after them. */
static bool opens_function(scanner *s, bl_token token, bool *after_parameters) {
    bool opens = bl_token_is(token, "{") && *after_parameters;
    bool in_semantic = bl_token_is(token, ":") ||
                       (bl_token_is(s->previous, ":") && !bl_token_is(token, "register"));
    *after_parameters = bl_token_is(token, ")") || (*after_parameters && in_semantic);
    return opens;
}

static void scan(scanner *s) {
    bool after_parameters = false;
    for (bl_token token; (token = bl_cursor_next(&s->cursor)).kind;) {
        if (token.kind == BL_TOKEN_DIRECTIVE) {
            read_directive(s, token);
            continue;
        }
        bool at_top = !s->depth;
        if (at_top && (!s->previous.kind || bl_token_is_symbol(s->previous, ";}")))
            s->declaration_line = token.line;
        if (bl_token_is(token, "{")) s->depth++;
        if (bl_token_is(token, "}")) close_block(s, token.line);
        if (at_top && opens_function(s, token, &after_parameters) && s->waiting.file) {
            begin_scope(s, s->declaration_line, s->waiting.mode);
            s->waiting.file = NULL;
        }
        s->previous = token;
    }
}

bool bl_pragmas_scan(const bl_buffer *text, const char *name, const bl_options *options,
                     bl_pragmas *out, bl_diagnostics *log) {
    scanner s = {.cursor = bl_cursor_at(text, name), .options = options, .out = out, .log = log};
    size_t errors = log->errors;
    scan(&s);
    if (s.waiting.file)
        bl_warning(log, options, s.waiting.file, s.waiting.first_line,
                   "'#pragma bandlimit' : no function follows, so it has no effect");
    out->scopes.failed |= s.open.failed || out->files.failed || out->nearest.failed;
    bl_buffer_free(&s.open);
    return log->errors == errors;
}

void bl_pragmas_free(bl_pragmas *pragmas) {
    bl_buffer_free(&pragmas->scopes);
    bl_strings_free(&pragmas->files);
    bl_strings_free(&pragmas->nearest);
}
