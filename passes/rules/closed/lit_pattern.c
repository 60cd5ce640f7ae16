/* A pattern that lighting, a tone curve or any other smooth maths follows, as an albedo does.
 *
 * The pattern is filtered first. What follows it is then worked out at two values of the pattern,
 * which with their weights have its mean and its variance over the pixel:
 *
 *   below = mean - k (mean - low),   above = mean + k (high - mean)
 *
 * A pattern of two values has k = 1, and this is exact whatever follows. For any other it is right
 * to second order, which is closer than a mip map comes, and so it is used only under a light. */
#include "analysis/causes.h"
#include "rules/footprint/domain.h"
#include "rules/footprint/gradient.h"
#include "scene/far_field.h"

#include <math.h>

enum { MAX_COPIED_NODES = 600 };

typedef struct use {
    const bl_facts *f;
    bl_ref pattern;
    bl_refs cone; /* the code between */
    bool is_two_valued;
} use;

static bool is_two_valued(const bl_facts *f, bl_ref pattern) {
    const bl_far_field *far = bl_far_field_of(f, pattern);
    for (uint32_t i = 0; i < BL_FAR_FIELD_POINTS; i++)
        if (far->values[i] != far->seen.low && far->values[i] != far->seen.high) return false;
    return !bl_is(f, pattern, BL_SLOPED | BL_HASHED);
}

static bool is_pattern(const bl_facts *f, bl_ref ref) {
    return bl_at(f->g, ref)->type == BL_FLOAT && !bl_is(f, ref, BL_PINNED | BL_WIDTH) &&
           bl_far_field_of(f, ref)->is_pattern;
}

/* A loop or a lookup is not copied. */
static bool is_end(const bl_facts *f, bl_ref ref) {
    return bl_at(f->g, ref)->op < BL_SELECT || bl_is_cause(f, ref) || is_pattern(f, ref);
}

/* The outermost patterns that the value reads, and whatever else is rough and ends the way down. */
static bl_refs find_ends(const bl_facts *f, bl_ref ref) {
    bl_refs waiting = {0}, ends = {0};
    bl_map seen = {0};
    BL_PUSH(f->g->arena, waiting, ref);
    while (waiting.count) {
        const bl_node *n = bl_at(f->g, waiting.at[--waiting.count]);
        for (uint32_t k = 0; k < n->count; k++) {
            bl_ref operand = bl_affine_of(f, n->args[k]).base;
            if (!bl_is(f, operand, BL_ROUGH) || bl_map_get(&seen, operand)) continue;
            bl_map_set(f->g->arena, &seen, operand, 1);
            if (is_end(f, operand))
                BL_PUSH(f->g->arena, ends, operand);
            else
                BL_PUSH(f->g->arena, waiting, operand);
        }
    }
    return ends;
}

static bool share_a_phase(const bl_facts *f, bl_ref a, bl_ref b) {
    bl_refs ours = bl_phases_of(f, a), theirs = bl_phases_of(f, b);
    for (uint32_t i = 0; i < ours.count; i++)
        if (bl_has_ref(theirs, ours.at[i])) return true;
    return false;
}

static bool is_lit(const bl_facts *f, bl_ref ref) {
    bl_refs cone = bl_cone(f->g, &ref, 1, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_is_direction(f->g, cone.at[i]) && !bl_is(f, cone.at[i], BL_ROUGH)) return true;
    return false;
}

static bool is_outside(const void *context, bl_ref ref) {
    const use *u = context;
    return ref == u->pattern || !bl_is(u->f, ref, BL_ROUGH) ||
           bl_at(u->f->g, ref)->op < BL_SELECT || bl_is_cause(u->f, ref);
}

/* A choice or a jump after a pattern that is not two-valued would tell two points from many. */
static bool is_smooth(const bl_facts *f, bl_refs cone) {
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_op_about(bl_at(f->g, cone.at[i])->op)->flags & BL_JUMPS &&
            bl_kind_of(f, cone.at[i]) != BL_KIND_KINK)
            return false;
    return true;
}

/* Under a light, whatever else is rough belongs to the lighting, as a shadow's texels do. It stays
 * as it is, and so must have nothing to do with the pattern. */
static bool find_use(const bl_facts *f, bl_ref ref, use *u) {
    *u = (use){.f = f};
    if (bl_at(f->g, ref)->type != BL_FLOAT || !bl_is(f, ref, BL_WRAPPED) || bl_is_cause(f, ref) ||
        bl_at(f->g, ref)->op < BL_SELECT)
        return false;
    bl_refs ends = find_ends(f, ref);
    for (uint32_t i = 0; i < ends.count; i++) {
        if (!is_pattern(f, ends.at[i])) continue;
        bool is_hard = is_two_valued(f, ends.at[i]);
        if (!is_hard && !bl_far_field_of(f, ends.at[i])->is_continuous) continue;
        if (u->pattern) return false;
        u->pattern = ends.at[i], u->is_two_valued = is_hard;
    }
    if (!u->pattern) return false;
    for (uint32_t i = 0; i < ends.count; i++)
        if (ends.at[i] != u->pattern && bl_at(f->g, ends.at[i])->op >= BL_SELECT &&
            share_a_phase(f, ends.at[i], u->pattern))
            return false;
    u->cone = bl_cone(f->g, &ref, 1, is_outside, u);
    if (u->cone.count > MAX_COPIED_NODES) return false;
    if (u->is_two_valued && ends.count == 1) return true;
    return is_lit(f, ref) && (u->is_two_valued || is_smooth(f, u->cone));
}

static bool matches(const bl_subject *s, bl_ref ref) {
    return find_use(&s->facts, ref, &(use){0});
}

static bl_refs reads(bl_rewriter *r, bl_ref ref) {
    use u = {0};
    bl_refs inputs = {0};
    if (find_use(r->f, ref, &u)) BL_PUSH(r->g->arena, inputs, u.pattern);
    return inputs;
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    use u = {0};
    if (!find_use(r->f, ref, &u)) return bl_mean(0);
    bl_range seen = bl_far_field_of(r->f, u.pattern)->seen;
    bl_ref mean = bl_moments_of(r, u.pattern).mean;
    bl_ref points[] = {bl_float(g, seen.low), bl_float(g, seen.high)};
    bl_ref weight = bl_scale(g, bl_offset(g, mean, -seen.low), 1 / (seen.high - seen.low));
    if (!u.is_two_valued) {
        weight = bl_clamp(g, weight, 0, 1);
        bl_ref most = bl_scale(g, bl_mul(g, weight, bl_complement(g, weight)),
                               (seen.high - seen.low) * (seen.high - seen.low));
        bl_ref share = bl_div(g, bl_variance_of(r, u.pattern), bl_offset(g, most, 1e-20f));
        bl_ref k = bl_op1(g, BL_SQRT, bl_min(g, share, bl_float(g, 1)));
        for (int i = 0; i < 2; i++) points[i] = bl_lerp(g, mean, points[i], k);
    }
    for (int i = 0; i < 2; i++) {
        bl_map map = {0};
        bl_map_set(g->arena, &map, u.pattern, points[i]);
        bl_copy_cone(g, u.cone, &map);
        points[i] = bl_mapped(&map, ref);
    }
    if (bl_is(r->f, ref, BL_RISKY)) bl_only_where(r, bl_are_in_domain(r->f, points, 2));
    return bl_mean(bl_lerp(g, points[0], points[1], weight));
}

const bl_rule bl_lit_pattern_rule = {
    .name = "pattern",
    .finding = "maths after a pattern",
    .effect = "worked out on two of its values, and blended",
    .share = 0.2f,
    .matches = matches,
    .reads = reads,
    .emit = emit,
};
