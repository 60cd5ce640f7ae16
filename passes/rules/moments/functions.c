/* The nonlinear functions of floats, each by its closed form in builtins/. */
#include "rules/moments/parts.h"

#include <math.h>

/* From this exponent up, a power of a base below 1 is taken for a highlight. */
#define HIGHLIGHT_EXPONENT 4.0f
/* A highlight's base is seldom normal enough to tell how much of it nears 1, so its sigma is exempt
 * to this share of the distance. */
#define HIGHLIGHT_SIGMA 0.2f
#define LN2 0.69314718f

static const struct unary {
    const char *stem;
    bool has_kernels; /* otherwise it has one form, on a box that avoids its undefined points */
} UNARY[BL_OP_COUNT] = {
    [BL_ABS] = {"abs", true},    [BL_SIGN] = {"sign", true},  [BL_SIN] = {"sin", true},
    [BL_COS] = {"cos", true},    [BL_EXP] = {"exp", true},    [BL_EXP2] = {"exp2", true},
    [BL_SQRT] = {"sqrt", false}, [BL_LOG] = {"log", false},   [BL_LOG2] = {"log2", false},
    [BL_TAN] = {"tan", false},   [BL_ASIN] = {"asin", false}, [BL_ACOS] = {"acos", false},
    [BL_ATAN] = {"atan", false}, [BL_TANH] = {"tanh", false}, [BL_RSQRT] = {"inversesqrt", false},
};

static bl_moments operand(bl_rewriter *r, bl_ref ref, uint32_t i) {
    return bl_lump_of(r, ref, bl_at(r->g, ref)->args[i]);
}

static bl_moments unary(bl_rewriter *r, bl_ref ref) {
    const struct unary *form = &UNARY[bl_at(r->g, ref)->op];
    if (!form->stem) return (bl_moments){0};
    bl_moments x = operand(r, ref, 0);
    if (form->has_kernels) return BL_FILTER(r, ref, form->stem, x.mean, x.variance);
    const char *name = bl_format(r->g->arena, "bl_%s_moments", form->stem);
    return bl_as_moments(BL_BUILTIN(r->g, name, x.mean, x.variance));
}

/* A product or dot product, some of whose terms are squares. */
static bl_moments squares(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    uint32_t width = n->count / 2;
    bl_ref means[8] = {0}, excess = bl_float(g, 0), variance = excess;
    for (uint32_t i = 0; i < width; i++) {
        bl_moments a = operand(r, ref, i), b = operand(r, ref, width + i), term;
        if (n->args[i] == n->args[width + i]) {
            term = BL_FILTER(r, ref, "square", a.mean, a.variance);
            excess = bl_add(g, excess, a.variance);
        } else {
            term = bl_as_moments(BL_BUILTIN(g, "bl_mul_moments", a.mean, a.variance, b.mean,
                                            b.variance, bl_float(g, 0)));
        }
        variance = bl_add(g, variance, term.variance);
        means[i] = a.mean;
        means[width + i] = b.mean;
    }
    return (bl_moments){bl_add(g, bl_dot(g, means, means + width, width), excess), variance};
}

/* v[i] * inversesqrt(dot(v, v)). Its factors are too strongly correlated to be taken apart. */
bl_moments bl_direction_moments(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    if (n->op != BL_MUL || bl_kernel_at(r, ref) == BL_MODE_DORN) return (bl_moments){0};
    bool is_first = bl_at(g, n->args[0])->op == BL_RSQRT;
    bl_ref scale = n->args[!is_first], component = n->args[is_first], args[8];
    if (bl_at(g, scale)->op != BL_RSQRT || !bl_is_open(r, scale)) return (bl_moments){0};
    bl_ref square = bl_at(g, scale)->args[0];
    const bl_node *dot = bl_at(g, square);
    if (!bl_is_open(r, square) || !bl_is_sum_of_squares(dot)) return (bl_moments){0};
    uint32_t at = 4;
    for (uint32_t i = 0; i < 4; i++) {
        bl_ref part = i < dot->count / 2 ? dot->args[i] : bl_float(g, 0);
        bl_moments m = bl_lump_of(r, ref, part);
        args[i] = m.mean, args[4 + i] = m.variance;
        if (part == component) at = i;
    }
    if (at == 4) return (bl_moments){0};
    return (bl_moments){bl_builtin_results(g, "bli_normalize_mean", args, 8).at[at],
                        bl_builtin_results(g, "bli_normalize_variance", args, 8).at[at]};
}

static bl_moments extreme(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    bl_ref inner = n->args[!bl_is(r->f, n->args[0], BL_VARIES)], clamped;
    bl_range bounds;
    if (bl_is_clamp(g, ref, &clamped, &bounds) && bl_is_open(r, inner)) {
        bl_moments x = bl_lump_of(r, ref, clamped);
        return BL_FILTER(r, ref, "clamp", x.mean, x.variance, bl_float(g, bounds.low),
                         bl_float(g, bounds.high));
    }
    bl_range first = bl_range_of(r->f, n->args[0]), second = bl_range_of(r->f, n->args[1]);
    if (first.low >= second.high) return bl_moments_of(r, n->args[n->op == BL_MIN]);
    if (second.low >= first.high) return bl_moments_of(r, n->args[n->op == BL_MAX]);
    bl_moments a = operand(r, ref, 0), b = operand(r, ref, 1);
    return BL_FILTER(r, ref, n->op == BL_MIN ? "min" : "max", a.mean, a.variance, b.mean,
                     b.variance, bl_covariance(r, ref, n->args[0], n->args[1], a, b));
}

/* Edges that vary move the ramp as a whole, so their variance adds to the operand's. */
static bl_moments ramp(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_moments from = operand(r, ref, 0), to = operand(r, ref, 1), x = operand(r, ref, 2);
    bl_ref edges = bl_scale(g, bl_add(g, from.variance, to.variance), 0.5f);
    return BL_FILTER(r, ref, "smoothstep", from.mean, to.mean, x.mean,
                     bl_add(g, x.variance, edges));
}

/* The range of a product such as -k * t * t is seldom known, but it is far from normal, so it is
 * kept on its mean's side of zero. */
static bl_moments exponential(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    float known = bl_range_of(r->f, n->args[0]).high, rate = n->op == BL_EXP ? 1 : LN2;
    bl_op cause = bl_at(g, bl_affine_of(r->f, n->args[0]).base)->op;
    bool is_product = cause == BL_MUL || cause == BL_DIV || cause == BL_DOT || cause == BL_POW;
    if (!isfinite(known) && !is_product) return unary(r, ref);
    bl_moments x = operand(r, ref, 0);
    bl_ref high = isfinite(known) ? bl_float(g, known) : bl_add(g, x.mean, bl_abs(g, x.mean));
    return bl_as_moments(BL_BUILTIN(g, "bl_exp_bounded_moments", bl_scale(g, x.mean, rate),
                                    bl_scale(g, x.variance, rate * rate), bl_scale(g, high, rate)));
}

static bl_moments either(bl_graph *g, bl_ref condition, bl_moments a, bl_moments b) {
    return (bl_moments){bl_select(g, condition, a.mean, b.mean),
                        bl_select(g, condition, a.variance, b.variance)};
}

/* Interval arithmetic cannot tell that a dot product of unit vectors is at most 1, so a high power
 * keeps its base on the side of 1 where the mean is, and leaves one above 1 unfiltered. */
static bl_moments fixed_power(bl_rewriter *r, bl_ref ref, bl_moments x, bl_ref p) {
    bl_graph *g = r->g;
    bool is_unit = bl_range_of(r->f, bl_at(g, ref)->args[0]).high <= 1;
    bl_ref widest = bl_square(g, bl_scale(g, bl_complement(g, x.mean), HIGHLIGHT_SIGMA));
    bl_ref spread = is_unit ? x.variance : bl_min(g, x.variance, widest);
    bl_moments unit = bl_as_moments(BL_BUILTIN(g, "bl_pow_unit_moments", x.mean, spread, p));
    bl_moments plain = {bl_op2(g, BL_POW, x.mean, p), bl_float(g, 0)};
    bl_moments high = is_unit ? unit : either(g, bl_less(g, x.mean, bl_float(g, 1)), unit, plain);
    bl_moments low = bl_as_moments(BL_BUILTIN(g, "bl_pow_moments", x.mean, x.variance, p));
    return either(g, bl_less(g, bl_float(g, is_unit ? 1 : HIGHLIGHT_EXPONENT), p), high, low);
}

static bl_moments power(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_moments x = operand(r, ref, 0), p = operand(r, ref, 1);
    if (bl_equals(g, x.variance, 0)) {
        bl_ref rate = bl_op1(g, BL_LOG2, x.mean);
        return BL_FILTER(r, ref, "exp2", bl_mul(g, p.mean, rate),
                         bl_mul(g, p.variance, bl_square(g, rate)));
    }
    bool is_unbounded = !isfinite(bl_range_of(r->f, bl_at(g, ref)->args[0]).high);
    if (is_unbounded && (bl_equals(g, p.mean, 3) || bl_equals(g, p.mean, 4)))
        return BL_FILTER(r, ref, bl_equals(g, p.mean, 3) ? "cube" : "pow4", x.mean, x.variance);
    return fixed_power(r, ref, x, p.mean);
}

static bl_moments angle(bl_rewriter *r, bl_ref ref) {
    const bl_ref *args = bl_at(r->g, ref)->args;
    bl_moments y = operand(r, ref, 0), x = operand(r, ref, 1);
    return bl_as_moments(BL_BUILTIN(r->g, "bl_atan2_moments", y.mean, y.variance, x.mean,
                                    x.variance, bl_covariance(r, ref, args[0], args[1], y, x)));
}

bl_moments bl_function_moments(bl_rewriter *r, bl_ref ref) {
    switch (bl_at(r->g, ref)->op) {
    case BL_MUL:
    case BL_DOT: return squares(r, ref);
    case BL_MIN:
    case BL_MAX: return extreme(r, ref);
    case BL_SMOOTHSTEP: return ramp(r, ref);
    case BL_EXP:
    case BL_EXP2: return exponential(r, ref);
    case BL_POW: return power(r, ref);
    case BL_ATAN2: return angle(r, ref);
    default: return unary(r, ref);
    }
}
