/* Yang and Barnes's four per-operation rules: adaptive Gaussian, Dorn's, box and tent.
 *
 * Each operation takes its operands as normal (or box, or tent) distributions, and gives the mean
 * and variance of its result. This file picks the closed form, and then holds the result to what is
 * known of the value: it stays in its range, and is a number wherever the plain value is one. */
#include "rules/footprint/gradient.h"
#include "rules/moments/parts.h"

#include <math.h>

/* Leaves room to scale a variance up again before it overflows. */
#define LARGEST_VARIANCE 1e18f

/* NaN gives 0. */
static bl_ref tame_variance(bl_graph *g, bl_ref variance) {
    bl_ref zero = bl_float(g, 0), capped = bl_min(g, variance, bl_float(g, LARGEST_VARIANCE));
    return bl_select(g, bl_less(g, zero, variance), capped, zero);
}

/* With no closed form: the value at the centre, and the variance that its slopes imply. */
static bl_moments exact(bl_rewriter *r, bl_ref ref) {
    bool is_sloped = bl_at(r->g, ref)->type == BL_FLOAT && bl_is(r->f, ref, BL_SLOPED);
    return (bl_moments){ref, is_sloped ? tame_variance(r->g, bl_variance_of(r, ref))
                                       : bl_float(r->g, 0)};
}

/* Dorn et al. give a function the average of its operands' non-zero standard deviations. */
static bl_ref dorn_variance(bl_rewriter *r, const bl_node *n) {
    bl_graph *g = r->g;
    bl_ref sum = bl_float(g, 0), last = sum;
    unsigned count = 0;
    for (uint32_t i = 0; i < n->count; i++) {
        bl_ref variance = bl_moments_of(r, n->args[i]).variance;
        if (bl_equals(g, variance, 0) || bl_at(g, n->args[i])->type != BL_FLOAT) continue;
        sum = bl_add(g, sum, bl_op1(g, BL_SQRT, variance));
        last = variance;
        count++;
    }
    return count < 2 ? last : bl_square(g, bl_scale(g, sum, 1 / (float)count));
}

/* No distribution on [low, high] has more variance than the one with all its weight at the ends. */
static bl_moments keep_in_range(bl_rewriter *r, bl_ref ref, bl_moments m) {
    bl_graph *g = r->g;
    bl_range range = bl_range_of(r->f, ref);
    m.mean = bl_within_range(r, ref, m.mean);
    if (isfinite(range.high - range.low) && bl_kernel_at(r, ref) != BL_MODE_DORN) {
        bl_ref below = bl_offset(g, m.mean, -range.low);
        bl_ref above = bl_sub(g, bl_float(g, range.high), m.mean);
        m.variance = bl_min(g, m.variance, bl_mul(g, below, above));
    }
    return m;
}

/* The other operations keep to their ranges by themselves. */
static bool can_leave_range(const bl_rewriter *r, const bl_node *n) {
    switch (n->op) {
    case BL_MUL:
    case BL_DIV:
        return bl_is(r->f, n->args[1], BL_VARIES) &&
               (n->op == BL_DIV || bl_is(r->f, n->args[0], BL_VARIES));
    case BL_DOT:
    case BL_ABS:
    case BL_MIN:
    case BL_MAX:
    case BL_POW:
    case BL_EXP:
    case BL_EXP2: return true;
    default: return false;
    }
}

/* Its mean is zero only if it is zero throughout the pixel. */
static bool is_length(const bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    return bl_is_sum_of_squares(n->op == BL_SQRT ? bl_at(r->g, n->args[0]) : n);
}

/* Whether a mean can lie outside the operation's domain while the centre's value lies inside. */
static bool can_leave_domain(const bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    bl_ref operand = n->args[n->op == BL_DIV || n->op == BL_MOD];
    if (!bl_may_be_undefined(r->g, ref, r->f->ranges) || is_length(r, operand)) return false;
    return n->op == BL_POW || bl_is(r->f, operand, BL_VARIES);
}

/* These can make a number of an infinity or a NaN, which their closed forms do not. */
static bool absorbs_infinity(bl_op op) {
    return op == BL_MIN || op == BL_MAX || op == BL_SMOOTHSTEP || op == BL_SIGN || op == BL_EXP ||
           op == BL_EXP2 || op == BL_TANH || op == BL_ATAN || op == BL_ATAN2 || op == BL_POW;
}

static bl_moments keep_finite(bl_rewriter *r, bl_ref ref, bl_moments m) {
    bl_graph *g = r->g;
    bool can_overflow = bl_at(g, ref)->op == BL_POW && !(bl_range_of(r->f, ref).high < 1e30f);
    if (can_overflow || can_leave_domain(r, ref))
        m.mean = bl_finite_or(g, m.mean, ref);
    else if (bl_is(r->f, ref, BL_RISKY) && absorbs_infinity(bl_at(g, ref)->op))
        m.mean = bl_finite_or(g, m.mean, bl_on_means(r, ref).mean);
    else
        return m;
    return (bl_moments){m.mean, tame_variance(g, m.variance)};
}

static bl_moments arithmetic(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    bl_moments operands[8] = {{0}};
    for (uint32_t i = 0; i < n->count; i++) operands[i] = bl_moments_of(r, n->args[i]);
    return bl_arithmetic_moments(r, ref, operands, &r->means);
}

static bl_moments function(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    bl_moments m = n->op == BL_SELECT           ? bl_choice_moments(r, ref)
                   : bl_is_wrap_or_cell(r, ref) ? bl_wrap_moments(r, ref)
                                                : bl_function_moments(r, ref);
    /* A value that is constant between its jumps gets no width, or it would straddle the next. */
    if (bl_kernel_at(r, ref) != BL_MODE_DORN) return m;
    bl_ref zero = bl_float(r->g, 0);
    m.variance = bl_is(r->f, ref, BL_SLOPED) ? dorn_variance(r, n) : zero;
    for (uint32_t side = 1; n->op == BL_SELECT && side < 3; side++)
        if (!bl_is(r->f, n->args[side], BL_SLOPED) && bl_is(r->f, n->args[side], BL_ROUGH))
            m.variance = bl_select(r->g, side == 1 ? n->args[0] : bl_not(r->g, n->args[0]), zero,
                                   m.variance);
    return m;
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    if (n->op < BL_SELECT || n->op >= BL_IADD) return exact(r, ref);
    if (n->type == BL_BOOL) return bl_condition_moments(r, ref);
    bl_moments m = bl_direction_moments(r, ref);
    if (m.mean) return m;
    m = bl_is_multilinear(r, ref) ? arithmetic(r, ref) : function(r, ref);
    if (!m.mean) return exact(r, ref);
    m = keep_finite(r, ref, m);
    return can_leave_range(r, n) ? keep_in_range(r, ref, m) : m;
}

static bool matches(const bl_subject *s, bl_ref ref) {
    return bl_is(&s->facts, ref, BL_VARIES);
}

#define RULE(text, kernel)                                                                         \
    {                                                                                              \
        .name = (text), .effect = "mean and variance by the " text " rule",                        \
        .family = BL_BY_REQUEST, .mode = (kernel), .has_moments = true, .matches = matches,        \
        .reads = bl_operands, .emit = emit                                                         \
    }

const bl_rule bl_gaussian_rule = RULE("gaussian", BL_MODE_GAUSSIAN);
const bl_rule bl_dorn_rule = RULE("dorn", BL_MODE_DORN);
const bl_rule bl_box_rule = RULE("box", BL_MODE_BOX);
const bl_rule bl_tent_rule = RULE("tent", BL_MODE_TENT);
