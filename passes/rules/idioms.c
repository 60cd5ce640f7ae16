#include "rules/idioms.h"

#include "analysis/causes.h"
#include "ir/library.h"
#include "rules/closed/sides.h"
#include "rules/footprint/gradient.h"

bl_moments bl_phase_of(bl_rewriter *r, bl_ref cause) {
    bl_graph *g = r->g;
    bl_ref x = bl_at(g, cause)->args[0],
           per_period = bl_div(g, bl_float(g, 1), bl_period_of(g, cause));
    return (bl_moments){bl_mul(g, bl_gradient_of(r, x).mean, per_period),
                        bl_mul(g, bl_variance_of(r, x), bl_square(g, per_period))};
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
    return bl_max(g, bl_add(g, ripple, bl_sub(g, high, low)), bl_float(g, 0));
}

static bl_ref wrap_mean(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_moments phase = bl_phase_of(r, ref);
    bl_ref zero = bl_float(g, 0), wrapped = bl_offset(g, sawtooth(g, phase, zero, zero), 0.5f);
    if (bl_at(g, ref)->op == BL_FLOOR) return bl_sub(g, phase.mean, wrapped);
    return bl_mul(g, wrapped, bl_period_of(g, ref));
}

static bl_ref closed_form(bl_rewriter *r, bl_ref ref) {
    bl_ref checker = bl_checker_mean(r, ref);
    if (checker) return checker;
    switch (bl_kind_of(r->f, ref)) {
    case BL_KIND_EDGE:
    case BL_KIND_RAMP: return bl_edge_mean(r, ref);
    case BL_KIND_WAVE: return bl_gradient_of(r, ref).mean;
    case BL_KIND_WRAP: return wrap_mean(r, ref);
    case BL_KIND_CELL: return bl_at(r->g, ref)->op == BL_FLOOR ? wrap_mean(r, ref) : 0;
    default: return bl_parity_mean(r, ref);
    }
}

static bl_ref mean_by(bl_rewriter *r, bl_ref ref, bl_rule rule) {
    switch (rule) {
    case BL_RULE_CELLS: return bl_cells_mean(r, ref);
    case BL_RULE_QUADRATURE: return bl_quadrature_mean(r, ref);
    case BL_RULE_SIDES: return bl_sides_mean(r, ref);
    case BL_RULE_SPOT: return bl_is_cause(r->f, ref) ? bl_spot_mean(r, ref) : 0;
    default: return closed_form(r, ref);
    }
}

bl_ref bl_rule_idiom(bl_rewriter *r, bl_ref ref, bl_rule rule) {
    bl_ref mean = mean_by(r, ref, rule);
    return mean ? mean : ref;
}
