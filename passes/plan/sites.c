#include "plan/sites.h"

#include "ir/cost.h"
#include "plan/constants.h"
#include "plan/json.h"
#include "plan/plan_file.h"
#include "rules/table.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { SITES_VERSION = 1, DROPPED_BITS = 16, FLOAT_DIGITS = 9 };

typedef struct hashed_site {
    uint64_t hash;
    uint32_t index;
} hashed_site;

static bool takes_a_rule(const bl_subject *s, bl_ref ref) {
    const bl_node *n = bl_at(s->g, ref);
    bool is_given = n->op == BL_INPUT || n->op == BL_COORD || ref == s->time;
    return bl_is(&s->facts, ref, BL_VARIES) && !is_given && !n->loops &&
           (n->type == BL_FLOAT || n->type == BL_BOOL);
}

static int by_hash_then_index(const void *left, const void *right) {
    const hashed_site *a = left, *b = right;
    if (a->hash != b->hash) return a->hash < b->hash ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static void name_alike(bl_arena *arena, bl_site *sites, const hashed_site *alike, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        bl_site *site = &sites[alike[i].index];
        site->is_twin = count > 1;
        site->key = bl_format(arena, "%012" PRIx64, alike[i].hash);
        if (site->is_twin) site->key = bl_format(arena, "%s.%u/%u", site->key, i + 1, count);
    }
}

bl_sites bl_find_sites(const bl_task *task) {
    bl_subject unscreened = task->s;
    const bl_subject *s = &unscreened;
    unscreened.facts = bl_analyse(s->g, s->roots.at, s->roots.count, task->analysis);
    bl_arena *arena = s->g->arena;
    bl_sites sites = {0};
    hashed_site *hashed = BL_NEW(arena, hashed_site, s->facts.order.count);
    for (uint32_t i = 0; i < s->facts.order.count; i++) {
        bl_ref ref = s->facts.order.at[i];
        if (!takes_a_rule(s, ref)) continue;
        hashed[sites.count] = (hashed_site){bl_at(s->g, ref)->hash >> DROPPED_BITS, sites.count};
        BL_PUSH(arena, sites, (bl_site){ref, .is_governed = bl_mode_at(s, ref) != BL_MODE_AUTO});
    }
    if (sites.count) qsort(hashed, sites.count, sizeof *hashed, by_hash_then_index);
    for (uint32_t first = 0, end = 0; first < sites.count; first = end) {
        while (end < sites.count && hashed[end].hash == hashed[first].hash) end++;
        name_alike(arena, sites.at, hashed + first, end - first);
    }
    return sites;
}

/* ---- As JSON ---- */

typedef struct listing {
    const bl_subject *s;
    const bl_plan *plan;
    const bl_map *applied;
    bl_sites sites;
    uint32_t *numbers; /* by reference: 0, or one more than the site's place in the list */
    bool *is_root;
    char *text;
} listing;

static const char *kind_name(bl_kind kind) {
    static const char *const names[] = {
        [BL_KIND_EDGE] = "edge", [BL_KIND_RAMP] = "ramp", [BL_KIND_WRAP] = "wrap",
        [BL_KIND_CELL] = "cell", [BL_KIND_WAVE] = "wave", [BL_KIND_SPIKE] = "spike",
        [BL_KIND_SEAM] = "seam", [BL_KIND_HASH] = "hash"};
    return kind < sizeof names / sizeof *names ? names[kind] : NULL;
}

static json_t *flags_json(const listing *l, const bl_site *site) {
    const bl_facts *f = &l->s->facts;
    const struct {
        const char *name;
        bool holds;
    } flags[] = {{"output", l->is_root[site->ref]},
                 {"read", bl_map_get(l->applied, site->ref) != 0},
                 {"governed", site->is_governed},
                 {"boolean", bl_at(l->s->g, site->ref)->type == BL_BOOL},
                 {"rough", bl_is(f, site->ref, BL_ROUGH)},
                 {"periodic", bl_is(f, site->ref, BL_WRAPPED)},
                 {"hashed", bl_is(f, site->ref, BL_HASHED)}};
    json_t *list = json_array();
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
        if (flags[i].holds) json_array_append_new(list, json_string(flags[i].name));
    return list;
}

static json_t *operands_json(const listing *l, const bl_node *n) {
    json_t *list = json_array();
    for (uint32_t i = 0; i < n->count; i++)
        if (l->numbers[n->args[i]])
            json_array_append_new(list, json_integer(l->numbers[n->args[i]] - 1));
    return list;
}

static json_t *range_json(bl_range range) {
    if (!isfinite(range.low) || !isfinite(range.high)) return NULL;
    return json_pack("[ff]", (double)range.low, (double)range.high);
}

/* The names of the rules that fit it, each once. */
static json_t *rules_json(const listing *l, bl_ref ref) {
    json_t *list = json_array();
    BL_EACH_RULE (rule)
        if (rule == bl_passing_rule() ||
            (rule->matches(l->s, ref) && bl_rule_fitted(rule, l->s, ref) == rule))
            json_array_append_new(list, json_string(rule->name));
    return list;
}

static json_t *site_json(const listing *l, const bl_site *site) {
    const bl_facts *f = &l->s->facts;
    const bl_node *n = bl_at(l->s->g, site->ref);
    return json_pack("{ss ss so* sI so ss* so so* so so}", "key", site->key, "operation",
                     bl_op_about(n->op)->name, "file", json_string(n->place.file), "line",
                     (json_int_t)n->place.line, "operands", operands_json(l, n), "kind",
                     kind_name(bl_kind_of(f, site->ref)), "flags", flags_json(l, site), "range",
                     range_json(bl_range_of(f, site->ref)), "rules", rules_json(l, site->ref),
                     "choice", bl_choice_json(&l->plan->choices[site->ref]));
}

static json_t *traits_json(const bl_rule *rule) {
    const struct {
        const char *name;
        bool holds;
    } traits[] = {
        {"looks_through", rule->family == BL_SAMPLES || !rule->reads},
        {"moments", rule->family == BL_BY_REQUEST},
        {"mode", rule->family == BL_BY_REQUEST},
        {"correlated", rule->mode == BL_MODE_GAUSSIAN},
        {"baseline", rule->mode == BL_MODE_DORN},
        {"samples", rule->family == BL_SAMPLES},
        {"substitute", rule->family == BL_SUBSTITUTE},
        {"closed", rule->family == BL_CLOSED_FORM && !rule->reads && rule->share < BL_TRANSPARENT}};
    json_t *list = json_array();
    for (size_t i = 0; i < sizeof traits / sizeof *traits; i++)
        if (traits[i].holds) json_array_append_new(list, json_string(traits[i].name));
    return list;
}

/* Each name in the table once, starting with the one that a value without a rule is listed under.
 */
static json_t *catalogue_json(void) {
    json_t *list = json_array();
    BL_EACH_RULE (rule) {
        if (bl_rule_named(rule->name) != rule) continue;
        json_t *entry = json_pack("{ss so}", "name", rule->name, "traits", traits_json(rule));
        json_array_insert_new(list, rule == bl_passing_rule() ? 0 : json_array_size(list), entry);
    }
    return list;
}

static void write_listing(void *context, json_t *document) {
    listing *l = context;
    bl_arena *arena = l->s->g->arena;
    json_t *list = json_object_get(document, "sites");
    for (uint32_t i = 0; i < l->sites.count; i++)
        if (json_array_append_new(list, site_json(l, &l->sites.at[i])))
            bl_fail(arena, BL_FAIL_MEMORY, "out of memory");
    size_t format = JSON_INDENT(1) | JSON_REAL_PRECISION(FLOAT_DIGITS);
    size_t size = json_dumpb(document, NULL, 0, format);
    l->text = BL_NEW(arena, char, size + 2);
    if (!json_dumpb(document, l->text, size, format))
        bl_fail(arena, BL_FAIL_MEMORY, "out of memory");
    l->text[size] = '\n';
}

const char *bl_describe_sites(const bl_task *task, const bl_plan *plan, const bl_outcome *outcome) {
    const bl_subject *s = &task->s;
    bl_arena *arena = s->g->arena;
    bl_refs means = outcome->means;
    listing l = {s, plan, &outcome->applied, .sites = bl_find_sites(task)};
    l.numbers = BL_NEW(arena, uint32_t, s->facts.count);
    l.is_root = BL_NEW(arena, bool, s->facts.count);
    for (uint32_t i = 0; i < l.sites.count; i++) l.numbers[l.sites.at[i].ref] = i + 1;
    for (uint32_t i = 0; i < s->roots.count; i++) l.is_root[s->roots.at[i]] = true;
    double plain = bl_cost(s->g, s->roots.at, s->roots.count);
    double cost = bl_cost(s->g, means.at, means.count);
    bl_with_json(arena,
                 json_pack("{si si sf sf so s[]}", "version", SITES_VERSION, "plan_version",
                           BL_PLAN_VERSION, "plain_cost", fmin(plain, 1e30), "cost",
                           fmin(cost, 1e30), "rules", catalogue_json(), "sites"),
                 write_listing, &l);
    return l.text;
}
