#include "intent/per_pixel.h"

#include "ir/build.h"

#include <math.h>

/* A wrap of an earlier wrap or wave is a hash once it is stretched over this many periods. */
#define HASH_PERIODS 40.0f
#define LARGEST_DITHER_MATRIX 8.0f

bool bl_is_sized_by_derivative(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    switch (n->op) {
    case BL_SMOOTHSTEP: return bl_is(f, n->args[0], BL_WIDTH) || bl_is(f, n->args[1], BL_WIDTH);
    case BL_DIV: return bl_is(f, n->args[1], BL_WIDTH) && !bl_is(f, n->args[1], BL_SLOPED);
    case BL_MUL: return bl_is(f, n->args[0], BL_PER_WIDTH) || bl_is(f, n->args[1], BL_PER_WIDTH);
    default: return false;
    }
}

/* Noise with a value of its own at every point, however closely one looks. */
static bool is_grain(const bl_facts *f, const bl_node *n) {
    bl_ref x = n->args[0];
    bl_range range = bl_range_of(f, x);
    float period = 1, scale = 1;
    if (n->op == BL_MOD && !bl_is_float(f->g, n->args[1], &period)) return false;
    if (!bl_is(f, x, BL_SLOPED) || bl_is(f, x, BL_HASHED) || !bl_is(f, x, BL_BOUNDED)) return false;
    if (!isfinite(range.high - range.low)) {
        bl_affine form = bl_affine_of(f, x);
        range = bl_range_of(f, form.base);
        if (!bl_is_float(f->g, form.scale, &scale) || !isfinite(range.high - range.low))
            return false;
    }
    return fabsf(scale) * (range.high - range.low) >= HASH_PERIODS * fabsf(period);
}

/* The pixel's place in a tile of whole pixels, of at most this size. */
static bool is_place_in_tile(const bl_facts *f, const bl_node *n, float largest) {
    float period;
    return n->op == BL_MOD && bl_is(f, n->args[0], BL_PIXEL) &&
           bl_is_float(f->g, n->args[1], &period) && period == floorf(period) && period <= largest;
}

/* A texel picked straight from a smooth coordinate is most likely the pixel's own. */
static bool fetches_own_texel(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    if (bl_recipe_of(f->g, ref)->kind != BL_RECIPE_FETCH) return false;
    for (uint32_t i = 1; i < n->count; i++) {
        const bl_node *arg = bl_at(f->g, n->args[i]);
        if (!bl_is(f, n->args[i], BL_VARIES)) continue;
        if ((arg->op != BL_F2S && arg->op != BL_F2U) || !bl_is_smooth(f, arg->args[0]))
            return false;
    }
    return !bl_is(f, n->args[0], BL_VARIES);
}

bool bl_differs_by_pixel(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    switch (n->op) {
    case BL_FLOOR:
    case BL_TRUNC:
    case BL_F2S:
    case BL_F2U:
        return bl_is(f, n->args[0], BL_PIXEL) ||
               is_place_in_tile(f, bl_at(f->g, n->args[0]), INFINITY);
    case BL_TO_BITS: return bl_is(f, n->args[0], BL_SLOPED);
    case BL_FRACT:
    case BL_MOD: return is_grain(f, n) || is_place_in_tile(f, n, LARGEST_DITHER_MATRIX);
    case BL_OPAQUE: return fetches_own_texel(f, ref);
    default: return false;
    }
}

bool bl_cuts_noise(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bl_ref x = n->args[n->op == BL_SMOOTHSTEP ? 2 : bl_is(f, n->args[0], BL_PER_WIDTH)];
    return bl_is(f, x, BL_HASHED) && bl_is(f, x, BL_SLOPED) && !bl_is(f, x, BL_PINNED | BL_LOOPED);
}

bool bl_is_filtered_edge_on_noise(const bl_facts *f, bl_ref ref) {
    return bl_kind_of(f, ref) == BL_KIND_RAMP && bl_is(f, ref, BL_WIDTH) &&
           bl_is(f, ref, BL_HASHED);
}
