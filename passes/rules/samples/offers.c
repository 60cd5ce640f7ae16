#include "rules/samples/offers.h"

#include "ir/arithmetic.h"
#include "rules/samples/split.h"
#include "sampling/quad.h"

/* Of the plain error: what four samples leave on the benchmark. N leave (N / 4) ^ -0.6 of that. */
#define SHARE_OF_FOUR 0.3f
#define SHARE_OF_FOUR_UNSHARED 0.42f
/* Of that: what is left if each lone edge takes two samples across it instead. */
#define SPLIT_SHARE 0.5f

/* Per pixel, by quality and by trigger. Near causes they are rare, and 13 that are not shared cost
 * less than sharing 8 does in all the other quads. A lattice of 13 has no weak direction. */
static const unsigned MOST[][4] = {[BL_QUALITY_FAST] = {2, 7, 4, 7},
                                   [BL_QUALITY_BALANCED] = {4, 13, 12, 13},
                                   [BL_QUALITY_BEST] = {32, 32, 32, 32}};

/* A count that has no table is not shared within the quad. */
static bl_offer offer_of(bl_trigger trigger, unsigned count, bool is_fallback) {
    const bl_quad_pattern *table = bl_quad_pattern_for(count);
    bool is_shared = trigger != BL_AT_CORNERS && table && table->count == count;
    float share = (is_shared ? SHARE_OF_FOUR : SHARE_OF_FOUR_UNSHARED) *
                  bl_exp2f(-0.6f * bl_log2f((float)count / 4));
    return (bl_offer){.choice = {.samples = count, .trigger = trigger, .share = share},
                      .calm_share = trigger == BL_AT_CORNERS ? SPLIT_SHARE * share : share,
                      .is_fallback = is_fallback};
}

static bool is_any(const bl_facts *f, bl_refs values, unsigned flags) {
    for (uint32_t i = 0; i < values.count; i++)
        if (bl_is(f, values.at[i], flags)) return true;
    return false;
}

/* The edges of noise's cells do not show. */
static bool can_split(bl_rewriter *r, bl_refs values) {
    bool shows = is_any(r->f, values, BL_SWITCHED);
    for (uint32_t i = 0; i < values.count; i++) shows |= !bl_is(r->f, values.at[i], BL_CONTINUOUS);
    if (!shows) return false;
    bl_region region = bl_region_of(r, values);
    return bl_can_split(r, &region);
}

bl_offers bl_offer_samples(bl_rewriter *r, bl_refs values) {
    const bl_settings *settings = r->s->settings;
    bool is_ours = !(settings->adaptive_threshold > 0);
    const bool suits[] = {[BL_EVERYWHERE] = true,
                          [BL_NEAR_CAUSES] = is_ours && !is_any(r->f, values, BL_LOOPED),
                          [BL_AT_CONTRAST] = is_ours && settings->fine_derivatives,
                          [BL_AT_CORNERS] = is_ours && can_split(r, values)};
    bl_offers offers = {0};
    for (int trigger = BL_AT_CORNERS; trigger >= 0; trigger--) {
        if (!suits[trigger]) continue;
        unsigned most = settings->samples ? settings->samples : MOST[settings->quality][trigger];
        BL_PUSH(r->g->arena, offers, offer_of((bl_trigger)trigger, most, false));
        const bl_quad_pattern *fewer = bl_quad_pattern_for(most - 1);
        for (; fewer && (!trigger || fewer->count >= 4);
             fewer = bl_quad_pattern_for(fewer->count - 1))
            BL_PUSH(r->g->arena, offers, offer_of((bl_trigger)trigger, fewer->count, true));
    }
    return offers;
}
