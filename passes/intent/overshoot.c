#include "intent/overshoot.h"

#include "analysis/sawtooth.h"
#include "ir/build.h"
#include "ir/lookup.h"
#include "scene/far_field.h"

#include <math.h>

/* Averaging a colour that passes an end by less moves its brightness too little to see
 * beside its aliasing. */
#define MARGIN 0.15f
#define FAR_ABOVE 200.0f

typedef struct survey {
    const bl_facts *f;
    bl_range *ranges; /* by reference */
    bool *is_lit;     /* by reference: it reads a direction in space */
    bool *goes_far;   /* by reference: a constant or a pole takes it far above 1 */
} survey;

static bool overshoots(bl_range range) {
    return range.low < -MARGIN || range.high > 1 + MARGIN;
}

static float within_one(float x) {
    return fminf(fmaxf(x, 0), 1);
}

/* A sum of light and a pattern is as bright as the pattern. */
static bool adds_light(const survey *s, const bl_node *n, uint32_t operand) {
    return n->op == BL_ADD && s->is_lit[n->args[operand]] &&
           !bl_is(s->f, n->args[operand], BL_ROUGH);
}

/* Within a lone shape of full brightness, a display shows nothing else that is added. */
static bool adds_shape(const survey *s, const bl_node *n, uint32_t operand) {
    bl_ref shape = n->args[operand];
    return n->op == BL_ADD && bl_is(s->f, shape, BL_WHOLE) && bl_is(s->f, shape, BL_SWITCHED) &&
           !bl_is(s->f, shape, BL_WRAPPED) && s->ranges[shape].low == 0 &&
           s->ranges[shape].high == 1 && s->ranges[n->args[!operand]].low >= 0;
}

static bool is_texel(const bl_graph *g, bl_ref ref) {
    return bl_at(g, ref)->op == BL_PART && bl_lookup_of(g, bl_at(g, ref)->args[0], NULL);
}

/* An integer, or one over a constant that is taken to be the most that it gets. */
static bool is_count(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    float factor;
    if ((n->op == BL_MUL || n->op == BL_DIV) && bl_is_float(f->g, n->args[1], &factor) &&
        factor > 0 && (factor < 1) == (n->op == BL_MUL))
        n = bl_at(f->g, n->args[0]);
    return n->op == BL_S2F || n->op == BL_U2F;
}

/* A wave about 1 or less, such as a scanline's, leaves an image as bright as it was on average. How
 * much headroom the image has is unknown, as a light's strength is. */
static bool modulates_an_image(const survey *s, const bl_node *n, uint32_t operand) {
    bl_range range = s->ranges[n->args[operand]];
    return n->op == BL_MUL && is_texel(s->f->g, n->args[!operand]) && range.low >= 0 &&
           range.low + range.high <= 2 &&
           bl_kind_of(s->f, bl_affine_of(s->f, n->args[operand]).base) == BL_KIND_WAVE;
}

/* A coordinate may go any way and any distance, so a sawtooth of one takes all its values, however
 * it is spelled. */
static bool is_sawtooth(const bl_facts *f, bl_ref ref, bl_range *range) {
    if (bl_at(f->g, ref)->op != BL_SUB || !bl_is(f, ref, BL_WRAPPED)) return false;
    if (bl_is_signed_fraction(f->g, ref)) {
        bl_range of = bl_range_of(f, bl_at(f->g, ref)->args[0]);
        *range = (bl_range){of.low < 0 ? -1 : 0, of.high > 0 ? 1 : 0};
        return true;
    }
    bl_affine teeth = bl_sawtooth_in(f, ref);
    float scale, offset;
    if (!teeth.base || !bl_is_float(f->g, teeth.scale, &scale) ||
        !bl_is_float(f->g, teeth.offset, &offset))
        return false;
    *range = (bl_range){offset + fminf(scale, 0), offset + fmaxf(scale, 0)};
    return true;
}

static bl_range usual_range(const survey *s, bl_ref ref) {
    const bl_facts *f = s->f;
    const bl_node *n = bl_at(f->g, ref);
    bool is_rough = bl_is(f, ref, BL_ROUGH);
    bl_range sure = bl_range_of(f, ref), supplied = {within_one(sure.low), within_one(sure.high)};
    if (n->op == BL_CONST) return sure;
    bl_range usual;
    if (is_sawtooth(f, ref, &usual)) return usual;
    if (bl_is_highlight(f, ref)) return (bl_range){0, 0};
    if (!is_rough && sure.low >= 0 && sure.high <= 1) return sure;
    if (is_texel(f->g, ref) || is_count(f, ref) ||
        (!is_rough && (n->op < BL_SELECT || s->is_lit[ref])))
        return supplied;
    for (uint32_t i = 0; i < n->count; i++) {
        if (adds_light(s, n, i) || modulates_an_image(s, n, i)) return s->ranges[n->args[!i]];
        if (adds_shape(s, n, i)) return (bl_range){0, fmaxf(s->ranges[n->args[!i]].high, 1)};
    }
    /* An unknown divisor is a count or a size, which brings its dividend back to about 1. */
    if (n->op == BL_DIV && !bl_at(f->g, n->args[1])->varies && !bl_is_float(f->g, n->args[1], NULL))
        return (bl_range){fmaxf(s->ranges[n->args[0]].low, -1),
                          fminf(s->ranges[n->args[0]].high, 1)};
    usual = bl_range_of_node(f->g, ref, s->ranges);
    if (!is_rough && !isfinite(usual.high - usual.low)) return supplied;
    return (bl_range){fmaxf(usual.low, sure.low), fminf(usual.high, sure.high)};
}

/* A range may also be endless only because nothing is known of it. A huge result of a loop is more
 * likely a spoilt sample, which must stay huge to be told. */
static bool goes_far(const survey *s, bl_ref ref) {
    const bl_node *n = bl_at(s->f->g, ref);
    bool is_shown = isfinite(s->ranges[ref].high) ||
                    (n->op == BL_DIV && !bl_is(s->f, n->args[0], BL_SLOPED) && !s->is_lit[ref]);
    for (uint32_t k = 0; k < n->count; k++) is_shown |= s->goes_far[n->args[k]];
    return is_shown && s->ranges[ref].high > FAR_ABOVE && !bl_is(s->f, ref, BL_LOOPED);
}

/* `is_known` may be NULL. */
static void survey_all(survey *s, const bool *is_known) {
    for (uint32_t i = 0; i < s->f->order.count; i++) {
        bl_ref ref = s->f->order.at[i];
        const bl_node *n = bl_at(s->f->g, ref);
        if (is_known && is_known[ref]) continue;
        s->is_lit[ref] = bl_is_direction(s->f->g, ref);
        for (uint32_t k = 0; k < n->count; k++) s->is_lit[ref] |= s->is_lit[n->args[k]];
        bl_range range = usual_range(s, ref);
        s->ranges[ref] = range.low <= range.high ? range : bl_range_of(s->f, ref);
        s->goes_far[ref] = goes_far(s, ref);
    }
}

/* Interval arithmetic errs outwards, and most for noise and parity. So the outermost patterns
 * behind a colour that seems to overshoot are measured. Returns which values those are. */
static const bool *measure_patterns(survey *s, bl_refs colours) {
    const bl_facts *f = s->f;
    bool *is_doubted = BL_NEW(f->g->arena, bool, f->count);
    bool *is_measured = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < colours.count; i++)
        is_doubted[colours.at[i]] = overshoots(s->ranges[colours.at[i]]);
    for (uint32_t i = f->order.count; i-- > 0;) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (!is_doubted[ref] || !bl_is(f, ref, BL_WRAPPED) || bl_is_cause(f, ref) || n->loops ||
            n->type != BL_FLOAT)
            continue;
        bool only_scales = n->op >= BL_ADD && n->op <= BL_NEG && bl_rough_operands(f, ref) < 2;
        is_measured[ref] = !only_scales && bl_far_field_of(f, ref)->is_pattern;
        if (is_measured[ref]) s->ranges[ref] = bl_far_field_of(f, ref)->seen;
        for (uint32_t k = 0; !is_measured[ref] && k < n->count; k++) is_doubted[n->args[k]] = true;
    }
    return is_measured;
}

const bl_overshoot *bl_find_overshoots(const bl_facts *f, bl_refs colours) {
    bl_arena *arena = f->g->arena;
    survey s = {f, BL_NEW(arena, bl_range, f->count), BL_NEW(arena, bool, f->count),
                BL_NEW(arena, bool, f->count)};
    bl_overshoot *found = BL_NEW(arena, bl_overshoot, colours.count);
    survey_all(&s, NULL);
    survey_all(&s, measure_patterns(&s, colours));
    /* A mean that is clamped in one channel or at one end, and not in another, suits no target. */
    bool is_any = false;
    for (uint32_t i = 0; i < colours.count; i++) is_any |= overshoots(s.ranges[colours.at[i]]);
    for (uint32_t i = 0; is_any && i < colours.count; i++) {
        bl_range range = bl_range_of(f, colours.at[i]);
        found[i].below = range.low < -MARGIN;
        found[i].above = range.high > 1 + MARGIN;
        found[i].far_above = s.goes_far[colours.at[i]];
    }
    return found;
}
