#include "rules/idioms.h"

#include "analysis/pattern.h"
#include "ir/library.h"
#include "rules/linear.h"

bl_moments bl_phase_of(bl_rewriter *r, bl_ref source) {
    bl_graph *g = r->g;
    bl_ref x = bl_at(g, source)->args[0],
           per_period = bl_div(g, bl_float(g, 1), bl_period_of(g, source));
    return (bl_moments){bl_mul(g, bl_linear_of(r, x).mean, per_period),
                        bl_mul(g, bl_variance_of(r, x), bl_square(g, per_period))};
}

static bl_ref sawtooth(bl_graph *g, bl_moments phase, bl_ref start, bl_ref softness) {
    return BL_BUILTIN(g, "bl_sawtooth", bl_sub(g, phase.mean, start), phase.variance, softness)
        .at[0];
}

bl_ref bl_pulse_train(bl_graph *g, bl_moments phase, bl_ref low, bl_ref high,
                      const bl_ref softness[2]) {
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
    switch (bl_kind_of(r->f, ref)) {
    case BL_KIND_EDGE:
    case BL_KIND_RAMP: return bl_edge_mean(r, ref);
    case BL_KIND_WAVE: return bl_linear_of(r, ref).mean;
    case BL_KIND_WRAP: return wrap_mean(r, ref);
    case BL_KIND_CELL: return bl_at(r->g, ref)->op == BL_FLOOR ? wrap_mean(r, ref) : 0;
    default: return bl_parity_mean(r, ref);
    }
}

bl_ref bl_rule_idiom(bl_rewriter *r, bl_ref ref, bl_rule rule) {
    bl_ref mean = rule == BL_RULE_CELLS        ? bl_cells_mean(r, ref)
                  : rule == BL_RULE_QUADRATURE ? bl_quadrature_mean(r, ref)
                                               : closed_form(r, ref);
    return mean ? mean : ref;
}

/* Each coordinate counts once, by its longest period: that is the last to fade. */
static bl_ref footprint_in_periods(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_refs phases = bl_phases_of(r->f, ref), coordinates = {0};
    bl_map variances = {0};
    for (uint32_t i = 0; i < phases.count; i++) {
        bl_ref base = bl_affine_of(r->f, bl_at(g, phases.at[i])->args[0]).base;
        bl_ref variance = bl_phase_of(r, phases.at[i]).variance,
               other = bl_map_get(&variances, base);
        if (!other) BL_PUSH(g->arena, coordinates, base);
        bl_map_set(g->arena, &variances, base, other ? bl_min(g, other, variance) : variance);
    }
    bl_ref total = bl_float(g, 0);
    for (uint32_t i = 0; i < coordinates.count; i++)
        total = bl_add(g, total, bl_map_get(&variances, coordinates.at[i]));
    return total;
}

bl_ref bl_contrast_kept(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_choice *choice = &r->plan->choices[ref];
    const char *curve = bl_is(r->f, ref, BL_HASHED) ? "bl_random_fade" : "bl_periodic_fade";
    return BL_BUILTIN(g, curve, bl_scale(g, footprint_in_periods(r, ref), choice->fade_rate)).at[0];
}

bl_ref bl_fade(bl_rewriter *r, bl_ref ref, bl_ref near) {
    return bl_lerp(r->g, bl_float(r->g, r->plan->choices[ref].far_mean), near,
                   bl_contrast_kept(r, ref));
}
