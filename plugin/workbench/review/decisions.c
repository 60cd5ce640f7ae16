#include "review/decisions.h"

#include "base/encoding.h"
#include "support/files.h"
#include "support/memory.h"

#include <bandlimit.h>
#include <string.h>

static const char NEW_FILE[] =
    "// What Bandlimit may change. Compile with -fbandlimit-config=THIS_FILE.\n"
    "{\n"
    "  \"version\": 1,\n"
    "  \"only_approved\": true,\n"
    "  // Flags by path, as in \"ui/**\": [\"-fbandlimit=off\"],\n"
    "  \"flags\": {},\n"
    "  // `bandlimit review` writes these.\n"
    "  \"shaders\": {\n"
    "  },\n"
    "}\n";

static const char *judge(void *trial, const char *flag) {
    return bl_options_set(trial, flag) == BL_OK ? NULL : bl_options_error(trial);
}

static bool parse(const char *path, const bl_buffer *text, bl_config *config, wb_error *error) {
    bl_options *trial = bl_options_create();
    bool parsed = trial && bl_config_read(config, text, judge, trial);
    bl_options_destroy(trial);
    if (parsed) return true;
    if (!config->fault.size) return wb_fail(error, "out of memory");
    return wb_fail(error, "%s:%u: %s", path, config->fault_line, bl_buffer_text(&config->fault));
}

static bool load(const char *path, bool may_be_new, bl_buffer *text, bl_config *config,
                 wb_error *error) {
    wb_bytes bytes = {0};
    *config = (bl_config){0};
    if (may_be_new && !wb_file_exists(path))
        bl_buffer_add_text(text, NEW_FILE);
    else if (wb_read_file(path, &bytes, error))
        bl_decode_text(bytes.data, bytes.size, text);
    else
        return false;
    wb_bytes_free(&bytes);
    return parse(path, text, config, error);
}

bool wb_read_decisions(const char *path, bool may_be_new, bl_config *config, wb_error *error) {
    bl_buffer text = {0};
    bool loaded = load(path, may_be_new, &text, config, error);
    bl_buffer_free(&text);
    return loaded;
}

/* ---- Editing ---- */

/* A file's text, beside the same with its comments blanked, in which spans are found. */
typedef struct draft {
    bl_buffer text, blanked;
    const char *line_end;
} draft;

static const char *original(const draft *d, const char *blanked) {
    return bl_buffer_text(&d->text) + (blanked - bl_buffer_text(&d->blanked));
}

/* `start` and `end` point into the original text. All spans are stale afterwards. */
static void splice(draft *d, const char *start, const char *end, const char *with) {
    const char *text = bl_buffer_text(&d->text);
    bl_buffer edited = {0};
    bl_buffer_print(&edited, "%.*s%s%s", (int)(start - text), text, with, end);
    bl_buffer_take(&d->text, &edited);
    bl_buffer_truncate(&d->blanked, 0);
    bl_buffer_add_all(&d->blanked, &d->text);
    if (d->blanked.size) bl_blank_json_extensions(d->blanked.data);
}

static int compare_key(bl_json_span member, const char *key) {
    json_t *own = json_loadb(member.start, (size_t)(member.value - member.start),
                             JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, NULL);
    int order = strcmp(own ? json_string_value(own) : "", key);
    json_decref(own);
    return order;
}

static bl_json_span find_member(bl_json_span object, const char *key) {
    bl_json_span member = bl_json_first(object);
    while (member.start && compare_key(member, key) != 0) member = bl_json_next(member);
    return member;
}

/* Past a comment that ends the line, which is about what stands before it. */
static const char *past_remark(const char *at) {
    const char *rest = at + strspn(at, " \t");
    return bl_starts_with(rest, "//") ? rest + strcspn(rest, "\r\n") : at;
}

/* On a line of its own, in the order of the keys, so that two branches seldom edit one place. */
static void add_member(draft *d, bl_json_span object, const char *key, const char *value,
                       int indent) {
    const char *after = NULL;
    for (bl_json_span m = bl_json_first(object); m.start; m = bl_json_next(m))
        if (compare_key(m, key) < 0) after = m.end;
    const char *at = original(d, after ? after : object.value + 1);
    /* If no comma stands here, the new member takes over whatever follows. */
    bool needs_comma = after && *at != ',';
    if (after && !needs_comma) at++;
    const char *end = past_remark(at);
    json_t *name = json_string(key);
    char *quoted = json_dumps(name, JSON_ENCODE_ANY);
    char *line = wb_format("%s%.*s%s%*s%s: %s%s", needs_comma ? "," : "", (int)(end - at), at,
                           d->line_end, indent, "", quoted, value, needs_comma ? "" : ",");
    splice(d, at, end, line);
    free(line);
    free(quoted);
    json_decref(name);
}

static bl_json_span find_shaders(const draft *d) {
    return find_member(bl_json_root(bl_buffer_text(&d->blanked)), "shaders");
}

static void set_entry(draft *d, const char *shader, const json_t *entry) {
    char *value = json_dumps(entry, JSON_REAL_PRECISION(10));
    bl_json_span old = find_member(find_shaders(d), shader);
    if (old.start)
        splice(d, original(d, old.value), original(d, old.end), value);
    else
        add_member(d, find_shaders(d), shader, value, 4);
    free(value);
}

static json_t *merged(const json_t *old, json_t *decided) {
    json_t *decision = json_object_get(decided, "decision");
    json_t *entry = json_pack("{sO}", "decision", decision), *costs = json_object();
    json_object_update(costs, json_object_get(old, "costs"));
    json_object_update(costs, json_object_get(decided, "costs"));
    if (json_object_size(costs) && !strcmp(json_string_value(decision), "approved"))
        json_object_set(entry, "costs", costs);
    json_decref(costs);
    return entry;
}

static void edit(draft *d, const bl_config *config, json_t *shaders) {
    d->line_end = strstr(bl_buffer_text(&d->text), "\r\n") ? "\r\n" : "\n";
    bl_buffer_add_all(&d->blanked, &config->blanked);
    if (!find_shaders(d).start) {
        char *empty = wb_format("{%s  }", d->line_end);
        add_member(d, bl_json_root(bl_buffer_text(&d->blanked)), "shaders", empty, 2);
        free(empty);
    }
    const char *shader;
    json_t *decided;
    json_object_foreach(shaders, shader, decided) {
        const json_t *old = json_object_get(json_object_get(config->root, "shaders"), shader);
        json_t *entry = merged(old, decided);
        if (!json_equal(entry, old) && !d->blanked.failed) set_entry(d, shader, entry);
        json_decref(entry);
    }
}

/* The file is read only now, in case it was edited while the shaders compiled. */
bool wb_record_decisions(const char *path, json_t *shaders, wb_error *error) {
    draft d = {0};
    bl_config before, after = {0};
    bool ok = load(path, true, &d.text, &before, error);
    if (ok) edit(&d, &before, shaders);
    ok = ok && parse(path, &d.text, &after, error) &&
         wb_write_file(path, d.text.data, d.text.size, error);
    bl_config_free(&before);
    bl_config_free(&after);
    bl_buffer_free(&d.text);
    bl_buffer_free(&d.blanked);
    return ok;
}
