#include "review/shaders.h"

#include "base/encoding.h"
#include "blslc/arguments.h"
#include "blslc/command.h"
#include "platform/files.h"
#include "platform/process.h"
#include "support/files.h"

#include <string.h>

static char *path_in(const char *folder, const char *path) {
    return folder && !bl_is_absolute(path) ? wb_format("%s/%s", folder, path)
                                           : wb_format("%s", path);
}

char *wb_permutation_path(const wb_permutation *permutation) {
    return path_in(permutation->folder, permutation->path);
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char *wb_permutation_name(const wb_permutation *permutation) {
    wb_strings chosen = {0};
    for (size_t i = 0; i < permutation->flags.count; i++) {
        const char *flag = permutation->flags.items[i];
        if (bl_starts_with(flag, "-D") || bl_starts_with(flag, "-fentry-point="))
            wb_strings_add(&chosen, "%s", flag);
    }
    if (chosen.count) qsort((void *)chosen.items, chosen.count, sizeof(char *), compare_texts);
    char *name = wb_strings_join(&chosen, " ");
    wb_strings_free(&chosen);
    return name;
}

static bool note_config(wb_shaders *shaders, const char *folder, const char *named,
                        wb_error *error) {
    char *path = path_in(folder, named);
    if (!shaders->config) shaders->config = wb_format("%s", path);
    bool agrees = !strcmp(path, shaders->config) || bl_is_same_file(path, shaders->config) ||
                  wb_fail(error, "a review has one config file, but both '%s' and '%s' are named",
                          shaders->config, path);
    free(path);
    return agrees;
}

bool wb_add_shader(wb_shaders *shaders, const char *folder, const char *path,
                   const wb_strings *flags, wb_error *error) {
    wb_permutation *added = WB_APPEND(shaders->items, shaders->count);
    added->folder = folder ? wb_format("%s", folder) : NULL;
    added->path = wb_format("%s", path);
    for (size_t i = 0; i < flags->count; i++) {
        const char *config = bl_after(flags->items[i], "-fbandlimit-config=");
        if (config && !note_config(shaders, folder, config, error)) return false;
        if (!config) wb_strings_add(&added->flags, "%s", flags->items[i]);
    }
    return true;
}

void wb_shaders_free(wb_shaders *shaders) {
    for (size_t i = 0; i < shaders->count; i++) {
        free(shaders->items[i].folder);
        free(shaders->items[i].path);
        wb_strings_free(&shaders->items[i].flags);
    }
    free(shaders->items);
    free(shaders->config);
}

/* ---- A file of commands ---- */

typedef struct reader {
    wb_shaders *shaders;
    const wb_strings *more;
    char *folder; /* as the line's cd has left it */
    char *place;  /* the file and the line, for messages */
    wb_error *error;
} reader;

static bool add_input(reader *r, const command *c, const input *file) {
    wb_strings flags = {0};
    for (size_t i = 0; i < c->flag_count; i++)
        for (size_t k = 0; flag_applies(c, i, file) && k < c->flags[i].count; k++)
            wb_strings_add(&flags, "%s", c->flags[i].words[k]);
    wb_strings_extend(&flags, r->more);
    bool added = wb_add_shader(r->shaders, r->folder, file->path, &flags, r->error);
    wb_strings_free(&flags);
    return added;
}

/* blslc's own parser reads the arguments, and prints what is wrong with them. */
static bool add_compile(reader *r, char *const *arguments, size_t count) {
    wb_strings placed = {0};
    for (size_t i = 0; i < count; i++) {
        char *response = *arguments[i] == '@' ? path_in(r->folder, arguments[i] + 1) : NULL;
        wb_strings_add(&placed, response ? "@%s" : "%s", response ? response : arguments[i]);
        free(response);
    }
    reporter errors = {.program = r->place, .stream = stderr};
    string_list words = {0};
    command c = {0};
    bool ok = (expand_arguments(placed.items, count, &words, &errors) &&
               parse_command(&words, &c, &errors)) ||
              wb_fail(r->error, "%s: blslc would refuse this command", r->place);
    for (size_t i = 0; ok && c.action == COMPILE && !c.preprocess_only && i < c.input_count; i++)
        ok = add_input(r, &c, &c.inputs[i]);
    free_command(&c);
    list_free(&words);
    wb_strings_free(&placed);
    return ok;
}

static bool is_program(const char *word, const char *name) {
    const char *rest = bl_after(bl_file_name(word), name);
    return rest && (!*rest || !strcmp(rest, ".exe"));
}

static bool read_line(reader *r, const char *line);

static bool read_command(reader *r, char *const *words, size_t count) {
    if (!count) return true;
    if (is_program(words[0], "cmd") && count == 3) return read_line(r, words[2]);
    if (!strcmp(words[0], "cd") && count > 1) {
        char *inner = path_in(r->folder, words[count - 1]);
        free(r->folder);
        r->folder = inner;
    }
    bool is_compile = is_program(words[0], "glslc") || is_program(words[0], "blslc");
    return !is_compile || add_compile(r, words + 1, count - 1);
}

/* A command ends at one of a shell's operators, or at a redirection. */
static bool ends_command(const char *word) {
    bool is_operator = *word && !word[strspn(word, "&|;<")];
    return is_operator || *word == '>' || bl_starts_with(word, "2>");
}

static bool read_line(reader *r, const char *line) {
    if (!strstr(line, "lslc") || line[strspn(line, " \t")] == '#') return true;
    string_list words = {0};
    bool ok = split_words(line, strlen(line), bl_uses_windows_quoting(), &words) ||
              wb_fail(r->error, "%s: a quote is never closed", r->place);
    for (size_t start = 0, end = 0; ok && start < words.count; start = ++end) {
        while (end < words.count && !ends_command(words.items[end])) end++;
        ok = read_command(r, words.items + start, end - start);
    }
    list_free(&words);
    return ok;
}

bool wb_add_commands(wb_shaders *shaders, const char *path, const wb_strings *more,
                     wb_error *error) {
    wb_bytes bytes;
    if (!wb_read_file(path, &bytes, error)) return false;
    bl_buffer text = {0};
    bl_decode_text(bytes.data, bytes.size, &text);
    size_t before = shaders->count;
    bool ok = !text.failed || wb_fail(error, "out of memory");
    const char *at = bl_buffer_text(&text);
    for (unsigned number = 1; ok && *at; number++) {
        size_t length = strcspn(at, "\n");
        char *line = wb_format("%.*s", (int)length, at);
        reader r = {shaders, more, wb_path_beside(path, "."), wb_format("%s:%u", path, number),
                    error};
        ok = read_line(&r, line);
        at += length + (at[length] == '\n');
        free(r.folder);
        free(r.place);
        free(line);
    }
    bl_buffer_free(&text);
    wb_bytes_free(&bytes);
    return ok && (shaders->count > before ||
                  wb_fail(error, "%s: no line of it runs glslc or blslc on a shader", path));
}
