#include "base/flag.h"

#include "base/text.h"

#include <string.h>

const char *bl_take_word(bl_command_line *line) {
    return line->next < line->end ? *line->next++ : NULL;
}

bool bl_is_flag(const char *word) {
    return word[0] == '-' && word[1];
}

bool bl_match_flag(bl_command_line *line, const char *name, bl_flag_shape shape,
                   const char **value) {
    const char *rest = bl_after(line->next[-1], name);
    if (!rest) return false;
    bool wants_equals = shape == BL_FLAG_MAYBE_EQUALS || shape == BL_FLAG_EQUALS_OR_NEXT;
    bool takes_next = shape == BL_FLAG_OR_NEXT || shape == BL_FLAG_EQUALS_OR_NEXT;
    if (!*rest)
        *value = takes_next ? bl_take_word(line) : rest;
    else if (shape == BL_FLAG_ALONE || (wants_equals && *rest != '='))
        return false;
    else
        *value = wants_equals ? rest + 1 : rest;
    return true;
}

bl_nearest bl_nearest_flag(const char *word) {
    return bl_nearest_to(word, strcspn(word, "="));
}

void bl_offer_flag(bl_nearest *nearest, const char *name) {
    bl_nearest_offer(nearest, name, strcspn(name, "="));
}
