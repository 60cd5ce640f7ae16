#include "target/wrap.h"

#include <limits.h>
#include <string.h>

enum { COLUMNS = 100, HANGING_INDENT = 8, LEAST_ROOM = 40 };

/* What it costs to end a line at the space that follows `last`; INT_MAX if it must not end there.
 * SPIRV-Cross brackets every operand, so the break in the fewest brackets reads best. */
static int price_of_break(const char *last, int depth, bool is_comment) {
    if (is_comment) return 0;
    if (!strchr(",+-*/%?:&|^<>=", *last)) return INT_MAX;
    if (*last == '=' && last[-1] == ' ') return 2 * (depth + 2); /* an assignment */
    return 2 * depth + (*last != ',');
}

/* The space at which to end a line that has `room` for part of these `length` characters. A break
 * in the first third would leave too much for the next. 0 if there is none. */
static size_t find_break(const char *text, size_t length, size_t room, bool is_comment) {
    size_t best = 0;
    int depth = *text == '(', least = INT_MAX;
    for (size_t i = 2; i < length && (i <= room || !best); i++) {
        depth += (strchr("([{", text[i - 1]) != NULL) - (strchr(")]}", text[i - 1]) != NULL);
        int price = text[i] == ' ' ? price_of_break(text + i - 1, depth, is_comment) : INT_MAX;
        if (price == INT_MAX) continue;
        if (price <= least || best < room / 3) best = i, least = price;
    }
    return best;
}

/* A directive or a string cannot be broken, and hosts look for a declaration on one line. */
static bool is_breakable_code(const char *line, size_t length, size_t indent) {
    bool is_table = memchr(line, '=', length) && line[length - 1] == ';';
    bool is_builtin = !strncmp(line + strcspn(line, " \n"), " bl_", 4) && line[length - 1] == ')';
    for (size_t i = 0; i < length; i++)
        if (strchr("#\"\\", line[i]) || !strncmp(line + i, "//", 2)) return false;
    return indent || is_table || is_builtin;
}

static void add_wrapped(bl_buffer *out, const char *line, size_t length) {
    size_t indent = strspn(line, " "), column = indent;
    bool is_comment = !strncmp(line + indent, "//", 2);
    if (length <= COLUMNS || indent + HANGING_INDENT + LEAST_ROOM > COLUMNS ||
        !(is_comment || is_breakable_code(line, length, indent))) {
        bl_buffer_add(out, line, length);
        return;
    }
    const char *rest = line + indent, *end = line + length;
    bl_buffer_add(out, line, indent);
    while (column + (size_t)(end - rest) > COLUMNS) {
        size_t cut = find_break(rest, (size_t)(end - rest), COLUMNS - column, is_comment);
        if (!cut) break;
        bl_buffer_print(out, "%.*s\n%*s%-*s", (int)cut, rest, (int)indent, "", HANGING_INDENT,
                        is_comment ? "//" : "");
        rest += cut + 1;
        column = indent + HANGING_INDENT;
    }
    bl_buffer_add(out, rest, (size_t)(end - rest));
}

void bl_wrap_lines(bl_buffer *text) {
    bl_buffer out = {0};
    for (const char *line = bl_buffer_text(text); *line;) {
        size_t length = strcspn(line, "\n");
        add_wrapped(&out, line, length);
        line += length;
        if (*line) bl_buffer_add(&out, line++, 1);
    }
    bl_buffer_take(text, &out);
}
