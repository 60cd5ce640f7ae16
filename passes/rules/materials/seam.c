/* A seam: where a coordinate wraps, the quad sees it cross the whole tile, and the lookup takes its
 * coarsest mip level.
 *
 *   texture(t, f(fract(p)))  ->  textureGrad(t, f(fract(p)), f' dFdx(p), f' dFdy(p))
 *
 * The same goes for mod, and for the half turn at which atan(y, x) jumps. */
#include "intent/snap.h"
#include "ir/lookup.h"
#include "rules/footprint/taps.h"

enum { MAX_DEPTH = 4 };

/* Whether floor(x) is a term of `ref`. With a wrap of x it moves a point within its texel, as a
 * resampler does, and their jumps cancel. */
static bool adds_cell(const bl_facts *f, bl_ref ref, bl_ref x, int depth) {
    bl_ref base = bl_affine_of(f, ref).base;
    const bl_node *n = bl_at(f->g, base);
    if (n->op == BL_FLOOR) return n->args[0] == x;
    return depth && (n->op == BL_ADD || n->op == BL_SUB) && !bl_wrapped_by(f->g, base) &&
           (adds_cell(f, n->args[0], x, depth - 1) || adds_cell(f, n->args[1], x, depth - 1));
}

/* A tile of noise or dither that is laid over the screen is read texel by texel. */
static bool tiles_the_screen(const bl_facts *f, bl_ref x) {
    return bl_at(f->g, bl_affine_of(f, x).base)->op == BL_COORD;
}

/* A mirror or a wave joins the two ends of a wrap, as in a kaleidoscope. */
static bool may_join_ends(const bl_facts *f, bl_ref ref) {
    bl_op op = bl_at(f->g, ref)->op;
    return bl_is(f, ref, BL_SLOPED) && (op == BL_ABS || op == BL_SIN || op == BL_COS);
}

/* A wrap that is rounded picks among texels, as an upscaler does. */
static bool rounds_a_wrap(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    return n->op == BL_FLOOR && bl_is(f, n->args[0], BL_SLOPED) && bl_is(f, n->args[0], BL_BROKEN);
}

static bool has_seam(const bl_facts *f, bl_ref coordinate) {
    if (!bl_is(f, coordinate, BL_SLOPED) || bl_is(f, coordinate, BL_CONTINUOUS) ||
        bl_snap_of(f, coordinate).position)
        return false;
    bl_refs broken = bl_from_jumps_to(f, coordinate);
    bool wraps = false;
    for (uint32_t i = 0; i < broken.count; i++) {
        bl_ref x = bl_is(f, broken.at[i], BL_SLOPED) ? bl_wrapped_by(f->g, broken.at[i]) : 0;
        if (x && (adds_cell(f, coordinate, x, MAX_DEPTH) || tiles_the_screen(f, x))) return false;
        if (may_join_ends(f, broken.at[i]) || rounds_a_wrap(f, broken.at[i])) return false;
        wraps |= x || bl_kind_of(f, broken.at[i]) == BL_KIND_SEAM;
    }
    return wraps;
}

static bool matches(const bl_subject *s, bl_ref ref) {
    bl_lookup l;
    bool found = false;
    if (!bl_lookup_of(s->g, ref, &l) || l.kind != BL_RECIPE_IMPLICIT || l.projects || l.reference)
        return false;
    for (uint32_t i = 0; i < l.axes; i++) {
        bl_ref x = l.coordinates[i];
        if (bl_at(s->g, x)->loops || bl_is(&s->facts, x, BL_WIDTH | BL_LOOPED | BL_MAY_DIE))
            return false;
        found |= has_seam(&s->facts, x);
    }
    return found && bl_lookup_with_gradients(s->g, ref, l.coordinates, l.coordinates);
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_lookup l;
    bl_ref along_x[3], along_y[3];
    bl_lookup_of(r->g, ref, &l);
    for (uint32_t i = 0; i < l.axes; i++) {
        bl_slopes slopes = bl_unwrapped_slopes(r, l.coordinates[i]);
        along_x[i] = slopes.along[0], along_y[i] = slopes.along[1];
    }
    return bl_mean(bl_lookup_with_gradients(r->g, ref, along_x, along_y));
}

const bl_rule bl_seam_rule = {.name = "seam",
                              .finding = "lookup at a wrapped coordinate",
                              .effect = "unwrapped gradients",
                              .family = BL_SUBSTITUTE,
                              .share = 0.1f,
                              .matches = matches,
                              .emit = emit};
