#include "rules/samples/region.h"

#include "ir/arithmetic.h"
#include "ir/lookup.h"
#include "ir/turns.h"
#include "rules/footprint/domain.h"
#include "rules/footprint/flats.h"
#include "rules/footprint/gradient.h"

#include <math.h>

static bool is_drawn(const bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    return bl_is_of_family(bl_choice_at(r, ref), BL_BY_REQUEST) && bl_is(r->f, ref, BL_ROUGH) &&
           n->type == BL_FLOAT && !n->loops && bl_is(r->f, ref, BL_SLOPED);
}

/* What reads an exempt value, or stands under the pragma "off", is not moved at all. */
static bool is_fixed(const bl_rewriter *r, bl_ref ref) {
    return bl_is(r->f, ref, BL_PINNED) || bl_mode_at(r->s, ref) == BL_MODE_OFF;
}

/* Lighting, say, which a sample only multiplies or adds. Its kinks do no harm there. */
static bool is_shading(const bl_rewriter *r, bl_ref ref) {
    if (bl_at(r->g, ref)->type != BL_FLOAT ||
        bl_is(r->f, ref, BL_ROUGH | BL_FEEDS_CAUSE | BL_TIMED))
        return false;
    return is_fixed(r, ref) || (bl_is(r->f, ref, BL_KINKED) && !bl_is(r->f, ref, BL_CURVED));
}

/* Redoing one cheap step costs less than taking two more derivatives and moving along them. */
static bool is_moved(const bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    if (ref == r->s->time) return true;
    /* A sample may need it where the centre has no number to start from. */
    if (bl_is(r->f, ref, BL_MAY_DIE) && !is_fixed(r, ref) && n->op >= BL_SELECT) return false;
    /* A cosine that follows its slope reaches 1, where a narrow lobe has its peak. A clamp that
     * follows its own no longer equals its operand. */
    if (bl_is(r->f, ref, BL_SENSITIVE) && !is_fixed(r, ref) && n->op >= BL_SELECT) return false;
    /* A uniform factor would hide the range of what it scales. */
    if (is_shading(r, ref)) return is_fixed(r, ref) || bl_affine_of(r->f, ref).base == ref;
    if (n->op == BL_LOOP_OUT && bl_at(r->g, n->args[0])->hashes_counter)
        return n->type == BL_FLOAT && !bl_is(r->f, ref, BL_ROUGH);
    if (!bl_is_smooth(r->f, ref) || bl_is(r->f, ref, BL_TIMED)) return false;
    if (bl_is(r->f, ref, BL_FEEDS_CAUSE) && bl_has_hidden_flat(r->f, ref)) return false;
    /* No slope describes a pole, such as the horizon in the distance to a floor. */
    if (n->op == BL_DIV && bl_is(r->f, n->args[1], BL_VARIES))
        return !bl_may_be_undefined(r->g, ref, r->f->ranges) || !bl_is(r->f, ref, BL_FEEDS_CAUSE);
    uint32_t varying = 0;
    for (uint32_t i = 0; i < n->count; i++)
        varying += bl_is(r->f, n->args[i], BL_VARIES) && (!i || n->args[i] != n->args[0]);
    return n->op < BL_ADD || n->op > BL_NEG || varying > 1;
}

/* An equality has no width: it holds at the pixel's centre, and a sample would miss it. One that
 * may hold over an area, as with a minimum, a choice or a loop's result, is left to the samples. */
static bool is_exact_test(const bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    if (n->op != BL_EQ || n->loops) return false;
    unsigned with_area = BL_KINKED | BL_SWITCHED | BL_CURVED;
    return (bl_is(r->f, n->args[0], BL_SLOPED) || bl_is(r->f, n->args[1], BL_SLOPED)) &&
           !bl_is(r->f, n->args[0], with_area) && !bl_is(r->f, n->args[1], with_area);
}

/* A loop is copied whole, even the parts that count and so do not vary. */
static bool is_outside(const void *rewriter, bl_ref ref) {
    const bl_rewriter *r = rewriter;
    if (bl_at(r->g, ref)->loops) return false;
    return !bl_is(r->f, ref, BL_VARIES) || is_moved(r, ref) || is_drawn(r, ref) ||
           is_exact_test(r, ref);
}

static bl_refs boundary(bl_rewriter *r, bl_refs cone) {
    bl_refs inputs = {0};
    bl_map seen = {0};
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(r->g, cone.at[i]);
        for (uint32_t k = 0; k < n->count; k++) {
            if (!is_outside(r, n->args[k]) || bl_map_get(&seen, n->args[k])) continue;
            bl_map_set(r->g->arena, &seen, n->args[k], 1);
            BL_PUSH(r->g->arena, inputs, n->args[k]);
        }
    }
    return inputs;
}

bl_refs bl_drawn_inputs(bl_rewriter *r, bl_ref ref) {
    bl_refs drawn = {0};
    const bl_settings *settings = r->s->settings;
    if (!settings->mode && !settings->scope_count && !settings->plan) return drawn;
    bl_refs inputs = boundary(r, bl_cone(r->g, &ref, 1, is_outside, r));
    for (uint32_t i = 0; i < inputs.count; i++)
        if (is_drawn(r, inputs.at[i])) BL_PUSH(r->g->arena, drawn, inputs.at[i]);
    return drawn;
}

/* Each drawn input follows a direction of its own across the pixel, which makes it normal with the
 * right variance, and keeps the samples stratified. */
static bl_region_input draw(bl_rewriter *r, bl_ref ref, uint32_t index) {
    bl_graph *g = r->g;
    bl_moments moments = bl_moments_of(r, ref);
    bl_ref spread = bl_op1(g, BL_SQRT, bl_max(g, moments.variance, bl_float(g, 0)));
    float angle = 1.94161104f * (float)index, scale = r->s->sigma > 0 ? 1 / r->s->sigma : 0;
    return (bl_region_input){.node = ref,
                             .centre = moments.mean,
                             .slope = {bl_scale(g, spread, scale * bl_cosf(angle)),
                                       bl_scale(g, spread, scale * bl_sinf(angle)),
                                       bl_float(g, 0)}};
}

static bool is_level(const bl_rewriter *r, bl_ref ref, int axis) {
    const bl_node *base = bl_at(r->g, bl_affine_of(r->f, ref).base);
    return base->op == BL_COORD && base->imm != (uint32_t)axis && !bl_is(r->f, ref, BL_PINNED);
}

static void add_input(bl_rewriter *r, bl_region *region, bl_ref ref) {
    bool drawn = is_drawn(r, ref);
    bool stays = !drawn && (bl_is(r->f, ref, BL_PINNED) || is_exact_test(r, ref) ||
                            (is_shading(r, ref) && is_fixed(r, ref) && bl_at(r->g, ref)->varies));
    region->is_own |= drawn || stays;
    if (!bl_is(r->f, ref, BL_VARIES) || stays) return;
    bl_gradient line = {.slope[2] = bl_float(r->g, 0)};
    /* Which way gl_FragCoord runs is the hardware's to say, as the window may be flipped. */
    if (is_shading(r, ref) || (bl_is(r->f, ref, BL_SCREEN) && !bl_is(r->f, ref, BL_TIMED)))
        for (int axis = 0; axis < 2; axis++)
            line.slope[axis] =
                is_level(r, ref, axis) ? line.slope[2] : bl_screen_slope(r, ref, axis);
    else if (!drawn)
        line = bl_gradient_of(r, ref);
    /* What a uniform of 0 makes infinite has no slope, and stays as it is. */
    bl_ref has_slope = bl_uniforms_in_domain(r->f, ref);
    for (int axis = 0; axis < BL_AXES && !drawn; axis++)
        line.slope[axis] = bl_select(r->g, has_slope, line.slope[axis], bl_float(r->g, 0));
    bl_region_input input = {
        .node = ref, .centre = ref, .slope = {line.slope[0], line.slope[1], line.slope[2]}};
    BL_PUSH(r->g->arena, region->inputs, drawn ? draw(r, ref, region->inputs.count) : input);
}

static bool is_direction_on_a_mesh(const bl_rewriter *r, bl_ref ref) {
    if (bl_is(r->f, ref, BL_SCREEN | BL_TIMED | BL_ROUGH)) return false;
    bl_refs cone = bl_cone(r->g, &ref, 1, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_at(r->g, cone.at[i])->op == BL_RSQRT && bl_is(r->f, cone.at[i], BL_VARIES))
            return true;
    return false;
}

/* A normal or a tangent turns far more slowly than the bumps that are added to it. That does not
 * hold for a direction that is used as it is, or that places a pattern, as a ray's does. */
static void mark_slow_inputs(const bl_rewriter *r, bl_region *region) {
    bl_map must_move = {0};
    for (uint32_t i = region->cone.count; i-- > 0;) {
        bl_ref ref = region->cone.at[i];
        const bl_node *n = bl_at(r->g, ref);
        bool lights_bumps = bl_is(r->f, ref, BL_BROKEN) && bl_is(r->f, ref, BL_WRAPPED) &&
                            !bl_is_cause(r->f, ref) && !n->loops && !bl_map_get(&must_move, ref);
        for (uint32_t k = 0; !lights_bumps && k < n->count; k++)
            bl_map_set(r->g->arena, &must_move, n->args[k], 1);
    }
    for (uint32_t i = 0; i < region->inputs.count; i++) {
        bl_region_input *input = &region->inputs.at[i];
        input->is_slow =
            !bl_map_get(&must_move, input->node) && is_direction_on_a_mesh(r, input->node);
    }
}

static void mark_magnified_inputs(const bl_rewriter *r, bl_region *region) {
    bl_map magnified = {0};
    for (uint32_t i = region->cone.count; i-- > 0;) {
        bl_ref ref = region->cone.at[i], only = 0;
        const bl_node *n = bl_at(r->g, ref);
        bl_kind kind = bl_kind_of(r->f, ref);
        bool is_steep =
            kind == BL_KIND_EDGE || kind == BL_KIND_RAMP || n->op == BL_EXP || n->op == BL_EXP2;
        if (!is_steep && !bl_map_get(&magnified, ref)) continue;
        uint32_t varying = 0;
        for (uint32_t k = 0; k < n->count; k++)
            if (bl_is(r->f, n->args[k], BL_VARIES) && n->args[k] != only)
                only = n->args[k], varying++;
        if (varying == 1) bl_map_set(r->g->arena, &magnified, only, 1);
    }
    for (uint32_t i = 0; i < region->inputs.count; i++)
        region->inputs.at[i].is_magnified = bl_map_get(&magnified, region->inputs.at[i].node);
}

static void mark_cosines(const bl_rewriter *r, bl_region *region) {
    bl_map cosines = {0};
    for (uint32_t i = 0; i < region->cone.count; i++) {
        bl_ref ref = region->cone.at[i];
        if (!bl_is_highlight(r->f, ref)) continue;
        bl_ref base = bl_at(r->g, ref)->args[0];
        bl_map_set(r->g->arena, &cosines, base, 1);
        bl_map_set(r->g->arena, &cosines, bl_unbounded(r->g, base), 1);
    }
    for (uint32_t i = 0; i < region->inputs.count; i++)
        region->inputs.at[i].is_cosine = bl_map_get(&cosines, region->inputs.at[i].node);
}

/* A plain lookup outside a loop can take the centre's gradients instead of its own, unless a jump
 * in its coordinates would spoil those for every sample. */
static bool takes_gradients(const bl_rewriter *r, bl_ref ref) {
    bl_lookup lookup;
    return bl_lookup_of(r->g, ref, &lookup) && lookup.kind == BL_RECIPE_IMPLICIT &&
           !lookup.reference && !lookup.projects && !bl_at(r->g, ref)->loops &&
           !bl_is(r->f, ref, BL_BROKEN) && r->s->settings->fine_derivatives;
}

static bl_ref with_gradients(bl_rewriter *r, bl_ref ref, const bl_map *map) {
    bl_lookup lookup;
    bl_ref slopes[2][3] = {{0}}, copy = bl_remake_mapped(r->g, ref, map);
    bl_lookup_of(r->g, ref, &lookup);
    for (int axis = 0; axis < 2; axis++)
        for (uint32_t i = 0; i < lookup.axes; i++)
            slopes[axis][i] = bl_screen_slope(r, lookup.coordinates[i], axis);
    return bl_lookup_with_gradients(r->g, copy, slopes[0], slopes[1]);
}

/* A driver's compile time grows faster than the code does, and fastest with copies of a loop: LLVM
 * takes many minutes over two dozen in a row. */
bool bl_is_worth_unrolling(const bl_region *region, unsigned count) {
    enum { MAX_UNROLLED_NODES = 2400, MAX_COPIES = 16, MAX_COPIES_OF_A_LOOP = 4, MAX_LOOPS = 12 };
    return count <= (region->loop_count ? MAX_COPIES_OF_A_LOOP : MAX_COPIES) &&
           region->loop_count * count <= MAX_LOOPS &&
           (region->cone.count + 4 * region->inputs.count) * count <= MAX_UNROLLED_NODES;
}

bl_region bl_region_of(bl_rewriter *r, bl_refs roots) {
    bl_region region = {.roots = roots,
                        .cone = bl_cone(r->g, roots.at, roots.count, is_outside, r)};
    bl_refs inputs = boundary(r, region.cone);
    for (uint32_t i = 0; i < inputs.count; i++) add_input(r, &region, inputs.at[i]);
    mark_slow_inputs(r, &region);
    mark_magnified_inputs(r, &region);
    mark_cosines(r, &region);
    for (uint32_t i = 0; i < region.cone.count; i++) {
        bl_ref ref = region.cone.at[i];
        region.uses_quad |= bl_at(r->g, ref)->uses_quad && !takes_gradients(r, ref);
        region.is_own |= bl_is_exempt(r->f, ref);
        if (bl_at(r->g, ref)->op != BL_LOOP) continue;
        region.loop_count++;
        region.is_risky |= bl_may_be_cut_short(r->g, ref);
    }
    for (uint32_t i = 0; i < roots.count; i++) {
        region.value_count += bl_is_variance_read(r, roots.at[i]) ? 2 : 1;
        region.is_risky |= bl_is(r->f, roots.at[i], BL_MAY_DIE);
    }
    return region;
}

static uint32_t depth_of(const bl_node *variable) {
    uint32_t depth = 0;
    while (variable->loops >> depth > 1) depth++;
    return depth;
}

/* A slope is not followed past the value's own range. On the way to a cause it turns back there,
 * as a length does: resting on the bound, it would pass a test such as `length <= 0`. A
 * direction is let be, unless an edge or an exponential reads one of its components alone. */
static bl_ref within_range(const bl_rewriter *r, const bl_region_input *input, bl_ref moved) {
    bl_graph *g = r->g;
    bl_ref ref = input->node;
    bl_range range = bl_range_of(r->f, ref);
    if (moved == ref || bl_at(g, ref)->type != BL_FLOAT || bl_at(g, ref)->op == BL_COORD)
        return moved;
    if (input->is_cosine) {
        bl_ref turned = bl_min(g, moved, bl_sub(g, bl_float(g, 2), moved));
        moved =
            range.high <= 1 ? turned : bl_select(g, bl_less(g, bl_float(g, 1), ref), moved, turned);
    }
    if (!bl_is(r->f, ref, BL_FEEDS_CAUSE) && !input->is_magnified) {
        /* It may divide, so it gets no nearer to 0. */
        if (range.low >= 0) return bl_max(g, moved, bl_float(g, range.low));
        return range.high < 0 ? bl_min(g, moved, bl_float(g, range.high)) : moved;
    }
    if (range.low == -range.high && !input->is_magnified) return moved;
    if (isfinite(range.high))
        moved = bl_min(g, moved, bl_sub(g, bl_float(g, 2 * range.high), moved));
    if (range.low == 0) return bl_abs(g, moved);
    if (isfinite(range.low)) moved = bl_max(g, moved, bl_sub(g, bl_float(g, 2 * range.low), moved));
    return moved;
}

bl_map bl_copy_region(bl_rewriter *r, const bl_region *region, const bl_ref offset[BL_AXES]) {
    bl_graph *g = r->g;
    bl_map map = {0};
    for (uint32_t i = 0; i < region->inputs.count; i++) {
        const bl_region_input *input = &region->inputs.at[i];
        bl_ref moved = input->centre;
        for (int axis = 0; axis < BL_AXES; axis++) {
            bl_ref by = !input->is_slow ? offset[axis] : axis < 2 ? region->drift[axis] : 0;
            if (by && !bl_equals(g, input->slope[axis], 0))
                moved = bl_mad(g, input->slope[axis], by, moved);
        }
        bl_map_set(g->arena, &map, input->node,
                   bl_named(g, "moved", within_range(r, input, moved)));
    }
    for (uint32_t i = 0; i < region->cone.count; i++) {
        bl_ref ref = region->cone.at[i];
        const bl_node *n = bl_at(g, ref);
        if (n->op == BL_LOOP_VAR) {
            bl_map_set(g->arena, &map, ref, bl_loop_var(g, n->type, depth_of(n)));
            continue;
        }
        bl_map_set(g->arena, &map, ref,
                   takes_gradients(r, ref) ? with_gradients(r, ref, &map)
                                           : bl_remake_mapped(g, ref, &map));
    }
    return map;
}

/* The condition that a copy's values are numbers, and come from loops that ran to their end. */
static bl_ref is_sound(bl_rewriter *r, const bl_region *region, const bl_map *copy,
                       const bl_ref *values) {
    bl_graph *g = r->g;
    bl_ref sound = bl_bool(g, true);
    for (uint32_t i = 0; i < region->roots.count; i++)
        if (bl_is(r->f, region->roots.at[i], BL_MAY_DIE))
            sound = bl_and(g, sound, bl_are_in_domain(r->f, &values[i], 1));
    for (uint32_t i = 0; region->loop_count && i < region->cone.count; i++) {
        bl_ref ref = region->cone.at[i];
        if (bl_at(g, ref)->op == BL_LOOP && !bl_at(g, ref)->loops)
            sound = bl_and(g, sound, bl_not(g, bl_was_cut_short(g, bl_mapped(copy, ref))));
    }
    return sound;
}

bl_ref *bl_region_values(bl_rewriter *r, const bl_region *region, const bl_map *copy) {
    bl_ref *values = BL_NEW(r->g->arena, bl_ref, region->value_count),
           *square = values + region->roots.count;
    for (uint32_t i = 0; i < region->roots.count; i++) {
        values[i] = bl_as_number(r->g, bl_mapped(copy, region->roots.at[i]));
        if (bl_is_variance_read(r, region->roots.at[i])) *square++ = bl_square(r->g, values[i]);
    }
    if (!region->is_risky || !copy->count) return values;
    bl_ref sound = is_sound(r, region, copy, values);
    for (uint32_t k = 0; k < region->value_count; k++)
        values[k] = bl_or_huge(r->g, sound, values[k]);
    return values;
}

bl_ref *bl_region_at(bl_rewriter *r, const bl_region *region, const bl_ref offset[BL_AXES]) {
    bl_map copy = bl_copy_region(r, region, offset);
    return bl_region_values(r, region, &copy);
}

bl_ref *bl_region_at_centre(bl_rewriter *r, const bl_region *region) {
    return bl_region_values(r, region, &(bl_map){0});
}
