#include "function/names.h"

#include <string.h>

void bl_rename(bl_buffer *renamings, bl_token old, const char *spelling, bool is_called) {
    bl_buffer_add(renamings, &(bl_renaming){old, spelling, is_called}, sizeof(bl_renaming));
}

/* No two functions of one shader have the same name and parameters. */
const char *bl_helper_prefix(bl_unit *unit, const bl_item *function) {
    uint32_t hash = 2166136261U;
    bl_lexer signature = bl_span(function->name.text, function->body);
    for (bl_token token; (token = bl_next_token(&signature)).kind;)
        for (size_t i = 0; i < token.length; i++)
            hash = (hash ^ (uint8_t)token.text[i]) * 16777619U;
    bl_token name = function->name;
    while (name.length && *name.text == '_') name.text++, name.length--;
    return bl_unit_format(unit, "bl_%.*s%04x", BL_SPELT(name), (hash ^ hash >> 16) & 0xFFFF);
}

/* Two underscores in a row are reserved. */
void bl_rename_helper(bl_unit *unit, bl_buffer *renamings, const char *prefix, bl_token old) {
    const char *spelling =
        bl_unit_format(unit, "%s%s%.*s", prefix, *old.text == '_' ? "0" : "_", BL_SPELT(old));
    bl_rename(renamings, old, spelling, true);
    bl_rename(renamings, old, spelling, false);
}

bl_token bl_host_name(bl_token word) {
    size_t length = bl_token_starts(word, BL_NAME_PREFIX "0_") ? strlen(BL_NAME_PREFIX "0")
                    : bl_token_starts(word, BL_NAME_PREFIX)    ? strlen(BL_NAME_PREFIX)
                                                               : 0;
    word.text += length, word.length -= length;
    return word;
}

static const char *new_spelling(const bl_buffer *renamings, bl_token word, bool is_called) {
    BL_EACH (const bl_renaming, r, renamings)
        if (r->is_called == is_called && bl_same_token(r->old, word)) return r->spelling;
    return NULL;
}

void bl_add_renamed(const bl_buffer *renamings, bl_lexer code, bl_buffer *out) {
    const char *copied = code.at;
    bl_token before = {0};
    for (bl_token word; (word = bl_next_token(&code)).kind; before = word) {
        if (word.kind != BL_TOKEN_WORD) continue;
        bool is_called = bl_token_is(bl_peek_token(code), "(");
        const char *spelling =
            bl_token_is(before, ".") ? NULL : new_spelling(renamings, word, is_called);
        bl_add_span(out, copied, word.text);
        if (spelling)
            bl_add_renamed(&(bl_buffer){0}, bl_span(spelling, spelling + strlen(spelling)), out);
        copied = spelling ? code.at : bl_host_name(word).text;
    }
    bl_add_span(out, copied, code.end);
}
