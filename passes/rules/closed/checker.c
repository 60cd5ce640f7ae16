/* Checkerboards: any function of two square waves.
 *
 * Blending by each wave's coverage would take the two for independent, and seen along a diagonal
 * they are far from it. */
#include "analysis/checker.h"
#include "ir/library.h"
#include "rules/idioms.h"

bl_ref bl_checker_blend(bl_graph *g, const bl_moments phases[2], bl_ref covariance,
                        const bl_ref values[4]) {
    bl_ref low[2];
    for (int i = 0; i < 2; i++)
        low[i] = BL_BUILTIN(g, "bl_square_wave", phases[i].mean, phases[i].variance).at[0];
    bl_ref together = BL_BUILTIN(g, "bl_square_wave_covariance", phases[0].mean, phases[1].mean,
                                 phases[0].variance, phases[1].variance, covariance)
                          .at[0];
    bl_ref first = bl_sub(g, values[2], values[3]), second = bl_sub(g, values[1], values[3]);
    bl_ref both = bl_sub(g, bl_sub(g, values[0], values[1]), first);
    bl_ref apart = bl_mad(g, first, low[0], bl_mad(g, second, low[1], values[3]));
    return bl_mad(g, both, bl_mad(g, low[0], low[1], together), apart);
}

bl_ref bl_checker_mean(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_checker checker;
    bl_moments phases[2];
    if (!bl_is_checker(r->f, ref, &checker)) return 0;
    for (int i = 0; i < 2; i++) {
        phases[i] = bl_phase_of(r, checker.axes[i]);
        if (bl_at(g, checker.axes[i])->op == BL_COS)
            phases[i].mean = bl_offset(g, phases[i].mean, 0.25f);
    }
    return bl_checker_blend(g, phases, bl_phase_covariance(r, checker.axes[0], checker.axes[1]),
                            checker.values);
}
