/* Splits GLSL or HLSL into tokens, well enough to find declarations, directives and brackets. It
 * never fails: what is wrong with a source is for the front end to say. */
#ifndef BL_LIB_LEXER_H
#define BL_LIB_LEXER_H

#include "base/buffer.h"

#include <stdint.h>

typedef enum bl_token_kind {
    BL_TOKEN_END,
    BL_TOKEN_WORD,
    BL_TOKEN_NUMBER,
    BL_TOKEN_STRING,   /* with its quotes */
    BL_TOKEN_SYMBOL,   /* one character */
    BL_TOKEN_DIRECTIVE /* from # to the end of its line */
} bl_token_kind;

typedef struct bl_token {
    bl_token_kind kind;
    uint32_t line;
    const char *text;
    size_t length;
} bl_token;

/* Copy one to look ahead. */
typedef struct bl_lexer {
    const char *at, *end;
    uint32_t line;
    bool mid_line;
} bl_lexer;

bl_lexer bl_lex(const bl_buffer *text);
/* The tokens of a directive, after its #. */
bl_lexer bl_lex_directive(bl_token directive);
bl_token bl_next_token(bl_lexer *lexer);
bl_token bl_peek_token(bl_lexer lexer);

bool bl_token_is(bl_token token, const char *text);
bool bl_token_starts(bl_token token, const char *prefix);
/* Whether it is one of these characters. */
bool bl_token_is_symbol(bl_token token, const char *symbols);
/* Whether it is in a list of words with a space after each. */
bool bl_token_is_among(bl_token token, const char *words);
/* Of its leading decimal digits; saturates. */
uint32_t bl_token_value(bl_token token);

/* Follows #line through preprocessed text, giving each token the line that messages would. */
typedef struct bl_cursor {
    bl_lexer lexer;
    const char *file; /* not terminated */
    size_t file_length;
    uint32_t line_bias; /* 1 before GLSL 3.30, where #line numbered its own line */
} bl_cursor;

bl_cursor bl_cursor_at(const bl_buffer *text, const char *file);
bl_token bl_cursor_next(bl_cursor *cursor);

#endif
