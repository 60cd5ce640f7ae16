#include "intent/names.h"

#include "ir/lookup.h"
#include "ir/target.h"

#include <string.h>

const char *bl_source_name(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    bl_lookup lookup;
    if (n->op != BL_PART && n->op != BL_INPUT) return NULL;
    if (bl_lookup_of(g, n->args[0], &lookup)) return lookup.name;
    return bl_at(g, n->args[0])->op == BL_OPAQUE ? bl_recipe_of(g, n->args[0])->name : NULL;
}

static bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

static bool is_lower(char c) {
    return c >= 'a' && c <= 'z';
}

static bool is_between_words(const char *name, const char *at) {
    if (at == name || !(is_lower(at[-1]) || is_upper(at[-1]))) return true;
    if (is_upper(*at)) return is_lower(at[-1]) || is_lower(at[1]);
    return !is_lower(*at);
}

static bool is_word_at(const char *name, const char *at, const char *word) {
    if (!is_between_words(name, at)) return false;
    for (; *word != ' '; word++, at++) {
        if (*at == '_') at++;
        if ((is_upper(*at) ? *at - 'A' + 'a' : *at) != *word) return false;
    }
    return is_between_words(name, at);
}

bool bl_has_word(const char *name, const char *words) {
    if (!name) return false;
    const char *dot = strrchr(name, '.');
    if (dot) name = dot + 1;
    if (strncmp(name, BL_NAME_PREFIX, strlen(BL_NAME_PREFIX)) == 0) name += strlen(BL_NAME_PREFIX);
    for (const char *word = words; *word; word = strchr(word, ' ') + 1)
        for (const char *at = name; *at; at++)
            if (is_word_at(name, at, word)) return true;
    return false;
}
