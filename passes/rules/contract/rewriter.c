#include "rules/contract/rewriter.h"

bl_rewriter bl_rewriter_for(const bl_subject *s, const bl_plan *plan) {
    return (bl_rewriter){
        .s = s, .plan = plan, .g = s->g, .f = &s->facts, .holds = bl_bool(s->g, true)};
}

bl_moments bl_moments_of(bl_rewriter *r, bl_ref ref) {
    bl_ref variance = bl_map_get(&r->variances, ref);
    return (bl_moments){bl_mapped(&r->means, ref), variance ? variance : bl_float(r->g, 0)};
}

bl_ref bl_coverage_of(bl_rewriter *r, bl_ref ref) {
    return bl_as_number(r->g, bl_mapped(&r->means, ref));
}

void bl_set_moments(bl_rewriter *r, bl_ref ref, bl_moments moments) {
    bl_map_set(r->g->arena, &r->means, ref, moments.mean);
    if (moments.variance) bl_map_set(r->g->arena, &r->variances, ref, moments.variance);
}

void bl_only_where(bl_rewriter *r, bl_ref condition) {
    r->holds = bl_and(r->g, r->holds, condition);
}

bl_refs bl_operands(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    return (bl_refs){(bl_ref *)n->args, n->count, 0};
}
