#include "options/resource_limits.h"

#include "options/values.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const bl_choice defaults[] = {
#define LIMIT(name, shaderc_name, value) {#name, value},
#include "options/resource_limits.inc"
#undef LIMIT
    {NULL, 0}};

/* glslang's configuration files also hold these, which have no meaning for SPIR-V. */
static const bl_choice ignored[] = {{"nonInductiveForLoops", 0},
                                    {"whileLoops", 0},
                                    {"doWhileLoops", 0},
                                    {"generalUniformIndexing", 0},
                                    {"generalAttributeMatrixVectorIndexing", 0},
                                    {"generalVaryingIndexing", 0},
                                    {"generalSamplerIndexing", 0},
                                    {"generalVariableIndexing", 0},
                                    {"generalConstantMatrixVectorIndexing", 0},
                                    {NULL, 0}};

/* Moves *at to the start of the next word, and returns that word's length. */
static int next_word(const char **at) {
    static const char blanks[] = " \t\r\n\v\f";
    *at += strspn(*at, blanks);
    return (int)strcspn(*at, blanks);
}

static bool parse_integer(const char *word, int length, int *value) {
    char *end = NULL;
    errno = 0;
    long number = strtol(word, &end, 10);
    *value = (int)number;
    return !errno && end == word + length && number >= INT_MIN && number <= INT_MAX;
}

bool bl_resource_limits_parse(bl_options *options, const char *flag, const char *text) {
    for (int length = next_word(&text); length; length = next_word(&text)) {
        const bl_choice *limit = bl_choice_find(defaults, text, (size_t)length);
        if (!limit && !bl_choice_find(ignored, text, (size_t)length))
            return bl_options_refuse(options, "%s error: invalid resource limit: %.*s", flag,
                                     length, text);
        const char *number = text + length;
        int digits = next_word(&number), value = 0;
        if (!digits)
            return bl_options_refuse(options, "%s error: missing value after limit: %.*s", flag,
                                     length, text);
        if (!parse_integer(number, digits, &value))
            return bl_options_refuse(options, "%s error: invalid integer: %.*s", flag, digits,
                                     number);
        if (limit) {
            bl_limit_setting setting = {(size_t)(limit - defaults), value};
            bl_buffer_add(&options->limits, &setting, sizeof setting);
        }
        text = number + digits;
    }
    return true;
}

void bl_resource_limits_print(bl_buffer *out) {
    for (const bl_choice *limit = defaults; limit->name; limit++)
        bl_buffer_print(out, "%s %d\n", limit->name, limit->value);
}
