#include "base/jsonc.h"

#include <string.h>

#define BLANKS " \t\r\n"

/* The length of the comment or string that starts here, or else 1. */
static size_t token_length(const char *start) {
    const char *c = start;
    if (c[0] == '/' && c[1] == '/') return strcspn(c, "\n");
    const char *end = c[0] == '/' && c[1] == '*' ? strstr(c + 2, "*/") : NULL;
    if (end) return (size_t)(end + 2 - start);
    if (*c++ != '"') return 1;
    while (*c && *c != '"') c += c[0] == '\\' && c[1] ? 2 : 1;
    return (size_t)(c - start) + (*c != 0);
}

void bl_blank_json_extensions(char *text) {
    char *comma = NULL, last = '[';
    for (char *c = text, *end; *c; c = end) {
        end = c + token_length(c);
        bool is_comment = *c == '/' && end > c + 1;
        if (!is_comment && c[0] == '/') return; /* no JSON has this, and jansson will say so */
        for (char *inside = c; is_comment && inside < end; inside++)
            if (*inside != '\n') *inside = ' ';
        if (strchr(BLANKS, *c)) continue;
        if (comma && (*c == ']' || *c == '}')) *comma = ' ';
        comma = *c == ',' && last != '[' && last != '{' ? c : NULL;
        last = *c;
    }
}

static const char *after_blanks(const char *text) {
    return text + strspn(text, BLANKS);
}

static const char *end_of_value(const char *c) {
    if (!strchr("[{\"", *c)) return c + strcspn(c, ",]}" BLANKS);
    int depth = 0;
    do {
        depth += (*c == '[' || *c == '{') - (*c == ']' || *c == '}');
        c += token_length(c);
    } while (depth);
    return c;
}

bl_json_span bl_json_root(const char *text) {
    const char *start = after_blanks(text);
    if (!*start || *start == ']' || *start == '}') return (bl_json_span){0};
    const char *end = end_of_value(start), *colon = after_blanks(end);
    if (*colon != ':') return (bl_json_span){start, start, end};
    const char *value = after_blanks(colon + 1);
    return (bl_json_span){start, value, end_of_value(value)};
}

bl_json_span bl_json_first(bl_json_span container) {
    bool has_items = container.value && (*container.value == '[' || *container.value == '{');
    return has_items ? bl_json_root(container.value + 1) : (bl_json_span){0};
}

bl_json_span bl_json_next(bl_json_span item) {
    const char *comma = item.end ? after_blanks(item.end) : "";
    return *comma == ',' ? bl_json_root(comma + 1) : (bl_json_span){0};
}
