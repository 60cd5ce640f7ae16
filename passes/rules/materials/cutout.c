/* A cut-out, when the user has asked for a discard's edge as coverage:
 *
 *   if (texture(t, p).a < cutoff) discard;
 *
 * The share of the pixel that is kept is the mean of that edge on the texture's alpha. */
#include "rules/footprint/field_edge.h"

/* Alpha goes from 0 to 1 within a texel, so the quad sees its slope only where it is enlarged. */
#define REACH 1.0f

static bool matches(const bl_subject *s, bl_ref ref) {
    if (ref != s->coverage) return false;
    bl_refs tests = bl_tests_of(s->g, ref);
    for (uint32_t i = 0; i < tests.count; i++)
        if (bl_field_edge_of(&s->facts, tests.at[i], &(bl_field_edge){0})) return true;
    return false;
}

static bl_ref mean_of(bl_rewriter *r, bl_ref test) {
    bl_field_edge edge;
    return bl_field_edge_of(r->f, test, &edge) ? bl_field_edge_mean(r, &edge, REACH) : 0;
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    return bl_mean(bl_blend_tests(r, ref, mean_of));
}

const bl_rule bl_cutout_rule = {.name = "cutout",
                                .finding = "alpha test",
                                .effect = "coverage, with more lookups where it is minified",
                                .family = BL_SUBSTITUTE,
                                .share = 0.3f,
                                .matches = matches,
                                .emit = emit};
