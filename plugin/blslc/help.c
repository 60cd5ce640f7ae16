#include "help.h"

#include "command.h"

#include <stdlib.h>
#include <string.h>

enum { COLUMNS = 80, INDENT = 6 };

/* Breaks a long line after a space or a bar. */
static bool print_wrapped(const char *text) {
    for (size_t indent = 0; *text;) {
        size_t length = strcspn(text, "\n");
        bool fits = indent + length <= COLUMNS;
        if (!fits) length = COLUMNS - indent;
        while (!fits && length > 1 && !strchr(" |", text[length - 1])) length--;
        printf("%*s%.*s\n", (int)indent, "", (int)length - (!fits && text[length - 1] == ' '),
               text);
        text += length + (text[length] == '\n');
        indent = fits ? 0 : INDENT;
    }
    return fflush(stdout) == 0;
}

bool print_topic(bl_topic topic) {
    size_t size = bl_describe(topic, NULL, 0) + 1;
    char *text = must(malloc(size));
    bl_describe(topic, text, size);
    bool ok = print_wrapped(text);
    free(text);
    return ok;
}

bool print_help(const char *program) {
    printf("%s - Compile shaders into band-limited SPIR-V, GLSL, ESSL, HLSL or MSL\n\n"
           "Usage: %s [options] file...\n\n"
           "A file holds GLSL, HLSL or SPIR-V, and - is standard input.\n"
           "@FILE reads more arguments from a file.\n\n"
           "Files:\n",
           program, program);
    print_own_flags(stdout);
    return print_topic(BL_TOPIC_FLAGS);
}
