/* What follows an edge is worked out on each side of it, and the results are weighted by coverage.
 * That is exact for any arithmetic, such as a tone curve or an if chain.
 *
 * The switches are set one by one, outermost first, until the value reads no more of them. That
 * grows a decision tree, whose leaves are the sides. Switches on one value cut one interval of
 * probability, so an if chain or a shape with an outline is exact; others count as independent,
 * unless they are shifted copies of one pattern, or shapes in one cell. */
#include "analysis/causes.h"
#include "analysis/linearity.h"
#include "analysis/switches.h"
#include "ir/library.h"
#include "rules/footprint/blend.h"
#include "rules/footprint/domain.h"
#include "rules/footprint/gradient.h"
#include "scene/bias.h"
#include "scene/far_field.h"

enum {
    MAX_SWITCHES = 8,
    MAX_INPUTS = 10,
    MAX_CHAINED = 2,
    MAX_LEAVES = 24,
    MAX_COPIED_NODES = 300
};

#define SPARSE 0.04f /* the variance of a switch that is on in 4% of its pattern */

typedef struct toggle {
    bl_ref ref, off, on;
    bl_ref cut;     /* the share of the pixel that lies below its level */
    uint32_t group; /* the first switch on the same value */
    bool is_on_below;
} toggle;

typedef struct branch {
    bl_ref settings[MAX_SWITCHES];                /* 0 while unset */
    bl_ref low[MAX_SWITCHES], high[MAX_SWITCHES]; /* by group: what is left of its interval */
} branch;

typedef struct tree {
    bl_rewriter *r;
    bl_ref root;
    bl_ref outermost; /* of the switches */
    bl_switching parts;
    toggle switches[MAX_SWITCHES];
    bl_ref values[MAX_LEAVES], weights[MAX_LEAVES]; /* of each distinct side */
    bl_ref is_taken[MAX_LEAVES];                    /* by the shader, at the pixel's centre */
    uint32_t switch_count, side_count, leaf_count;
} tree;

static bool is_soft(const bl_rewriter *r, bl_ref ref) {
    return bl_kind_of(r->f, ref) == BL_KIND_RAMP;
}

/* Far away, a cut of a pattern that has faded and one that has not no longer lie in order. That
 * matters unless the second covers next to nothing. */
static bool stay_in_order(const bl_rewriter *r, bl_ref a, bl_ref b) {
    bool is_a_faded = bl_choice_at(r, a)->fade_rate > 0;
    if (is_a_faded == (bl_choice_at(r, b)->fade_rate > 0)) return true;
    const bl_far_field *far = bl_far_field_of(r->f, is_a_faded ? b : a);
    return far->is_pattern && far->variance < SPARSE;
}

static toggle toggle_for(const tree *t, bl_ref ref) {
    bl_graph *g = t->r->g;
    bool is_bool = bl_at(g, ref)->type == BL_BOOL;
    bl_range ends = is_bool ? (bl_range){0, 1} : bl_range_of(t->r->f, ref);
    bl_threshold level = bl_threshold_of(t->r->f, ref);
    if (bl_at(g, ref)->op == BL_SIGN && ends.low * ends.high < 0) /* its 0 is on neither side */
        bl_only_where(t->r, bl_less(g, bl_float(g, 0), bl_abs(g, ref)));
    bl_ref on = bl_scale(g, bl_offset(g, bl_sound_coverage(t->r, ref), -ends.low),
                         ends.high > ends.low ? 1 / (ends.high - ends.low) : 0);
    toggle made = {.ref = ref,
                   .off = is_bool ? bl_bool(g, false) : bl_float(g, ends.low),
                   .on = is_bool ? bl_bool(g, true) : bl_float(g, ends.high),
                   .group = t->switch_count,
                   .is_on_below = !level.value || level.is_on_below};
    made.cut = made.is_on_below ? on : bl_complement(g, on);
    for (uint32_t i = t->switch_count; level.value && i-- > 0;)
        if (bl_threshold_of(t->r->f, t->switches[i].ref).value == level.value) made.group = i;
    if (made.group < t->switch_count)
        bl_only_where(t->r, bl_bool(g, stay_in_order(t->r, ref, t->switches[made.group].ref)));
    return made;
}

/* The root with the branch's switches set. With `finishes`, all other inputs take their means. */
static bl_ref value_on(const tree *t, const branch *b, bool finishes) {
    bl_graph *g = t->r->g;
    bl_map map = {0};
    for (uint32_t i = 0; finishes && i < t->parts.inputs.count; i++) {
        bl_ref input = t->parts.inputs.at[i];
        if (bl_at(g, input)->type == BL_FLOAT)
            bl_map_set(g->arena, &map, input, bl_moments_of(t->r, input).mean);
    }
    for (uint32_t i = 0; i < t->switch_count; i++)
        if (b->settings[i]) bl_map_set(g->arena, &map, t->switches[i].ref, b->settings[i]);
    bl_copy_cone(g, t->parts.cone, &map);
    return bl_mapped(&map, t->root);
}

/* Copies have no facts, so they are looked through. */
static bool holds_no_switch(const void *facts, bl_ref ref) {
    const bl_facts *f = facts;
    return !bl_at(f->g, ref)->varies || bl_is(f, ref, BL_SWITCH) ||
           (bl_is(f, ref, BL_INHERITED) && !bl_is(f, ref, BL_SWITCHED));
}

/* The index of the outermost switch that `value` reads, or the count of switches. */
static uint32_t next_switch(const tree *t, const branch *b, bl_ref value) {
    bl_refs cone = bl_cone(t->r->g, &value, 1, holds_no_switch, t->r->f);
    for (uint32_t i = cone.count + 1; i-- > 0;) {
        const bl_node *n = i < cone.count ? bl_at(t->r->g, cone.at[i]) : NULL;
        for (uint32_t k = 0; k < (n ? n->count : 1); k++)
            for (uint32_t s = 0; s < t->switch_count; s++)
                if (!b->settings[s] && t->switches[s].ref == (n ? n->args[k] : value)) return s;
    }
    return t->switch_count;
}

static bl_ref is_taken_at_centre(const tree *t, const branch *b) {
    bl_graph *g = t->r->g;
    bl_ref all = bl_bool(g, true);
    for (uint32_t i = 0; i < t->switch_count; i++) {
        const toggle *s = &t->switches[i];
        if (!b->settings[i]) continue;
        bl_ref is_on = bl_is_on_at_centre(t->r, s->ref);
        all = bl_and(g, all, b->settings[i] == s->on ? is_on : bl_not(g, is_on));
    }
    return all;
}

static void add_leaf(tree *t, const branch *b) {
    bl_graph *g = t->r->g;
    uint32_t side = 0;
    bl_ref value = bl_as_number(g, value_on(t, b, true)), weight = bl_float(g, 1);
    for (uint32_t i = 0; i < t->switch_count; i++)
        weight = bl_mul(g, weight, bl_sub(g, b->high[i], b->low[i]));
    while (side < t->side_count && t->values[side] != value) side++;
    t->weights[side] = side < t->side_count ? bl_add(g, t->weights[side], weight) : weight;
    bl_ref is_taken = is_taken_at_centre(t, b);
    t->is_taken[side] = side < t->side_count ? bl_or(g, t->is_taken[side], is_taken) : is_taken;
    t->values[side] = value;
    t->side_count += side == t->side_count;
}

static bool grow(tree *t, branch b) {
    bl_graph *g = t->r->g;
    uint32_t next = next_switch(t, &b, value_on(t, &b, false));
    if (next == t->switch_count) {
        if (t->leaf_count++ == MAX_LEAVES) return false;
        add_leaf(t, &b);
        return true;
    }
    const toggle *s = &t->switches[next];
    if (!t->outermost) t->outermost = s->ref;
    bl_ref cut = s->cut, low = b.low[s->group], high = b.high[s->group];
    if (!bl_equals(g, low, 0)) cut = bl_max(g, cut, low);
    if (!bl_equals(g, high, 1)) cut = bl_min(g, cut, high);
    branch below = b, above = b;
    below.settings[next] = s->is_on_below ? s->on : s->off;
    above.settings[next] = s->is_on_below ? s->off : s->on;
    below.high[s->group] = above.low[s->group] = cut;
    return grow(t, below) && grow(t, above);
}

/* A side is shown where the shader never took it, and where it may not be a number. The side that
 * the shader took then stands in. */
static bl_ref weigh_risky(const tree *t) {
    bl_graph *g = t->r->g;
    const bl_ref *domains = bl_domains_of_sides(t->r->f, t->outermost, t->values, t->side_count);
    bl_ref taken = t->values[0], sum = bl_float(g, 0);
    bool is_sure = true; /* then any side that is not huge will do, which is cheaper to tell */
    for (uint32_t i = 0; i < t->side_count; i++) is_sure &= bl_equals(g, domains[i], 1);
    for (uint32_t i = 1; i < t->side_count; i++)
        taken = bl_select(g, is_sure ? bl_is_finite(g, t->values[i]) : t->is_taken[i], t->values[i],
                          taken);
    for (uint32_t i = 0; i < t->side_count; i++) {
        bl_ref side = bl_finite_or(g, bl_or_huge(g, domains[i], t->values[i]), taken);
        sum = bl_mad(g, side, t->weights[i], sum);
    }
    return sum;
}

static bl_ref weigh(const tree *t) {
    bl_graph *g = t->r->g;
    if (bl_is(t->r->f, t->root, BL_RISKY) && t->side_count > 1) return weigh_risky(t);
    bl_ref last = t->values[t->side_count - 1], sum = last;
    for (uint32_t i = 0; i < t->side_count; i++)
        sum = bl_mad(g, bl_sub(g, t->values[i], last), t->weights[i], sum);
    return sum;
}

static bl_ref mean_over_sides(bl_rewriter *r, bl_ref ref, bl_switching parts, bool sets_ramps) {
    tree t = {.r = r, .root = ref, .parts = parts};
    branch trunk = {0};
    for (uint32_t i = 0; i < parts.inputs.count; i++) {
        bl_ref input = parts.inputs.at[i];
        if (!bl_is(r->f, input, BL_SWITCH) || (is_soft(r, input) && !sets_ramps)) continue;
        if (t.switch_count == MAX_SWITCHES) return 0;
        trunk.low[t.switch_count] = bl_float(r->g, 0);
        trunk.high[t.switch_count] = bl_float(r->g, 1);
        t.switches[t.switch_count] = toggle_for(&t, input);
        t.switch_count++;
    }
    return grow(&t, trunk) ? weigh(&t) : 0;
}

/* A ramp acts as a switch only as far as it is narrower than the footprint. */
static bl_ref hardness(bl_rewriter *r, bl_ref ramp) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ramp);
    bl_ref x = n->args[n->count - 1];
    bl_range bounds;
    bl_ref width = bl_is_clamp(g, ramp, &x, &bounds) ? bl_float(g, bounds.high - bounds.low)
                                                     : bl_sub(g, n->args[1], n->args[0]);
    return BL_BUILTIN(g, "bl_ramp_hardness", bl_variance_of(r, x),
                      bl_square(g, bl_scale(g, width, 0.5f)))
        .at[0];
}

/* In a search for the nearest of several things, each test reads the outcome of those before. */
static bool is_search(const bl_facts *f, bl_refs switches) {
    uint32_t chained = 0;
    for (uint32_t i = 0; i < switches.count; i++) {
        const bl_node *n = bl_at(f->g, switches.at[i]);
        if (n->op != BL_LT && n->op != BL_LE) continue;
        chained += bl_is(f, n->args[0], BL_SLOPED) && bl_is(f, n->args[1], BL_SLOPED) &&
                   (bl_is(f, n->args[0], BL_SWITCHED) || bl_is(f, n->args[1], BL_SWITCHED));
    }
    return chained > MAX_CHAINED;
}

/* A pattern that is no switch comes to each side as its mean, which a curve would bias. */
static bool bends_a_pattern(const bl_facts *f, bl_switching parts) {
    bl_map reads_pattern = {0};
    for (uint32_t i = 0; i < parts.inputs.count; i++) {
        bl_ref input = parts.inputs.at[i];
        if (!bl_is(f, input, BL_SWITCH) && bl_is(f, input, BL_WRAPPED))
            bl_map_set(f->g->arena, &reads_pattern, input, 1);
    }
    for (uint32_t i = 0; i < parts.cone.count; i++) {
        bl_ref ref = parts.cone.at[i];
        const bl_node *n = bl_at(f->g, ref);
        uint32_t count = 0;
        for (uint32_t k = 0; k < n->count; k++) count += bl_map_get(&reads_pattern, n->args[k]);
        if (!count) continue;
        bl_map_set(f->g->arena, &reads_pattern, ref, 1);
        bool only_weighs = count == 1 && n->op != BL_MIN && n->op != BL_MAX && n->op != BL_DIV &&
                           bl_is_multilinear_or_bound(f, ref);
        if (!only_weighs && !bl_may_take_means(f, ref)) return true;
    }
    return false;
}

/* Two shapes within one cell overlap as their sizes say. Only a pattern's sizes are known, so only
 * there can the planner's check see what taking them as independent does. */
static bool share_a_cell(const bl_facts *f, bl_ref root, bl_ref a, bl_ref b) {
    if (!bl_is(f, a, BL_SWITCH) || !bl_is(f, b, BL_SWITCH)) return false;
    bl_ref value = bl_threshold_of(f, a).value;
    return (!value || value != bl_threshold_of(f, b).value) && bl_read_one_phase(f, a, b) &&
           !bl_far_field_of(f, root)->is_pattern;
}

static bool are_dependent(const bl_facts *f, bl_ref root, bl_refs inputs) {
    for (uint32_t i = 0; i < inputs.count; i++)
        for (uint32_t k = 0; k < i; k++)
            if (bl_read_shifted_phases(f, inputs.at[i], inputs.at[k]) ||
                share_a_cell(f, root, inputs.at[i], inputs.at[k]))
                return true;
    return false;
}

static bool matches(const bl_subject *s, bl_ref ref) {
    bl_switching parts = bl_switching_of(&s->facts, ref);
    return parts.inputs.count && parts.inputs.count <= MAX_INPUTS &&
           !is_search(&s->facts, parts.inputs) && !bends_a_pattern(&s->facts, parts) &&
           !are_dependent(&s->facts, ref, parts.inputs);
}

static bl_refs reads(bl_rewriter *r, bl_ref ref) {
    return bl_switching_of(r->f, ref).inputs;
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_switching parts = bl_switching_of(r->f, ref);
    if (!parts.cone.count || parts.cone.count > MAX_COPIED_NODES) return bl_mean(0);
    bl_ref hard = mean_over_sides(r, ref, parts, true), least = 0;
    for (uint32_t i = 0; hard && i < parts.inputs.count; i++) {
        bl_ref input = parts.inputs.at[i];
        if (!bl_is(r->f, input, BL_SWITCH) || !is_soft(r, input)) continue;
        least = least ? bl_min(r->g, least, hardness(r, input)) : hardness(r, input);
    }
    bl_ref soft = least ? mean_over_sides(r, ref, parts, false) : 0;
    return bl_mean(soft ? bl_lerp(r->g, soft, hard, least) : hard);
}

const bl_rule bl_sides_rule = {
    .name = "sides",
    .finding = "maths after an edge",
    .effect = "worked out on each side, and blended",
    .share = 0.15f,
    .matches = matches,
    .reads = reads,
    .emit = emit,
};
