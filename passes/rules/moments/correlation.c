/* The correlation of two operands, by the three estimates of Yang and Barnes: zero, one constant
 * measured at compile time, or the angle between their screen gradients. Multiples of one value
 * need no estimate. */
#include "scene/correlation.h"
#include "rules/footprint/gradient.h"
#include "rules/moments/parts.h"

static bl_ref affine_correlation(bl_rewriter *r, bl_ref a, bl_ref b) {
    bl_graph *g = r->g;
    bl_gradient x = bl_gradient_of(r, a), y = bl_gradient_of(r, b);
    bl_ref scale = bl_mul(g, bl_op1(g, BL_RSQRT, bl_gradient_variance(r, &x)),
                          bl_op1(g, BL_RSQRT, bl_gradient_variance(r, &y)));
    return bl_finite_or(g, bl_mul(g, bl_slope_covariance(r, &x, &y), scale), bl_float(g, 0));
}

static bl_ref correlation(bl_rewriter *r, bl_ref ref, bl_ref a, bl_ref b) {
    bl_graph *g = r->g;
    const bl_choice *choice = &r->plan->choices[ref];
    bl_affine x = bl_affine_of(r->f, a), y = bl_affine_of(r->f, b);
    if (x.base == y.base) return bl_op1(g, BL_SIGN, bl_mul(g, x.scale, y.scale));
    if (bl_kernel_at(r, ref) != BL_MODE_GAUSSIAN || choice->correlation == BL_CORRELATION_ZERO)
        return bl_float(g, 0);
    if (choice->correlation == BL_CORRELATION_SAMPLED)
        return bl_float(g, bl_sampled_correlation(r->f, a, b));
    bool have_slopes = bl_is(r->f, a, BL_SLOPED) && bl_is(r->f, b, BL_SLOPED);
    return have_slopes ? affine_correlation(r, a, b) : bl_float(g, 0);
}

bl_ref bl_covariance(bl_rewriter *r, bl_ref ref, bl_ref a, bl_ref b, bl_moments of_a,
                     bl_moments of_b) {
    bl_graph *g = r->g;
    if (bl_equals(g, of_a.variance, 0) || bl_equals(g, of_b.variance, 0) ||
        bl_kernel_at(r, ref) == BL_MODE_DORN)
        return bl_float(g, 0);
    bl_ref most = bl_mul(g, bl_op1(g, BL_SQRT, of_a.variance), bl_op1(g, BL_SQRT, of_b.variance));
    return bl_mul(g, correlation(r, ref, a, b), most);
}
