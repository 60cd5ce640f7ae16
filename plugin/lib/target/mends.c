#include "target/mends.h"

#include "base/lexer.h"
#include "base/words.h"
#include "module/interface.h"
#include "options/values.h"

#include <stdio.h>
#include <string.h>

/* ---- Output arrays ---- */

typedef struct splitting {
    bl_index index;
    bl_buffer globals, code;
    uint32_t bound, index_type;
} splitting;

/* The instruction that lists the elements of what is stored, or NULL for any other store. */
static const uint32_t *stored_elements(const splitting *s, const uint32_t *store) {
    const uint32_t *target = s->index.definitions[store[1]],
                   *value = s->index.definitions[store[2]];
    if (!target || bl_opcode_of(target) != SpvOpVariable || target[3] != SpvStorageClassOutput ||
        !value)
        return NULL;
    bool is_list = bl_opcode_of(value) == SpvOpCompositeConstruct ||
                   bl_opcode_of(value) == SpvOpConstantComposite;
    return is_list && bl_opcode_of(s->index.definitions[value[1]]) == SpvOpTypeArray ? value : NULL;
}

static void store_each(splitting *s, uint32_t variable, const uint32_t *elements) {
    if (!s->index_type) {
        s->index_type = s->bound++;
        BL_ADD_INSTRUCTION(&s->globals, SpvOpTypeInt, s->index_type, 32, 1);
    }
    uint32_t pointer_type = s->bound++, element_type = s->index.definitions[elements[1]][2];
    BL_ADD_INSTRUCTION(&s->globals, SpvOpTypePointer, pointer_type, SpvStorageClassOutput,
                       element_type);
    for (uint32_t i = 3; i < bl_length_of(elements); i++, s->bound += 2) {
        uint32_t subscript = s->bound, pointer = s->bound + 1;
        BL_ADD_INSTRUCTION(&s->globals, SpvOpConstant, s->index_type, subscript, i - 3);
        BL_ADD_INSTRUCTION(&s->code, SpvOpAccessChain, pointer_type, pointer, variable, subscript);
        BL_ADD_INSTRUCTION(&s->code, SpvOpStore, pointer, elements[i]);
    }
}

void bl_split_output_arrays(bl_buffer *module) {
    splitting s = {.index = bl_index_of(module),
                   .globals = bl_words_header(module),
                   .bound = bl_words_of(module)[BL_WORD_BOUND]};
    s.globals.failed |= !s.index.definitions;
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp opcode = bl_opcode_of(at);
        if (opcode == SpvOpTypeInt && at[2] == 32 && at[3]) s.index_type = at[1];
        const uint32_t *elements =
            opcode == SpvOpStore && s.index.definitions ? stored_elements(&s, at) : NULL;
        if (elements)
            store_each(&s, at[1], elements);
        else
            bl_words_copy(s.code.size || opcode == SpvOpFunction ? &s.code : &s.globals, at);
    }
    bl_buffer_add_all(&s.globals, &s.code);
    if (!s.globals.failed) bl_words_of(&s.globals)[BL_WORD_BOUND] = s.bound;
    bl_words_replace(module, &s.globals);
    bl_buffer_free(&s.code);
    bl_index_free(&s.index);
}

/* ---- Literals ---- */

enum { LONGEST_LITERAL = 64 };

/* `digits` starts with a spare zero, to take a carry. */
static void round_at(char *digits, size_t length) {
    bool carry = digits[length] >= '5';
    digits[length] = '\0';
    while (carry && length--) {
        if (digits[length] == '.') continue;
        carry = digits[length] == '9';
        digits[length] = (char)(carry ? '0' : digits[length] + 1);
    }
}

static bool value_of(const char *digits, const char *exponent, double *value) {
    char text[2 * LONGEST_LITERAL];
    snprintf(text, sizeof text, "%s%.*s", digits, (int)strcspn(exponent, "f"), exponent);
    return bl_parse_ratio(text, value);
}

/* The margin covers the rounding of our own parser. */
static bool is_same_float(double candidate, double exact) {
    return (float)(candidate * (1 - 1e-12)) == (float)exact &&
           (float)(candidate * (1 + 1e-12)) == (float)exact;
}

static bool add_shortened(bl_token number, bl_buffer *out) {
    char digits[LONGEST_LITERAL] = "0", tail[LONGEST_LITERAL] = "";
    size_t length = strspn(number.text, "0123456789."), point = strcspn(number.text, ".ef");
    if (number.length >= LONGEST_LITERAL - 1 || length > number.length || point >= length)
        return false;
    memcpy(digits + 1, number.text, length);
    memcpy(tail, number.text + length, number.length - length);
    double exact = 0, candidate = 0;
    if (!value_of(digits, tail, &exact)) return false;
    for (size_t kept = point + 3; kept <= length; kept++) {
        char shorter[LONGEST_LITERAL];
        memcpy(shorter, digits, sizeof shorter);
        round_at(shorter, kept);
        if (!value_of(shorter, tail, &candidate) || !is_same_float(candidate, exact)) continue;
        bl_buffer_print(out, "%s%s", shorter + (shorter[0] == '0'), tail);
        return true;
    }
    return false;
}

void bl_shorten_literals(bl_buffer *text) {
    enum { SHORT_ENOUGH = 9 };
    bl_buffer out = {0};
    bl_lexer lexer = bl_lex(text);
    const char *copied = lexer.at;
    for (bl_token token; (token = bl_next_token(&lexer)).kind;) {
        if (token.kind != BL_TOKEN_NUMBER || token.length <= SHORT_ENOUGH) continue;
        bl_buffer_add(&out, copied, (size_t)(token.text - copied));
        copied = add_shortened(token, &out) ? lexer.at : token.text;
    }
    bl_buffer_add_text(&out, copied);
    bl_buffer_take(text, &out);
}
