/* Coverage: the share of the pixel in which a value lies between two bounds.
 *
 * The question is passed down through the value's own structure. Under an abs it becomes a band, so
 * hairlines keep their weight. Under a min it is an "or". Under a wrap or a sine it is a pulse
 * train, right at any distance. What is left is a straight edge. A smoothstep asks the same
 * question with soft bounds.
 *
 * Each step is exact only under some condition, such as a scale that is not zero. The walk requires
 * those as it goes. */
#include "rules/footprint/coverage.h"

#include "analysis/causes.h"
#include "analysis/sawtooth.h"
#include "ir/library.h"
#include "rules/footprint/crisp.h"
#include "rules/footprint/fade.h"
#include "rules/footprint/flats.h"
#include "rules/footprint/gradient.h"
#include "rules/footprint/phase.h"
#include "rules/footprint/room.h"
#include "scene/far_field.h"

#include <math.h>

enum { MAX_EDGES = 24 };

/* Deviations: a value that has a crease at zero is seen at least this close to it. */
#define CREASE 0.05f
/* A ramp's squared half-width over the footprint's variance, where its exact shape stops showing.
 */
#define BEND_HIDDEN 40.0f
/* Of a sine's amplitude: beyond it a ramp is too bent for a pulse train. */
#define FLANK 0.85f
/* Of a ramp's half-width: this much must lie on its own side of a fold or a wrap. The rest holds
 * under 1% of the ramp's rise. */
#define FITS 0.9f
#define LEAST_SCALE 1e-12f

typedef struct query {
    bl_gradient low, high; /* a mean of 0 is no bound */
    bl_ref softness;       /* the bounds' half-width, squared */
    bool takes_ties;       /* whether a value exactly at a bound is inside */
} query;

typedef struct walk {
    bl_rewriter *r;
    bl_graph *g;
    int edges_left;
    bool fades;    /* so that a slope need not hold for a pattern that is finer than the pixels */
    bool is_blind; /* to the structure of what it compares */
    bool has_third_way; /* a tie is on neither side, as sign's is */
    bool is_rescaled;   /* the bounds have been divided, and so may have been rounded */
    bool may_misround;  /* a plateau has been compared with such a bound */
    bl_ref cell;        /* a floor that stands for its operand's fraction */
    bl_ref crease;      /* a value that is taken for an abs */
} walk;

static bl_ref inside(walk *w, bl_ref x, query q);

/* Asks one of two questions, as a uniform's sign decides. */
static bl_ref either(walk *w, bl_ref x, bl_ref condition, query yes, query no) {
    if (bl_at(w->g, condition)->op == BL_CONST)
        return inside(w, x, bl_equals(w->g, condition, 1) ? yes : no);
    bl_ref before = w->r->holds, otherwise = inside(w, x, no), holds_otherwise = w->r->holds;
    w->r->holds = before;
    bl_ref answer = inside(w, x, yes);
    w->r->holds = bl_select(w->g, condition, w->r->holds, holds_otherwise);
    return bl_select(w->g, condition, answer, otherwise);
}

/* A bound that moves is followed along its slope too, with nothing known of its room. */
static bl_gradient bound_of(walk *w, bl_ref ref) {
    bl_require_wide_teeth(w->r, ref);
    bl_only_where(w->r, bl_bool(w->g, !bl_has_hidden_flat(w->r->f, ref)));
    return bl_gradient_of(w->r, ref);
}

static bool is_soft(const walk *w, const query *q) {
    return !bl_equals(w->g, q->softness, 0);
}

static bl_gradient scaled(bl_graph *g, bl_gradient a, bl_ref factor) {
    if (!a.mean) return a;
    a.mean = bl_mul(g, a.mean, factor);
    for (int axis = 0; axis < BL_AXES; axis++) a.slope[axis] = bl_mul(g, a.slope[axis], factor);
    a.residual = bl_mul(g, a.residual, bl_square(g, factor));
    return a;
}

static query shifted(bl_graph *g, query q, bl_gradient by) {
    if (q.low.mean) q.low = bl_gradient_difference(g, q.low, by);
    if (q.high.mean) q.high = bl_gradient_difference(g, q.high, by);
    return q;
}

static query mirrored(bl_graph *g, query q) {
    bl_ref minus = bl_float(g, -1);
    return (query){scaled(g, q.high, minus), scaled(g, q.low, minus), q.softness, q.takes_ties};
}

/* The hardware's slopes see past the end of a plateau, from pixels that lie on it. */
static bl_ref is_in_motion(const walk *w, bl_ref x, const bl_gradient *gap, bl_ref level,
                           bl_ref variance) {
    bl_graph *g = w->g;
    bool may_be_interpolated =
        !bl_is(w->r->f, x, BL_SLOPED) || bl_at(g, bl_affine_of(w->r->f, x).base)->op == BL_INPUT;
    bl_ref moves = bl_moves(g, variance, may_be_interpolated ? level : bl_float(g, 0));
    unsigned may_rest = w->r->trusts_quads ? BL_ROUGH | BL_KINKED : BL_LOOPED;
    if (!bl_is(w->r->f, x, may_rest)) return moves;
    return bl_and(g, moves, bl_not(g, bl_op2(g, BL_EQ, gap->mean, bl_float(g, 0))));
}

static bl_ref below(walk *w, bl_ref x, const bl_gradient *bound, const query *q, bool takes_ties) {
    bl_graph *g = w->g;
    bl_gradient value = bl_gradient_of(w->r, x), gap = bl_gradient_difference(g, *bound, value);
    bool is_fixed = bl_equals(g, bl_gradient_variance(w->r, bound), 0);
    bl_ref variance = is_fixed ? bl_variance_of(w->r, x) : bl_gradient_variance(w->r, &gap);
    if (x != w->crease) variance = bl_within_room(w->r, x, bound, variance, q->softness);
    w->edges_left--;
    if (!w->fades) bl_require_wide_teeth(w->r, x);
    bl_ref zero = bl_float(g, 0), is_crisp = bl_is_along_an_axis(w->r, x, &gap);
    if (is_soft(w, q)) {
        bl_ref width = bl_select(g, is_crisp, bl_max(g, q->softness, variance), q->softness);
        return BL_BUILTIN(g, "bl_ramp_coverage", gap.mean, bl_select(g, is_crisp, zero, variance),
                          width)
            .at[0];
    }
    bl_ref moves = is_in_motion(
        w, x, &gap, is_fixed || !bl_is(w->r->f, x, BL_SLOPED) ? bound->mean : zero, variance);
    bl_ref test = bl_op2(g, takes_ties ? BL_LE : BL_LT, value.mean, bound->mean);
    w->may_misround |= w->is_rescaled && !bl_is(w->r->f, x, BL_SLOPED);
    if (w->has_third_way) bl_only_where(w->r, moves);
    /* Leaning to the tie's side is cheaper than the test, and the same unless the value can come
     * within 1e-15 of the level over a whole area, as an exponential does. */
    bool is_tested = bl_equals(g, moves, 0) || bl_is(w->r->f, x, BL_CURVED);
    bl_ref lean = is_tested || w->has_third_way
                      ? zero
                      : bl_select(g, moves, zero, bl_float(g, takes_ties ? 2 : -2));
    bl_ref share =
        bl_select(g, is_crisp, BL_BUILTIN(g, "bl_box_coverage", gap.mean, variance, lean).at[0],
                  BL_BUILTIN(g, "bl_step_coverage", gap.mean, variance, lean).at[0]);
    return is_tested ? bl_select(g, moves, share, bl_indicator(g, test)) : share;
}

static bl_ref straight(walk *w, bl_ref x, const query *q) {
    bl_graph *g = w->g;
    bl_ref p = q->high.mean ? below(w, x, &q->high, q, q->takes_ties) : bl_float(g, 1);
    if (!q->low.mean) return p;
    p = bl_sub(g, p, below(w, x, &q->low, q, !q->takes_ties));
    return q->high.mean ? bl_max(g, p, bl_float(g, 0)) : p;
}

/* The same question with an upper bound only. `rest` then says to take the answer from one. */
static query one_sided(query q, bool *rest) {
    *rest = !q.high.mean;
    return *rest ? (query){.high = q.low, .softness = q.softness, .takes_ties = !q.takes_ties} : q;
}

/* Soft shapes that overlap must give their union's own profile while the footprint is small. */
static bl_ref combine(walk *w, bl_ref x, const query *q) {
    bl_graph *g = w->g;
    const bl_node *n = bl_at(g, x);
    bl_ref a = inside(w, n->args[0], *q), b = inside(w, n->args[1], *q);
    bl_ref apart = n->op == BL_MAX ? bl_mul(g, a, b) : bl_mad(g, a, bl_complement(g, b), b);
    if (!is_soft(w, q)) return apart;
    bl_ref variance = bl_scale(g, bl_variance_of(w->r, n->args[0]), 4.6f);
    bl_ref blurred = bl_div(g, variance, bl_offset(g, bl_add(g, variance, q->softness), 1e-30f));
    return bl_lerp(g, n->op == BL_MAX ? bl_min(g, a, b) : bl_max(g, a, b), apart, blurred);
}

/* A band has a ramp at each end. They are the shader's one ramp only if that stops short of the
 * fold between them. */
static void require_two_ramps(walk *w, const query *q) {
    bl_graph *g = w->g;
    if (is_soft(w, q))
        bl_only_where(w->r, bl_op2(g, BL_LE, bl_scale(g, q->softness, FITS * FITS),
                                   bl_square(g, q->high.mean)));
}

static bl_ref folded(walk *w, bl_ref x, query q) {
    bl_graph *g = w->g;
    const bl_node *n = bl_at(g, x);
    if (q.low.mean && q.high.mean) {
        query outer = {.high = q.high, .softness = q.softness, .takes_ties = q.takes_ties};
        query inner = {.high = q.low, .softness = q.softness, .takes_ties = !q.takes_ties};
        return bl_max(g, bl_sub(g, folded(w, x, outer), folded(w, x, inner)), bl_float(g, 0));
    }
    bool rest;
    q = one_sided(q, &rest);
    if (n->op == BL_ABS) {
        require_two_ramps(w, &q);
        q.low = scaled(g, q.high, bl_float(g, -1));
    }
    bl_ref p = n->op == BL_ABS ? inside(w, n->args[0], q) : combine(w, x, &q);
    return rest ? bl_complement(g, p) : p;
}

/* A pulse train puts a tie past its edge, which is right only for a phase that moves. */
static void require_moving_phase(walk *w, bl_ref cause) {
    bl_ref phase = bl_at(w->g, cause)->args[0];
    bl_affine form = bl_affine_of(w->r->f, phase);
    if (bl_is_float(w->g, form.scale, NULL)) phase = form.base;
    bl_only_where(w->r, bl_moves(w->g, bl_variance_of(w->r, phase), bl_float(w->g, 0)));
}

static bl_ref is_negative(const walk *w, bl_ref value) {
    bl_range range = bl_range_of(w->r->f, value);
    if (range.low >= 0 || range.high <= 0) return bl_bool(w->g, range.low < 0);
    return bl_less(w->g, value, bl_float(w->g, 0));
}

/* A negative period turns the wrap upside down. */
static bl_ref wrapped(walk *w, bl_ref x, const query *q) {
    bl_graph *g = w->g;
    bl_ref per_period = bl_div(g, bl_float(g, 1), bl_period_of(g, x));
    bl_ref is_upside_down = is_negative(w, bl_period_of(g, x));
    bl_ref soft = bl_mul(g, q->softness, bl_square(g, per_period));
    bl_ref bounds[] = {q->low.mean, q->high.mean}, ends[] = {bl_float(g, 0), bl_float(g, 1)};
    bool is_band = bounds[0] && bounds[1];
    bl_train t = bl_train_of(w->r, x);
    if (is_band) bounds[1] = bl_max(g, bounds[0], bounds[1]);
    for (int i = 0; i < 2; i++) {
        if (!bounds[i]) continue;
        bl_ref bound = is_band ? bl_select(g, is_upside_down, bounds[!i], bounds[i]) : bounds[i];
        bl_ref end = bl_mul(g, bound, per_period);
        ends[i] = bl_clamp(g, end, 0, 1);
        t.softness[i] = soft;
        bl_ref room = bl_min(g, ends[i], bl_complement(g, ends[i]));
        if (is_soft(w, q))
            bl_only_where(w->r,
                          bl_op2(g, BL_LE, bl_scale(g, soft, FITS * FITS), bl_square(g, room)));
        else if (q->takes_ties == i || w->has_third_way || !bl_equals(g, is_upside_down, 0))
            require_moving_phase(w, x);
    }
    w->edges_left -= 2;
    bl_ref p = bl_pulses_of(w->r, x, &t, ends[0], ends[1]);
    return is_band ? p : bl_select(g, is_upside_down, bl_complement(g, p), p);
}

static bl_ref turns_at(bl_graph *g, bl_ref level) {
    return bl_scale(g, bl_op1(g, BL_ASIN, bl_clamp(g, level, -1, 1)), 0.15915494f);
}

/* The train of a sine that is cut at a level. `rise` gets the phase at which it rises through that.
 * A ramp's ends are mapped too, and draw its middle a little their way. */
static bl_train cut_wave(walk *w, bl_ref x, bl_ref level, bl_ref softness, bl_ref *rise) {
    bl_graph *g = w->g;
    bl_train t = bl_train_of(w->r, x);
    bl_ref half = bl_op1(g, BL_SQRT, softness);
    bl_ref from = turns_at(g, bl_sub(g, level, half)), to = turns_at(g, bl_add(g, level, half));
    if (bl_at(g, x)->op == BL_COS) t.phase.mean = bl_offset(g, t.phase.mean, 0.25f);
    t.softness[0] = t.softness[1] = bl_square(g, bl_scale(g, bl_sub(g, to, from), 0.5f));
    *rise = from == to ? from
                       : bl_lerp(g, turns_at(g, level), bl_scale(g, bl_add(g, from, to), 0.5f),
                                 bl_float(g, 0.2f));
    w->edges_left -= 2;
    return t;
}

/* A sine is above a level from the arcsine of that level to its mirror image. */
static bl_ref wave_above(walk *w, bl_ref x, bl_ref level, bl_ref softness) {
    bl_ref rise;
    bl_train t = cut_wave(w, x, level, softness, &rise);
    return bl_pulse_train(w->g, &t, rise, bl_sub(w->g, bl_float(w->g, 0.5f), rise));
}

/* A band about zero comes twice a period. */
static bl_ref wave_within(walk *w, bl_ref x, bl_ref level, bl_ref softness) {
    bl_graph *g = w->g;
    bl_ref rise;
    bl_train t = cut_wave(w, x, level, softness, &rise);
    bl_ref radius = bl_max(g, bl_scale(g, rise, 2), bl_float(g, 0));
    t.phase = (bl_moments){bl_scale(g, t.phase.mean, 2), bl_scale(g, t.phase.variance, 4)};
    t.softness[0] = t.softness[1] = bl_scale(g, t.softness[0], 4);
    return bl_pulse_train(g, &t, bl_neg(g, radius), radius);
}

static bl_ref pulses_of_wave(walk *w, bl_ref x, const query *q) {
    bl_graph *g = w->g;
    if (q->low.mean && q->high.mean && q->low.mean == bl_scale(g, q->high.mean, -1))
        return wave_within(w, x, q->high.mean, q->softness);
    bl_ref p = q->low.mean ? wave_above(w, x, q->low.mean, q->softness) : bl_float(g, 1);
    return q->high.mean ? bl_sub(g, p, wave_above(w, x, q->high.mean, q->softness)) : p;
}

static bl_ref unfiltered_below(bl_graph *g, bl_ref x, bl_ref bound, bl_ref softness) {
    return BL_BUILTIN(g, "bl_ramp_coverage", bl_sub(g, bound, x), bl_float(g, 0), softness).at[0];
}

/* Whether a ramp about this level, if there is one, is known to reach a sine's crests. */
static bool reaches_crest(const bl_graph *g, bl_ref level, bl_ref softness) {
    float middle, half_width2;
    return level && bl_is_float(g, level, &middle) && bl_is_float(g, softness, &half_width2) &&
           fabsf(middle) + sqrtf(half_width2) > FLANK;
}

/* The sine bends a ramp, which a pulse train does not. So that only takes over from the shader's
 * own ramp as the footprint comes to hide the difference. */
static bl_ref waved(walk *w, bl_ref x, const query *q) {
    bl_graph *g = w->g;
    if (!is_soft(w, q)) {
        require_moving_phase(w, x);
        return pulses_of_wave(w, x, q);
    }
    if (reaches_crest(g, q->low.mean, q->softness) || reaches_crest(g, q->high.mean, q->softness))
        return straight(w, x, q);
    bl_ref phase = bl_at(g, x)->args[0], mean = bl_gradient_of(w->r, phase).mean;
    bl_ref wave = bl_remake(g, x, &mean);
    bl_ref near =
        q->high.mean ? unfiltered_below(g, wave, q->high.mean, q->softness) : bl_float(g, 1);
    if (q->low.mean) near = bl_sub(g, near, unfiltered_below(g, wave, q->low.mean, q->softness));
    bl_ref blur = bl_mul(g, bl_variance_of(w->r, phase),
                         bl_div(g, bl_float(g, BEND_HIDDEN), bl_offset(g, q->softness, 1e-20f)));
    return bl_lerp(g, near, pulses_of_wave(w, x, q), bl_min(g, blur, bl_float(g, 1)));
}

static bool has_structure(const bl_facts *f, bl_ref x) {
    bl_ref base = bl_affine_of(f, x).base;
    bl_op op = bl_at(f->g, base)->op;
    bool is_folded = op == BL_ABS || op == BL_MIN || op == BL_MAX || op == BL_SMOOTHSTEP;
    return bl_is(f, base, BL_SLOPED) && (is_folded || bl_kind_of(f, base) == BL_KIND_WRAP ||
                                         bl_kind_of(f, base) == BL_KIND_WAVE);
}

static bl_ref through_affine(walk *w, bl_affine form, query q) {
    bl_graph *g = w->g;
    bl_ref size = bl_abs(g, form.scale), least = bl_float(g, LEAST_SCALE);
    bl_ref factor = bl_div(g, bl_float(g, 1), bl_max(g, size, least));
    bl_only_where(w->r, bl_less(g, least, size));
    w->is_rescaled |= !bl_equals(g, size, 1) || !bl_equals(g, form.offset, 0);
    q = shifted(g, q, bound_of(w, form.offset));
    q = (query){scaled(g, q.low, factor), scaled(g, q.high, factor),
                bl_mul(g, q.softness, bl_square(g, factor)), q.takes_ties};
    return either(w, form.base, is_negative(w, form.scale), mirrored(g, q), q);
}

/* Where smoothstep(0, 1, x) has this value. */
static float smoothstep_inverse(float value) {
    float low = 0, high = 1;
    for (int step = 0; step < 24 && value > 0 && value < 1; step++) {
        float middle = (low + high) / 2;
        if (middle * middle * (3 - 2 * middle) < value)
            low = middle;
        else
            high = middle;
    }
    return value < 1 ? low : 1;
}

/* A smoothstep rests on 0 and 1, where it has no slope to go by. So a test of it is made on the
 * value inside. */
static bl_ref through_ramp(walk *w, bl_ref x, const query *asked) {
    bl_graph *g = w->g;
    const bl_ref *args = bl_at(g, x)->args;
    bool rest;
    float level;
    query q = one_sided(*asked, &rest);
    if (is_soft(w, &q) || q.low.mean || !bl_is_float(g, q.high.mean, &level))
        return straight(w, x, asked);
    w->may_misround |= w->is_rescaled && level * (1 - level) != 0 && level * (1 - level) < 1e-5f;
    if (q.takes_ties ? level < 0 || level >= 1 : level <= 0 || level > 1)
        return bl_float(g, (level > 0) != rest ? 1 : 0);
    bl_gradient from = bound_of(w, args[0]), to = bound_of(w, args[1]);
    float along = smoothstep_inverse(level);
    q.high = bl_gradient_difference(g, scaled(g, from, bl_float(g, 1 - along)),
                                    scaled(g, to, bl_float(g, -along)));
    query falling = {.low = q.high, .softness = q.softness, .takes_ties = q.takes_ties};
    bl_ref p = either(w, args[2], bl_less(g, to.mean, from.mean), falling, q);
    return rest ? bl_complement(g, p) : p;
}

/* A difference that comes down to zero and turns back, as that of the second nearest point and the
 * nearest does, is the abs of something that no node holds. */
static bool is_creased(const bl_facts *f, bl_ref x) {
    const bl_node *n = bl_at(f->g, x);
    if (n->op != BL_SUB || !bl_is(f, n->args[0], BL_SLOPED) || !bl_is(f, n->args[1], BL_SLOPED))
        return false;
    const bl_far_field *far = bl_far_field_of(f, x);
    return far->is_pattern && far->seen.low >= 0 &&
           far->seen.low * far->seen.low < CREASE * CREASE * far->variance;
}

/* The far side of the band goes wherever the value turns out to be below zero after all. */
static bl_ref creased(walk *w, bl_ref x, query q) {
    bl_graph *g = w->g;
    bool rest;
    q = one_sided(q, &rest);
    require_two_ramps(w, &q);
    w->crease = x;
    bl_gradient opposite = scaled(g, q.high, bl_float(g, -1));
    bl_ref zero = bl_float(g, 0), is_below_zero = bl_less(g, bl_gradient_of(w->r, x).mean, zero);
    bl_ref beyond = bl_select(g, is_below_zero, zero, below(w, x, &opposite, &q, false));
    bl_ref p = bl_max(g, bl_sub(g, below(w, x, &q.high, &q, q.takes_ties), beyond), zero);
    return rest ? bl_complement(g, p) : p;
}

/* A term with no structure of its own moves to the bounds' side. */
static bl_ref through_sum(walk *w, bl_ref x, const query *q) {
    bl_graph *g = w->g;
    const bl_node *n = bl_at(g, x);
    for (uint32_t i = 0; i < 2; i++) {
        bl_op op = bl_at(g, bl_affine_of(w->r->f, n->args[i]).base)->op;
        bl_ref other = n->args[1 - i];
        if (!has_structure(w->r->f, n->args[i]) || has_structure(w->r->f, other) || op != BL_ABS)
            continue;
        bl_gradient term = bound_of(w, other);
        query moved =
            shifted(g, *q, n->op == BL_SUB && !i ? scaled(g, term, bl_float(g, -1)) : term);
        return inside(w, n->args[i], n->op == BL_SUB && i ? mirrored(g, moved) : moved);
    }
    bool is_one_sided = !q->low.mean || !q->high.mean;
    return is_one_sided && is_creased(w->r->f, x) ? creased(w, x, *q) : straight(w, x, q);
}

static bl_ref inside(walk *w, bl_ref x, query q) {
    const bl_facts *f = w->r->f;
    if (bl_kind_of(f, x) == BL_KIND_CELL && w->cell == x) return wrapped(w, x, &q);
    if (w->is_blind || w->edges_left <= 0 || !bl_is(f, x, BL_SLOPED)) return straight(w, x, &q);
    bl_affine form = bl_sawtooth_in(f, x);
    w->cell = form.base;
    if (form.base) return through_affine(w, form, q);
    form = bl_affine_of(f, x);
    bool is_sum = bl_at(w->g, form.base)->op == BL_ADD || bl_at(w->g, form.base)->op == BL_SUB;
    if (form.base != x) {
        bool goes_on = has_structure(f, x) || (is_sum && bl_is_float(w->g, form.scale, NULL)) ||
                       bl_sawtooth_in(f, form.base).base;
        return goes_on ? through_affine(w, form, q) : straight(w, x, &q);
    }
    if (is_sum) return through_sum(w, x, &q);
    form = bl_fixed_multiple_of(f, x);
    if (form.base) return through_affine(w, form, q);
    if (!has_structure(f, x)) return straight(w, x, &q);
    w->edges_left--;
    if (bl_kind_of(f, x) == BL_KIND_WRAP) return wrapped(w, x, &q);
    if (bl_kind_of(f, x) == BL_KIND_WAVE) return waved(w, x, &q);
    return bl_at(w->g, x)->op == BL_SMOOTHSTEP ? through_ramp(w, x, &q) : folded(w, x, q);
}

/* How much a value has for the walk to see through, or to stay within. */
static int interest(const bl_facts *f, bl_ref x) {
    if (!bl_is(f, x, BL_SLOPED)) return 0;
    return has_structure(f, x)                                        ? 3
           : isfinite(bl_range_of(f, x).low) || bl_is(f, x, BL_ROUGH) ? 2
                                                                      : 1;
}

/* A factor that is never negative leaves a product's sign alone, though its slope may say
 * otherwise.
 */
static bl_ref signed_factor(walk *w, bl_ref x) {
    const bl_facts *f = w->r->f;
    const bl_node *n = bl_at(w->g, x);
    if (n->op == BL_DIV && !bl_is(f, n->args[0], BL_SLOPED)) /* it never passes through zero */
        bl_only_where(w->r, bl_bool(w->g, !bl_is(f, x, BL_SLOPED)));
    for (uint32_t i = 0; n->op == BL_MUL && i < 2; i++) {
        bl_ref size = n->args[i], rest = n->args[!i];
        if (!bl_is(f, size, BL_SLOPED) || bl_range_of(f, size).low < 0 ||
            bl_range_of(f, rest).low >= 0)
            continue;
        bl_only_where(w->r, bl_less(w->g, bl_float(w->g, 0), size));
        return signed_factor(w, rest);
    }
    return x;
}

static bl_ref comparison(walk *w, bl_ref a, bl_ref b, bool takes_ties) {
    const bl_facts *f = w->r->f;
    if (bl_equals(w->g, a, 0)) b = signed_factor(w, b);
    if (bl_equals(w->g, b, 0)) a = signed_factor(w, a);
    query q = {.softness = bl_float(w->g, 0), .takes_ties = takes_ties};
    bool on_right = interest(f, b) > interest(f, a);
    *(on_right ? &q.low : &q.high) = bound_of(w, on_right ? a : b);
    bl_ref x = on_right ? b : a, bound = on_right ? a : b;
    bool both_move =
        bl_is(f, bound, BL_SLOPED) && bl_at(w->g, bl_affine_of(f, x).base)->op != BL_ABS;
    if (both_move) bl_only_where(w->r, bl_bool(w->g, !bl_may_move_as_one(f, a, b)));
    return both_move && bl_kind_of(f, bl_affine_of(f, x).base) != BL_KIND_WRAP ? straight(w, x, &q)
                                                                               : inside(w, x, q);
}

static bl_ref smooth_step(walk *w, const bl_ref *args) {
    bl_graph *g = w->g;
    bl_gradient from = bound_of(w, args[0]), to = bound_of(w, args[1]);
    bl_ref half = bl_scale(g, bl_sub(g, to.mean, from.mean), 0.5f);
    bl_gradient middle = scaled(g, bl_gradient_difference(g, to, scaled(g, from, bl_float(g, -1))),
                                bl_float(g, 0.5f));
    query q = {.low = middle, .softness = bl_square(g, half)};
    if (bl_range_of(w->r->f, args[0]).high >= bl_range_of(w->r->f, args[1]).low &&
        bl_range_of(w->r->f, args[1]).high >= bl_range_of(w->r->f, args[0]).low)
        bl_only_where(w->r, bl_moves(g, q.softness, bl_float(g, 0)));
    bl_ref p = inside(w, args[2], q);
    return bl_select(g, bl_less(g, half, bl_float(g, 0)), bl_complement(g, p), p);
}

static bl_ref steep_clamp(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_ref x;
    bl_range bounds;
    if (!bl_is_clamp(g, ref, &x, &bounds)) return 0;
    float width = bounds.high - bounds.low;
    bl_gradient gradient = bl_gradient_of(r, x);
    bl_ref t = bl_scale(g, bl_offset(g, gradient.mean, -bounds.low), 1 / width);
    bl_gradient middle = bl_gradient_of(r, bl_float(g, bounds.low + width / 2));
    bl_ref variance =
        bl_within_room(r, x, &middle, bl_variance_of(r, x), bl_float(g, width * width / 4));
    variance = bl_scale(g, variance, 1 / (width * width));
    /* Along an axis, only what widens it to one pixel. */
    bl_ref lack = bl_max(g, bl_offset(g, bl_scale(g, variance, 0.4f), -0.1f), bl_float(g, 0));
    variance = bl_select(g, bl_is_along_an_axis(r, x, &gradient), lack, variance);
    bl_ref mean = BL_BUILTIN(g, "bl_linear_ramp", t, variance).at[0];
    return bl_offset(g, bl_scale(g, mean, width), bounds.low);
}

/* A value that can rest on zero under its fold is asked about each side. */
static bl_ref sign_of(walk *w, bl_ref x) {
    bl_graph *g = w->g;
    w->has_third_way = !bl_is(w->r->f, x, BL_KINKED | BL_SWITCHED) || !has_structure(w->r->f, x);
    bl_ref zero = bl_float(g, 0), negative = comparison(w, x, zero, false);
    return bl_sub(g, w->has_third_way ? bl_complement(g, negative) : comparison(w, zero, x, false),
                  negative);
}

/* A fade goes by the longest period, and so comes too late for a pattern within that. */
static bool will_fade(const bl_rewriter *r, bl_ref ref) {
    if (bl_inner_phases_of(r->f, ref).count) return false;
    if (r->faded) return bl_map_get(r->faded, ref);
    return bl_can_fade(r->f, ref, false) || bl_can_fade(r->f, ref, true);
}

static bl_ref mean_of(walk *w, bl_ref ref) {
    const bl_node *n = bl_at(w->g, ref);
    switch (n->op) {
    case BL_LT:
    case BL_LE: return comparison(w, n->args[0], n->args[1], n->op == BL_LE);
    case BL_SIGN: return sign_of(w, n->args[0]);
    case BL_SMOOTHSTEP: return smooth_step(w, n->args);
    default: return steep_clamp(w->r, ref);
    }
}

/* Near a pole a slope says nothing of how far an edge is. */
static bool is_beside_a_pole(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    for (uint32_t i = 0; bl_kind_of(f, ref) == BL_KIND_EDGE && i < n->count; i++)
        if (bl_is(f, n->args[i], BL_CURVED) && bl_is(f, n->args[i], BL_RISKY) &&
            !bl_is(f, n->args[i], BL_WRAPPED) && isinf(bl_range_of(f, n->args[i]).high))
            return true;
    return false;
}

bl_ref bl_edge_mean(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    if (is_beside_a_pole(r->f, ref)) return 0;
    const walk start = {.r = r, .g = g, .edges_left = MAX_EDGES, .fades = will_fade(r, ref)};
    walk w = start;
    bl_ref before = r->holds, mean = mean_of(&w, ref);
    if (bl_equals(g, r->holds, 0)) {
        w = start, r->holds = before;
        w.is_blind = true;
        mean = mean_of(&w, ref);
    }
    /* Where no edge is in the pixel, the shader's own rounding decides. */
    if (w.may_misround) bl_only_where(r, bl_less(g, bl_float(g, 0), bl_op1(g, BL_FRACT, mean)));
    return mean;
}
