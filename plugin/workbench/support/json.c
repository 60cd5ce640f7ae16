#include "support/json.h"

#include "base/jsonc.h"
#include "support/files.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

static bool check_version(const json_t *root, const char *path, const char *kind, int newest,
                          wb_error *error) {
    json_int_t version = json_integer_value(json_object_get(root, "version"));
    if (version < 1) return wb_fail(error, "%s: a %s needs \"version\": %d", path, kind, newest);
    if (version > newest)
        return wb_fail(error, "%s: this %s has version %lld, and this release reads up to %d", path,
                       kind, (long long)version, newest);
    return true;
}

json_t *wb_json_load(const char *path, const char *kind, int newest, wb_error *error) {
    wb_bytes text;
    if (!wb_read_file(path, &text, error)) return NULL;
    bl_blank_json_extensions(text.data);
    json_error_t syntax;
    json_t *root = json_loadb(text.data, text.size, JSON_REJECT_DUPLICATES, &syntax);
    wb_bytes_free(&text);
    if (!root) wb_set_error(error, "%s:%d: %s", path, syntax.line, syntax.text);
    if (root && check_version(root, path, kind, newest, error)) return root;
    json_decref(root);
    return NULL;
}

bool wb_json_save(const char *path, json_t *value, wb_error *error) {
    char *text = json_dumps(value, JSON_INDENT(2) | JSON_REAL_PRECISION(6));
    json_decref(value);
    if (!text) return wb_fail(error, "cannot express the result as JSON");
    char *line = wb_format("%s\n", text);
    bool saved = wb_write_file(path, line, strlen(line), error);
    free(line);
    free(text);
    return saved;
}

json_t *wb_json_figure(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

void wb_json_set_figure(json_t *object, const char *key, double value) {
    json_object_set_new(object, key, wb_json_figure(value));
}

json_t *wb_json_text(const char *text) {
    json_t *string = json_string(text);
    if (string) return string;
    char *ascii = wb_format("%s", text);
    for (char *c = ascii; *c; c++)
        if ((unsigned char)*c > 127) *c = '?';
    string = json_string(ascii);
    free(ascii);
    return string;
}
