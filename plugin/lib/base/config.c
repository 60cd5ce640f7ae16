#include "base/config.h"

#include "base/glob.h"
#include "base/spelling.h"
#include "base/text.h"
#include "platform/paths.h"

#include <string.h>

#define PLAN_FLAG "-fbandlimit-plan="

typedef struct checker {
    bl_config *config;
    bl_flag_judge *judge;
    void *user;
} checker;

/* A value, and where it stands. `key` is NULL in an array. */
typedef struct item {
    const char *key;
    json_t *value;
    bl_json_span span;
} item;

typedef bool check(checker *c, item it);

BL_PRINTF(3, 4) static bool refuse(checker *c, item it, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    bl_buffer_vprint(&c->config->fault, format, arguments);
    va_end(arguments);
    c->config->fault_line = 1;
    for (const char *at = bl_buffer_text(&c->config->blanked); at < it.span.start; at++)
        c->config->fault_line += *at == '\n';
    return false;
}

/* jansson keeps an object's members in the order of the text. */
static bool check_members(checker *c, item object, check *each) {
    if (!json_is_object(object.value))
        return refuse(c, object, "\"%s\" must be an object, in braces", object.key);
    item it = {.span = bl_json_first(object.span)};
    json_object_foreach(object.value, it.key, it.value) {
        if (!each(c, it)) return false;
        it.span = bl_json_next(it.span);
    }
    return true;
}

static bool refuse_key(checker *c, item it, const char *const *known) {
    bl_nearest nearest = bl_nearest_to(it.key, strlen(it.key));
    for (; *known; known++) bl_nearest_offer(&nearest, *known, strlen(*known));
    refuse(c, it, "unknown key \"%s\"", it.key);
    if (nearest.name) bl_buffer_print(&c->config->fault, "; did you mean \"%s\"?", nearest.name);
    return false;
}

/* Any other flag would make the output differ from glslc's, or say where a text goes. */
static bool steers_the_filter(const char *flag) {
    return bl_starts_with(flag, "-fbandlimit") && strchr(flag, '=') &&
           !bl_starts_with(flag, "-fbandlimit-config=");
}

static bool check_name(checker *c, item it) {
    if (*it.key && !bl_starts_with(it.key, "./") && !strchr(it.key, '\\')) return true;
    return refuse(c, it, "\"%s\" must be a path from this file's folder, with / and no ./", it.key);
}

static bool check_pattern(checker *c, item pattern) {
    if (!check_name(c, pattern)) return false;
    if (!json_is_array(pattern.value))
        return refuse(c, pattern, "\"%s\" needs a list of flags, in brackets", pattern.key);
    item it = {.span = bl_json_first(pattern.span)};
    for (size_t i = 0; i < json_array_size(pattern.value); i++, it.span = bl_json_next(it.span)) {
        const char *flag = json_string_value(json_array_get(pattern.value, i));
        if (!flag) return refuse(c, it, "a flag must be a string");
        if (!steers_the_filter(flag))
            return refuse(c, it, "'%s' cannot stand here: only flags that steer the filter can",
                          flag);
        const char *fault = c->judge(c->user, flag);
        if (fault) return refuse(c, it, "%s", fault);
    }
    return true;
}

static bool check_cost(checker *c, item it) {
    bool is_range = json_array_size(it.value) == 2 && json_is_number(json_array_get(it.value, 0)) &&
                    json_is_number(json_array_get(it.value, 1));
    return is_range || refuse(c, it, "a cost must be its least and its most, as in [1.5, 2.25]");
}

static bl_verdict verdict_of(const json_t *shader) {
    const char *name = json_string_value(json_object_get(shader, "decision"));
    for (bl_verdict verdict = BL_APPROVED; name && verdict <= BL_REFUSED; verdict++)
        if (!strcmp(name, bl_verdict_name(verdict))) return verdict;
    return BL_UNDECIDED;
}

static bool check_shader_member(checker *c, item it) {
    static const char *const known[] = {"decision", "costs", NULL};
    if (!strcmp(it.key, "costs")) return check_members(c, it, check_cost);
    return !strcmp(it.key, "decision") || refuse_key(c, it, known);
}

static bool check_shader(checker *c, item it) {
    return check_name(c, it) && check_members(c, it, check_shader_member) &&
           (verdict_of(it.value) ||
            refuse(c, it, "\"%s\" needs a \"decision\" of \"approved\" or \"refused\"", it.key));
}

static bool check_top_member(checker *c, item it) {
    static const char *const known[] = {"version", "only_approved", "flags", "shaders", NULL};
    if (!strcmp(it.key, "flags")) return check_members(c, it, check_pattern);
    if (!strcmp(it.key, "shaders")) return check_members(c, it, check_shader);
    if (!strcmp(it.key, "only_approved"))
        return json_is_boolean(it.value) || refuse(c, it, "\"%s\" must be true or false", it.key);
    return !strcmp(it.key, "version") || refuse_key(c, it, known);
}

static bool check_version(checker *c, item it) {
    if (strcmp(it.key, "version") != 0 || json_integer_value(it.value) <= BL_CONFIG_VERSION)
        return true;
    return refuse(c, it, "this file has version %lld, and this release reads up to %d",
                  (long long)json_integer_value(it.value), BL_CONFIG_VERSION);
}

bool bl_config_read(bl_config *config, const bl_buffer *text, bl_flag_judge *judge, void *user) {
    *config = (bl_config){0};
    bl_buffer_add_all(&config->blanked, text);
    config->fault.failed = config->blanked.failed;
    if (config->blanked.failed) return false;
    if (config->blanked.size) bl_blank_json_extensions(config->blanked.data);
    const char *blanked = bl_buffer_text(&config->blanked);
    json_error_t syntax;
    config->root = json_loadb(blanked, config->blanked.size, JSON_REJECT_DUPLICATES, &syntax);
    if (!config->root) {
        bl_buffer_add_text(&config->fault, syntax.text);
        config->fault_line = syntax.line > 0 ? (uint32_t)syntax.line : 1;
        return false;
    }
    checker c = {config, judge, user};
    item root = {"", config->root, bl_json_root(blanked)};
    if (json_integer_value(json_object_get(root.value, "version")) < 1)
        return refuse(&c, root, "the file needs \"version\": %d", BL_CONFIG_VERSION);
    /* A later version's keys are no mistakes, so the version is judged first. */
    return check_members(&c, root, check_version) && check_members(&c, root, check_top_member);
}

void bl_config_free(bl_config *config) {
    json_decref(config->root);
    bl_buffer_free(&config->blanked);
    bl_buffer_free(&config->fault);
    *config = (bl_config){0};
}

bool bl_config_takes_only_approved(const bl_config *config) {
    return json_is_true(json_object_get(config->root, "only_approved"));
}

bl_verdict bl_config_verdict(const bl_config *config, const char *shader) {
    json_t *name = bl_json_string(shader);
    const json_t *shaders = json_object_get(config->root, "shaders");
    bl_verdict verdict = verdict_of(json_object_get(shaders, json_string_value(name)));
    json_decref(name);
    return verdict;
}

const char *bl_verdict_name(bl_verdict verdict) {
    return verdict == BL_APPROVED ? "approved" : "refused";
}

static void add_flag(const char *flag, const char *path, bl_buffer *flags) {
    const char *plan = bl_after(flag, PLAN_FLAG);
    bl_buffer whole = {0};
    if (plan && !bl_is_absolute(plan))
        bl_buffer_print(&whole, PLAN_FLAG "%.*s%s", (int)(bl_file_name(path) - path), path, plan);
    else
        bl_buffer_add_text(&whole, flag);
    bl_strings_add(flags, bl_buffer_text(&whole), whole.size);
    flags->failed |= whole.failed;
    bl_buffer_free(&whole);
}

void bl_config_flags(const bl_config *config, const char *path, const char *shader,
                     bl_buffer *flags) {
    const char *pattern;
    json_t *list, *patterns = json_object_get(config->root, "flags");
    json_object_foreach(patterns, pattern, list) {
        if (!bl_glob_matches(pattern, shader)) continue;
        for (size_t i = 0; i < json_array_size(list); i++)
            add_flag(json_string_value(json_array_get(list, i)), path, flags);
    }
}
