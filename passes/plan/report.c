#include "plan/report.h"

#include "ir/cost.h"
#include "sampling/filter.h"

#include <stdlib.h>
#include <string.h>

typedef struct finding {
    bl_place place;
    uint32_t order;
    const char *text;
} finding;
typedef BL_LIST(finding) findings;

static const char *what_it_is(const bl_facts *f, bl_ref ref) {
    static const char *const kinds[] = {[BL_KIND_EDGE] = "edge",
                                        [BL_KIND_RAMP] = "ramp",
                                        [BL_KIND_WRAP] = "wrap",
                                        [BL_KIND_CELL] = "cell",
                                        [BL_KIND_WAVE] = "wave",
                                        [BL_KIND_SPIKE] = "pole",
                                        [BL_KIND_CHAOS] = "iterated map",
                                        [BL_KIND_SEAM] = "polar seam",
                                        [BL_KIND_HASH] = "hash of a cell",
                                        [BL_KIND_FILTERED] = "already filtered",
                                        [BL_KIND_DITHER] = "per-pixel value",
                                        [BL_KIND_DERIVATIVE] = "derivative",
                                        [BL_KIND_OFF] = "turned off"};
    if (bl_kind_of(f, ref)) return kinds[bl_kind_of(f, ref)];
    if (bl_is_highlight(f, ref)) return "highlight";
    if (!bl_is(f, ref, BL_ROUGH)) return "smooth value";
    if (!bl_is(f, ref, BL_SLOPED)) return bl_is(f, ref, BL_WRAPPED) ? "value per cell" : "choice";
    return bl_is(f, ref, BL_LOOPED)   ? "result of a loop"
           : bl_is(f, ref, BL_HASHED) ? "noise"
                                      : "pattern";
}

/* With two decimals, whatever the locale. */
static const char *decimal(bl_arena *arena, float value) {
    unsigned hundredths = value < 1e7f ? (unsigned)(value * 100 + 0.5f) : 1000000000u;
    return bl_format(arena, "%u.%02u", hundredths / 100, hundredths % 100);
}

static const char *what_it_got(bl_arena *arena, const bl_choice *choice) {
    bl_string text = {0};
    bl_append(arena, &text, "%s", bl_rule_name(choice->rule));
    if (choice->rule == BL_RULE_SAMPLE)
        bl_append(arena, &text, " x%u%s", choice->samples, choice->adaptive ? " near sources" : "");
    if (choice->fade_rate > 0) bl_append(arena, &text, ", faded to its far-field mean");
    if (choice->fade_rate > 0 && choice->harmonics)
        bl_append(arena, &text, " and %u harmonic%s", choice->harmonics,
                  choice->harmonics > 1 ? "s" : "");
    if (choice->why) bl_append(arena, &text, ", as %s", choice->why);
    if (choice->share > 0)
        bl_append(arena, &text, " (leaves about %s of its error)", decimal(arena, choice->share));
    return text.at;
}

/* For each value, the one downstream whose rule looks through it. */
static bl_ref *find_owners(const bl_subject *s, const bl_plan *plan, const uint8_t *applied) {
    bl_ref *owners = BL_NEW(s->g->arena, bl_ref, s->facts.count);
    for (uint32_t i = s->facts.order.count; i-- > 0;) {
        bl_ref ref = s->facts.order.at[i];
        const bl_node *n = bl_at(s->g, ref);
        const bl_choice *choice = &plan->choices[ref];
        if (applied[ref] && (choice->rule || choice->fade_rate > 0)) owners[ref] = ref;
        for (uint32_t k = 0; !bl_is_exempt(&s->facts, ref) && k < n->count; k++)
            if (!owners[n->args[k]]) owners[n->args[k]] = owners[ref];
    }
    return owners;
}

static const char *describe(const bl_subject *s, const bl_plan *plan, bl_ref ref, bl_ref owner) {
    bl_arena *arena = s->g->arena;
    const bl_facts *f = &s->facts;
    const char *found =
        bl_format(arena, "%s (%s)", what_it_is(f, ref), bl_op_about(bl_at(s->g, ref)->op)->name);
    if (bl_is_exempt(f, ref)) return bl_format(arena, "%s: off, as it must stay exact", found);
    if (!owner) return bl_format(arena, "%s: none", found);
    if (owner == ref)
        return bl_format(arena, "%s: %s", found, what_it_got(arena, &plan->choices[ref]));
    return bl_format(arena, "%s: %s, as part of line %u", found,
                     bl_rule_name(plan->choices[owner].rule), bl_at(s->g, owner)->place.line);
}

static int compare_places(bl_place a, bl_place b) {
    int files = strcmp(a.file ? a.file : "", b.file ? b.file : "");
    return files ? files : (a.line > b.line) - (a.line < b.line);
}

static int compare_findings(const void *left, const void *right) {
    const finding *a = left, *b = right;
    int places = compare_places(a->place, b->place), texts = strcmp(a->text, b->text);
    return places ? places : texts ? texts : (a->order > b->order) - (a->order < b->order);
}

static findings collect(const bl_subject *s, const bl_plan *plan, const uint8_t *applied) {
    findings all = {0};
    const bl_ref *owners = find_owners(s, plan, applied);
    for (uint32_t i = 0; i < s->facts.order.count; i++) {
        bl_ref ref = s->facts.order.at[i];
        if (!bl_kind_of(&s->facts, ref) &&
            (owners[ref] != ref || bl_at(s->g, ref)->op < BL_LOOP_OUT))
            continue;
        BL_PUSH(s->g->arena, all,
                (finding){bl_at(s->g, ref)->place, i, describe(s, plan, ref, owners[ref])});
    }
    if (all.count) qsort(all.at, all.count, sizeof *all.at, compare_findings);
    return all;
}

/* The cost of the new code that the rules on this line asked for. */
static float cost_at(const bl_subject *s, bl_refs cone, bl_place place) {
    float turns = bl_sample_turns(s->g, cone), cost = 0;
    for (uint32_t i = 0; i < cone.count; i++)
        if (cone.at[i] >= s->facts.count && !compare_places(bl_at(s->g, cone.at[i])->place, place))
            cost += bl_cost_in_loops(s->g, cone.at[i], turns);
    return cost;
}

static void summarise(const bl_subject *s, bl_refs means, bl_string *text) {
    bl_arena *arena = s->g->arena;
    const bl_settings *settings = s->settings;
    if (settings->filter != BL_FILTER_GAUSSIAN)
        bl_append(arena, text,
                  "filter: samples follow the %s filter; closed forms use the Gaussian of matched "
                  "variance, sigma %s px\n",
                  bl_filter_names[settings->filter], decimal(arena, s->sigma));
    if (!means.count || !memcmp(means.at, s->roots.at, means.count * sizeof *means.at))
        bl_append(arena, text, "unchanged: nothing is filtered\n");
    else
        bl_append(arena, text, "estimated cost on a GPU: %sx the plain shader, at most\n",
                  decimal(arena, bl_relative_cost(s, means)));
}

const char *bl_report(const bl_subject *s, const bl_plan *plan, const uint8_t *applied,
                      bl_refs means) {
    bl_arena *arena = s->g->arena;
    findings all = collect(s, plan, applied);
    bl_refs cone = bl_cone(s->g, means.at, means.count, NULL, NULL);
    bl_string text = {0};
    for (uint32_t i = 0; i < all.count; i++) {
        const finding *f = &all.at[i];
        bool is_new_line = !i || compare_places(f->place, f[-1].place);
        if (!is_new_line && !strcmp(f->text, f[-1].text)) continue;
        const char *where =
            bl_format(arena, "%s:%u", f->place.file ? f->place.file : "shader", f->place.line);
        float cost = is_new_line ? cost_at(s, cone, f->place) : 0;
        if (cost > 0 && cost < 1e9f)
            bl_append(arena, &text, "%s: costs about %u multiply-adds\n", where, (unsigned)cost);
        bl_append(arena, &text, "%s: %s\n", where, f->text);
    }
    summarise(s, means, &text);
    return text.at;
}
