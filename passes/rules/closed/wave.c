/* Whatever repeats, where it is read as a value:
 *
 *   sin(x)    ->  sin(x) * exp(-variance / 2)
 *   fract(x)  ->  a sawtooth whose jump is as wide as the footprint, and which then fades to 1/2
 *   floor(x)  ->  x, less that sawtooth
 */
#include "analysis/causes.h"
#include "rules/footprint/gradient.h"
#include "rules/footprint/phase.h"

static bool matches(const bl_subject *s, bl_ref ref) {
    bl_kind kind = bl_kind_of(&s->facts, ref);
    return kind == BL_KIND_WAVE || kind == BL_KIND_WRAP ||
           (kind == BL_KIND_CELL && bl_at(s->g, ref)->op == BL_FLOOR);
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    if (!matches(r->s, ref)) return bl_mean(0);
    if (bl_kind_of(r->f, ref) == BL_KIND_WAVE) return bl_mean(bl_gradient_of(r, ref).mean);
    bl_train t = bl_train_of(r, ref);
    bl_ref fraction = bl_mean_fraction(g, &t);
    return bl_mean(bl_at(g, ref)->op == BL_FLOOR ? bl_sub(g, t.phase.mean, fraction)
                                                 : bl_mul(g, fraction, bl_period_of(g, ref)));
}

const bl_rule bl_wave_rule = {
    .name = "idiom",
    .effect = "filtered by a formula",
    .share = 0.12f,
    .matches = matches,
    .emit = emit,
};
