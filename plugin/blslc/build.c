#include "build.h"

#include "names.h"
#include "platform/batch.h"
#include "platform/files.h"
#include "platform/paths.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool save(const builder *b, const char *path, const void *bytes, size_t size) {
    bl_write_outcome outcome = bl_write_file(path, bytes, size);
    if (outcome == BL_WRITTEN) return true;
    if (outcome == BL_CANNOT_OPEN)
        return complain(b->errors, "cannot open output file: '%s': %s", path, strerror(errno));
    if (strcmp(path, "-") == 0) return complain(b->errors, "error writing to standard output");
    return complain(b->errors, "error writing to output file: '%s': %s", path, strerror(errno));
}

static bool save_as_numbers(const builder *b, const char *path, const uint32_t *words,
                            size_t count) {
    bool braces = b->command->format == FORMAT_C;
    bl_buffer numbers = {0};
    for (size_t i = 0; i < count; i++) {
        const char *before = i == 0 ? (braces ? "{" : "") : i % 4 ? "," : ",\n";
        bl_buffer_print(&numbers, "%s0x%08" PRIx32, before, words[i]);
    }
    if (count) bl_buffer_add_text(&numbers, braces ? "}\n" : "\n");
    char *text = text_of(&numbers);
    bool ok = save(b, path, text, numbers.size);
    free(text);
    return ok;
}

static bool save_code(const builder *b, const char *path, const bl_result *result) {
    size_t size = 0;
    const void *code = bl_result_code(result, &size);
    if (b->command->format < FORMAT_NUMBERS) return save(b, path, code, size);
    return save_as_numbers(b, path, code, size / sizeof(uint32_t));
}

static bool save_rule(const builder *b, const input *file, const bl_result *result,
                      const char *path) {
    char *rule = make_rule(b->command, file, result);
    if (!rule) return complain(b->errors, "a file name with a line break cannot go in a make rule");
    bool ok = save(b, path, rule, strlen(rule));
    free(rule);
    return ok;
}

static bool save_depfile(const builder *b, const input *file, const bl_result *result) {
    if (b->command->depfile_mode != DEPFILE_BESIDE) return true;
    char *path = depfile_path(b->command, file);
    bool ok = save_rule(b, file, result, path);
    free(path);
    return ok;
}

static bool save_text(const builder *b, const char *path, FILE *by_default, const char *text) {
    if (!path) return true;
    if (!*path && by_default == stderr) return fputs(text, stderr) >= 0;
    return save(b, *path ? path : "-", text, strlen(text));
}

/* The main output goes last: a build system that finds it new can trust the rest. */
static bool save_all(const builder *b, const input *file, const bl_result *result,
                     const char *output) {
    const command *c = b->command;
    if (c->depfile_mode == DEPFILE_INSTEAD) return save_rule(b, file, result, output);
    return save_depfile(b, file, result) &&
           save_text(b, c->report, stderr, bl_result_text(result, BL_TEXT_REPORT)) &&
           save_text(b, c->sites, stdout, bl_result_text(result, BL_TEXT_SITES)) &&
           save_text(b, c->reflection, stdout, bl_result_text(result, BL_TEXT_REFLECTION)) &&
           save_code(b, output, result);
}

static void list_paths(const bl_result *result, string_list *paths) {
    const char *path = NULL;
    for (size_t i = 0; (path = bl_result_dependency(result, i)); i++) list_add(paths, path);
    for (size_t i = 0; (path = bl_result_missing_file(result, i)); i++) list_add(paths, path);
}

/* "blslc -c a.glsl --emit=glsl" would otherwise destroy a.glsl. A module may be filtered in place,
 * if -o says so. */
static bool spares_input(const builder *b, const input *file, const char *output) {
    const char *dot = strrchr(file->path, '.');
    bool in_place = b->command->output && !b->command->emit && dot && strcmp(dot, ".spv") == 0;
    if (in_place || !bl_is_same_file(file->path, output)) return true;
    return complain(b->errors, "the output would replace the input '%s'; name another with -o",
                    file->path);
}

/* glslc has nothing to preprocess or disassemble in assembly, and writes nothing. */
static bool is_skipped(const command *c, const input *file) {
    const char *dot = strrchr(file->path, '.');
    return (c->preprocess_only || c->assembly) && dot && strcmp(dot, ".spvasm") == 0;
}

typedef struct compiled {
    bl_result *result; /* NULL if the file is skipped, or could not be read */
    int read_error;
} compiled;

/* Writes and says nothing, so it can run on any thread. */
static compiled compile(const builder *b, const input *file) {
    if (is_skipped(b->command, file)) return (compiled){0};
    size_t size = 0;
    char *source = read_file(file->path, &size);
    if (!source) return (compiled){.read_error = errno};
    bl_options *options = options_for(b->command, file);
    bl_result *result = must(bl_compile(b->compiler, options, display_name(file), source, size));
    bl_options_destroy(options);
    free(source);
    return (compiled){.result = result};
}

static bool deliver(const builder *b, const input *file, compiled outcome, string_list *paths) {
    if (is_skipped(b->command, file)) return true;
    if (paths) list_add(paths, file->path);
    bl_result *result = outcome.result;
    if (!result)
        return complain(b->errors, "cannot open input file: '%s': %s", file->path,
                        strerror(outcome.read_error));
    if (paths) list_paths(result, paths);
    char *output = output_path(b->command, file);
    bool ok = bl_result_status(result) == BL_OK && spares_input(b, file, output) &&
              save_all(b, file, result, output);
    const char *summary = bl_result_text(result, BL_TEXT_SUMMARY);
    if (ok && !b->errors->json && *summary)
        fprintf(stderr, "%s: %s\n", display_name(file), summary);
    /* Told last, so that an editor that reads "ok" finds the new output in place. */
    report_result(b->errors, display_name(file), result);
    free(output);
    bl_result_destroy(result);
    return ok;
}

bool build(const builder *b, const input *file, string_list *paths) {
    return deliver(b, file, compile(b, file), paths);
}

typedef struct many {
    const builder *builder;
    compiled *outcomes;
    bool ok;
} many;

static void *compile_one(void *user, size_t index) {
    const many *m = user;
    m->outcomes[index] = compile(m->builder, &m->builder->command->inputs[index]);
    return &m->outcomes[index];
}

static void deliver_one(void *user, size_t index, void *outcome) {
    many *m = user;
    m->ok &= deliver(m->builder, &m->builder->command->inputs[index], *(compiled *)outcome, NULL);
}

/* Whether an input may be an earlier one's output, or the rest of the same stream. */
static bool must_take_turns(const command *c) {
    string_list extensions = {0};
    bool waits = false;
    for (size_t i = 0; i < c->input_count && !waits; i++) {
        waits = strcmp(c->inputs[i].path, "-") == 0;
        for (size_t k = 0; k < extensions.count; k++)
            waits |= bl_has_extension(c->inputs[i].path, extensions.items[k]);
        char *output = output_path(c, &c->inputs[i]);
        const char *dot = strrchr(output, '.');
        if (dot && !list_has(&extensions, dot)) list_add(&extensions, dot);
        free(output);
    }
    list_free(&extensions);
    return waits;
}

bool build_all(const builder *b) {
    const command *c = b->command;
    many m = {
        .builder = b, .outcomes = must(calloc(c->input_count + 1, sizeof(compiled))), .ok = true};
    const bl_batch batch = {
        .count = c->input_count, .work = compile_one, .take = deliver_one, .user = &m};
    if (must_take_turns(c) || !bl_run_batch(&batch))
        for (size_t i = 0; i < c->input_count; i++) m.ok &= build(b, &c->inputs[i], NULL);
    free(m.outcomes);
    return m.ok;
}
