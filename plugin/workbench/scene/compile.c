#include "scene/compile.h"

#include "wb_assets.h"

#include <stdint.h>
#include <string.h>

static bool parse_flags(bl_options *options, const char *const *words, size_t count,
                        wb_error *error) {
    for (size_t i = 0, used = 0; i < count; i += used)
        if (bl_options_parse(options, words + i, count - i, &used) != BL_OK)
            return wb_fail(error, "%s", bl_options_error(options));
    return true;
}

static bool set_flags(bl_options *options, const wb_strings *flags, const char *const *more,
                      wb_error *error) {
    size_t more_count = 0;
    while (more[more_count]) more_count++;
    return (!flags ||
            parse_flags(options, (const char *const *)flags->items, flags->count, error)) &&
           parse_flags(options, more, more_count, error);
}

static bool check_result(const bl_result *result, const char *name, wb_error *error) {
    if (!result) return wb_fail(error, "out of memory");
    if (bl_result_status(result) == BL_OK) return true;
    const char *diagnostics = bl_result_text(result, BL_TEXT_DIAGNOSTICS);
    size_t length = strlen(diagnostics);
    while (length && diagnostics[length - 1] == '\n') length--;
    return wb_fail(error, "'%s' does not compile:\n%.*s", name, (int)length, diagnostics);
}

static bl_options *create_options(const wb_strings *flags, const char *const *more,
                                  wb_error *error) {
    bl_options *options = bl_options_create();
    if (options ? set_flags(options, flags, more, error) : wb_fail(error, "out of memory"))
        return options;
    bl_options_destroy(options);
    return NULL;
}

/* Takes over the options, which may be NULL. */
static bl_result *compile_with(bl_compiler *compiler, bl_options *options, const char *name,
                               const wb_bytes *source, wb_error *error) {
    if (!options) return NULL;
    bl_result *result = bl_compile(compiler, options, name, source->data, source->size);
    bl_options_destroy(options);
    if (check_result(result, name, error)) return result;
    if (result) bl_result_destroy(result);
    return NULL;
}

bl_result *wb_compile(bl_compiler *compiler, const char *name, const wb_bytes *source,
                      const wb_strings *flags, const char *const *more, wb_error *error) {
    return compile_with(compiler, create_options(flags, more, error), name, source, error);
}

static bool names_stage(const char *path) {
    static const char *const others[] = {".vert", ".comp", ".geom", ".tesc", ".tese"};
    for (size_t i = 0; i < WB_COUNT(others); i++)
        if (bl_has_extension(path, others[i])) return true;
    return false;
}

bl_options *wb_fragment_options(const char *path, const wb_strings *user, const char *const *more,
                                wb_error *error) {
    wb_strings flags = wb_split(names_stage(path) ? "-O" : "-O -fshader-stage=fragment", " ");
    wb_strings_extend(&flags, user);
    bl_options *options = create_options(&flags, more, error);
    wb_strings_free(&flags);
    return options;
}

bl_result *wb_compile_fragment(bl_compiler *compiler, const char *path, const wb_bytes *source,
                               const wb_strings *user, const char *const *more, wb_error *error) {
    return compile_with(compiler, wb_fragment_options(path, user, more, error), path, source,
                        error);
}

bool wb_compile_asset(bl_compiler *compiler, const char *name, const char *const *flags,
                      wb_bytes *spirv, wb_error *error) {
    const bl_embedded_file *file = wb_assets_find(name);
    wb_bytes source = {0};
    wb_bytes_append(&source, file->data, file->size);
    wb_strings off = {(char *[]){"-fbandlimit=off"}, 1};
    bool compiled = wb_take_code(wb_compile(compiler, name, &source, &off, flags, error), spirv);
    wb_bytes_free(&source);
    return compiled;
}

wb_strings wb_flags_without_pass(const wb_strings *flags) {
    wb_strings kept = {0};
    for (size_t i = 0; i < flags->count; i++)
        if (!bl_after(flags->items[i], "-fbandlimit")) wb_strings_add(&kept, "%s", flags->items[i]);
    return kept;
}

wb_strings wb_flags_for_other_file(const wb_strings *flags) {
    wb_strings kept = {0};
    for (size_t i = 0; i < flags->count; i++)
        if (!bl_after(flags->items[i], "-fbandlimit") && !bl_after(flags->items[i], "--function"))
            wb_strings_add(&kept, "%s", flags->items[i]);
    return kept;
}

bool wb_is_spirv(const wb_bytes *file) {
    static const uint32_t magic = 0x07230203;
    return file->size >= sizeof magic && memcmp(file->data, &magic, sizeof magic) == 0;
}

bool wb_take_code(bl_result *result, wb_bytes *code) {
    *code = (wb_bytes){0};
    if (!result) return false;
    size_t size;
    const void *data = bl_result_code(result, &size);
    wb_bytes_append(code, data, size);
    bl_result_destroy(result);
    return true;
}

const char *wb_flag_value(const wb_strings *flags, const char *prefix) {
    for (size_t i = flags->count; i-- > 0;) {
        const char *value = bl_after(flags->items[i], prefix);
        if (value) return value;
    }
    return NULL;
}

double wb_flag_number(const wb_strings *flags, const char *prefix, double usual) {
    const char *text = wb_flag_value(flags, prefix);
    double number;
    return text && bl_parse_ratio(text, &number) ? number : usual;
}
