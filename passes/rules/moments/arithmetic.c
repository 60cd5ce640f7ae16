/* Sums and products of jointly normal operands (Yang and Barnes, equation 9), and Dorn's simpler
 * rule, which adds and multiplies standard deviations as it does the values. Means keep the plain
 * shader's operations, so that with no variance they round as it does. */
#include "rules/moments/parts.h"

/* A value and its moments. The value is 0 for a partial result, which counts as independent. */
typedef struct term {
    bl_ref ref;
    bl_moments m;
} term;

bool bl_is_multilinear(const bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    if (n->op < BL_ADD || n->op > BL_DOT || bl_is_wrap_or_cell(r, ref)) return false;
    for (uint32_t i = 0; (n->op == BL_MUL || n->op == BL_DOT) && i < n->count / 2; i++)
        if (n->args[i] == n->args[n->count / 2 + i] && bl_is(r->f, n->args[i], BL_VARIES))
            return false;
    return true;
}

static bl_ref covariance(bl_rewriter *r, bl_ref ref, term a, term b) {
    return a.ref && b.ref ? bl_covariance(r, ref, a.ref, b.ref, a.m, b.m) : bl_float(r->g, 0);
}

/* The variance of a + sign b. */
static bl_ref sum_variance(bl_rewriter *r, bl_ref ref, term a, term b, float sign) {
    bl_graph *g = r->g;
    bl_ref total = bl_add(g, a.m.variance, b.m.variance);
    if (bl_equals(g, a.m.variance, 0) || bl_equals(g, b.m.variance, 0)) return total;
    if (bl_kernel_at(r, ref) == BL_MODE_DORN)
        return bl_square(
            g, bl_add(g, bl_op1(g, BL_SQRT, a.m.variance), bl_op1(g, BL_SQRT, b.m.variance)));
    bl_ref shared = covariance(r, ref, a, b);
    if (bl_equals(g, shared, 0)) return total;
    return bl_max(g, bl_add(g, total, bl_scale(g, shared, 2 * sign)), bl_float(g, 0));
}

/* Its mean is what the product's mean has beyond the product of the means. */
static bl_moments product_excess(bl_rewriter *r, bl_ref ref, term a, term b) {
    bl_graph *g = r->g;
    bl_ref zero = bl_float(g, 0);
    if (b.m.variance == zero)
        return (bl_moments){zero, bl_mul(g, a.m.variance, bl_square(g, b.m.mean))};
    if (a.m.variance == zero) return product_excess(r, ref, b, a);
    if (bl_kernel_at(r, ref) == BL_MODE_DORN)
        return (bl_moments){zero, bl_mul(g, a.m.variance, b.m.variance)};
    bl_ref shared = covariance(r, ref, a, b);
    bl_results product =
        BL_BUILTIN(g, "bl_mul_moments", a.m.mean, a.m.variance, b.m.mean, b.m.variance, shared);
    return (bl_moments){shared, product.at[1]};
}

static bl_moments quotient(bl_rewriter *r, bl_ref ref, term a, term b) {
    bl_graph *g = r->g;
    if (bl_equals(g, b.m.variance, 0))
        return (bl_moments){bl_div(g, a.m.mean, b.m.mean),
                            bl_div(g, a.m.variance, bl_square(g, b.m.mean))};
    bl_moments m = bl_as_moments(BL_BUILTIN(g, "bl_div_moments", a.m.mean, a.m.variance, b.m.mean,
                                            b.m.variance, covariance(r, ref, a, b)));
    if (bl_kernel_at(r, ref) == BL_MODE_DORN) /* a times a function of b */
        m.variance = product_excess(r, ref, a, b).variance;
    return m;
}

static bl_moments dot_excess(bl_rewriter *r, bl_ref ref, const term *x, uint32_t width) {
    bl_graph *g = r->g;
    term sum = {0, {bl_float(g, 0), bl_float(g, 0)}};
    for (uint32_t i = 0; i < width; i++) {
        term product = {0, product_excess(r, ref, x[i], x[width + i])};
        sum.m = (bl_moments){bl_add(g, sum.m.mean, product.m.mean),
                             sum_variance(r, ref, sum, product, 1)};
    }
    return sum.m;
}

/* The covariance of a dot product's terms, where one vector is uniform as in a rotation. */
static bl_ref cross_terms(bl_rewriter *r, bl_ref ref, const term *x, const term *weights,
                          uint32_t width) {
    bl_graph *g = r->g;
    bl_ref sum = bl_float(g, 0);
    for (uint32_t i = 0; i < width; i++)
        for (uint32_t k = 0; k < i; k++) {
            if (bl_is(r->f, weights[i].ref, BL_VARIES) || bl_is(r->f, weights[k].ref, BL_VARIES))
                continue;
            bl_ref weight = bl_mul(g, weights[i].ref, weights[k].ref);
            sum = bl_mad(g, weight, covariance(r, ref, x[i], x[k]), sum);
        }
    return sum;
}

static bl_moments correlated_excess(bl_rewriter *r, bl_ref ref, const term *x, uint32_t width) {
    bl_graph *g = r->g;
    bl_moments m = dot_excess(r, ref, x, width);
    bl_ref shared = bl_add(g, cross_terms(r, ref, x, x + width, width),
                           cross_terms(r, ref, x + width, x, width));
    if (!bl_equals(g, shared, 0))
        m.variance = bl_max(g, bl_add(g, m.variance, bl_scale(g, shared, 2)), bl_float(g, 0));
    return m;
}

/* a + t (b - a) */
static bl_moments blend(bl_rewriter *r, bl_ref ref, term a, term b, term t) {
    bl_graph *g = r->g;
    bl_ref mean = bl_op3(g, BL_MIX, a.m.mean, b.m.mean, t.m.mean);
    if (bl_kernel_at(r, ref) == BL_MODE_DORN) {
        term gap = {0, {bl_sub(g, b.m.mean, a.m.mean), sum_variance(r, ref, b, a, -1)}};
        term step = {0, product_excess(r, ref, t, gap)};
        return (bl_moments){mean, sum_variance(r, ref, a, step, 1)};
    }
    bl_ref shared = bl_sub(g, covariance(r, ref, t, b), covariance(r, ref, t, a));
    bl_results independent = BL_BUILTIN(g, "bl_mix_moments", a.m.mean, a.m.variance, b.m.mean,
                                        b.m.variance, t.m.mean, t.m.variance);
    return (bl_moments){bl_add(g, mean, shared), independent.at[1]};
}

bl_moments bl_arithmetic_moments(bl_rewriter *r, bl_ref ref, const bl_moments *operands,
                                 const bl_map *means) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    term x[8] = {{0}};
    for (uint32_t i = 0; i < n->count; i++) x[i] = (term){n->args[i], operands[i]};
    switch (n->op) {
    case BL_NEG: return (bl_moments){bl_neg(g, x[0].m.mean), x[0].m.variance};
    case BL_ADD:
    case BL_SUB:
        return (bl_moments){bl_remake_mapped(g, ref, means),
                            sum_variance(r, ref, x[0], x[1], n->op == BL_ADD ? 1 : -1)};
    case BL_DIV: return quotient(r, ref, x[0], x[1]);
    case BL_MIX: return blend(r, ref, x[0], x[1], x[2]);
    default: break;
    }
    bl_moments excess = correlated_excess(r, ref, x, n->count / 2);
    return (bl_moments){bl_add(g, bl_remake_mapped(g, ref, means), excess.mean), excess.variance};
}
