#include "analysis/causes.h"

#include "ir/build.h"

#include <math.h>

enum { SLOPE_DEPTH = 5 };

#define FEW_PERIODS 12.5f
#define INNER_PERIODS 3.0f

typedef struct search {
    const bl_facts *f;
    bl_stop *is_wanted;
    const void *context;
    bl_refs *found;
} search;

static bool stop_and_collect(const void *context, bl_ref ref) {
    const search *s = context;
    if (!bl_is(s->f, ref, BL_ROUGH)) return true;
    if (!s->is_wanted(s->context, ref)) return false;
    BL_PUSH(s->f->g->arena, *s->found, ref);
    return true;
}

bl_refs bl_frontier(const bl_facts *f, bl_refs roots, bl_stop *is_wanted, const void *context,
                    bl_refs *between) {
    bl_refs found = {0};
    bl_refs cone = bl_cone(f->g, roots.at, roots.count, stop_and_collect,
                           &(search){f, is_wanted, context, &found});
    if (between) *between = cone;
    return found;
}

static bool is_phase(const void *facts, bl_ref ref) {
    const bl_facts *f = facts;
    return bl_repeats(f, ref) && !bl_is(f, bl_at(f->g, ref)->args[0], BL_BOUNDED);
}

bl_refs bl_phases_of(const bl_facts *f, bl_ref ref) {
    return bl_frontier(f, (bl_refs){&ref, 1, 0}, is_phase, f, NULL);
}

/* The same for all values that differ only by what does not vary. */
static uint64_t key_of_slope(const bl_facts *f, bl_ref ref, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    if (!depth || !bl_is(f, ref, BL_VARIES)) return n->hash;
    bool adds = n->op == BL_ADD || n->op == BL_SUB;
    if (adds && !bl_is(f, n->args[1], BL_VARIES)) return key_of_slope(f, n->args[0], depth - 1);
    if (n->op == BL_ADD && !bl_is(f, n->args[0], BL_VARIES))
        return key_of_slope(f, n->args[1], depth - 1);
    bool scales = n->op == BL_MUL || n->op == BL_DOT || n->op == BL_NEG ||
                  (n->op == BL_DIV && !bl_is(f, n->args[1], BL_VARIES));
    bool commutes = n->op == BL_ADD || n->op == BL_MUL;
    uint64_t key = n->op;
    for (uint32_t i = 0; (adds || scales) && i < n->count; i++)
        key += bl_hash(commutes ? 0 : i, key_of_slope(f, n->args[i], depth - 1));
    return adds || scales ? key : n->hash;
}

static bool are_shifted(const bl_facts *f, bl_ref a, bl_ref b) {
    bl_ref x = bl_at(f->g, a)->args[0], y = bl_at(f->g, b)->args[0];
    bl_affine ours = bl_affine_of(f, x), theirs = bl_affine_of(f, y);
    return x != y && ours.scale == theirs.scale &&
           key_of_slope(f, ours.base, SLOPE_DEPTH) == key_of_slope(f, theirs.base, SLOPE_DEPTH);
}

bool bl_read_shifted_phases(const bl_facts *f, bl_ref a, bl_ref b) {
    bl_refs ours = bl_phases_of(f, a), theirs = bl_phases_of(f, b);
    for (uint32_t i = 0; i < ours.count; i++)
        for (uint32_t k = 0; k < theirs.count; k++)
            if (are_shifted(f, ours.at[i], theirs.at[k])) return true;
    return false;
}

/* How many of its periods the phase can go through. */
static float spans(const bl_facts *f, bl_ref cause) {
    bl_range range = bl_range_of(f, bl_at(f->g, cause)->args[0]);
    float period;
    bool is_known = bl_is_float(f->g, bl_period_of(f->g, cause), &period);
    return is_known ? (range.high - range.low) / fabsf(period) : INFINITY;
}

bool bl_has_few_periods(const bl_facts *f, bl_ref cause) {
    return spans(f, cause) < FEW_PERIODS;
}

bool bl_read_one_phase(const bl_facts *f, bl_ref a, bl_ref b) {
    bl_refs ours = bl_phases_of(f, a), theirs = bl_phases_of(f, b);
    for (uint32_t i = 0; i < ours.count; i++)
        if (bl_has_ref(theirs, ours.at[i]) && !bl_has_few_periods(f, ours.at[i])) return true;
    return false;
}

bl_refs bl_inner_phases_of(const bl_facts *f, bl_ref ref) {
    bl_refs within, inner = {0};
    bl_frontier(f, (bl_refs){&ref, 1, 0}, is_phase, f, &within);
    for (uint32_t i = 0; i < within.count; i++)
        if (bl_repeats(f, within.at[i]) && spans(f, within.at[i]) > INNER_PERIODS)
            BL_PUSH(f->g->arena, inner, within.at[i]);
    return inner;
}

bool bl_never_repeats(const bl_facts *f, bl_ref ref) {
    bl_refs phases = bl_is(f, ref, BL_HASHED) ? bl_phases_of(f, ref) : (bl_refs){0};
    for (uint32_t i = 0; i < phases.count; i++)
        if (bl_kind_of(f, phases.at[i]) == BL_KIND_CELL) return true;
    return false;
}

static bool is_cause(const void *facts, bl_ref ref) {
    return bl_is_cause(facts, ref);
}

bl_refs bl_nearest_causes(const bl_facts *f, bl_ref ref, bl_refs *between) {
    return bl_frontier(f, (bl_refs){&ref, 1, 0}, is_cause, f, between);
}

bl_ref bl_period_of(bl_graph *g, bl_ref cause) {
    const bl_node *n = bl_at(g, cause);
    if (n->op == BL_MOD) return n->args[1];
    return bl_float(g, n->op == BL_SIN || n->op == BL_COS ? 6.2831853f : 1);
}

bool bl_turns_at_zero(const bl_facts *f, const bl_node *n) {
    return (n->op == BL_TRUNC || n->op == BL_F2S || n->op == BL_F2U) &&
           !bl_is(f, n->args[0], BL_WHOLE) && bl_range_of(f, n->args[0]).low < 0;
}

static bl_gap gap_of_pole(const bl_facts *f, bl_ref denominator) {
    bl_ref base = bl_affine_of(f, denominator).base;
    const bl_node *n = bl_at(f->g, base);
    return (bl_gap){n->op == BL_ABS ? n->args[0] : denominator, false};
}

bl_gap bl_gap_of(const bl_facts *f, bl_ref cause) {
    bl_graph *g = f->g;
    const bl_node *n = bl_at(g, cause);
    bl_kind kind = bl_kind_of(f, cause);
    if (!bl_is_cause(f, cause) || kind == BL_KIND_WAVE || kind == BL_KIND_CHAOS) return (bl_gap){0};
    bl_ref x = n->args[0], y = n->args[n->count > 1];
    bl_range bounds;
    switch (n->op) {
    case BL_LT:
    case BL_LE: return (bl_gap){bl_sub(g, x, y), false};
    case BL_SIGN:
    case BL_ATAN2: return (bl_gap){x, false};
    case BL_SMOOTHSTEP:
        return (bl_gap){bl_sub(g, n->args[2], bl_scale(g, bl_add(g, x, y), 0.5f)), false};
    case BL_MIN:
    case BL_MAX:
        bl_is_clamp(g, cause, &x, &bounds);
        return (bl_gap){bl_offset(g, x, -(bounds.low + bounds.high) / 2), false};
    case BL_DIV: return gap_of_pole(f, y);
    case BL_TAN: return (bl_gap){bl_offset(g, bl_scale(g, x, 0.31830989f), 0.5f), true};
    case BL_MOD: return (bl_gap){bl_div(g, x, y), true};
    default: return (bl_gap){n->op == BL_ROUND ? bl_offset(g, x, 0.5f) : x, true};
    }
}

typedef struct substitution {
    const bl_facts *f;
    bl_map map;
} substitution;

static bool is_unchanged_or_set(const void *context, bl_ref ref) {
    const substitution *s = context;
    return !bl_at(s->f->g, ref)->varies || bl_map_get(&s->map, ref);
}

bl_ref bl_given(const bl_facts *f, bl_ref ref, const bl_ref *values, const bl_ref *settings,
                uint32_t count) {
    substitution s = {f, {0}};
    for (uint32_t i = 0; i < count; i++) bl_map_set(f->g->arena, &s.map, values[i], settings[i]);
    bl_copy_cone(f->g, bl_cone(f->g, &ref, 1, is_unchanged_or_set, &s), &s.map);
    return bl_mapped(&s.map, ref);
}
