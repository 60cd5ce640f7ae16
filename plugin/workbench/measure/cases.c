#include "measure/cases.h"

#include "support/files.h"
#include "support/json.h"

#include <string.h>

enum { LIST_VERSION = 1 };

static bool add_entry(wb_cases *cases, json_t *entry, const char *list, wb_error *error) {
    const char *name = NULL, *shader = NULL, *hand_fix = NULL;
    json_t *flags = NULL;
    json_error_t fault;
    if (json_unpack_ex(entry, &fault, JSON_STRICT, "{s?s ss s?o s?s}", "name", &name, "shader",
                       &shader, "flags", &flags, "hand_fix", &hand_fix))
        return wb_fail(error, "%s", fault.text);
    wb_case *added = WB_APPEND(cases->items, cases->count);
    added->name = name ? wb_format("%s", name) : wb_path_stem(shader);
    added->path = wb_path_beside(list, shader);
    added->hand_fix = hand_fix ? wb_path_beside(list, hand_fix) : NULL;
    bool valid = !flags || json_is_array(flags);
    for (size_t i = 0; valid && i < json_array_size(flags); i++) {
        const char *flag = json_string_value(json_array_get(flags, i));
        valid = flag != NULL;
        if (valid) wb_strings_add(&added->flags, "%s", flag);
    }
    return valid || wb_fail(error, "\"flags\" must be a list of strings");
}

static bool add_list(wb_cases *cases, const char *path, wb_error *error) {
    json_t *root = wb_json_load(path, "case list", LIST_VERSION, error);
    if (!root) return false;
    json_t *entries = json_object_get(root, "cases");
    bool valid =
        json_array_size(entries) || wb_fail(error, "%s: there is no list of \"cases\"", path);
    for (size_t i = 0; valid && i < json_array_size(entries); i++)
        valid = add_entry(cases, json_array_get(entries, i), path, error) ||
                wb_fail(error, "%s: case %zu: %s", path, i + 1, error->text);
    json_decref(root);
    return valid;
}

bool wb_cases_add(wb_cases *cases, const char *path, wb_error *error) {
    if (bl_has_extension(path, ".json")) return add_list(cases, path, error);
    char *inside = wb_format("%s%scases.json", path, !*bl_file_name(path) ? "" : "/");
    bool added = true;
    if (wb_file_exists(inside))
        added = add_list(cases, inside, error);
    else
        *WB_APPEND(cases->items, cases->count) =
            (wb_case){wb_path_stem(path), wb_format("%s", path), {0}, NULL};
    free(inside);
    return added;
}

static void free_case(wb_case *c) {
    free(c->name);
    free(c->path);
    free(c->hand_fix);
    wb_strings_free(&c->flags);
}

static bool matches(const wb_case *c, char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strstr(c->name, words[i])) return true;
    return count == 0;
}

bool wb_cases_filter(wb_cases *cases, const wb_strings *filters, wb_error *error) {
    char *joined = wb_strings_join(filters, ",");
    wb_strings words = wb_split(joined, ",");
    free(joined);
    size_t kept = 0;
    for (size_t i = 0; i < cases->count; i++) {
        if (matches(&cases->items[i], words.items, words.count))
            cases->items[kept++] = cases->items[i];
        else
            free_case(&cases->items[i]);
    }
    cases->count = kept;
    bool found = true;
    for (size_t w = 0; found && w < words.count; w++) {
        found = false;
        for (size_t i = 0; i < kept; i++) found |= matches(&cases->items[i], &words.items[w], 1);
        if (!found) wb_set_error(error, "no case has '%s' in its name", words.items[w]);
    }
    wb_strings_free(&words);
    return found;
}

bool wb_cases_collect(wb_cases *cases, const wb_strings *files, const char *usual,
                      const wb_strings *filters, wb_error *error) {
    if (files->count == 0 && !wb_file_exists(usual))
        return wb_fail(error, "there is no %s here: name a case list or shaders", usual);
    if (files->count == 0 && !wb_cases_add(cases, usual, error)) return false;
    for (size_t i = 0; i < files->count; i++)
        if (!wb_cases_add(cases, files->items[i], error)) return false;
    return wb_cases_filter(cases, filters, error);
}

void wb_cases_free(wb_cases *cases) {
    for (size_t i = 0; i < cases->count; i++) free_case(&cases->items[i]);
    free(cases->items);
    *cases = (wb_cases){0};
}
