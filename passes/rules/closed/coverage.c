/* An edge on any continuous value, however it was built: from folds, mirrors, polar repeats, minima
 * or a search of neighbours. Its jumps cancel, so the hardware's derivative describes it, for far
 * less than the chain rule costs. That fails once a quad spans a whole fold. */
#include "rules/footprint/coverage.h"

static bool matches(const bl_subject *s, bl_ref ref) {
    const bl_facts *f = &s->facts;
    const bl_node *n = bl_at(s->g, ref);
    bool is_folded = false;
    for (uint32_t i = 0; i < n->count; i++) is_folded |= bl_is(f, n->args[i], BL_ROUGH | BL_KINKED);
    return is_folded && (bl_kind_of(f, ref) == BL_KIND_EDGE || bl_kind_of(f, ref) == BL_KIND_RAMP);
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_rewriter trusting = bl_rewriter_for(r->s, r->plan);
    trusting.trusts_quads = true;
    trusting.is_crisp = r->is_crisp;
    trusting.faded = r->faded;
    bl_ref mean = matches(r->s, ref) ? bl_edge_mean(&trusting, ref) : 0;
    bl_only_where(r, trusting.holds);
    return bl_mean(mean);
}

const bl_rule bl_coverage_rule = {
    .name = "coverage",
    .effect = "filtered by its screen derivative",
    .share = 0.15f,
    .matches = matches,
    .emit = emit,
};
