/* A narrow highlight on a normal map: the mean of its lobe over a few normals.
 *
 * A mapped normal changes too abruptly for its derivatives to say where the highlight goes. So the
 * map is read again at three points around the pixel's centre, and only the normal and the lobe are
 * worked out for each. The rest of the material runs once, and every light shares the normals. Each
 * lobe is also widened a little, to fill the gaps between the four. */
#include "analysis/normal.h"
#include "ir/library.h"
#include "ir/lookup.h"
#include "rules/footprint/turn.h"

enum { TAPS = 3 };

/* In standard deviations of the filter. */
#define RADIUS 1.25f
/* A spread under this share of the width is not worth the lookups. */
#define LEAST_SPREAD 0.25f
/* The share of the spread that widens each lobe, per pixel squared of the filter's variance: for
 * GGX and for a Gaussian, each in linear light and tone-mapped. */
static const float WIDENING[2][2] = {{0.4f, 0.28f}, {0.28f, 0.12f}};

#define LOG2_E 1.442695f

static bool matches(const bl_subject *s, bl_ref ref) {
    bl_lobe lobe;
    return bl_lobe_of(&s->facts, ref, &lobe) &&
           bl_normal_of(&s->facts, &lobe.cosine).kind == BL_NORMAL_MAP;
}

/* The corners of a triangle around the centre. */
static bl_ref moved_coordinate(bl_rewriter *r, bl_ref coordinate, int tap) {
    bl_graph *g = r->g;
    float radius = RADIUS * r->s->sigma;
    bl_ref up = bl_scale(g, bl_quad_slope(g, coordinate, 1), tap ? -0.5f * radius : radius);
    bl_ref side = bl_scale(g, bl_quad_slope(g, coordinate, 0), 0.866f * radius);
    bl_ref moved = bl_add(g, coordinate, up);
    return tap ? bl_op2(g, tap == 1 ? BL_ADD : BL_SUB, moved, side) : moved;
}

/* With the centre's gradients where the target has such lookups, so that a branch can skip it. */
static bl_ref moved_lookup(bl_rewriter *r, bl_ref ref, int tap) {
    bl_lookup lookup;
    bl_lookup_of(r->g, ref, &lookup);
    bl_ref at[3] = {0}, slopes[2][2];
    for (uint32_t i = 0; i < lookup.coordinate_count && i < 3; i++) at[i] = lookup.coordinates[i];
    for (int i = 0; i < 2; i++) {
        for (int axis = 0; axis < 2; axis++) slopes[axis][i] = bl_quad_slope(r->g, at[i], axis);
        at[i] = moved_coordinate(r, at[i], tap);
    }
    bl_ref moved = bl_lookup_at(r->g, ref, at);
    if (lookup.kind != BL_RECIPE_IMPLICIT) return moved;
    bl_ref explicit = bl_lookup_with_gradients(r->g, moved, slopes[0], slopes[1]);
    return explicit ? explicit : moved;
}

/* A squared cosine with its sign, as a fraction so that no tap need be normalised. */
typedef struct fraction {
    bl_ref above, below;
} fraction;

/* The tap is skipped unless `needed` holds. */
static fraction squared_cosine(bl_rewriter *r, const bl_cosine *c, bl_refs lookups, int tap,
                               bl_ref needed) {
    bl_graph *g = r->g;
    bl_ref square;
    bl_vector normal = bl_before_normalising(g, c->normal, &square);
    bl_ref values[4] = {normal.at[0], normal.at[1], normal.at[2], square};
    bl_map map = {0};
    for (uint32_t i = 0; i < lookups.count; i++)
        bl_map_set(g->arena, &map, lookups.at[i], moved_lookup(r, lookups.at[i], tap));
    bl_copy_cone(g, bl_cone(g, values, 4, bl_stop_at_keys, &map), &map);
    for (int i = 0; i < 4; i++)
        values[i] = bl_select(g, needed, bl_mapped(&map, values[i]), bl_float(g, i == 3 ? 1 : 0));
    bl_ref dot = bl_dot(g, values, c->axis.at, 3);
    return (fraction){bl_mul(g, dot, c->is_folded ? dot : bl_abs(g, dot)), values[3]};
}

/* A tone-mapped colour follows the mean of the lobe's square root. */
static bl_ref mean_of_gaussians(bl_graph *g, const bl_lobe *lobe, const fraction *taps,
                                bl_ref widening) {
    bool is_encoded = lobe->use != BL_USE_LINEAR;
    bl_ref wider = bl_add(g, lobe->width, widening);
    bl_ref rate = bl_div(g, bl_float(g, is_encoded ? LOG2_E / 2 : LOG2_E), wider);
    bl_ref sum = bl_float(g, 0);
    for (int tap = 0; tap <= TAPS; tap++) {
        bl_ref c2 = tap == TAPS ? bl_mul(g, lobe->cosine.value, bl_abs(g, lobe->cosine.value))
                                : bl_div(g, taps[tap].above, taps[tap].below);
        sum =
            bl_add(g, sum,
                   bl_op1(g, BL_EXP2, bl_mul(g, bl_neg(g, bl_abs(g, bl_complement(g, c2))), rate)));
    }
    bl_ref mean = bl_mul(g, sum, bl_div(g, bl_scale(g, lobe->width, 1.0f / (TAPS + 1)), wider));
    return bl_mul(g, is_encoded ? bl_square(g, mean) : mean, bl_lobe_at(g, lobe, bl_float(g, 1)));
}

/* The denominator whose lobe is the mean of the widened ones. */
static bl_ref mean_of_denominators(bl_graph *g, const bl_lobe *lobe, const fraction *taps,
                                   bl_ref widening) {
    bool is_encoded = lobe->use != BL_USE_LINEAR;
    bl_ref top = bl_offset(g, bl_add(g, lobe->width, widening), 1);
    bl_ref inverse = bl_div(g, bl_float(g, 1), bl_add(g, bl_lobe_denominator(g, lobe), widening));
    bl_ref sum = is_encoded ? inverse : bl_square(g, inverse);
    for (const fraction *c = taps; c < taps + TAPS; c++) {
        inverse = bl_div(g, c->below, bl_sub(g, bl_mul(g, top, c->below), c->above));
        sum = bl_add(g, sum, is_encoded ? inverse : bl_square(g, inverse));
    }
    if (is_encoded) return BL_BUILTIN(g, "bl_ggx_softened_of_four", sum, widening).at[0];
    return BL_BUILTIN(g, "bl_ggx_of_four", sum, lobe->width, widening).at[0];
}

/* A map with no tangent frame may yet be a G-buffer. That lies along the screen's axes, and has at
 * most a texel to a pixel. */
static bl_ref is_no_image(bl_graph *g, bl_ref ref) {
    bl_lookup lookup;
    bl_lookup_of(g, ref, &lookup);
    bl_ref u = lookup.coordinates[0], size = bl_lookup_size(g, ref, 0);
    bl_ref along = bl_abs(g, bl_quad_slope(g, u, 0));
    bl_ref across = bl_scale(g, bl_abs(g, bl_quad_slope(g, u, 1)), 100);
    if (!size) return bl_less(g, along, across);
    return bl_less(g, bl_float(g, 1.05f), bl_mul(g, bl_add(g, along, across), size));
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_lobe lobe;
    if (!matches(r->s, ref) || !bl_lobe_of(r->f, ref, &lobe)) return bl_mean(0);
    bl_normal normal = bl_normal_of(r->f, &lobe.cosine);
    bl_turn turn = bl_turn_of(g, &lobe.cosine);
    bl_ref shows = bl_and(g, bl_is_narrow(g, &lobe), bl_turns_by(g, &turn, &lobe, LEAST_SPREAD));
    if (!normal.has_frame) shows = bl_and(g, shows, is_no_image(g, normal.lookups.at[0]));
    /* Taps that several lights read get a branch of their own. */
    bl_ref needed = normal.is_shared ? shows : bl_bool(g, true);
    if (!normal.is_shared) shows = bl_and(g, shows, bl_reaches(r, &turn, &lobe));
    fraction taps[TAPS];
    for (int tap = 0; tap < TAPS; tap++)
        taps[tap] = squared_cosine(r, &lobe.cosine, normal.lookups, tap, needed);
    float share = WIDENING[lobe.is_gaussian][lobe.use != BL_USE_LINEAR];
    bl_ref widening = bl_scale(g, turn.spread, share * r->s->sigma * r->s->sigma);
    bl_ref mean = lobe.is_gaussian
                      ? mean_of_gaussians(g, &lobe, taps, widening)
                      : bl_lobe_with(g, &lobe, mean_of_denominators(g, &lobe, taps, widening));
    return bl_mean(bl_select(g, bl_and(g, shows, bl_is_a_cosine(r->f, &lobe)), mean, ref));
}

const bl_rule bl_sparkle_rule = {
    .name = "sparkle",
    .finding = "highlight on a normal map",
    .effect = "averaged over four normals",
    .family = BL_SUBSTITUTE,
    .share = 0.5f,
    .matches = matches,
    .emit = emit,
};
