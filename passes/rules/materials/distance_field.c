/* An edge on a distance field from a texture, as in text. With d for one channel of the lookup, or
 * the median of three:
 *
 *   smoothstep(a, b, d)    clamp(k * (d - 0.5) + 0.5, 0, 1)    d > 0.5 ? ink : paper
 *
 * Each becomes its mean over the pixel. An edge whose width comes from a derivative, a uniform or a
 * varying has been filtered by its author, and only the best quality gives it more lookups. */
#include "analysis/uses.h"
#include "intent/ramps.h"
#include "rules/footprint/field_edge.h"

/* Texels to a pixel, up to which the one lookup serves. A fixed edge gains most from its slope
 * alone. An author who has used the slope already leaves nothing to gain but by more lookups. */
#define FIXED_REACH 2.35f
#define CAREFUL_REACH 1.15f

static bool is_filtered_already(bl_graph *g, const bl_field_edge *edge) {
    const bl_sum *sums = bl_find_sums(g, bl_cone(g, &edge->ref, 1, NULL, NULL));
    return bl_has_open_width(g, sums, edge->ref);
}

/* A stored plan has named the edge, and so has asked for it. */
static bool is_edge(const bl_subject *s, bl_ref ref, bl_field_edge *edge) {
    bool takes_any = s->settings->quality == BL_QUALITY_BEST || s->settings->plan;
    return bl_field_edge_of(&s->facts, ref, edge) &&
           bl_is_distance_field(&s->facts, s->roots, edge) &&
           (takes_any || !is_filtered_already(s->g, edge));
}

/* A tone curve would make the blend brighter than the mean of its two sides, and a test would make
 * it one of them. A test that only discards does no harm. */
static bool can_be_blended(const bl_subject *s, bl_ref ref) {
    bl_facts of_colours = s->facts;
    of_colours.order = bl_cone(s->g, s->roots.at, s->roots.count, NULL, NULL);
    return !(bl_uses_of(&s->facts, ref) & (BL_USED_AS_DATA | BL_USED_IN_CURVE)) &&
           !(bl_uses_of(&of_colours, ref) & BL_USED_IN_TEST);
}

static bool matches(const bl_subject *s, bl_ref ref) {
    bl_field_edge edge;
    if (bl_at(s->g, ref)->type != BL_FLOAT || !bl_is(&s->facts, ref, BL_DATA)) return false;
    bl_refs tests = bl_tests_of(s->g, ref);
    bool found = is_edge(s, ref, &edge);
    for (uint32_t i = 0; !found && i < tests.count; i++) found = is_edge(s, tests.at[i], &edge);
    return found && can_be_blended(s, ref);
}

static bl_ref mean_of(bl_rewriter *r, bl_ref ref) {
    bl_field_edge edge;
    if (!is_edge(r->s, ref, &edge)) return 0;
    bool is_careful =
        edge.is_median || edge.follows_slope || r->s->settings->quality == BL_QUALITY_BEST;
    return bl_field_edge_mean(r, &edge, is_careful ? CAREFUL_REACH : FIXED_REACH);
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    return bl_mean(bl_at(r->g, ref)->op == BL_SELECT ? bl_blend_tests(r, ref, mean_of)
                                                     : mean_of(r, ref));
}

const bl_rule bl_distance_field_rule = {.name = "field",
                                        .finding = "edge on a distance field",
                                        .effect =
                                            "coverage, with more lookups where it is minified",
                                        .family = BL_SUBSTITUTE,
                                        .averages_linearly = true,
                                        .share = 0.25f,
                                        .matches = matches,
                                        .emit = emit};
