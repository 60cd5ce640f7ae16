/* Tells from the pixel's centre whether samples would differ: whether a jump lies within the
 * kernel's reach, or a wave or ramp changes fast. Slopes come from the hardware; where a jump in
 * the quad spoils them, that jump has already said yes. */
#include "rules/footprint/gradient.h"
#include "rules/samples/region.h"

#define REACH 2.1f      /* sigmas */
#define FAST_WAVE 0.16f /* radians per sigma */
#define FAST_RAMP 0.06f /* widths per sigma */
enum { MAX_DEPTH = 6 };

/* A bound on the change over one pixel. A fold inside the quad would hide from the hardware. */
static bl_ref spread(bl_rewriter *r, bl_ref ref, int depth) {
    bl_graph *g = r->g;
    if (!bl_is(r->f, ref, BL_SLOPED)) return bl_float(g, 0);
    bl_affine form = bl_affine_of(r->f, ref);
    const bl_node *n = bl_at(g, form.base);
    bl_ref base;
    if (depth < MAX_DEPTH && (n->op == BL_ABS || n->op == BL_FRACT)) {
        base = spread(r, n->args[0], depth + 1);
    } else if (depth < MAX_DEPTH && (n->op == BL_MIN || n->op == BL_MAX)) {
        base = bl_max(g, spread(r, n->args[0], depth + 2), spread(r, n->args[1], depth + 2));
    } else {
        bl_ref x = bl_screen_slope(r, form.base, 0), y = bl_screen_slope(r, form.base, 1);
        base = bl_add(g, bl_abs(g, x), bl_abs(g, y));
    }
    return bl_mul(g, base, bl_abs(g, form.scale));
}

static bl_ref is_within(bl_rewriter *r, bl_ref distance, bl_ref per_pixel) {
    return bl_less(r->g, bl_abs(r->g, distance), bl_scale(r->g, per_pixel, REACH * r->s->sigma));
}

static bl_ref is_near_equal(bl_rewriter *r, bl_ref a, bl_ref b) {
    return is_within(r, bl_sub(r->g, a, b), bl_add(r->g, spread(r, a, 0), spread(r, b, 0)));
}

static bl_ref is_near_whole(bl_rewriter *r, bl_ref x, bl_ref per_pixel) {
    return is_within(r, bl_sub(r->g, x, bl_op1(r->g, BL_ROUND, x)), per_pixel);
}

static bl_ref is_on_steep_ramp(bl_rewriter *r, bl_ref x, bl_ref low, bl_ref high) {
    bl_graph *g = r->g;
    bl_ref half = bl_scale(g, bl_sub(g, high, low), 0.5f);
    bl_ref per_pixel = bl_add(g, spread(r, x, 0), bl_max(g, spread(r, low, 0), spread(r, high, 0)));
    bl_ref beyond = bl_sub(g, bl_abs(g, bl_sub(g, x, bl_add(g, low, half))), bl_abs(g, half));
    return bl_and(g,
                  bl_less(g, bl_scale(g, bl_abs(g, half), 2 * FAST_RAMP / r->s->sigma), per_pixel),
                  bl_less(g, beyond, bl_scale(g, per_pixel, REACH * r->s->sigma)));
}

static bl_ref is_near(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    bl_ref x = n->args[0], y = n->args[n->count > 1], zero = bl_float(g, 0);
    bl_range bounds;
    switch (n->op) {
    case BL_LT:
    case BL_LE: return is_near_equal(r, x, y);
    case BL_SIGN: return is_near_equal(r, x, zero);
    case BL_SMOOTHSTEP: return is_on_steep_ramp(r, n->args[2], x, y);
    case BL_MIN:
    case BL_MAX:
        bl_is_clamp(g, ref, &x, &bounds);
        return is_on_steep_ramp(r, x, bl_float(g, bounds.low), bl_float(g, bounds.high));
    case BL_SIN:
    case BL_COS: return bl_less(g, bl_float(g, FAST_WAVE / r->s->sigma), spread(r, x, 0));
    case BL_TAN:
        return is_near_whole(r, bl_offset(g, bl_scale(g, x, 0.31830989f), 0.5f), spread(r, x, 0));
    case BL_DIV: return is_within(r, y, bl_scale(g, spread(r, y, 0), 3));
    case BL_ATAN2: return bl_and(g, is_near_equal(r, x, zero), bl_less(g, y, spread(r, y, 0)));
    case BL_MOD: return is_near_whole(r, bl_div(g, x, y), bl_div(g, spread(r, x, 0), bl_abs(g, y)));
    case BL_ROUND: return is_near_whole(r, bl_offset(g, x, 0.5f), spread(r, x, 0));
    default: return is_near_whole(r, x, spread(r, x, 0));
    }
}

bl_ref bl_region_is_near_a_cause(bl_rewriter *r, const bl_region *region) {
    bl_graph *g = r->g;
    bl_ref any = bl_bool(g, false);
    bl_map seen = {0};
    for (uint32_t i = 0; i < region->cone.count; i++) {
        bl_ref ref = region->cone.at[i];
        if (!bl_is_cause(r->f, ref)) continue;
        if (bl_at(g, ref)->loops || bl_kind_of(r->f, ref) == BL_KIND_CHAOS ||
            bl_is(r->f, ref, BL_TIMED))
            return bl_bool(g, true);
        bl_ref near = is_near(r, ref);
        if (!bl_map_get(&seen, near)) any = bl_or(g, any, near);
        bl_map_set(g->arena, &seen, near, 1);
    }
    bl_ref votes = bl_indicator(g, any);
    for (int axis = 0; axis < 2; axis++)
        votes = bl_add(g, votes, bl_abs(g, bl_screen_slope(r, votes, axis)));
    return bl_less(g, bl_float(g, 0), votes);
}
