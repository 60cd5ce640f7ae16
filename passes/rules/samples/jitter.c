#include "rules/samples/jitter.h"

#include "analysis/causes.h"

#define FINE 1.4f /* periods per pixel, from which samples are moved */
#define SPAN 0.5f /* pixels */
#define LEAST_PERIOD 1e-20f

/* A pattern of samples that the user names stays as it is, and one that fades needs no help. */
static bool is_wanted(const bl_rewriter *r, const bl_region *region) {
    if (r->s->settings->pattern != BL_PATTERN_QUAD || region->uses_quad) return false;
    for (uint32_t i = 0; i < region->roots.count; i++) {
        bl_ref root = region->roots.at[i];
        if (bl_mode_at(r->s, root) == BL_MODE_AUTO && !(bl_choice_at(r, root)->fade_rate > 0))
            return true;
    }
    return false;
}

/* `a` may be 0, for none yet. */
static bl_ref greater(bl_graph *g, bl_ref a, bl_ref b) {
    return !a || a == b ? b : bl_max(g, a, b);
}

/* A square is on its way to a length. */
static bool bends(const bl_facts *f, const bl_node *n) {
    if (n->op == BL_MUL)
        return n->args[0] != n->args[1] && bl_is(f, n->args[0], BL_SLOPED) &&
               bl_is(f, n->args[1], BL_SLOPED);
    return n->op == BL_SIN || n->op == BL_COS || n->op == BL_DIV || n->op == BL_RSQRT;
}

/* Roughly how much a value changes over a pixel, jumps aside. `known` holds this for the values
 * before it. Folds, sums and lengths are about as steep as their operands. 0 for a value that
 * bends, and so cannot keep step with the pixels over an area. */
static bl_ref steepness_of(const bl_facts *f, bl_ref ref, const bl_map *known) {
    const bl_node *n = bl_at(f->g, ref);
    if (n->loops || n->type != BL_FLOAT || !bl_is(f, ref, BL_SLOPED) || bl_is(f, ref, BL_CURVED))
        return 0;
    bl_affine form = bl_affine_of(f, ref);
    bl_ref steepness = bl_map_get(known, form.base);
    if (steepness) return bl_mul(f->g, steepness, bl_abs(f->g, form.scale));
    if (bends(f, n)) return 0;
    for (uint32_t i = n->op == BL_SELECT; i < n->count; i++) {
        if (!bl_is(f, n->args[i], BL_SLOPED)) continue;
        if (!bl_map_get(known, n->args[i])) return 0;
        steepness = greater(f->g, steepness, bl_map_get(known, n->args[i]));
    }
    return steepness;
}

static bl_map find_steepnesses(const bl_facts *f, const bl_region *region, int axis) {
    bl_graph *g = f->g;
    bl_map known = {0};
    for (uint32_t i = 0; i < region->inputs.count; i++) {
        const bl_region_input *input = &region->inputs.at[i];
        if (bl_is(f, input->node, BL_FEEDS_CAUSE) && !bl_is(f, input->node, BL_CURVED))
            bl_map_set(g->arena, &known, input->node, bl_abs(g, input->slope[axis]));
    }
    for (uint32_t i = 0; i < region->cone.count; i++)
        if (bl_is(f, region->cone.at[i], BL_FEEDS_CAUSE))
            bl_map_set(g->arena, &known, region->cone.at[i],
                       steepness_of(f, region->cone.at[i], &known));
    return known;
}

/* Periods per pixel of the finest straight pattern; 0 if there is none. One that only bends
 * another, as a relief does, does not count, and nor do the cells of smooth noise. */
static bl_ref finest_along(const bl_facts *f, const bl_region *region, int axis) {
    bl_graph *g = f->g;
    bl_map known = find_steepnesses(f, region, axis), bending = {0};
    bl_ref finest = 0;
    for (uint32_t i = region->cone.count; i-- > 0;) {
        bl_ref ref = region->cone.at[i];
        const bl_node *n = bl_at(g, ref);
        bool is_phase = bl_repeats(f, ref) && !n->loops && bl_is(f, n->args[0], BL_SLOPED);
        bl_ref steepness = is_phase ? bl_map_get(&known, n->args[0]) : 0;
        bool is_noise = bl_is(f, ref, BL_HASHED) && bl_is(f, ref, BL_CONTINUOUS);
        if (bl_map_get(&bending, ref) || is_noise || (is_phase && !steepness)) {
            for (uint32_t k = 0; k < n->count; k++) bl_map_set(g->arena, &bending, n->args[k], 1);
        } else if (is_phase && !bl_at(g, bl_period_of(g, ref))->varies) {
            bl_ref period = bl_max(g, bl_abs(g, bl_period_of(g, ref)), bl_float(g, LEAST_PERIOD));
            finest = greater(g, finest, bl_div(g, steepness, period));
        }
    }
    return finest;
}

/* Two numbers from 0 to 1. A lattice of them would only beat with other patterns, so its numbers
 * are squared. */
static void draw_for_pixel(bl_graph *g, bl_ref random[2]) {
    bl_ref x = bl_intern(g, BL_COORD, BL_FLOAT, 0, NULL, 0);
    bl_ref y = bl_intern(g, BL_COORD, BL_FLOAT, 1, NULL, 0);
    bl_ref lattice =
        bl_op1(g, BL_FRACT, bl_add(g, bl_scale(g, x, 0.0754878f), bl_scale(g, y, 0.0569840f)));
    random[0] = bl_op1(g, BL_FRACT, bl_scale(g, bl_square(g, lattice), 3571));
    random[1] = bl_op1(g, BL_FRACT, bl_scale(g, random[0], 61));
}

bl_region bl_jittered(bl_rewriter *r, const bl_region *region) {
    bl_graph *g = r->g;
    bl_region moved = *region;
    if (!is_wanted(r, region)) return moved;
    bl_ref finest[] = {finest_along(r->f, region, 0), finest_along(r->f, region, 1)}, by[2];
    if (!finest[0] || !finest[1]) return moved;
    draw_for_pixel(g, by);
    for (int axis = 0; axis < 2; axis++)
        by[axis] = bl_select(g, bl_less(g, bl_float(g, FINE), finest[axis]),
                             bl_offset(g, bl_scale(g, by[axis], SPAN), -SPAN / 2), bl_float(g, 0));
    moved.inputs.at = BL_NEW(g->arena, bl_region_input, region->inputs.count);
    for (uint32_t i = 0; i < region->inputs.count; i++) {
        bl_region_input *input = &moved.inputs.at[i];
        *input = region->inputs.at[i];
        for (int axis = 0; axis < 2 && !input->is_slow && bl_is(r->f, input->node, BL_FEEDS_CAUSE);
             axis++)
            input->centre = bl_mad(g, input->slope[axis], by[axis], input->centre);
    }
    return moved;
}
