/* A narrow highlight on a curved mesh, stretched by the pixel's footprint.
 *
 * Across the pixel the normal turns by u along x and by v along y. In the plane of the offset
 * h - n (n.h), the lobe is convolved with the Gaussian that u and v span, so that its width w
 * becomes the matrix w I + k (u u' + v v'). That needs no tangent frame, and all but two dot
 * products and a few operations serve every light. The formulas are in builtins/highlights.glsl.
 *
 * Away from the highlight, and where the surface is rough or flat, the value is the shader's. */
#include "analysis/normal.h"
#include "ir/library.h"
#include "rules/footprint/turn.h"

/* A spread under this share of the width changes the peak by about 2%. */
#define LEAST_SPREAD (1.0f / 32)

static const char *const FORMULAS[][2] = {
    [BL_USE_LINEAR] = {"bl_ggx_stretched", "bl_gaussian_stretched"},
    [BL_USE_GAMMA] = {"bl_ggx_under_gamma", "bl_gaussian_under_gamma"},
    [BL_USE_TONE_MAPPED] = {"bl_ggx_softened", "bl_gaussian_softened"}};

static bool matches(const bl_subject *s, bl_ref ref) {
    bl_lobe lobe;
    return bl_lobe_of(&s->facts, ref, &lobe) &&
           bl_normal_of(&s->facts, &lobe.cosine).kind == BL_NORMAL_MESH;
}

static bl_ref filtered(bl_graph *g, const bl_lobe *lobe, const bl_turn *turn, bl_ref variance) {
    const bl_cosine *c = &lobe->cosine;
    bl_ref offset[3];
    for (int i = 0; i < 3; i++)
        offset[i] = bl_sub(g, c->axis.at[i], bl_mul(g, c->normal.at[i], c->value));
    const bl_ref *u = turn->along[0].at, *v = turn->along[1].at;
    bl_ref uu = turn->squared[0], uv = bl_dot(g, u, v, 3), vv = turn->squared[1];
    bl_ref x = bl_dot(g, offset, u, 3), y = bl_dot(g, offset, v, 3);
    const char *name = FORMULAS[lobe->use][lobe->is_gaussian];
    if (lobe->is_gaussian) {
        bl_results moved = BL_BUILTIN(g, name, c->value, lobe->width, uu, uv, vv, x, y, variance);
        return bl_mul(g, bl_lobe_at(g, lobe, moved.at[0]), moved.at[1]);
    }
    bl_ref d = bl_lobe_denominator(g, lobe);
    bl_results wider = lobe->use == BL_USE_LINEAR
                           ? BL_BUILTIN(g, name, d, lobe->width, uu, uv, vv, x, y, variance)
                           : BL_BUILTIN(g, name, d, turn->spread, x, y, variance);
    return bl_lobe_with(g, lobe, wider.at[0]);
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_lobe lobe;
    if (!matches(r->s, ref) || !bl_lobe_of(r->f, ref, &lobe)) return bl_mean(0);
    bl_turn turn = bl_turn_of(g, &lobe.cosine);
    bl_ref value = filtered(g, &lobe, &turn, bl_float(g, r->s->sigma * r->s->sigma));
    bl_ref is_narrow = bl_is_narrow(g, &lobe);
    bl_ref shows =
        bl_and(g, bl_turns_by(g, &turn, &lobe, LEAST_SPREAD), bl_reaches(r, &turn, &lobe));
    shows = bl_and(g, shows, bl_is_a_cosine(r->f, &lobe));
    if (bl_at(g, is_narrow)->varies || bl_equals(g, is_narrow, 1))
        return bl_mean(bl_select(g, bl_branch_on(g, bl_and(g, is_narrow, shows)), value, ref));
    /* A material that its uniforms make rough skips the derivatives too. */
    bl_ref change = bl_select(g, bl_branch_on(g, shows), bl_sub(g, value, ref), bl_float(g, 0));
    return bl_mean(bl_select(g, bl_branch_on(g, is_narrow), bl_add(g, ref, change), ref));
}

const bl_rule bl_highlight_rule = {
    .name = "highlight",
    .finding = "highlight",
    .effect = "stretched by the footprint",
    .family = BL_SUBSTITUTE,
    .share = 0.35f,
    .matches = matches,
    .emit = emit,
};
