/* Checkerboards written with steps, comparisons or a product of sines: any function of two square
 * waves, with the streaks that it shows along its diagonals. */
#include "analysis/checker.h"
#include "rules/footprint/phase.h"
#include "rules/footprint/room.h"

/* Along one coordinate the two waves may flip together, and then there is no edge. */
static bool matches(const bl_subject *s, bl_ref ref) {
    const bl_facts *f = &s->facts;
    bl_checker checker;
    return bl_is_checker(f, ref, &checker) &&
           bl_affine_of(f, bl_at(f->g, checker.axes[0])->args[0]).base !=
               bl_affine_of(f, bl_at(f->g, checker.axes[1])->args[0]).base;
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_checker checker;
    bl_moments phases[2];
    if (!bl_is_checker(r->f, ref, &checker)) return bl_mean(0);
    for (int i = 0; i < 2; i++) {
        phases[i] = bl_phase_of(r, checker.axes[i]);
        if (bl_at(g, checker.axes[i])->op == BL_COS)
            phases[i].mean = bl_offset(g, phases[i].mean, 0.25f);
    }
    bl_only_where(r,
                  bl_moves(g, bl_min(g, phases[0].variance, phases[1].variance), bl_float(g, 0)));
    return bl_mean(bl_checker_blend(
        g, phases, bl_phase_covariance(r, checker.axes[0], checker.axes[1]), checker.values));
}

const bl_rule bl_checker_rule = {
    .name = "idiom",
    .finding = "checkerboard",
    .effect = "filtered by a formula",
    .takes_whole = true,
    .share = 0.1f,
    .matches = matches,
    .emit = emit,
};
