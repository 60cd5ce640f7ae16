#include "target/literals.h"

#include "base/lexer.h"
#include "options/values.h"

#include <stdio.h>
#include <string.h>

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
