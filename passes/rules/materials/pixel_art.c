/* Pixel art: a lookup that shows texels as squares, because the shader snaps its coordinates to
 * them or because the user has named its sampler as nearest-filtered.
 *
 * On each axis the pixel reaches some way into one neighbour. With `reach` for that signed share:
 *
 *   snapped    the lookup moves by reach, and a linear sampler makes the blend
 *   named      four lookups, blended by the two reaches
 *   minified   the mean of lookups spread over the footprint, under a branch
 *
 * A snap is only a guess. A nearest sampler gives the same texel after the move as before it, and
 * the move is made only where the texture's size shows that the steps go from texel to texel. */
#include "analysis/uses.h"
#include "intent/snap.h"
#include "ir/library.h"
#include "ir/lookup.h"
#include "rules/footprint/taps.h"
#include "sampling/samples.h"

#include <string.h>

enum { FAR_TAPS = 8, ALPHA = 3 };

/* In texels. A wider footprint reaches well past the one neighbour. */
#define WIDEST_BLEND 1.4f
/* In texels too: how far a snap may be off the grid, by rounding. */
#define MOST_MISFIT 0.05f

typedef struct axis {
    bl_snap snap;
    bl_tile tile;
    bl_ref size;
    /* From here on, in steps. */
    bl_ref position, width;
    bl_slopes slopes;
    bl_ref centre; /* the coordinate of the pixel's own texel */
} axis;

typedef struct art {
    bl_graph *g;
    bl_ref ref;
    bl_lookup lookup;
    bool is_named, weighs_alpha;
    axis axes[2];
    bl_slopes gradients[2];
} art;

static bool is_named(const bl_settings *settings, const bl_lookup *l) {
    for (size_t i = 0; i < settings->nearest_count; i++)
        if (!strcmp(settings->nearest[i], l->name) ||
            !strcmp(settings->nearest[i], l->sampler_name))
            return true;
    return false;
}

/* Alpha may be tested. A test of any other channel looks for a key. */
static bool shows_colours(const bl_facts *f, bl_ref lookup) {
    for (uint32_t channel = 0; channel <= ALPHA; channel++) {
        unsigned uses = bl_uses_of(f, bl_lookup_channel(f->g, lookup, channel));
        if (uses & BL_USED_AS_DATA || (channel != ALPHA && uses & BL_USED_IN_TEST)) return false;
    }
    return true;
}

static bool find_axis(const bl_facts *f, art *a, uint32_t i) {
    bl_graph *g = a->g;
    axis *x = &a->axes[i];
    x->centre = a->lookup.coordinates[i];
    x->size = bl_lookup_size(g, a->ref, i);
    x->snap = bl_snap_of(f, x->centre);
    if (!x->size || (!x->snap.position && (!a->is_named || a->lookup.kind == BL_RECIPE_FETCH)))
        return false;
    if (!x->snap.position) {
        x->size = bl_max(g, x->size, bl_float(g, 1));
        x->snap = (bl_snap){x->centre, x->size, bl_div(g, bl_float(g, 1), x->size), 0, 0, false};
        x->centre =
            bl_mul(g, bl_offset(g, bl_op1(g, BL_FLOOR, bl_mul(g, x->centre, x->size)), 0.5f),
                   x->snap.step);
    }
    return bl_find_tile(f, x->snap.position, &x->tile) &&
           (a->is_named || bl_is_centred(g, &x->snap));
}

/* `ref` is a channel of the lookup. */
static bool find_art(const bl_subject *s, bl_ref ref, art *a) {
    const bl_node *n = bl_at(s->g, ref);
    *a = (art){.g = s->g, .ref = n->op == BL_PART && n->varies ? n->args[0] : 0};
    if (!a->ref || !bl_lookup_of(s->g, a->ref, &a->lookup) || a->lookup.axes != 2) return false;
    a->is_named = is_named(s->settings, &a->lookup);
    return find_axis(&s->facts, a, 0) && find_axis(&s->facts, a, 1) &&
           bl_is_lone_picture(&s->facts, a->ref) && shows_colours(&s->facts, a->ref);
}

/* Textures that are read in register are frames being combined. */
static bool is_composited(const bl_facts *f, const art *a) {
    bl_ref unsnapped = bl_affine_of(f, a->axes[0].snap.position).base;
    return bl_is_read_by_another(f, a->ref, a->lookup.coordinates[0]) ||
           bl_is_read_by_another(f, a->ref, unsnapped);
}

/* A fetch is as likely to copy an image, so it waits to be named. */
static bool matches(const bl_subject *s, bl_ref ref) {
    art a;
    if (!find_art(s, ref, &a) || (!a.is_named && is_composited(&s->facts, &a))) return false;
    bool reads_top_level = a.lookup.level && bl_equals(s->g, a.lookup.level, 0);
    return a.lookup.kind != BL_RECIPE_FETCH || (a.is_named && reads_top_level);
}

static bl_slopes scaled(bl_graph *g, bl_slopes slopes, bl_ref factor) {
    return (bl_slopes){{bl_mul(g, slopes.along[0], factor), bl_mul(g, slopes.along[1], factor)}};
}

static void measure_axis(bl_rewriter *r, art *a, uint32_t i) {
    bl_graph *g = a->g;
    axis *x = &a->axes[i];
    x->position = bl_offset(g, bl_mul(g, x->snap.position, x->snap.density), x->snap.phase);
    x->slopes = scaled(g, bl_unwrapped_slopes(r, x->snap.position), x->snap.density);
    x->width = BL_BUILTIN(g, "bl_texel_edge_width", x->slopes.along[0], x->slopes.along[1],
                          bl_float(g, r->s->sigma))
                   .at[0];
    a->gradients[i] = scaled(g, x->slopes, x->snap.step);
    if (!x->tile.span) return;
    x->tile.low = bl_offset(g, bl_mul(g, x->tile.low, x->snap.density), x->snap.phase);
    x->tile.span = bl_mul(g, x->tile.span, x->snap.density);
}

/* Beyond the end of its tile lies some other picture. */
static bl_ref reach_of(bl_graph *g, const axis *x) {
    bl_ref reach = BL_BUILTIN(g, "bl_texel_reach", x->position, x->width).at[0];
    if (x->snap.truncates)
        reach = bl_select(g, bl_less(g, bl_abs(g, x->position), bl_float(g, 0.5f)), bl_float(g, 0),
                          reach);
    if (!x->tile.span) return reach;
    return BL_BUILTIN(g, "bl_reach_within", reach, x->position, x->tile.low, x->tile.span).at[0];
}

static bl_ref lookup_after(const art *a, const bl_ref steps[2]) {
    bl_graph *g = a->g;
    bl_ref at[2];
    for (int i = 0; i < 2; i++) {
        const axis *x = &a->axes[i];
        if (a->lookup.kind != BL_RECIPE_FETCH) {
            at[i] = bl_mad(g, steps[i], x->snap.step, x->centre);
            continue;
        }
        bl_ref texel = bl_add(g, bl_op1(g, BL_S2F, x->centre), steps[i]);
        at[i] = bl_op1(g, BL_F2S,
                       bl_max(g, bl_min(g, texel, bl_offset(g, x->size, -1)), bl_float(g, 0)));
    }
    return bl_tap(g, a->ref, at, a->gradients);
}

/* Under straight alpha or an alpha test, a texel's colour counts as far as it is opaque. */
static bl_ref blend(const art *a, uint32_t channel, const bl_ref *taps, const bl_ref *weights,
                    uint32_t count) {
    bl_graph *g = a->g;
    bl_ref sum = bl_float(g, 0), total = sum;
    for (uint32_t i = 0; i < count; i += 4) {
        bl_ref values[4], shares[4];
        for (uint32_t k = 0; k < 4; k++) {
            bl_ref alpha = bl_offset(g, bl_lookup_channel(g, taps[i + k], ALPHA), 1e-6f);
            values[k] = bl_lookup_channel(g, taps[i + k], channel);
            shares[k] = a->weighs_alpha ? bl_mul(g, weights[i + k], alpha) : weights[i + k];
            total = bl_add(g, total, shares[k]);
        }
        sum = bl_add(g, sum, bl_dot(g, values, shares, 4));
    }
    return a->weighs_alpha ? bl_div(g, sum, total) : sum;
}

static bl_ref four_texels(const art *a, uint32_t channel, const bl_ref reach[2]) {
    bl_graph *g = a->g;
    bl_ref taps[4], weights[4];
    for (int corner = 0; corner < 4; corner++) {
        bl_ref steps[2], shares[2];
        for (int i = 0; i < 2; i++) {
            bool is_own = !(corner >> i & 1);
            bl_ref way =
                bl_select(g, bl_less(g, reach[i], bl_float(g, 0)), bl_float(g, -1), bl_float(g, 1));
            steps[i] = is_own ? bl_float(g, 0) : way;
            shares[i] = is_own ? bl_complement(g, bl_abs(g, reach[i])) : bl_abs(g, reach[i]);
        }
        taps[corner] = lookup_after(a, steps);
        weights[corner] = bl_mul(g, shares[0], shares[1]);
    }
    return blend(a, channel, taps, weights, 4);
}

static bl_ref spread_texels(const art *a, uint32_t channel, float sigma) {
    bl_graph *g = a->g;
    bl_pixel_sample samples[FAR_TAPS];
    bl_ref taps[FAR_TAPS], weights[FAR_TAPS];
    bl_unshared_lattice(FAR_TAPS, sigma, samples);
    for (int k = 0; k < FAR_TAPS; k++) {
        bl_ref steps[2];
        for (int i = 0; i < 2; i++) {
            const axis *x = &a->axes[i];
            bl_ref shift = bl_shift_over(g, x->slopes, samples[k].x, samples[k].y);
            if (x->tile.span) {
                bl_ref within = bl_sub(g, x->position, x->tile.low);
                shift =
                    bl_sub(g, bl_op2(g, BL_MOD, bl_add(g, within, shift), x->tile.span), within);
            }
            steps[i] = bl_op1(g, BL_FLOOR, bl_add(g, bl_op1(g, BL_FRACT, x->position), shift));
        }
        taps[k] = lookup_after(a, steps);
        weights[k] = bl_float(g, samples[k].weight);
    }
    return blend(a, channel, taps, weights, FAR_TAPS);
}

static bl_ref steps_by_texels(const art *a) {
    bl_graph *g = a->g;
    bl_ref misfit = bl_float(g, 0);
    for (int i = 0; i < 2; i++) {
        const axis *x = &a->axes[i];
        misfit = bl_add(
            g, misfit, BL_BUILTIN(g, "bl_snap_misfit", x->snap.start, x->snap.step, x->size).at[0]);
    }
    return bl_less(g, misfit, bl_float(g, MOST_MISFIT));
}

static bool is_cut_out(const bl_subject *s, bl_ref lookup) {
    bl_ref alpha = bl_lookup_channel(s->g, lookup, ALPHA);
    bl_refs cone = bl_cone(s->g, &s->discarded, 1, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++)
        if (cone.at[i] == alpha) return true;
    return false;
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    uint32_t channel = bl_at(g, ref)->imm;
    art a;
    if (!find_art(r->s, ref, &a)) return bl_mean(0);
    bool has_holes = r->s->settings->alpha == BL_ALPHA_STRAIGHT || is_cut_out(r->s, a.ref);
    a.weighs_alpha = has_holes && channel != ALPHA;
    for (uint32_t i = 0; i < 2; i++) measure_axis(r, &a, i);
    bl_ref fits = a.is_named ? bl_bool(g, true) : steps_by_texels(&a), reach[2];
    for (int i = 0; i < 2; i++)
        reach[i] = bl_select(g, fits, reach_of(g, &a.axes[i]), bl_float(g, 0));
    bl_ref near = a.is_named || has_holes ? four_texels(&a, channel, reach)
                                          : bl_lookup_channel(g, lookup_after(&a, reach), channel);
    if (r->s->settings->quality == BL_QUALITY_FAST) return bl_mean(near);
    bl_ref is_far =
        bl_less(g, bl_float(g, WIDEST_BLEND), bl_max(g, a.axes[0].width, a.axes[1].width));
    return bl_mean(
        bl_select(g, bl_and(g, fits, is_far), spread_texels(&a, channel, r->s->sigma), near));
}

const bl_rule bl_pixel_art_rule = {.name = "texels",
                                   .finding = "pixel art",
                                   .effect = "even texels, with edges one pixel wide",
                                   .family = BL_SUBSTITUTE,
                                   .averages_linearly = true,
                                   .share = 0.35f,
                                   .matches = matches,
                                   .emit = emit};
