#include "rules/samples/region.h"

#include "ir/arithmetic.h"
#include "rules/footprint/gradient.h"
#include "rules/samples/sample.h"

static bool is_drawn(const bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    return bl_rule_has_moments(r->plan->choices[ref].rule) && bl_is(r->f, ref, BL_ROUGH) &&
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
    if (ref == r->s->time || is_shading(r, ref)) return true;
    if (!bl_is_smooth(r->f, ref) || bl_is(r->f, ref, BL_TIMED)) return false;
    uint32_t varying = 0;
    for (uint32_t i = 0; i < n->count; i++) varying += bl_is(r->f, n->args[i], BL_VARIES);
    return n->op < BL_ADD || n->op > BL_NEG || varying > 1 ||
           (n->op == BL_DIV && bl_is(r->f, n->args[1], BL_VARIES));
}

/* A loop is copied whole, even the parts that count and so do not vary. */
static bool is_outside(const void *rewriter, bl_ref ref) {
    const bl_rewriter *r = rewriter;
    if (bl_at(r->g, ref)->loops) return false;
    return !bl_is(r->f, ref, BL_VARIES) || is_moved(r, ref) || is_drawn(r, ref);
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
    if (!r->has_moment_rules) return drawn;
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
    return (bl_region_input){ref,
                             moments.mean,
                             {bl_scale(g, spread, scale * bl_cosf(angle)),
                              bl_scale(g, spread, scale * bl_sinf(angle)), bl_float(g, 0)}};
}

static void add_input(bl_rewriter *r, bl_region *region, bl_ref ref) {
    bool drawn = is_drawn(r, ref);
    bool stays = !drawn && (bl_is(r->f, ref, BL_PINNED) ||
                            (is_shading(r, ref) && is_fixed(r, ref) && bl_at(r->g, ref)->varies));
    region->is_own |= drawn || stays;
    if (!bl_is(r->f, ref, BL_VARIES) || stays) return;
    bl_gradient line = {.slope[2] = bl_float(r->g, 0)};
    if (is_shading(r, ref))
        for (int axis = 0; axis < 2; axis++) line.slope[axis] = bl_screen_slope(r, ref, axis);
    else if (!drawn)
        line = bl_gradient_of(r, ref);
    bl_region_input input = {ref, ref, {line.slope[0], line.slope[1], line.slope[2]}};
    BL_PUSH(r->g->arena, region->inputs, drawn ? draw(r, ref, region->inputs.count) : input);
}

/* A plain lookup outside a loop can take the centre's gradients instead of its own, unless a jump
 * in its coordinates would spoil those for every sample. */
static bool takes_gradients(const bl_rewriter *r, bl_ref ref) {
    const bl_recipe *recipe = bl_recipe_of(r->g, ref);
    const bl_module *m = r->s->module;
    if (!recipe || recipe->opcode != SpvOpImageSampleImplicitLod || recipe->count != 2 ||
        bl_at(r->g, ref)->loops || bl_is(r->f, ref, BL_BROKEN) || !recipe->operands[0].type ||
        !recipe->operands[1].type)
        return false;
    const bl_instruction *image =
        bl_definition(m, bl_word(m, bl_definition(m, recipe->operands[0].type), 2));
    uint32_t dim = bl_word(m, image, 3), size = dim == SpvDim1D ? 1 : dim == SpvDim2D ? 2 : 3;
    return !bl_word(m, image, 5) && bl_at(r->g, ref)->count == 2 + size &&
           r->s->settings->fine_derivatives;
}

static bl_ref with_gradients(bl_rewriter *r, bl_ref ref, const bl_map *map) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    bl_recipe recipe = *bl_recipe_of(g, ref);
    bl_operand where = recipe.operands[1];
    bl_operand operands[] = {
        recipe.operands[0], where, {0, SpvImageOperandsGradMask}, where, where};
    recipe.kind = BL_RECIPE_FILTERED;
    recipe.opcode = SpvOpImageSampleExplicitLod;
    recipe.operands = operands;
    recipe.count = sizeof operands / sizeof *operands;
    bl_refs args = {0};
    for (uint32_t i = 0; i < n->count; i++) BL_PUSH(g->arena, args, bl_mapped(map, n->args[i]));
    for (int axis = 0; axis < 2; axis++)
        for (uint32_t i = 2; i < n->count; i++)
            BL_PUSH(g->arena, args, bl_screen_slope(r, n->args[i], axis));
    return bl_opaque(g, &recipe, args.at, args.count);
}

static bool is_squared(const bl_rewriter *r, bl_ref root) {
    return r->demand[root] & BL_VARIANCE_READ;
}

bl_region bl_region_of(bl_rewriter *r, bl_refs roots) {
    bl_region region = {.roots = roots,
                        .cone = bl_cone(r->g, roots.at, roots.count, is_outside, r)};
    bl_refs inputs = boundary(r, region.cone);
    for (uint32_t i = 0; i < inputs.count; i++) add_input(r, &region, inputs.at[i]);
    for (uint32_t i = 0; i < region.cone.count; i++) {
        bl_ref ref = region.cone.at[i];
        region.uses_quad |= bl_at(r->g, ref)->uses_quad && !takes_gradients(r, ref);
        region.is_own |= bl_is_exempt(r->f, ref);
        region.loop_count += bl_at(r->g, ref)->op == BL_LOOP;
    }
    for (uint32_t i = 0; i < roots.count; i++) {
        region.value_count += is_squared(r, roots.at[i]) ? 2 : 1;
        region.is_risky |= bl_is(r->f, roots.at[i], BL_RISKY);
    }
    return region;
}

bl_ref *bl_region_zeros(bl_rewriter *r, const bl_region *region) {
    bl_ref *zeros = BL_NEW(r->g->arena, bl_ref, region->value_count);
    for (uint32_t i = 0; i < region->value_count; i++) zeros[i] = bl_float(r->g, 0);
    return zeros;
}

bl_ref *bl_region_at(bl_rewriter *r, const bl_region *region, const bl_ref offset[BL_AXES],
                     const bl_ref *previous) {
    bl_graph *g = r->g;
    bl_map map = {0};
    for (uint32_t i = 0; i < region->inputs.count; i++) {
        const bl_region_input *input = &region->inputs.at[i];
        bl_ref moved = input->centre;
        for (int axis = 0; axis < BL_AXES; axis++)
            moved = bl_mad(g, input->slope[axis], offset[axis], moved);
        if (bl_range_of(r->f, input->node).low >= 0 && bl_at(g, input->node)->op != BL_COORD)
            moved = bl_max(g, moved, bl_float(g, 0));
        bl_map_set(g->arena, &map, input->node, moved);
    }
    for (uint32_t i = 0; i < region->cone.count; i++) {
        bl_ref ref = region->cone.at[i];
        const bl_node *n = bl_at(g, ref);
        if (n->op == BL_LOOP_VAR) {
            bl_map_set(g->arena, &map, ref,
                       bl_loop_var(g, n->type, (uint32_t)__builtin_ctz(n->loops)));
            continue;
        }
        bl_map_set(g->arena, &map, ref,
                   takes_gradients(r, ref) ? with_gradients(r, ref, &map)
                                           : bl_remake_mapped(g, ref, &map));
    }
    bl_ref *values = BL_NEW(g->arena, bl_ref, region->value_count),
           *square = values + region->roots.count;
    for (uint32_t i = 0; i < region->roots.count; i++) {
        bl_ref root = region->roots.at[i], value = bl_as_number(g, bl_mapped(&map, root));
        values[i] = bl_is(r->f, root, BL_RISKY) ? bl_finite_or(g, value, previous[i]) : value;
        if (is_squared(r, root)) *square++ = bl_square(g, values[i]);
    }
    return values;
}
