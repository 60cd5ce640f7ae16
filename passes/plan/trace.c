#include "plan/trace.h"

#include "plan/wording.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const struct {
    uint32_t flag;
    const char *name;
} FACTS[] = {
    {BL_VARIES, "varies"},
    {BL_SLOPED, "sloped"},
    {BL_ROUGH, "rough"},
    {BL_BROKEN, "broken"},
    {BL_KINKED, "kinked"},
    {BL_HASHED, "hashed"},
    {BL_PINNED, "pinned"},
    {BL_WIDTH, "width"},
    {BL_LOOPED, "looped"},
    {BL_TIMED, "timed"},
    {BL_WRAPPED, "wrapped"},
    {BL_RISKY, "risky"},
    {BL_CURVED, "curved"},
    {BL_SCREEN, "screen"},
    {BL_LISTED, "listed"},
    {BL_DATA, "data"},
    {BL_MAY_DIE, "may-die"},
    {BL_WHOLE, "whole"},
    {BL_BOUNDED, "bounded"},
    {BL_PIXEL, "pixel"},
    {BL_PER_WIDTH, "per-width"},
    {BL_FEEDS_CAUSE, "feeds-cause"},
    {BL_SWITCH, "switch"},
    {BL_SWITCHED, "switched"},
    {BL_FEEDS_FILTER, "feeds-filter"},
    {BL_FACTOR, "factor"},
    {BL_CONTINUOUS, "continuous"},
};

#define SAY(s, ...) bl_append((s)->g->arena, (s)->trace, __VA_ARGS__)

/* To four digits, with a point whatever the locale. */
static const char *number(const bl_subject *s, float value) {
    char spelled[32];
    if (!isfinite(value)) return isnan(value) ? "nan" : value > 0 ? "inf" : "-inf";
    if (snprintf(spelled, sizeof spelled, "%.4g", (double)value) < 0) return "?";
    int whole = (int)strspn(spelled, "0123456789e+-");
    const char *fraction = strpbrk(spelled + whole, "0123456789");
    return bl_format(s->g->arena, "%.*s%s%s", whole, spelled, fraction ? "." : "",
                     fraction ? fraction : "");
}

/* A constant is spelled out. Any other value goes by its reference. */
static const char *operand(const bl_subject *s, bl_ref ref) {
    const bl_node *n = bl_at(s->g, ref);
    if (n->op != BL_CONST) return bl_format(s->g->arena, "%%%u", ref);
    if (n->type == BL_BOOL) return n->imm ? "true" : "false";
    if (n->type != BL_FLOAT) return bl_format(s->g->arena, "%d", (int)n->imm);
    float value;
    memcpy(&value, &n->imm, sizeof value);
    return number(s, value);
}

static void say_operation(const bl_subject *s, bl_ref ref) {
    const bl_node *n = bl_at(s->g, ref);
    const bl_op_info *about = bl_op_about(n->op);
    SAY(s, "%%%u = %s", ref, about->name);
    if (n->op == BL_OPAQUE) {
        const bl_recipe *recipe = bl_recipe_of(s->g, ref);
        SAY(s, "[%s]", recipe->name ? recipe->name : bl_format(s->g->arena, "%u", recipe->opcode));
    } else if (!about->arity && (n->imm || n->op == BL_PART || n->op == BL_INPUT)) {
        SAY(s, "[%u]", n->imm);
    }
    for (uint32_t i = 0; i < n->count; i++) SAY(s, " %s", operand(s, n->args[i]));
}

static void say_facts(const bl_subject *s, bl_ref ref) {
    const bl_facts *f = &s->facts;
    bl_range range = bl_range_of(f, ref);
    if (bl_at(s->g, ref)->type == BL_FLOAT && (isfinite(range.low) || isfinite(range.high)))
        SAY(s, " [%s, %s]", number(s, range.low), number(s, range.high));
    for (size_t i = 0; i < sizeof FACTS / sizeof *FACTS; i++)
        if (bl_is(f, ref, FACTS[i].flag)) SAY(s, " %s", FACTS[i].name);
    if (bl_is_cause(f, ref))
        SAY(s, " | cause: %s", bl_finding_of(f, ref, NULL));
    else if (bl_kind_of(f, ref))
        SAY(s, " | %s", bl_finding_of(f, ref, NULL));
    if (bl_why_exempt(f, ref)) SAY(s, ", as %s", bl_why_exempt(f, ref));
}

void bl_trace_graph(const bl_task *task) {
    const bl_subject *s = &task->s;
    if (!s->trace) return;
    SAY(s, "graph:\n");
    for (uint32_t i = 0; i < s->facts.order.count; i++) {
        bl_ref ref = s->facts.order.at[i];
        const bl_node *n = bl_at(s->g, ref);
        if (n->op == BL_CONST) continue;
        SAY(s, "  ");
        say_operation(s, ref);
        SAY(s, " | line %u", n->place.line);
        say_facts(s, ref);
        SAY(s, "\n");
    }
    for (uint32_t i = 0; i < s->roots.count; i++) {
        SAY(s, "  output %u = %s", i, operand(s, s->roots.at[i]));
        if (task->spared[i].text) SAY(s, " | left alone, as %s", task->spared[i].text);
        SAY(s, "\n");
    }
}

static void say_score(const bl_subject *s, bl_score score) {
    SAY(s, "measured error %s, evidence %s", number(s, score.share), number(s, score.evidence));
    if (score.fault) SAY(s, " | %s", score.fault);
    SAY(s, "\n");
}

void bl_trace_trial(const bl_subject *s, bl_ref ref, const bl_rule *rule, bl_score score) {
    if (!s->trace) return;
    SAY(s, "trial: %%%u %s (%s) | line %u | ", ref, rule->name, bl_finding_of(&s->facts, ref, rule),
        bl_at(s->g, ref)->place.line);
    say_score(s, score);
}

void bl_trace_choice(const bl_subject *s, const bl_choice *choice, float cost, float measure) {
    if (!s->trace) return;
    SAY(s, "  %s: error %s, price %s, measure %s\n", choice->fade_rate > 0 ? "faded" : "as it is",
        number(s, choice->share), number(s, cost), number(s, measure));
}

void bl_trace_plan(const bl_subject *s, const char *heading, const bl_plan *plan,
                   const bl_outcome *outcome) {
    if (!s->trace) return;
    SAY(s, "%s:%s\n", heading, outcome->is_changed ? "" : " no change");
    for (uint32_t i = 0; outcome->is_changed && i < s->facts.order.count; i++) {
        bl_ref ref = s->facts.order.at[i];
        const bl_choice *choice = &plan->choices[ref];
        if (!bl_map_get(&outcome->applied, ref) || !(choice->rule || choice->fade_rate > 0))
            continue;
        SAY(s, "  %%%u %s | line %u | %s\n", ref, choice->rule ? choice->rule->name : "fade",
            bl_at(s->g, ref)->place.line, bl_effect_of(s->g->arena, choice));
    }
}

void bl_trace_score(const bl_subject *s, bl_score score) {
    if (!s->trace) return;
    SAY(s, "  ");
    say_score(s, score);
}

void bl_trace_result(const bl_subject *s, float share, bl_price price, float measure,
                     const char *fault) {
    if (!s->trace) return;
    SAY(s, "  error %s, price %s (%s to %s, of %s multiply-adds), measure %s", number(s, share),
        number(s, price.typical), number(s, price.least), number(s, price.most),
        number(s, price.plain), number(s, measure));
    if (fault) SAY(s, " | dropped: %s", fault);
    SAY(s, "\n");
}
