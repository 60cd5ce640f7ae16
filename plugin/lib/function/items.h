/* What stands at the top level of a text in GLSL, HLSL, Godot's language or Metal. Like the lexer,
 * this never fails: what is wrong with a source is for the front end to say. */
#ifndef BL_LIB_ITEMS_H
#define BL_LIB_ITEMS_H

#include "base/lexer.h"

typedef enum bl_item_kind { BL_ITEM_DIRECTIVE, BL_ITEM_FUNCTION, BL_ITEM_DECLARATION } bl_item_kind;

typedef struct bl_item {
    bl_item_kind kind;
    bl_token first;
    bl_token name;          /* of a function, a prototype or a struct; else no token */
    const char *lead;       /* the end of the item before, where this one's comments start */
    const char *parameters; /* the opening bracket, in a function or a prototype; else NULL */
    const char *body;       /* the opening brace of a function or a struct; else NULL */
    const char *end;
    bl_token file; /* as #line gives it */
} bl_item;

enum {
    BL_IS_IN = 1,
    BL_IS_OUT = 2,
    BL_IS_CONST = 4,
    BL_IS_UNIFORM = 8,
    BL_IS_STATIC = 16,
    BL_IS_INTERFACE = 32 /* it has a qualifier that only a shader's inputs and resources take */
};

#define BL_UNKNOWN_LENGTH UINT32_MAX

/* A parameter, a field or a variable. */
typedef struct bl_declarator {
    bl_token type, name;
    unsigned qualifiers;
    uint32_t length;  /* of an array; 0 if it is none */
    const char *lead; /* the end of the token before its first */
    const char *start;
} bl_declarator;

/* Points `at` to each element of a buffer in turn. */
// NOLINTBEGIN(bugprone-macro-parentheses): `type` cannot have any.
#define BL_EACH(type, at, buffer)                                                                  \
    for (type *at = BL_ITEMS(buffer, type);                                                        \
         at && at < BL_ITEMS(buffer, type) + BL_COUNT(buffer, type); at++)
// NOLINTEND(bugprone-macro-parentheses)

/* A token as the arguments of "%.*s". */
#define BL_SPELT(token) (int)(token).length, (token).text

bl_lexer bl_span(const char *start, const char *end);
bl_token bl_word_token(const char *text);
bool bl_same_token(bl_token a, bl_token b);
/* Adds the text from `start` up to `end`. */
void bl_add_span(bl_buffer *out, const char *start, const char *end);
/* Overwrites all but line breaks and #line with spaces. */
void bl_blank(const char *start, const char *end);
/* Whether the word is there other than as a member. */
bool bl_mentions(bl_lexer text, bl_token word);
/* Reads on past the bracket that closes the one just read. */
void bl_skip_group(bl_lexer *lexer);

/* A buffer of bl_item, which point into the text. */
bl_buffer bl_items_of(const bl_buffer *text, const char *file);
/* The first function, or struct, of this name; or NULL. */
const bl_item *bl_find_function(const bl_buffer *items, bl_token name);
const bl_item *bl_find_struct(const bl_buffer *items, bl_token name);

/* Buffers of bl_declarator. A function's result has the function's name. */
bl_buffer bl_parameters_of(const bl_item *function);
bl_buffer bl_fields_of(const bl_item *structure);
bl_buffer bl_variables_in(const bl_item *declaration);
bl_declarator bl_result_of(const bl_item *function);

#endif
