/* A comparison, a sign, a smoothstep or a steep clamp becomes the share of the pixel that it
 * covers:
 *
 *   a < b             ->  Phi((b - a) / deviation)
 *   abs(x) < w        ->  a band, so that a hairline keeps its weight
 *   fract(x) < w      ->  a pulse train, right at any distance
 */
#include "rules/footprint/coverage.h"

static bool matches(const bl_subject *s, bl_ref ref) {
    return bl_kind_of(&s->facts, ref) == BL_KIND_EDGE || bl_kind_of(&s->facts, ref) == BL_KIND_RAMP;
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    return bl_mean(matches(r->s, ref) ? bl_edge_mean(r, ref) : 0);
}

const bl_rule bl_edge_rule = {
    .name = "idiom",
    .effect = "filtered by a formula",
    .share = 0.1f,
    .matches = matches,
    .emit = emit,
};
