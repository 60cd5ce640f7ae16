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

#define EDGE_IN_ALPHA "edge in alpha"

typedef struct note {
    bl_place place;
    const char *text;
} note;

typedef struct account {
    const bl_task *task;
    const bl_subject *s;
    const bl_plan *plan;
    const char *why_not; /* the planner's; may be NULL */
    const bl_outcome *outcome;
    bl_arena *arena;
    BL_LIST(note) notes;
    BL_LIST(bl_place) substituted; /* the lines that a material's rule speaks for */
    bl_string findings;            /* each once, for the summary */
    bl_map is_shown; /* keys: the values that reach a colour through nothing that is left alone */
    bool has_hard_alpha;
    bl_advice_list advice;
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

static bool is_input(const account *a, bl_ref ref) {
    return bl_at(a->s->g, ref)->op == BL_INPUT || bl_at(a->s->g, ref)->op == BL_COORD;
}

static const char *why_left(const account *a, bl_ref cause) {
    if (a->s->settings->plan) return "the plan file names no rule for it";
    if (!bl_map_get(&a->is_shown, cause)) return "all that reads it is left alone too";
    return a->why_not && !a->outcome->is_changed ? a->why_not
                                                 : "no filter for it was worth its cost";
}

static void note_value(account *a, bl_ref ref, bl_ref owner) {
    const bl_facts *f = &a->s->facts;
    const bl_node *n = bl_at(f->g, ref);
    const char *finding = bl_finding_of(f, ref, NULL), *why = bl_why_exempt(f, ref);
    a->has_hard_alpha |= why && !strcmp(finding, EDGE_IN_ALPHA);
    if (owner == ref && !is_input(a, ref))
        note_rule(a, ref);
    else if (is_substituted(a, ref))
        return;
    else if (why && bl_kind_of(f, ref) != BL_KIND_DERIVATIVE)
        add_note(a, ref, bl_format(a->arena, "%s: left alone, as %s", finding, why));
    else if (bl_is_cause(f, ref) && !owner)
        add_note(a, ref, bl_format(a->arena, "%s: left alone, as %s", finding, why_left(a, ref)));
    else if (bl_is_cause(f, ref) && compare_places(n->place, bl_at(f->g, owner)->place))
        add_note(a, ref,
                 bl_format(a->arena, "%s: filtered with line %u", finding,
                           bl_at(f->g, owner)->place.line));
}

static bool has_hard_discard(const account *a) {
    return !a->s->settings->discard_to_alpha && bl_at(a->s->g, a->task->shader->discarded)->varies;
}

static void note_outputs(account *a) {
    const bl_shader *shader = a->task->shader;
    if (has_hard_discard(a))
        add_note(a, shader->discarded,
                 "discard: left alone, as a pixel is either kept or thrown away");
    for (uint32_t i = 0; a->s->settings->alpha == BL_ALPHA_AUTO && i < shader->outputs.count; i++) {
        const bl_output *output = &shader->outputs.at[i];
        if (a->task->has_requests || !bl_is_alpha_in_doubt(&a->s->facts, output, a->s->roots))
            continue;
        a->has_hard_alpha = true;
        add_note(a, a->s->roots.at[output->first + 3],
                 EDGE_IN_ALPHA ": left alone, as blending it the wrong way would leave a ring");
    }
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
    bl_price price = bl_price_of(bl_probe_for(a->task, false), a->s->roots, a->outcome->means);
    float share = price.plain / (price.plain + fminf(a->task->merged_cost, price.plain));
    price = (bl_price){share * price.least, share * price.typical, share * price.most, price.plain};
    if (price.most < 1.3f * price.least)
        return bl_format(a->arena, "%sx the plain shader", bl_decimal(a->arena, price.typical));
    return bl_format(a->arena, "%sx to %sx the plain shader, depending on the picture",
                     bl_decimal(a->arena, price.least), bl_decimal(a->arena, price.most));
}

/* NULL if there is nothing that could be filtered. */
static const char *why_unchanged(const account *a) {
    const bl_facts *f = &a->s->facts;
    if (!a->task->open.count && a->s->roots.count) return a->task->spared[0].text;
    if (a->why_not) return a->why_not;
    if (a->task->shader->left_out) return a->task->shader->left_out;
    bool has_kinks_or_lookups = false;
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        bl_kind kind = bl_kind_of(f, ref);
        if (kind == BL_KIND_KINK || kind == BL_KIND_LOOKUP)
            has_kinks_or_lookups = true;
        else if (bl_is_cause(f, ref) || (bl_is_exempt(f, ref) && kind != BL_KIND_DERIVATIVE))
            return "all that could alias is left alone, for the reasons above";
    }
    if (has_hard_discard(a)) return "only its discard could alias";
    return has_kinks_or_lookups ? "its own maths makes no aliasing" : NULL;
}

/* Returns the settings to try, for the caller to set the flag in. */
static bl_settings *advise(account *a, const char *line) {
    BL_PUSH(a->arena, a->advice, (bl_advice){*a->s->settings, line});
    return &a->advice.at[a->advice.count - 1].settings;
}

static void advise_on_blending(account *a) {
    if (has_hard_discard(a))
        advise(a, "try -fbandlimit-discard=alpha: it turns the discard's edge into alpha, to blend "
                  "or to use with alpha to coverage")
            ->discard_to_alpha = true;
    if (!a->has_hard_alpha) return;
    advise(a, "try -fbandlimit-alpha=straight: if blending multiplies the colour by its alpha")
        ->alpha = BL_ALPHA_STRAIGHT;
    advise(a, "try -fbandlimit-alpha=premultiplied: if the shader has done so already")->alpha =
        BL_ALPHA_PREMULTIPLIED;
    advise(a, "try -fbandlimit-alpha=opaque: if nothing is blended")->alpha = BL_ALPHA_OPAQUE;
}

/* A pragma before main governs every line of every file that no other pragma does. */
static void add_scope_of_main(const account *a, bl_settings *settings, bl_mode mode) {
    BL_LIST(bl_scope) scopes = {0};
    for (uint32_t i = 0; i < a->s->facts.order.count; i++) {
        const char *file = bl_at(a->s->g, a->s->facts.order.at[i])->place.file;
        bool is_new = file != NULL;
        for (uint32_t k = 0; is_new && k < scopes.count; k++)
            is_new = strcmp(scopes.at[k].file, file) != 0;
        if (is_new) BL_PUSH(a->arena, scopes, (bl_scope){file, 0, UINT32_MAX, mode});
    }
    for (size_t i = 0; i < settings->scope_count; i++)
        BL_PUSH(a->arena, scopes, settings->scopes[i]);
    settings->scopes = scopes.at;
    settings->scope_count = scopes.count;
}

static void advise_on_effort(account *a) {
    const bl_settings *settings = a->s->settings;
    if (!a->outcome->is_changed && settings->quality != BL_QUALITY_BEST)
        advise(a, "try -fbandlimit-quality=best: it allows a costlier filter")->quality =
            BL_QUALITY_BEST;
    if (settings->mode != BL_MODE_AUTO) return;
    advise(a, "try -fbandlimit=sample: it supersamples the shader, whatever that costs")->mode =
        BL_MODE_SAMPLE;
    add_scope_of_main(a,
                      advise(a, "try #pragma bandlimit(sample) before main: it supersamples the "
                                "shader's maths, and needs no flag"),
                      BL_MODE_SAMPLE);
}

static bool is_exempt(const void *facts, bl_ref ref) {
    return bl_is_exempt(facts, ref);
}

static bl_map find_shown(const bl_task *task) {
    bl_refs roots = task->has_requests ? task->s.roots : task->open;
    bl_refs cone = bl_cone(task->s.g, roots.at, roots.count, is_exempt, &task->s.facts);
    bl_map shown = {0};
    for (uint32_t i = 0; i < cone.count; i++) bl_map_set(task->s.g->arena, &shown, cone.at[i], 1);
    return shown;
}

bl_account bl_account_for(const bl_task *task, const bl_decision *decision,
                          const bl_outcome *outcome) {
    const bl_subject *s = &task->s;
    account a = {.task = task,
                 .s = s,
                 .plan = &decision->plan,
                 .why_not = decision->why_not,
                 .outcome = outcome,
                 .arena = s->g->arena,
                 .is_shown = find_shown(task)};
    const bl_ref *owners = find_owners(&a);
    for (uint32_t i = 0; i < s->facts.order.count; i++) {
        bl_ref ref = s->facts.order.at[i];
        if (has_effect(&a, ref) && bl_is_of_family(&decision->plan.choices[ref], BL_SUBSTITUTE))
            BL_PUSH(a.arena, a.substituted, bl_at(s->g, ref)->place);
    }
    for (uint32_t i = 0; i < s->facts.order.count; i++)
        note_value(&a, s->facts.order.at[i], owners[s->facts.order.at[i]]);
    note_outputs(&a);
    advise_on_blending(&a);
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
    const char *why = outcome->is_changed ? a.why_not : why_unchanged(&a);
    if (why) advise_on_effort(&a);
    if (!outcome->is_changed) {
        bl_append(a.arena, &text, "unchanged: %s\n",
                  why ? why : "it has no edge, wave or pattern to filter");
        return (bl_account){.report = text.at, .advice = a.advice};
    }
    const char *cost = describe_cost(&a);
    if (why) bl_append(a.arena, &text, "the rest is left alone: %s\n", why);
    bl_append(a.arena, &text, "estimated cost on a GPU: %s\n", cost);
    if (a.findings.count) a.findings.at[a.findings.count - 1] = 0;
    const char *findings = a.findings.count ? a.findings.at + 2 : "values";
    return (bl_account){.report = text.at,
                        .summary = bl_format(a.arena, "filtered %s; costs %s", findings, cost),
                        .advice = a.advice};
}

/* The comment for the notes that have the text of `first`, or NULL if an earlier one has it. */
static const char *comment_on(const account *a, const note *first) {
    bl_string lines = {0};
    uint32_t last = 0, count = 0;
    for (const note *n = a->notes.at; n < a->notes.at + a->notes.count; n++) {
        if (strcmp(n->text, first->text) != 0) continue;
        if (n < first) return NULL;
        if (n->place.line != last)
            bl_append(a->arena, &lines, "%s %u", count++ ? "," : "", last = n->place.line);
    }
    if (!count) return bl_format(a->arena, "// %s.", first->text);
    return bl_format(a->arena, "// Source line%s%s: %s.", count > 1 ? "s" : "", lines.at,
                     first->text);
}

const char *bl_comments_for(const bl_task *task, const bl_plan *plan, const bl_outcome *outcome) {
    const bl_subject *s = &task->s;
    account a = {.task = task, .s = s, .plan = plan, .outcome = outcome, .arena = s->g->arena};
    for (uint32_t i = 0; i < s->facts.order.count; i++)
        if (has_effect(&a, s->facts.order.at[i]) && !is_input(&a, s->facts.order.at[i]))
            note_rule(&a, s->facts.order.at[i]);
    sort_notes(&a);
    bl_string text = {0};
    for (uint32_t i = 0; i < a.notes.count; i++) {
        const char *comment = comment_on(&a, &a.notes.at[i]);
        if (comment) bl_append(a.arena, &text, "%s%s", text.count ? "\n" : "", comment);
    }
    return text.at;
}
