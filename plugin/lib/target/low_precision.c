#include "target/low_precision.h"

#include "base/lexer.h"
#include "ir/target.h"

#include <string.h>

/* Reads the uniforms and members that a text declares outside its functions. */
typedef struct reader {
    bl_lexer lexer;
    bl_token previous;
    bl_token owner;           /* the struct or block that is open, if any */
    bl_token precision, type; /* of the statement so far */
    bool is_uniform, sets_default;
    bl_buffer low_types; /* a list of the words whose default precision is lowp, each in spaces */
} reader;

static reader reader_of(const bl_buffer *text) {
    reader r = {.lexer = bl_lex(text)};
    bl_buffer_add_text(&r.low_types, " sampler2D  samplerCube ");
    return r;
}

static void skip_brackets(bl_lexer *lexer) {
    bl_token token;
    for (size_t depth = 1; depth && (token = bl_next_token(lexer)).kind;) {
        if (bl_token_is_symbol(token, "([{")) depth++;
        if (bl_token_is_symbol(token, ")]}")) depth--;
    }
}

static void set_default(reader *r) {
    bl_buffer word = {0};
    bl_buffer_print(&word, " %.*s ", (int)r->type.length, r->type.text);
    if (!word.failed) bl_buffer_replace(&r->low_types, bl_buffer_text(&word), "");
    if (bl_token_is(r->precision, "lowp")) bl_buffer_add_all(&r->low_types, &word);
    bl_buffer_free(&word);
}

static void read_symbol(reader *r, bl_token symbol) {
    bool opens_members = bl_token_is(symbol, "{") && r->previous.kind == BL_TOKEN_WORD;
    if (opens_members) r->owner = r->previous;
    if (!opens_members && bl_token_is_symbol(symbol, "([{")) skip_brackets(&r->lexer);
    if (bl_token_is(symbol, "}")) r->owner = (bl_token){0};
    if (!bl_token_is_symbol(symbol, ";{}")) return;
    if (r->sets_default && r->type.kind) set_default(r);
    r->precision = r->type = (bl_token){0};
    r->is_uniform = r->sets_default = false;
}

/* Returns whether the word is the name of a uniform or a member. */
static bool read_word(reader *r, bl_token word) {
    if (bl_token_is(word, "uniform"))
        r->is_uniform = true;
    else if (bl_token_is(word, "precision"))
        r->sets_default = true;
    else if (bl_token_is_among(word, "lowp mediump highp "))
        r->precision = word;
    else if (r->type.kind)
        return r->is_uniform || r->owner.kind;
    else if (!bl_token_is(word, "layout"))
        r->type = word;
    return false;
}

static void add_name(bl_buffer *out, bl_token name) {
    size_t skipped = bl_token_starts(name, BL_NAME_PREFIX) ? strlen(BL_NAME_PREFIX) : 0;
    if (name.kind) bl_buffer_add(out, name.text + skipped, name.length - skipped);
}

/* Moves to the next declaration, and sets `key` to its " owner.name ". False at the end. */
static bool read_declaration(reader *r, bl_buffer *key) {
    for (bl_token token; (token = bl_next_token(&r->lexer)).kind;) {
        if (token.kind == BL_TOKEN_SYMBOL) read_symbol(r, token);
        r->previous = token;
        if (token.kind != BL_TOKEN_WORD || !read_word(r, token)) continue;
        bl_buffer_truncate(key, 0);
        bl_buffer_add_text(key, " ");
        add_name(key, r->owner);
        bl_buffer_add_text(key, ".");
        add_name(key, token);
        bl_buffer_add_text(key, " ");
        return true;
    }
    return false;
}

static bool is_low(const reader *r) {
    if (r->precision.kind) return bl_token_is(r->precision, "lowp");
    bl_token type = r->type;
    if (bl_token_starts(type, "vec") || bl_token_starts(type, "mat"))
        type = (bl_token){.kind = BL_TOKEN_WORD, .text = "float", .length = strlen("float")};
    if (bl_token_is_among(type, "uint ivec2 ivec3 ivec4 uvec2 uvec3 uvec4 "))
        type = (bl_token){.kind = BL_TOKEN_WORD, .text = "int", .length = strlen("int")};
    return bl_token_is_among(type, bl_buffer_text(&r->low_types));
}

void bl_restore_low_precision(const bl_buffer *source, bl_buffer *text) {
    bl_buffer key = {0}, low = {0}, out = {0};
    reader before = reader_of(source), after = reader_of(text);
    while (read_declaration(&before, &key))
        if (is_low(&before)) bl_buffer_add_all(&low, &key);
    const char *copied = after.lexer.at;
    while (read_declaration(&after, &key)) {
        bl_token precision = after.precision;
        if (!bl_token_is(precision, "mediump") || precision.text < copied ||
            !strstr(bl_buffer_text(&low), bl_buffer_text(&key)))
            continue;
        bl_buffer_print(&out, "%.*slowp", (int)(precision.text - copied), copied);
        copied = precision.text + precision.length;
    }
    bl_buffer_add_text(&out, copied);
    bl_buffer *parts[] = {&key, &low, &before.low_types, &after.low_types};
    for (size_t i = 0; i < BL_LENGTH(parts); i++) {
        out.failed |= parts[i]->failed;
        bl_buffer_free(parts[i]);
    }
    bl_buffer_take(text, &out);
}
