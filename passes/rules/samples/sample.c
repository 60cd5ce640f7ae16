/* Samples, which are sound on any code. The values of one stage that are sampled alike share them.
 */
#include "analysis/causes.h"
#include "intent/per_pixel.h"
#include "rules/footprint/phase.h"
#include "rules/samples/average.h"
#include "rules/samples/contrast.h"
#include "rules/samples/hit.h"
#include "rules/samples/offers.h"
#include "rules/samples/pinwheel.h"
#include "rules/samples/proximity.h"
#include "rules/samples/quad.h"
#include "rules/samples/split.h"
#include "sampling/quad.h"

#define FINE_NOISE 0.004f /* squared cells: the footprint where a cell spans 8 pixels */

/* The quad's patterns are fitted to the default kernel, and to a still picture. */
static bool can_share(const bl_rewriter *r, const bl_region *region, unsigned count) {
    const bl_settings *settings = r->s->settings;
    const bl_quad_pattern *pattern = bl_quad_pattern_for(count);
    return pattern && pattern->count == count && settings->fine_derivatives &&
           settings->pattern == BL_PATTERN_QUAD && settings->filter == BL_FILTER_GAUSSIAN &&
           settings->sigma == 0.5f && !r->s->time && !region->uses_quad && !region->is_own;
}

/* A region that takes derivatives itself must not be put under a branch. */
static bool may_branch(const bl_region *region, const bl_choice *choice) {
    return !region->uses_quad && choice->samples > 1;
}

static bl_demand demand_for(bl_rewriter *r, const bl_region *region, const bl_choice *choice) {
    const bl_settings *settings = r->s->settings;
    bl_demand demand = {.wanted = bl_bool(r->g, true),
                        .flat = bl_region_at_centre(r, region),
                        .is_pooled = settings->fine_derivatives};
    if (!may_branch(region, choice)) return demand;
    if (settings->adaptive_threshold > 0) {
        demand.wanted = bl_has_contrast(r, region);
    } else if (choice->trigger == BL_NEAR_CAUSES || choice->trigger == BL_AT_CORNERS) {
        demand.wanted = bl_is_near_a_cause(r, region);
        if (demand.is_pooled) demand.wanted = bl_any_in_quad(r, demand.wanted);
    } else if (choice->trigger == BL_AT_CONTRAST && demand.is_pooled && !r->s->time) {
        bl_map probe = bl_take_probe(r, region);
        demand = bl_demand_of_probes(r, region, &probe);
        demand.shortcut = bl_shortcut_to_hit(r, region, &probe, &demand);
    }
    return demand;
}

static bl_ref *average(bl_rewriter *r, const bl_region *region, const bl_choice *choice) {
    if (choice->trigger == BL_AT_CORNERS && may_branch(region, choice) && bl_can_split(r, region))
        return bl_average_split(r, region, choice->samples);
    bl_demand demand = demand_for(r, region, choice);
    return can_share(r, region, choice->samples)
               ? bl_average_shared(r, *region, choice->samples, demand)
               : bl_average_unshared(r, region, choice->samples, demand);
}

/* One spoilt sample spoils the sums of its quad, whose pixels then stay as they were. */
static void keep_finite(bl_rewriter *r, const bl_region *region, bl_ref *means) {
    bl_graph *g = r->g;
    const bl_ref *centre = bl_region_at_centre(r, region);
    bl_ref total = bl_float(g, 0);
    for (uint32_t k = 0; k < region->value_count; k++) total = bl_add(g, total, means[k]);
    for (uint32_t k = 0; k < region->value_count; k++)
        means[k] = bl_select(g, bl_is_finite(g, total), means[k], centre[k]);
}

/* From 0 to 1. An edge that its author filtered stays as it is until the noise under it is fine. */
static bl_ref share_sampled(bl_rewriter *r, const bl_region *region) {
    bl_graph *g = r->g;
    bl_ref finest = 0;
    for (uint32_t i = 0; i < region->cone.count; i++) {
        bl_ref ref = region->cone.at[i];
        if (bl_is_exempt(r->f, ref) || !bl_is_sized_by_derivative(r->f, ref)) continue;
        bl_refs phases = bl_phases_of(r->f, ref);
        for (uint32_t k = 0; k < phases.count; k++) {
            bl_ref blur = bl_unwarped_blur_of(r, phases.at[k]);
            finest = finest ? bl_max(g, finest, blur) : blur;
        }
    }
    return finest ? bl_clamp(g, bl_offset(g, bl_scale(g, finest, 1 / FINE_NOISE), -1), 0, 1)
                  : bl_float(g, 1);
}

static void sample_together(bl_rewriter *r, bl_refs roots, const bl_choice *choice) {
    bl_graph *g = r->g;
    bl_region region = bl_region_of(r, roots);
    bl_ref *means = average(r, &region, choice);
    if (region.is_risky) keep_finite(r, &region, means);
    bl_ref share = share_sampled(r, &region);
    const bl_ref *centre = bl_region_at_centre(r, &region);
    for (uint32_t k = 0; !bl_equals(g, share, 1) && k < region.value_count; k++)
        means[k] = bl_lerp(g, centre[k], means[k], share);
    const bl_ref *square = means + roots.count;
    for (uint32_t i = 0; i < roots.count; i++) {
        bl_moments moments = {means[i], bl_float(g, 0)};
        if (bl_is_variance_read(r, roots.at[i]))
            moments.variance =
                bl_max(g, bl_sub(g, *square++, bl_square(g, means[i])), bl_float(g, 0));
        bl_set_moments(r, roots.at[i], moments);
    }
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    const bl_choice *choice = bl_choice_at(r, ref);
    bl_refs roots = {0};
    for (uint32_t i = 0; !bl_map_get(&r->means, ref) && i < r->stage.count; i++) {
        const bl_choice *other = bl_choice_at(r, r->stage.at[i]);
        if (other->samples == choice->samples && other->trigger == choice->trigger)
            BL_PUSH(r->g->arena, roots, r->stage.at[i]);
    }
    if (roots.count) sample_together(r, roots, choice);
    return bl_moments_of(r, ref);
}

static bool matches(const bl_subject *s, bl_ref ref) {
    return bl_is(&s->facts, ref, BL_ROUGH);
}

const bl_rule bl_sample_rule = {
    .name = "sample",
    .effect = "samples",
    .family = BL_SAMPLES,
    .mode = BL_MODE_SAMPLE,
    .has_moments = true,
    .share = 0.3f,
    .matches = matches,
    .reads = bl_drawn_inputs,
    .emit = emit,
    .offers = bl_offer_samples,
};
