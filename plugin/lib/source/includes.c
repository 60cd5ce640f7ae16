#include "source/includes.h"

#include "bl_builtin_sources.h"
#include "options/files.h"
#include "options/values.h"
#include "platform/paths.h"
#include "source/shape.h"
#include "source/web_macros.h"

#include <errno.h>
#include <string.h>

typedef struct included_file {
    bl_buffer path, name, text;
    int error;
    bl_diagnostics refusal; /* why it is past a limit, if it is */
} included_file;

static int read_builtin(const char *path, bl_buffer *text) {
    const bl_embedded_file *file = bl_builtin_sources_find(strchr(path, '/') + 1);
    if (file) bl_buffer_add(text, file->data, file->size);
    return file ? 0 : ENOENT;
}

static bool is_absent(int error) {
    return error == ENOENT || error == ENOTDIR || error == EISDIR || error == ENAMETOOLONG;
}

static bool is_builtin(const char *path) {
    return bl_starts_with(path, "<bandlimit>/");
}

static int read_file(bl_job *job, const char *path, bl_buffer *text) {
    if (is_builtin(path)) return read_builtin(path, text);
    int error = bl_read_text(job->options, path, text);
    bl_buffer *list = is_absent(error) ? &job->result->missing_files : &job->result->dependencies;
    bl_strings_add(list, path, strlen(path));
    return error;
}

/* Takes over `path`. Returns NULL if no file is there. */
static const included_file *load(bl_job *job, bl_buffer *path) {
    included_file *files = BL_ITEMS(&job->includes, included_file);
    size_t count = BL_COUNT(&job->includes, included_file), i = 0;
    while (i < count && strcmp(bl_buffer_text(&files[i].path), bl_buffer_text(path)) != 0) i++;
    if (i == count) bl_buffer_add(&job->includes, &(included_file){0}, sizeof(included_file));
    included_file *file = job->includes.failed ? NULL : &BL_ITEMS(&job->includes, included_file)[i];
    if (file && i == count) {
        bl_buffer_take(&file->path, path);
        file->error = read_file(job, bl_buffer_text(&file->path), &file->text);
        file->name = bl_shown_name(bl_buffer_text(&file->path));
        bl_check_macros(&file->text, bl_buffer_text(&file->name), &file->refusal);
    }
    bl_job_release(job, path);
    return file && !is_absent(file->error) ? file : NULL;
}

static const included_file *load_from(bl_job *job, const char *folder, size_t length,
                                      const char *name) {
    bl_buffer path = {0};
    bool needs_slash = length && !bl_is_separator(folder[length - 1]);
    bl_buffer_print(&path, "%.*s%s%s", (int)length, folder, needs_slash ? "/" : "", name);
    return load(job, &path);
}

static size_t folder_length(const char *path) {
    size_t length = strlen(path);
    while (length && path[length - 1] != '/' && path[length - 1] != '\\') length--;
    return length > 1 ? length - 1 : length;
}

static const char *path_shown_as(const bl_job *job, const char *name) {
    for (size_t i = 0; i < BL_COUNT(&job->includes, included_file); i++) {
        const included_file *file = &BL_ITEMS(&job->includes, included_file)[i];
        if (strcmp(bl_buffer_text(&file->name), name) == 0) return bl_buffer_text(&file->path);
    }
    return strcmp(job->name, name) == 0 ? job->path : name;
}

static const included_file *load_from_project(bl_job *job, const char *from, const char *name) {
    enum { DEEPEST = 32 };
    const included_file *file = NULL;
    bl_buffer folder = {0}, probe = {0}, ignored = {0};
    bl_buffer_add(&folder, from, folder_length(from));
    if (folder.size) bl_buffer_add_text(&folder, "/");
    for (int up = 0; up < DEEPEST; up++, bl_buffer_add_text(&folder, "../")) {
        bl_buffer_truncate(&probe, 0);
        bl_buffer_print(&probe, "%sproject.godot", bl_buffer_text(&folder));
        if (bl_read_text(job->options, bl_buffer_text(&probe), &ignored)) continue;
        file = load_from(job, bl_buffer_text(&folder), folder.size, name);
        break;
    }
    bl_job_release(job, &folder);
    bl_job_release(job, &probe);
    bl_job_release(job, &ignored);
    return file;
}

static const included_file *search(bl_job *job, bl_include_request request) {
    const included_file *file = NULL;
    const char *from = path_shown_as(job, request.from);
    const char *in_project = bl_after(request.name, "res://");
    if (in_project)
        file = load_from_project(job, from, request.name = in_project);
    else if (request.quoted)
        file = load_from(job, from, folder_length(from), request.name);
    const char *folder = NULL;
    for (size_t i = 0; !file && (folder = bl_strings_at(&job->options->include_folders, i)); i++)
        file = load_from(job, folder, strlen(folder), request.name);
    if (!file && bl_is_absolute(request.name)) file = load_from(job, "", 0, request.name);
    if (!file && bl_starts_with(request.name, "bandlimit/"))
        file = load_from(job, "<bandlimit>", strlen("<bandlimit>"), strchr(request.name, '/') + 1);
    return file;
}

const char *bl_include(bl_job *job, bl_include_request request, bl_buffer *text) {
    const included_file *file = search(job, request);
    if (!file && !request.quoted && job->is_part_of_a_shader) {
        bl_buffer_add_text(text, BL_HOST_INCLUDE ";\n");
        return request.from;
    }
    if (!file)
        bl_buffer_add_text(text, "Cannot find or open include file.");
    else if (file->error)
        bl_buffer_print(text, "Cannot read the include file: %s.", bl_read_error(file->error));
    else if (file->refusal.errors)
        bl_buffer_print(text, "%.*s,", (int)file->refusal.text.size - 1,
                        bl_buffer_text(&file->refusal.text));
    if (!file || file->error || file->refusal.errors) return NULL;
    bl_buffer_add_all(text, &file->text);
    if (job->dialect.translated) bl_dialect_soften(&job->dialect, text, false);
    bl_settle_web_macros(job, text);
    return bl_buffer_text(&file->name);
}

void bl_includes_free(bl_job *job) {
    for (size_t i = 0; i < BL_COUNT(&job->includes, included_file); i++) {
        included_file *file = &BL_ITEMS(&job->includes, included_file)[i];
        bl_job_release(job, &file->path);
        bl_job_release(job, &file->name);
        bl_job_release(job, &file->text);
        bl_diagnostics_free(&file->refusal);
    }
    bl_job_release(job, &job->includes);
}
