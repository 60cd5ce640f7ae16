#include "rules/footprint/phase.h"

#include "analysis/causes.h"
#include "ir/library.h"
#include "rules/footprint/crisp.h"
#include "rules/footprint/gradient.h"

bl_moments bl_phase_of(bl_rewriter *r, bl_ref cause) {
    bl_graph *g = r->g;
    bl_ref x = bl_at(g, cause)->args[0],
           per_period = bl_div(g, bl_float(g, 1), bl_period_of(g, cause));
    bl_ref variance = bl_mul(g, bl_variance_of(r, x), bl_square(g, per_period));
    return (bl_moments){bl_mul(g, bl_gradient_of(r, x).mean, per_period),
                        bl_mul(g, variance, bl_crisp_narrowing(r, x, variance))};
}

bl_ref bl_phase_covariance(bl_rewriter *r, bl_ref first, bl_ref second) {
    bl_graph *g = r->g;
    bl_ref causes[] = {first, second}, scale = bl_float(g, 1);
    bl_gradient bases[2];
    for (int i = 0; i < 2; i++) {
        bl_affine form = bl_affine_of(r->f, bl_at(g, causes[i])->args[0]);
        bases[i] = bl_gradient_of(r, form.base);
        scale = bl_mul(g, scale, bl_div(g, form.scale, bl_period_of(g, causes[i])));
    }
    return bl_mul(g, bl_slope_covariance(r, &bases[0], &bases[1]), scale);
}

static bl_ref sawtooth(bl_graph *g, bl_moments phase, bl_ref start, bl_ref softness) {
    return BL_BUILTIN(g, "bl_sawtooth", bl_sub(g, phase.mean, start), phase.variance, softness)
        .at[0];
}

bl_ref bl_pulse_train(bl_graph *g, bl_moments phase, bl_ref low, bl_ref high,
                      const bl_ref softness[2]) {
    bool is_hard = bl_equals(g, softness[0], 0) && bl_equals(g, softness[1], 0);
    if (is_hard && bl_equals(g, bl_sub(g, high, low), 0.5f))
        return BL_BUILTIN(g, "bl_square_wave", bl_sub(g, phase.mean, low), phase.variance).at[0];
    bl_ref ripple =
        bl_sub(g, sawtooth(g, phase, high, softness[1]), sawtooth(g, phase, low, softness[0]));
    return bl_clamp(g, bl_add(g, ripple, bl_sub(g, high, low)), 0, 1);
}

bl_ref bl_mean_fraction(bl_graph *g, bl_moments phase) {
    return bl_offset(g, sawtooth(g, phase, bl_float(g, 0), bl_float(g, 0)), 0.5f);
}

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
    bl_ref mean = bl_mad(g, both, bl_mad(g, low[0], low[1], together), apart);
    bl_ref least = bl_min(g, bl_min(g, values[0], values[1]), bl_min(g, values[2], values[3]));
    bl_ref most = bl_max(g, bl_max(g, values[0], values[1]), bl_max(g, values[2], values[3]));
    return bl_min(g, bl_max(g, mean, least), most);
}
