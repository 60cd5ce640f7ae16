#include "base/lexer.h"

#include "base/text.h"

#include <string.h>

bl_lexer bl_lex(const bl_buffer *text) {
    return (bl_lexer){bl_buffer_text(text), bl_buffer_text(text) + text->size, 1, false};
}

bl_lexer bl_lex_directive(bl_token directive) {
    return (bl_lexer){directive.text + 1, directive.text + directive.length, directive.line, true};
}

static bool is_word_character(char c) {
    return bl_is_digit(c) || c == '_' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

static bool take(bl_lexer *l, const char *text) {
    size_t length = strlen(text);
    if (l->at == l->end || *l->at != *text || (size_t)(l->end - l->at) < length ||
        memcmp(l->at, text, length) != 0)
        return false;
    l->at += length;
    return true;
}

static bool skip_continuation(bl_lexer *l) {
    bool found = take(l, "\\\n") || take(l, "\\\r\n");
    l->line += found;
    return found;
}

static bool skip_comment(bl_lexer *l) {
    if (take(l, "//")) {
        while (l->at < l->end && *l->at != '\n')
            if (!skip_continuation(l)) l->at++;
        return true;
    }
    if (!take(l, "/*")) return false;
    while (l->at < l->end && !take(l, "*/")) l->line += *l->at++ == '\n';
    return true;
}

static void skip_blanks(bl_lexer *l) {
    while (l->at < l->end) {
        if (skip_comment(l) || skip_continuation(l)) continue;
        if ((unsigned char)*l->at > ' ') return;
        if (*l->at++ == '\n') l->line++, l->mid_line = false;
    }
}

static void skip_string(bl_lexer *l) {
    for (l->at++; l->at < l->end && *l->at != '\n';)
        if (*l->at++ == '"') return;
}

static void skip_directive(bl_lexer *l) {
    while (l->at < l->end && *l->at != '\n') {
        if (*l->at == '"')
            skip_string(l);
        else if (!skip_comment(l) && !skip_continuation(l))
            l->at++;
    }
}

static void skip_number(bl_lexer *l) {
    for (l->at++; l->at < l->end; l->at++) {
        bool signs_exponent = (*l->at == '-' || *l->at == '+') && (l->at[-1] | 0x20) == 'e';
        if (!is_word_character(*l->at) && *l->at != '.' && !signs_exponent) return;
    }
}

static bl_token_kind skip_token(bl_lexer *l) {
    char c = *l->at;
    if (c == '#' && !l->mid_line) return skip_directive(l), BL_TOKEN_DIRECTIVE;
    if (c == '"') return skip_string(l), BL_TOKEN_STRING;
    if (bl_is_digit(c) || (c == '.' && l->at + 1 < l->end && bl_is_digit(l->at[1])))
        return skip_number(l), BL_TOKEN_NUMBER;
    l->at++;
    if (!is_word_character(c)) return BL_TOKEN_SYMBOL;
    while (l->at < l->end && is_word_character(*l->at)) l->at++;
    return BL_TOKEN_WORD;
}

bl_token bl_next_token(bl_lexer *lexer) {
    skip_blanks(lexer);
    bl_token token = {BL_TOKEN_END, lexer->line, lexer->at, 0};
    if (lexer->at < lexer->end) token.kind = skip_token(lexer);
    token.length = (size_t)(lexer->at - token.text);
    lexer->mid_line = true;
    return token;
}

bl_token bl_peek_token(bl_lexer lexer) {
    return bl_next_token(&lexer);
}

bool bl_token_starts(bl_token token, const char *prefix) {
    size_t length = strlen(prefix);
    return token.kind && token.length >= length && memcmp(token.text, prefix, length) == 0;
}

bool bl_token_is(bl_token token, const char *text) {
    return token.length == strlen(text) && bl_token_starts(token, text);
}

bool bl_token_is_symbol(bl_token token, const char *symbols) {
    return token.kind == BL_TOKEN_SYMBOL && strchr(symbols, *token.text);
}

bool bl_token_is_among(bl_token token, const char *words) {
    if (token.kind != BL_TOKEN_WORD) return false;
    for (size_t length = 0; *words; words += length + 1) {
        length = strcspn(words, " ");
        if (length == token.length && memcmp(words, token.text, length) == 0) return true;
    }
    return false;
}

uint32_t bl_token_value(bl_token token) {
    uint32_t value = 0;
    for (size_t i = 0; i < token.length && bl_is_digit(token.text[i]) && value < UINT32_MAX / 16;
         i++)
        value = 10 * value + (uint32_t)(token.text[i] - '0');
    return value;
}

bl_cursor bl_cursor_at(const bl_buffer *text, const char *file) {
    return (bl_cursor){bl_lex(text), file, strlen(file), 0};
}

bl_token bl_cursor_next(bl_cursor *cursor) {
    bl_token token = bl_next_token(&cursor->lexer);
    if (token.kind != BL_TOKEN_DIRECTIVE) return token;
    bl_lexer words = bl_lex_directive(token);
    bl_token name = bl_next_token(&words);
    bl_token number = bl_next_token(&words);
    bl_token last = bl_next_token(&words);
    if (bl_token_is(name, "version")) cursor->line_bias = bl_token_value(number) < 300;
    if (!bl_token_is(name, "line") || number.kind != BL_TOKEN_NUMBER) return token;
    cursor->lexer.line = bl_token_value(number) + cursor->line_bias - 1;
    if (last.kind == BL_TOKEN_STRING && last.length >= 2) {
        cursor->file = last.text + 1;
        cursor->file_length = last.length - 2;
    }
    return token;
}
