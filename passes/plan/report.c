#include "plan/report.h"

#include "intent/blending.h"
#include "ir/build.h"
#include "ir/cost.h"
#include "plan/price.h"
#include "plan/wording.h"
#include "rules/table.h"
#include "sampling/filter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TO_FILTER_IT "-fbandlimit=sample, or #pragma bandlimit(sample) on the code, would filter it"

typedef struct note {
    bl_place place;
    const char *text;
} note;

typedef struct account {
    const bl_task *task;
    const bl_subject *s;
    const bl_plan *plan;
    const bl_outcome *outcome;
    bl_arena *arena;
    BL_LIST(note) notes;
    BL_LIST(bl_place) substituted; /* the lines that a material's rule speaks for */
    bl_string findings;            /* each once, for the summary */
} account;

static int compare_places(bl_place a, bl_place b) {
    int files = strcmp(a.file ? a.file : "", b.file ? b.file : "");
    return files ? files : (a.line > b.line) - (a.line < b.line);
}

static int compare_notes(const void *left, const void *right) {
    const note *a = left, *b = right;
    int places = compare_places(a->place, b->place);
    return places ? places : strcmp(a->text, b->text);
}

static void add_note(account *a, bl_ref ref, const char *text) {
    BL_PUSH(a->arena, a->notes, (note){bl_at(a->s->g, ref)->place, text});
}

static bool has_effect(const account *a, bl_ref ref) {
    const bl_choice *choice = &a->plan->choices[ref];
    bool acts = choice->rule && choice->rule != bl_keeping_rule() && choice->share < 1;
    return a->outcome->is_changed && bl_map_get(&a->outcome->applied, ref) &&
           (acts || choice->fade_rate > 0);
}

/* For each value, the one downstream whose rule looks through it. */
static bl_ref *find_owners(const account *a) {
    const bl_facts *f = &a->s->facts;
    bl_ref *owners = BL_NEW(a->arena, bl_ref, f->count);
    for (uint32_t i = f->order.count; i-- > 0;) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (has_effect(a, ref)) owners[ref] = ref;
        if (bl_is_exempt(f, ref) && owners[ref] != ref) continue;
        for (uint32_t k = 0; k < n->count; k++)
            if (!owners[n->args[k]]) owners[n->args[k]] = owners[ref];
    }
    return owners;
}

static void note_rule(account *a, bl_ref ref) {
    const bl_choice *choice = &a->plan->choices[ref];
    const char *finding = bl_finding_of(&a->s->facts, ref, choice->rule);
    const char *listed = bl_format(a->arena, " %s,", finding);
    bl_string text = {0};
    bl_append(a->arena, &text, "%s: %s", finding, bl_effect_of(a->arena, choice));
    if (choice->why) bl_append(a->arena, &text, ", as %s", choice->why);
    add_note(a, ref, text.at);
    if (!a->findings.count || !strstr(a->findings.at, bl_format(a->arena, ",%s", listed)))
        bl_append(a->arena, &a->findings, "%s%s", a->findings.count ? "" : ",", listed);
}

static bool is_substituted(const account *a, bl_ref ref) {
    for (uint32_t i = 0; i < a->substituted.count; i++)
        if (!compare_places(a->substituted.at[i], bl_at(a->s->g, ref)->place)) return true;
    return false;
}

static void note_value(account *a, bl_ref ref, bl_ref owner) {
    const bl_facts *f = &a->s->facts;
    const bl_node *n = bl_at(f->g, ref);
    const char *finding = bl_finding_of(f, ref, NULL), *why = bl_why_exempt(f, ref), *hint;
    if (owner == ref && n->op != BL_INPUT && n->op != BL_COORD)
        note_rule(a, ref);
    else if (is_substituted(a, ref))
        return;
    else if (why && bl_kind_of(f, ref) != BL_KIND_DERIVATIVE)
        add_note(a, ref, bl_format(a->arena, "%s: left alone, as %s", finding, why));
    else if (bl_is_cause(f, ref) && !owner)
        add_note(a, ref, bl_format(a->arena, "%s: left alone", finding));
    else if (bl_is_cause(f, ref) && compare_places(n->place, bl_at(f->g, owner)->place))
        add_note(a, ref,
                 bl_format(a->arena, "%s: filtered with line %u", finding,
                           bl_at(f->g, owner)->place.line));
    BL_EACH_RULE (rule)
        if (rule->hint && owner != ref && n->varies && (hint = rule->hint(a->s, ref)))
            add_note(a, ref, hint);
}

/* The flags that would do more, where the shader has what they are for. */
static void note_flags(account *a) {
    const bl_shader *shader = a->task->shader;
    if (!a->s->settings->discard_to_alpha && bl_at(a->s->g, shader->discarded)->varies)
        add_note(a, shader->discarded,
                 "discard: stays hard; -fbandlimit-discard=alpha would make its edge coverage, to "
                 "blend or to use with alpha to coverage");
    for (uint32_t i = 0; a->s->settings->alpha == BL_ALPHA_AUTO && i < shader->outputs.count; i++)
        if (!a->task->has_requests &&
            bl_is_alpha_in_doubt(&a->s->facts, &shader->outputs.at[i], a->s->roots))
            add_note(
                a, a->s->roots.at[shader->outputs.at[i].first + 3],
                "edge in alpha: stays hard, as it could leave a ring; -fbandlimit-alpha=straight, "
                "premultiplied or opaque would filter it");
    for (uint32_t i = 0; !a->task->has_requests && i < a->s->roots.count; i++) {
        const bl_reason *spared = &a->task->spared[i];
        if (spared->text && bl_at(a->s->g, a->s->roots.at[i])->varies)
            BL_PUSH(a->arena, a->notes,
                    (note){spared->place,
                           bl_format(a->arena, "output: left alone, as %s", spared->text)});
    }
}

static float guess_turns(const void *graph, bl_ref loop) {
    return fmaxf(bl_counted_turns(graph, loop), 1);
}

/* New code bears the line whose rule asked for it. */
static void note_costs(account *a) {
    bl_graph *g = a->s->g;
    bl_refs cone = bl_cone(g, a->outcome->means.at, a->outcome->means.count, NULL, NULL);
    for (uint32_t i = 0, count = a->notes.count; i < count; i++) {
        bl_place place = a->notes.at[i].place;
        float cost = 0;
        if (i && !compare_places(place, a->notes.at[i - 1].place)) continue;
        for (uint32_t k = 0; k < cone.count; k++) {
            const bl_node *n = bl_at(g, cone.at[k]);
            if (cone.at[k] >= a->s->facts.count && !n->loops && !compare_places(n->place, place))
                cost += bl_whole_cost(g, cone.at[k], guess_turns, g);
        }
        if (cost >= 1 && cost < 1e9f)
            BL_PUSH(
                a->arena, a->notes,
                (note){place, bl_format(a->arena, "costs about %u multiply-adds", (unsigned)cost)});
    }
}

static void sort_notes(account *a) {
    if (a->notes.count) qsort(a->notes.at, a->notes.count, sizeof *a->notes.at, compare_notes);
}

static const char *describe_cost(const account *a) {
    bl_price price = bl_price_of(bl_probe_create(a->s, NULL), a->outcome->means);
    float share = price.plain / (price.plain + fminf(a->task->merged_cost, price.plain));
    price = (bl_price){share * price.least, share * price.typical, share * price.most, price.plain};
    if (price.most < 1.3f * price.least)
        return bl_format(a->arena, "%sx the plain shader", bl_decimal(a->arena, price.typical));
    return bl_format(a->arena, "%sx to %sx the plain shader, depending on the picture",
                     bl_decimal(a->arena, price.least), bl_decimal(a->arena, price.most));
}

static const char *why_unchanged(const account *a, const bl_decision *decision) {
    const bl_facts *f = &a->s->facts;
    const char *why = decision->why_not;
    if (!a->task->open.count && a->s->roots.count) why = a->task->spared[0].text;
    for (uint32_t i = 0; !why && i < f->order.count; i++) {
        bl_kind kind = bl_kind_of(f, f->order.at[i]);
        if (kind == BL_KIND_KINK || kind >= BL_KIND_LOOKUP) why = "its own maths makes no aliasing";
    }
    return why ? bl_format(a->arena, "%s; " TO_FILTER_IT, why)
               : "it has no edge, wave or pattern to filter";
}

bl_account bl_account_for(const bl_task *task, const bl_decision *decision,
                          const bl_outcome *outcome) {
    const bl_subject *s = &task->s;
    account a = {task, s, &decision->plan, outcome, .arena = s->g->arena};
    const bl_ref *owners = find_owners(&a);
    for (uint32_t i = 0; i < s->facts.order.count; i++) {
        bl_ref ref = s->facts.order.at[i];
        if (has_effect(&a, ref) && bl_is_of_family(&decision->plan.choices[ref], BL_SUBSTITUTE))
            BL_PUSH(a.arena, a.substituted, bl_at(s->g, ref)->place);
    }
    for (uint32_t i = 0; i < s->facts.order.count; i++)
        note_value(&a, s->facts.order.at[i], owners[s->facts.order.at[i]]);
    note_flags(&a);
    sort_notes(&a);
    note_costs(&a);
    sort_notes(&a);
    bl_string text = {0};
    for (const note *n = a.notes.at; n && n < a.notes.at + a.notes.count; n++)
        if (n == a.notes.at || compare_notes(n, n - 1))
            bl_append(a.arena, &text, "%s:%u: %s\n", n->place.file ? n->place.file : "shader",
                      n->place.line, n->text);
    if (s->settings->filter != BL_FILTER_GAUSSIAN)
        bl_append(a.arena, &text,
                  "filter: samples follow the %s filter; closed forms use the Gaussian of matched "
                  "variance, sigma %s px\n",
                  bl_filter_names[s->settings->filter], bl_decimal(a.arena, s->sigma));
    if (!outcome->is_changed) {
        bl_append(a.arena, &text, "unchanged: %s\n", why_unchanged(&a, decision));
        return (bl_account){text.at, NULL};
    }
    const char *cost = describe_cost(&a);
    if (decision->why_not)
        bl_append(a.arena, &text, "the rest is left alone: %s; " TO_FILTER_IT "\n",
                  decision->why_not);
    bl_append(a.arena, &text, "estimated cost on a GPU: %s\n", cost);
    if (a.findings.count) a.findings.at[a.findings.count - 1] = 0;
    return (bl_account){text.at, bl_format(a.arena, "filtered %s; costs %s",
                                           a.findings.count ? a.findings.at + 2 : "values", cost)};
}
