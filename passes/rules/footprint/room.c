#include "rules/footprint/room.h"

#include "analysis/causes.h"
#include "analysis/sawtooth.h"
#include "rules/footprint/flats.h"
#include "rules/footprint/gradient.h"
#include "scene/far_field.h"

#include <math.h>

enum { MAX_DEPTH = 8 };

/* A ramp may reach this many rooms. That adds 2% to a hairline's area, and 28% to a dot's. */
#define REACH 1.4f
/* Of a pattern's range: a bound this close to a value that was seen is taken to be reached. */
#define REACHED 0.03f
/* Of a value's span, squared: so small a residual is the bend of a crest, and lies on one side. */
#define ONE_SIDED 0.001f
#define FAR_AWAY 1e15f
/* An interpolated constant is off by a few of its last bits. */
#define ROUNDING 2.4e-7f
#define LEAST_VARIANCE 1e-28f

/* A term with no bounds of its own is held at the pixel's centre, and is both of its ends. */
typedef struct span {
    bl_ref low, high; /* 0 for none */
    bl_ref held;      /* the variance of the terms that are held */
    bool runs_on;     /* one that moves is added, and is no mere factor */
    bool is_loose;    /* its ends may lie beyond all that the value reaches */
} span;

/* A varying of one number is as likely to be a level that the host sets as a coordinate. */
static bool is_setting(const bl_facts *f, bl_ref x) {
    const bl_node *n = bl_at(f->g, bl_affine_of(f, x).base);
    return n->op == BL_INPUT && bl_scalars_in(f->g, bl_recipe_of(f->g, n->args[0])->type) == 1;
}

static span hold(bl_rewriter *r, bl_ref x) {
    bl_ref mean = bl_gradient_of(r, x).mean;
    bool moves = bl_is(r->f, x, BL_SLOPED);
    return (span){.low = mean,
                  .high = mean,
                  .held = moves ? bl_variance_of(r, x) : bl_float(r->g, 0),
                  .runs_on = moves && !is_setting(r->f, x)};
}

static bool is_held(span a) {
    return a.low && a.low == a.high;
}

/* Interval arithmetic errs outwards, and most for noise. Here it is safer to err inwards. The
 * window goes on past its ends. */
static bl_range reach_of(const bl_facts *f, bl_ref x) {
    bl_range range = bl_range_of(f, x);
    const bl_far_field *far = bl_far_field_of(f, x);
    if (bl_at(f->g, x)->op == BL_COORD) return (bl_range){-INFINITY, INFINITY};
    if (!far->is_pattern) return range;
    float slack = REACHED * (far->seen.high - far->seen.low);
    return (bl_range){far->seen.low - range.low < slack ? range.low : far->seen.low,
                      range.high - far->seen.high < slack ? range.high : far->seen.high};
}

static bl_ref end_of(bl_graph *g, bl_op op, bl_ref a, bl_ref b) {
    return a && b ? bl_op2(g, op, a, b) : 0;
}

static span sum(bl_graph *g, bl_op op, span a, span b) {
    return (span){.low = end_of(g, op, a.low, op == BL_SUB ? b.high : b.low),
                  .high = end_of(g, op, a.high, op == BL_SUB ? b.low : b.high),
                  .held = bl_add(g, a.held, b.held),
                  .runs_on = a.runs_on || b.runs_on,
                  .is_loose = a.is_loose || b.is_loose};
}

/* `a` times or over `factor`, whose range is `range`. */
static span scaled(bl_graph *g, bl_op op, span a, bl_ref factor, bl_range range) {
    bl_ref from = end_of(g, op, a.low, factor), to = end_of(g, op, a.high, factor);
    a.held = bl_op2(g, op, a.held, bl_square(g, factor));
    if (range.low >= 0 || range.high <= 0) {
        a.low = range.low >= 0 ? from : to, a.high = range.low >= 0 ? to : from;
        return a;
    }
    from = from ? from : bl_scale(g, factor, -FAR_AWAY);
    to = to ? to : bl_scale(g, factor, FAR_AWAY);
    a.low = bl_min(g, from, to), a.high = bl_max(g, from, to);
    return a;
}

static span magnitude(bl_graph *g, span a) {
    bl_ref low = bl_float(g, 0);
    if (a.low) low = bl_max(g, a.low, low);
    if (a.high) low = bl_max(g, bl_neg(g, a.high), low);
    a.high = a.low && a.high ? bl_max(g, bl_neg(g, a.low), a.high) : 0;
    a.low = low;
    return a;
}

static span reciprocal(bl_graph *g, bl_range positive) {
    return (span){.low = bl_float(g, 1 / positive.high),
                  .high = positive.low > 0 ? bl_float(g, 1 / positive.low) : 0,
                  .held = bl_float(g, 0)};
}

/* A min has an upper end if either operand has, and a lower one only if both have. */
static span extreme(bl_graph *g, bl_op op, span a, span b) {
    span both = sum(g, op, a, b);
    if (op == BL_MIN && !both.high) both.high = a.high ? a.high : b.high;
    if (op == BL_MAX && !both.low) both.low = a.low ? a.low : b.low;
    return both;
}

static span span_of(bl_rewriter *r, bl_ref x, int depth);

/* The folds and lengths of which shapes are made, within a cell whose size or radius is a uniform.
 * What is held could be anything. */
static bool through_shape(bl_rewriter *r, bl_ref x, int depth, span *found) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, x);
    bool is_squares = bl_is_sum_of_squares(n);
    bool folds = n->op == BL_ABS || n->op == BL_MIN || n->op == BL_MAX;
    if (!depth || !bl_is(r->f, x, BL_WRAPPED) || !(is_squares || folds || n->op == BL_SQRT))
        return false;
    bl_ref zero = bl_float(g, 0);
    *found = (span){.low = zero, .high = zero, .held = zero};
    for (uint32_t i = 0; i < (is_squares ? n->count / 2 : n->count); i++) {
        span a = span_of(r, n->args[i], depth - 1);
        if (a.held != zero) a = (span){.held = zero};
        if (n->op != BL_MIN && n->op != BL_MAX) a = magnitude(g, a);
        if (is_squares) a.low = bl_square(g, a.low), a.high = end_of(g, BL_MUL, a.high, a.high);
        if (n->op == BL_SQRT)
            a.low = bl_op1(g, BL_SQRT, a.low), a.high = a.high ? bl_op1(g, BL_SQRT, a.high) : 0;
        a.runs_on = false;
        *found = is_squares ? sum(g, BL_ADD, *found, a) : i ? extreme(g, n->op, *found, a) : a;
    }
    return found->low || found->high;
}

/* False unless `x` is a sum, or a product with something that is held. */
static bool through_arithmetic(bl_rewriter *r, bl_ref x, int depth, span *found) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, x);
    if (!depth || n->op < BL_ADD || n->op > BL_NEG) return false;
    span a = span_of(r, n->args[0], depth - 1);
    span b = n->count > 1 ? span_of(r, n->args[1], depth - 1) : a;
    if (is_held(a) && is_held(b)) {
        *found = hold(r, x);
    } else if (n->op == BL_NEG) {
        *found = scaled(g, BL_MUL, a, bl_float(g, -1), (bl_range){-1, -1});
    } else if (n->op == BL_ADD || n->op == BL_SUB) {
        *found = sum(g, n->op, a, b);
        bool both_turn = !is_held(a) && !is_held(b) && found->low && found->high && !found->runs_on;
        found->is_loose |= both_turn && bl_is(r->f, x, BL_WRAPPED) && !bl_is(r->f, x, BL_HASHED);
    } else {
        bool is_second = is_held(b), inverts = n->op == BL_DIV && !is_second;
        span factor = is_second ? b : a;
        if (!is_held(factor) || (inverts && bl_range_of(r->f, n->args[1]).low < 0)) return false;
        if (inverts) b = reciprocal(g, bl_range_of(r->f, n->args[1]));
        *found = scaled(g, inverts ? BL_MUL : n->op, is_second ? a : b, factor.low,
                        bl_range_of(r->f, n->args[is_second]));
        bl_ref mean = bl_gradient_of(r, x).mean,
               size = bl_offset(g, bl_square(g, factor.low), 1e-30f);
        found->held = bl_mad(g, bl_div(g, factor.held, size), bl_square(g, mean), found->held);
    }
    return true;
}

/* An end that is not known, or that moves, is far away. */
static bl_ref fixed_end(bl_graph *g, span a, bool is_high) {
    bl_ref end = is_high ? a.high : a.low;
    return end && bl_equals(g, a.held, 0) ? end : bl_float(g, is_high ? FAR_AWAY : -FAR_AWAY);
}

/* The slope of a choice is that of the side which is taken, so its room is that side's too. */
static bool through_choice(bl_rewriter *r, bl_ref x, int depth, span *found) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, x);
    if (!depth || n->op != BL_SELECT || !bl_is(r->f, n->args[0], BL_VARIES)) return false;
    span a = span_of(r, n->args[1], depth - 1), b = span_of(r, n->args[2], depth - 1);
    bl_ref test = bl_gradient_of(r, n->args[0]).mean, ends[2];
    for (int i = 0; i < 2; i++) {
        ends[i] = bl_select(g, test, fixed_end(g, a, i), fixed_end(g, b, i));
        if (bl_equals(g, ends[i], i ? FAR_AWAY : -FAR_AWAY)) ends[i] = 0;
    }
    *found = (span){.low = ends[0],
                    .high = ends[1],
                    .held = bl_float(g, 0),
                    .is_loose = a.is_loose || b.is_loose};
    return ends[0] != ends[1];
}

/* A ramp that uniforms place rises only as far as its operand takes it. */
static bool through_ramp(bl_rewriter *r, bl_ref x, int depth, span *found) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, x);
    if (!depth || n->op != BL_SMOOTHSTEP || bl_is(r->f, n->args[0], BL_VARIES) ||
        bl_is(r->f, n->args[1], BL_VARIES))
        return false;
    span a = span_of(r, n->args[2], depth - 1);
    if (!bl_equals(g, a.held, 0) || (!a.low && !a.high)) return false;
    bl_ref from = bl_op3(g, BL_SMOOTHSTEP, n->args[0], n->args[1], fixed_end(g, a, false));
    bl_ref to = bl_op3(g, BL_SMOOTHSTEP, n->args[0], n->args[1], fixed_end(g, a, true));
    *found = (span){.low = bl_min(g, from, to),
                    .high = bl_max(g, from, to),
                    .held = a.held,
                    .is_loose = a.is_loose};
    return true;
}

/* A curve of a pattern, or a product of two, whose peaks depend on uniforms. */
static bool has_unknown_peaks(const bl_facts *f, bl_ref x) {
    return bl_is(f, x, BL_WRAPPED) && bl_is(f, x, BL_BOUNDED) && !bl_never_repeats(f, x) &&
           !bl_far_field_of(f, x)->is_pattern;
}

static span span_of(bl_rewriter *r, bl_ref x, int depth) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, x);
    span found;
    if (!bl_is(r->f, x, BL_SLOPED)) return hold(r, x);
    bl_affine teeth = n->op == BL_SUB || n->op == BL_ADD ? bl_sawtooth_in(r->f, x) : (bl_affine){0};
    if (n->op == BL_MOD) teeth = (bl_affine){x, bl_gradient_of(r, n->args[1]).mean, bl_float(g, 0)};
    if (!teeth.base && bl_is_signed_fraction(g, x)) {
        bl_ref is_below = bl_less(g, bl_gradient_of(r, n->args[0]).mean, bl_float(g, 0));
        teeth =
            (bl_affine){x, bl_select(g, is_below, bl_float(g, -1), bl_float(g, 1)), bl_float(g, 0)};
    }
    if (teeth.base) {
        bl_ref end = bl_add(g, teeth.offset, teeth.scale);
        return (span){.low = bl_min(g, teeth.offset, end),
                      .high = bl_max(g, teeth.offset, end),
                      .held = bl_float(g, 0)};
    }
    if (through_choice(r, x, depth, &found) || through_ramp(r, x, depth, &found)) return found;
    bool is_affine = n->count && !(bl_is(r->f, n->args[0], BL_SLOPED) &&
                                   bl_is(r->f, n->args[n->count - 1], BL_SLOPED));
    if (is_affine && through_arithmetic(r, x, depth, &found)) return found;
    bl_range range = reach_of(r->f, x);
    bool is_bounded = isfinite(range.low) && isfinite(range.high);
    if (!is_affine && !is_bounded && through_arithmetic(r, x, depth, &found) && !is_held(found))
        return found;
    if (!is_bounded && through_shape(r, x, depth, &found)) return found;
    found = (span){.low = isfinite(range.low) ? bl_float(g, range.low) : 0,
                   .high = isfinite(range.high) ? bl_float(g, range.high) : 0,
                   .held = bl_float(g, 0)};
    if (!found.low && !found.high) found = hold(r, x);
    found.is_loose = has_unknown_peaks(r->f, x);
    return found;
}

/* Each tile of a pattern would repeat a false crossing, so a loose span will not do for one. */
static span required_span_of(bl_rewriter *r, bl_ref x) {
    span s = span_of(r, x, MAX_DEPTH);
    bl_only_where(r, bl_bool(r->g, !s.is_loose && !bl_has_hidden_flat(r->f, x)));
    return s;
}

static bl_ref room_in(bl_graph *g, span s, bl_ref level) {
    bl_ref below = end_of(g, BL_SUB, level, s.low), above = end_of(g, BL_SUB, s.high, level);
    if (is_held(s) || (!below && !above)) return 0;
    return bl_max(g, !below ? above : !above ? below : bl_min(g, below, above), bl_float(g, 0));
}

bl_ref bl_room_of(bl_rewriter *r, bl_ref x, bl_ref level) {
    return room_in(r->g, span_of(r, x, MAX_DEPTH), level);
}

/* What has faded into noise was never a slope, and spreads as it truly does. */
bl_ref bl_within_room(bl_rewriter *r, bl_ref x, const bl_gradient *level, bl_ref variance,
                      bl_ref softness) {
    bl_graph *g = r->g;
    span s = required_span_of(r, x);
    bl_ref room = room_in(g, s, level->mean), zero = bl_float(g, 0);
    if (!room) return variance;
    bl_ref most = bl_scale(g, bl_square(g, room), REACH * REACH / BL_RAMP_FIT);
    if (softness != zero)
        most = bl_max(g, bl_sub(g, most, bl_scale(g, softness, 1 / BL_RAMP_FIT)), zero);
    most =
        bl_add(g, most, bl_select(g, bl_less(g, zero, room), bl_gradient_of(r, x).residual, zero));
    most = bl_add(g, most, bl_add(g, s.held, bl_gradient_variance(r, level)));
    return most == zero ? zero : bl_min(g, variance, most);
}

/* Beside a term that runs on, a turning point falls anywhere, and seldom on a jump. */
bl_ref bl_within_own_range(bl_rewriter *r, bl_ref x, bl_ref variance) {
    bl_graph *g = r->g;
    span s = required_span_of(r, x);
    /* A highlight's peak is sharp, and its height is not known. */
    bl_only_where(r, bl_bool(g, !bl_is_highlight(r->f, bl_affine_of(r->f, x).base)));
    bl_gradient value = bl_gradient_of(r, x);
    bl_ref zero = bl_float(g, 0), room = room_in(g, s, value.mean), spread = value.residual;
    if (!room || s.runs_on) return variance;
    if (s.low && s.high && spread != zero)
        spread = bl_max(
            g, bl_sub(g, spread, bl_scale(g, bl_square(g, bl_sub(g, s.high, s.low)), ONE_SIDED)),
            zero);
    return bl_min(
        g, variance,
        bl_add(g, bl_scale(g, bl_square(g, room), 1 / BL_RAMP_FIT), bl_add(g, spread, s.held)));
}

bl_ref bl_moves(bl_graph *g, bl_ref variance, bl_ref size) {
    bl_ref noise = bl_square(g, bl_scale(g, size, ROUNDING));
    return bl_less(g, bl_offset(g, noise, LEAST_VARIANCE), variance);
}
