/* Reads a plan file. Within a rule every field must be known, since a misspelt one would change
 * the shader silently. Elsewhere, unknown fields are notes for people. */
#include "plan/plan_file.h"

#include "plan/json.h"
#include "rules/table.h"
#include "scene/spectrum.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define KEY_CHARACTERS "0123456789abcdef./"

enum { LONGEST_KEY = 32 };

static const char *const CORRELATIONS[] = {"zero", "sampled", "affine"};

typedef struct reader {
    bl_arena *arena;
    bl_plan_file file;
    const char *part;   /* what is being read, for messages */
    uint32_t *named_in; /* by site: the number of the last point to give it a rule */
} reader;

#define REFUSE(r, format, ...)                                                                     \
    bl_fail((r)->arena, BL_FAIL_INVALID, "the plan is damaged: %s" format, (r)->part, __VA_ARGS__)

static float in_range(reader *r, const char *name, double value, double least) {
    if (!(value >= least && fabs(value) <= FLT_MAX)) REFUSE(r, "\"%s\" is out of range", name);
    return (float)value;
}

static float number_in(reader *r, const json_t *object, const char *name) {
    const json_t *number = json_object_get(object, name);
    if (!json_is_number(number)) REFUSE(r, "\"%s\" must be a number", name);
    return in_range(r, name, json_number_value(number), 0);
}

static const json_t *list_in(reader *r, const json_t *object, const char *name) {
    const json_t *list = json_object_get(object, name);
    if (!json_is_array(list)) REFUSE(r, "\"%s\" must be a list", name);
    return list;
}

static const char *key_at(reader *r, const json_t *keys, size_t index) {
    const char *key = json_string_value(json_array_get(keys, index));
    if (!key || !*key || key[strspn(key, KEY_CHARACTERS)] || strlen(key) > LONGEST_KEY)
        REFUSE(r, "entry %zu of \"keys\" is not a key", index + 1);
    return key;
}

/* ---- Sites ---- */

static int by_key(const void *left, const void *right) {
    const bl_tuned_site *a = left, *b = right;
    return strcmp(a->key, b->key);
}

const bl_tuned_site *bl_plan_file_find(const bl_plan_file *file, const char *key) {
    if (!file->sites.count) return NULL;
    return bsearch(&(bl_tuned_site){.key = key}, file->sites.at, file->sites.count,
                   sizeof *file->sites.at, by_key);
}

static void read_line_of_sites(reader *r, const json_t *entry) {
    const char *file = json_string_value(json_object_get(entry, "file"));
    json_int_t line = json_integer_value(json_object_get(entry, "line"));
    if (line < 0 || line > UINT32_MAX) REFUSE(r, "\"%s\" is out of range", "line");
    bl_tuned_site site = {NULL, file ? bl_format(r->arena, "%s", file) : NULL, (uint32_t)line};
    const json_t *keys = list_in(r, entry, "keys");
    for (size_t i = 0; i < json_array_size(keys); i++) {
        site.key = bl_format(r->arena, "%s", key_at(r, keys, i));
        BL_PUSH(r->arena, r->file.sites, site);
    }
}

static void read_sites(reader *r, const json_t *entries) {
    r->part = "in \"sites\", ";
    for (size_t i = 0; i < json_array_size(entries); i++)
        read_line_of_sites(r, json_array_get(entries, i));
    bl_tuned_site *sites = r->file.sites.at;
    if (sites) qsort(sites, r->file.sites.count, sizeof *sites, by_key);
    for (uint32_t i = 1; sites && i < r->file.sites.count; i++)
        if (!by_key(&sites[i - 1], &sites[i])) REFUSE(r, "%s is listed twice", sites[i].key);
    r->named_in = BL_NEW(r->arena, uint32_t, r->file.sites.count);
}

/* ---- Choices ---- */

static bl_correlation correlation_named(reader *r, const char *name) {
    for (bl_correlation c = 0; c <= BL_CORRELATION_AFFINE; c++)
        if (!strcmp(name, CORRELATIONS[c])) return c;
    REFUSE(r, "there is no correlation '%.40s'", name);
}

static const bl_choice *read_choice(reader *r, json_t *entry) {
    const char *rule = "", *correlation = CORRELATIONS[0];
    json_t *ignored;
    json_int_t samples = 0, harmonics = 0;
    int adaptive = 0, contrast = 0, corners = 0, fades_operand = 0;
    double fade_rate = 0, far_mean = 0, far_variance = 0;
    json_error_t fault;
    if (json_unpack_ex(
            entry, &fault, JSON_STRICT, "{ss s?s s?I s?b s?b s?b s?F s?F s?F s?I s?b s?o s?o}",
            "rule", &rule, "correlation", &correlation, "samples", &samples, "adaptive", &adaptive,
            "contrast", &contrast, "corners", &corners, "fade_rate", &fade_rate, "far_mean",
            &far_mean, "far_variance", &far_variance, "harmonics", &harmonics, "fades_operand",
            &fades_operand, "at", &ignored, "keys", &ignored))
        REFUSE(r, "%s", fault.text);
    bl_choice *choice = BL_NEW(r->arena, bl_choice, 1);
    choice->rule = bl_rule_named(rule);
    if (!choice->rule) REFUSE(r, "there is no rule '%.40s'", rule);
    choice->correlation = correlation_named(r, correlation);
    if (samples < bl_is_of_family(choice, BL_SAMPLES) || samples > BL_MAX_SAMPLES)
        REFUSE(r, "\"samples\" must be from 1 to %d", BL_MAX_SAMPLES);
    if (harmonics < 0 || harmonics > BL_MAX_HARMONICS)
        REFUSE(r, "\"harmonics\" must be from 0 to %d", BL_MAX_HARMONICS);
    choice->samples = (unsigned)samples;
    choice->harmonics = (unsigned)harmonics;
    choice->fades_operand = fades_operand;
    choice->trigger = corners    ? BL_AT_CORNERS
                      : contrast ? BL_AT_CONTRAST
                      : adaptive ? BL_NEAR_CAUSES
                                 : BL_EVERYWHERE;
    choice->fade_rate = in_range(r, "fade_rate", fade_rate, 0);
    choice->far_mean = in_range(r, "far_mean", far_mean, -FLT_MAX);
    choice->far_variance = in_range(r, "far_variance", far_variance, 0);
    choice->why = "the plan file asks";
    return choice;
}

json_t *bl_choice_json(const bl_choice *choice) {
    json_t *entry =
        json_pack("{ss}", "rule", (choice->rule ? choice->rule : bl_passing_rule())->name);
    if (choice->correlation)
        json_object_set_new(entry, "correlation", json_string(CORRELATIONS[choice->correlation]));
    if (choice->samples) json_object_set_new(entry, "samples", json_integer(choice->samples));
    if (choice->trigger) json_object_set_new(entry, "adaptive", json_true());
    if (choice->trigger == BL_AT_CONTRAST) json_object_set_new(entry, "contrast", json_true());
    if (choice->trigger == BL_AT_CORNERS) json_object_set_new(entry, "corners", json_true());
    if (choice->fade_rate > 0) {
        json_object_set_new(entry, "fade_rate", json_real(choice->fade_rate));
        json_object_set_new(entry, "far_mean", json_real(choice->far_mean));
        json_object_set_new(entry, "far_variance", json_real(choice->far_variance));
        if (choice->harmonics)
            json_object_set_new(entry, "harmonics", json_integer(choice->harmonics));
        if (choice->fades_operand) json_object_set_new(entry, "fades_operand", json_true());
    }
    return entry;
}

/* ---- Points ---- */

static void read_rule(reader *r, json_t *entry, bl_plan_point *point) {
    uint32_t number = r->file.points.count + 1;
    const bl_choice *choice = read_choice(r, entry);
    const json_t *keys = list_in(r, entry, "keys");
    for (size_t i = 0; i < json_array_size(keys); i++) {
        const char *key = key_at(r, keys, i);
        const bl_tuned_site *site = bl_plan_file_find(&r->file, key);
        if (!site) REFUSE(r, "%s is not among the \"sites\"", key);
        uint32_t index = (uint32_t)(site - r->file.sites.at);
        if (r->named_in[index] == number) REFUSE(r, "%s already has a rule", key);
        r->named_in[index] = number;
        BL_PUSH(r->arena, point->assignments, (bl_assignment){index, choice});
    }
}

static void read_point(reader *r, const json_t *entry) {
    uint32_t number = r->file.points.count + 1;
    r->part = bl_format(r->arena, "in point %u, ", number);
    bl_plan_point point = {.cost = number_in(r, entry, "cost")};
    point.error = number_in(r, entry, "error");
    const json_t *rules = list_in(r, entry, "rules");
    for (size_t i = 0; i < json_array_size(rules); i++) {
        r->part = bl_format(r->arena, "in rule %zu of point %u, ", i + 1, number);
        read_rule(r, json_array_get(rules, i), &point);
    }
    BL_PUSH(r->arena, r->file.points, point);
}

static void read_document(void *context, json_t *document) {
    reader *r = context;
    json_int_t version = json_integer_value(json_object_get(document, "version"));
    if (version < 1) bl_fail(r->arena, BL_FAIL_INVALID, "this is not a plan: it has no version");
    if (version > BL_PLAN_VERSION)
        bl_fail(r->arena, BL_FAIL_INVALID,
                "the plan has version %lld, and this release reads up to %d: upgrade Bandlimit, "
                "or tune again",
                (long long)version, BL_PLAN_VERSION);
    r->file.version = (uint32_t)version;
    if (json_object_get(document, "default_cost"))
        r->file.default_cost = number_in(r, document, "default_cost");
    const json_t *points = list_in(r, document, "points");
    if (!json_array_size(points)) REFUSE(r, "\"%s\" is empty", "points");
    read_sites(r, list_in(r, document, "sites"));
    for (size_t i = 0; i < json_array_size(points); i++) read_point(r, json_array_get(points, i));
}

bl_plan_file bl_plan_file_read(bl_arena *arena, const char *name, const char *text, size_t size) {
    const char *source = arena->file;
    json_error_t fault;
    json_t *document = json_loadb(text, size, JSON_REJECT_DUPLICATES, &fault);
    arena->file = name;
    arena->line = !document && fault.line > 0 ? (uint32_t)fault.line : 0;
    if (!document) bl_fail(arena, BL_FAIL_INVALID, "the plan is damaged: %s", fault.text);
    reader r = {.arena = arena, .part = ""};
    bl_with_json(arena, document, read_document, &r);
    arena->file = source;
    return r.file;
}

const bl_plan_point *bl_plan_file_pick(const bl_plan_file *file, float max_cost) {
    float limit = max_cost > 0 ? max_cost : file->default_cost > 0 ? file->default_cost : INFINITY;
    const bl_plan_point *points = file->points.at, *best = NULL, *cheapest = points;
    for (const bl_plan_point *p = points; p < points + file->points.count; p++) {
        if (p->cost < cheapest->cost) cheapest = p;
        if (p->cost <= limit && (!best || p->error < best->error)) best = p;
    }
    return best ? best : cheapest;
}
