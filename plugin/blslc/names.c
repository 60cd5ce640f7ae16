#include "names.h"

#include "platform/paths.h"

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

/* Functions come out in their own language, unless --emit names one. */
static bool keeps_language(const command *c, const input *file) {
    bool is_godot = bl_has_extension(file->path, ".gdshader") ||
                    bl_has_extension(file->path, ".gdshaderinc") ||
                    bl_has_extension(file->path, ".shader");
    return (c->functions || is_godot) && !c->names_language;
}

/* As in glslc, "dir/a.frag" gives "a.frag.spv" and "dir/a.glsl" gives "a.spv". */
static char *compiled_name(const command *c, const input *file) {
    if (c->output && !c->preprocess_only) return format("%s", c->output);
    const char *base = bl_file_name(file->path), *backslash = strrchr(base, '\\');
    if (backslash) base = backslash + 1; /* as glslc does on every system */
    const char *dot = strrchr(base, '.');
    if (keeps_language(c, file))
        return dot ? format("%.*s.filtered%s", (int)(dot - base), base, dot)
                   : format("%s.filtered", strcmp(base, "-") == 0 ? "a" : base);
    size_t length = dot && !keeps_extension(dot) ? (size_t)(dot - base) : strlen(base);
    return format("%.*s.%s", (int)length, base, extension_for(c));
}

char *output_path(const command *c, const input *file) {
    if (c->output) return format("%s", c->output);
    if (c->preprocess_only) return format("-");
    if (keeps_language(c, file)) return compiled_name(c, file);
    return c->separately || c->assembly ? compiled_name(c, file) : format("a.%s", extension_for(c));
}

char *depfile_path(const command *c, const input *file) {
    if (c->depfile) return format("%s", c->depfile);
    char *name = compiled_name(c, file), *path = format("%s.d", name);
    free(name);
    return path;
}

/* Quotes a name in the way that make and Ninja both read back. Both know a drive's colon. */
static bool put_name(bl_buffer *rule, const char *name) {
    size_t backslashes = 0;
    for (const char *at = name; *at; at++) {
        bool ends_drive = at == name + 1 && bl_is_absolute(name) && !bl_is_separator(*name);
        if (*at == ' ' || *at == '\t')
            for (size_t i = 0; i <= backslashes; i++) bl_buffer_add_text(rule, "\\");
        if (*at == '#' || (*at == ':' && !ends_drive)) bl_buffer_add_text(rule, "\\");
        if (*at == '$') bl_buffer_add_text(rule, "$");
        bl_buffer_add(rule, bl_is_separator(*at) ? "/" : at, 1);
        backslashes = *at == '\\' && !bl_is_separator(*at) ? backslashes + 1 : 0;
    }
    return !strpbrk(name, "\r\n");
}

char *make_rule(const command *c, const input *file, const bl_result *result) {
    bl_buffer rule = {0};
    char *target = compiled_name(c, file);
    /* As in GCC, what -MT gives is already make's syntax. */
    if (c->depfile_target) bl_buffer_add_text(&rule, c->depfile_target);
    bool ok = c->depfile_target || put_name(&rule, target);
    bl_buffer_add_text(&rule, ": ");
    ok &= put_name(&rule, display_name(file));
    const char *path = NULL;
    for (size_t i = 0; (path = bl_result_dependency(result, i)); i++) {
        bl_buffer_add_text(&rule, " ");
        ok &= put_name(&rule, path);
    }
    bl_buffer_add_text(&rule, "\n");
    free(target);
    if (!ok) bl_buffer_free(&rule);
    return ok ? text_of(&rule) : NULL;
}
