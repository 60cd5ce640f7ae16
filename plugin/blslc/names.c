#include "names.h"

#include <stdlib.h>
#include <string.h>

const char *display_name(const input *file) {
    return strcmp(file->path, "-") == 0 ? "<stdin>" : file->path;
}

static bool keeps_extension(const char *dot) {
    static const char *const stages[] = {".vert", ".frag", ".tesc", ".tese", ".geom", ".comp"};
    for (size_t i = 0; i < sizeof stages / sizeof *stages; i++)
        if (strcmp(dot, stages[i]) == 0) return true;
    return false;
}

static const char *extension_for(const command *c) {
    if (c->emit) return strcmp(c->emit, "msl") == 0 ? "metal" : c->emit;
    return c->assembly && !c->preprocess_only ? "spvasm" : "spv";
}

/* As in glslc, "dir/a.frag" gives "a.frag.spv" and "dir/a.glsl" gives "a.spv". */
static char *compiled_name(const command *c, const input *file) {
    if (c->output && !c->preprocess_only) return format("%s", c->output);
    const char *base = file->path + strlen(file->path);
    while (base > file->path && base[-1] != '/' && base[-1] != '\\') base--;
    const char *dot = strrchr(base, '.');
    size_t length = dot && !keeps_extension(dot) ? (size_t)(dot - base) : strlen(base);
    return format("%.*s.%s", (int)length, base, extension_for(c));
}

char *output_path(const command *c, const input *file) {
    if (c->output) return format("%s", c->output);
    if (c->preprocess_only) return format("-");
    return c->separately || c->assembly ? compiled_name(c, file) : format("a.%s", extension_for(c));
}

char *depfile_path(const command *c, const input *file) {
    if (c->depfile) return format("%s", c->depfile);
    char *name = compiled_name(c, file), *path = format("%s.d", name);
    free(name);
    return path;
}

/* Quotes a name in the way that make and Ninja both read back. */
static bool put_name(FILE *rule, const char *name) {
    size_t backslashes = 0;
    for (const char *at = name; *at; at++) {
        if (*at == ' ' || *at == '\t')
            for (size_t i = 0; i <= backslashes; i++) fputc('\\', rule);
        if (*at == '#' || *at == ':') fputc('\\', rule);
        if (*at == '$') fputc('$', rule);
        fputc(*at, rule);
        backslashes = *at == '\\' ? backslashes + 1 : 0;
    }
    return !strpbrk(name, "\r\n");
}

char *make_rule(const command *c, const input *file, const bl_result *result) {
    char *text = NULL, *target = compiled_name(c, file);
    size_t size = 0;
    FILE *rule = must(open_memstream(&text, &size));
    /* As in GCC, what -MT gives is already make's syntax. */
    bool ok = c->depfile_target ? fputs(c->depfile_target, rule) >= 0 : put_name(rule, target);
    fputs(": ", rule);
    ok &= put_name(rule, display_name(file));
    const char *path = NULL;
    for (size_t i = 0; (path = bl_result_dependency(result, i)); i++) {
        fputc(' ', rule);
        ok &= put_name(rule, path);
    }
    fputc('\n', rule);
    if (fclose(rule) != 0) must(NULL);
    free(target);
    if (!ok) free(text);
    return ok ? text : NULL;
}
