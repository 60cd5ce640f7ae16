/* Each key is turned into the text of the option with its name, so a file and a command line
 * cannot come to differ in what they accept. */
#include "scene/scene_file.h"

#include "scene/texture.h"
#include "support/json.h"

#include <string.h>

enum { SCENE_VERSION = 1 };

/* Flattens a value into words. Strings that name files are anchored if `anchor` is not NULL. */
static bool add_words(wb_strings *words, const json_t *value, const char *anchor) {
    if (json_is_array(value)) {
        for (size_t i = 0; i < json_array_size(value); i++)
            if (!add_words(words, json_array_get(value, i), anchor)) return false;
    } else if (json_is_string(value)) {
        const char *text = json_string_value(value);
        char *word = wb_path_beside(wb_is_texture_file(text) ? anchor : NULL, text);
        wb_strings_add(words, "%s", word);
        free(word);
    } else if (json_is_number(value)) {
        wb_strings_add(words, "%.15g", json_number_value(value));
    } else if (json_is_boolean(value)) {
        wb_strings_add(words, "%d", json_is_true(value));
    } else {
        return false;
    }
    return true;
}

/* `name` is the uniform or sampler to assign to, or NULL for a plain setting. */
static bool apply(wb_scene *scene, const char *key, const char *name, const json_t *value,
                  const char *path, wb_error *error) {
    bool is_path = strcmp(key, "vertex") == 0 || strcmp(key, "texture") == 0 ||
                   (json_is_string(value) && wb_is_mesh_file(json_string_value(value)));
    wb_strings words = {0};
    bool valid = add_words(&words, value, is_path ? path : NULL) ||
                 wb_fail(error, "\"%s\" needs a number, a string or a list", name ? name : key);
    char *joined = wb_strings_join(&words, strcmp(key, "size") == 0 ? "x" : ",");
    char *text = wb_format("%s%s%s", name ? name : "", name ? "=" : "", joined);
    char *option = wb_format("--%s", key);
    valid = valid && wb_scene_apply(scene, option, text, error);
    free(option);
    free(text);
    free(joined);
    wb_strings_free(&words);
    return valid;
}

static bool apply_key(wb_scene *scene, const char *key, json_t *value, const char *path,
                      wb_error *error) {
    if (strcmp(key, "set") != 0 && strcmp(key, "texture") != 0)
        return apply(scene, key, NULL, value, path, error);
    if (!json_is_object(value)) return wb_fail(error, "\"%s\" needs an object of names", key);
    const char *name;
    json_t *entry;
    json_object_foreach(value, name, entry) {
        if (!apply(scene, key, name, entry, path, error)) return false;
    }
    return true;
}

bool wb_scene_read_file(wb_scene *scene, const char *path, wb_error *error) {
    json_t *root = wb_json_load(path, "scene file", SCENE_VERSION, error), *value;
    if (!root) return false;
    const char *key;
    bool valid = true;
    json_object_foreach(root, key, value) {
        if (valid && strcmp(key, "version") != 0) valid = apply_key(scene, key, value, path, error);
    }
    json_decref(root);
    return valid || wb_fail(error, "%s: %s", path, error->text);
}
