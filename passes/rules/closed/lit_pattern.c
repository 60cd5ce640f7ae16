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

enum { MAX_COPIED_NODES = 400 };

typedef struct use {
    bl_ref pattern; /* all that is rough reaches the value through it */
    bl_refs cone;   /* the code between */
    bool is_two_valued;
} use;

static bool is_two_valued(const bl_facts *f, bl_ref pattern) {
    const bl_far_field *far = bl_far_field_of(f, pattern);
    for (uint32_t i = 0; i < BL_FAR_FIELD_POINTS; i++)
        if (far->values[i] != far->seen.low && far->values[i] != far->seen.high) return false;
    return !bl_is(f, pattern, BL_SLOPED | BL_HASHED | BL_SWITCHED);
}

/* Going down from the value, whenever one rough operand is all that is left to visit, everything
 * passes through it. The innermost such pattern serves all the colour's channels. */
static bl_ref find_pattern(const bl_facts *f, bl_ref ref) {
    bl_refs between, ends = bl_nearest_causes(f, ref, &between);
    bl_map waiting = {0};
    uint32_t count = 1;
    bl_ref found = 0;
    bl_map_set(f->g->arena, &waiting, ref, 1);
    for (uint32_t i = between.count; i-- > 0;) {
        const bl_node *n = bl_at(f->g, between.at[i]);
        if (n->op < BL_SELECT || n->loops) return found;
        if (count-- == 1 && between.at[i] != ref && n->type == BL_FLOAT &&
            bl_far_field_of(f, between.at[i])->is_pattern)
            found = between.at[i];
        for (uint32_t k = 0; k < n->count; k++) {
            count += bl_is(f, n->args[k], BL_ROUGH) && !bl_map_get(&waiting, n->args[k]);
            bl_map_set(f->g->arena, &waiting, n->args[k], 1);
        }
    }
    bool is_wave = ends.count == 1 && bl_kind_of(f, ends.at[0]) == BL_KIND_WAVE;
    return is_wave && bl_far_field_of(f, ends.at[0])->is_pattern ? ends.at[0] : found;
}

static bool is_lit(const bl_facts *f, bl_ref ref) {
    bl_refs cone = bl_cone(f->g, &ref, 1, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_is_direction(f->g, cone.at[i]) && !bl_is(f, cone.at[i], BL_ROUGH)) return true;
    return false;
}

static bool is_same(const void *pattern, bl_ref ref) {
    return ref == *(const bl_ref *)pattern;
}

/* A choice or a jump after a pattern that is not two-valued would tell two points from many. */
static bool is_smooth(const bl_facts *f, bl_refs cone) {
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_op_about(bl_at(f->g, cone.at[i])->op)->flags & BL_JUMPS &&
            bl_kind_of(f, cone.at[i]) != BL_KIND_KINK)
            return false;
    return true;
}

static bool find_use(const bl_facts *f, bl_ref ref, use *u) {
    if (bl_at(f->g, ref)->type != BL_FLOAT || !bl_is(f, ref, BL_WRAPPED) || bl_is_cause(f, ref))
        return false;
    u->pattern = find_pattern(f, ref);
    if (!u->pattern) return false;
    bl_frontier(f, (bl_refs){&ref, 1, 0}, is_same, &u->pattern, &u->cone);
    u->is_two_valued = is_two_valued(f, u->pattern);
    return u->cone.count <= MAX_COPIED_NODES &&
           (u->is_two_valued || (bl_far_field_of(f, u->pattern)->is_continuous && is_lit(f, ref) &&
                                 is_smooth(f, u->cone)));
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
    for (int i = 0; i < 2; i++) points[i] = bl_given(r->f, ref, &u.pattern, &points[i], 1);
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
