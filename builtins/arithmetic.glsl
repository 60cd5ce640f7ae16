// Sums, products, whole powers and blends. A pair of operands is taken as jointly Gaussian, with
// the covariance that the caller gives; zero means independent.
#ifndef BL_ARITHMETIC_GLSL
#define BL_ARITHMETIC_GLSL

#include "kernel.glsl"

vec2 bl_identity_moments(vec2 x) { return x; }
BLI_BY_HAND(bl_identity, bl_identity_moments)

vec2 bl_add_moments(vec2 a, vec2 b, float covariance) {
    return vec2(a.x + b.x, max(a.y + b.y + 2.0 * covariance, 0.0));
}

vec2 bl_sub_moments(vec2 a, vec2 b, float covariance) {
    return vec2(a.x - b.x, max(a.y + b.y - 2.0 * covariance, 0.0));
}

vec2 bl_mul_moments(vec2 a, vec2 b, float covariance) {
    float independent = a.x * (a.x * b.y) + b.x * (b.x * a.y) + a.y * b.y;
    float variance = independent + covariance * (2.0 * a.x * b.x + covariance);
    return vec2(a.x * b.x + covariance, clamp(variance, 0.0, BLI_HUGE));
}

// The moments of c.x d + c.y d^2 + c.z d^3 + c.w d^4, for an offset d of mean 0 and variance v.
// Expanding about the mean leaves no large terms to cancel.
vec2 bli_polynomial(vec4 c, float v, int kernel) {
    vec3 k = bli_even_moments(kernel);
    float second = c.y * c.y * (k.x - 1.0) + 2.0 * k.x * c.x * c.z;
    float third = c.z * c.z * k.y + 2.0 * (k.y - k.x) * c.y * c.w;
    float fourth = c.w * c.w * (k.z - k.x * k.x);
    float variance = v * (c.x * c.x + v * (second + v * (third + v * fourth)));
    return vec2(v * (c.y + k.x * c.w * v), variance);
}

vec2 bli_square(vec2 x, int kernel) {
    float square = x.x * x.x;
    float variance = x.y * (4.0 * square + (bli_even_moments(kernel).x - 1.0) * x.y);
    return vec2(square + x.y, min(variance, BLI_HUGE));
}
BLI_FORMS(bli_square, bl_square_moments, bl_square_box_moments, bl_square_tent_moments)
BLI_BY_HAND(bl_square, bl_square_moments)

vec2 bli_cube(vec2 x, int kernel) {
    float square = x.x * x.x;
    vec2 spread = bli_polynomial(vec4(3.0 * square, 3.0 * x.x, 1.0, 0.0), x.y, kernel);
    return vec2(square * x.x + spread.x, min(spread.y, BLI_HUGE));
}
BLI_FORMS(bli_cube, bl_cube_moments, bl_cube_box_moments, bl_cube_tent_moments)
BLI_BY_HAND(bl_cube, bl_cube_moments)

vec2 bli_pow4(vec2 x, int kernel) {
    float square = x.x * x.x;
    vec4 taylor = vec4(4.0 * square * x.x, 6.0 * square, 4.0 * x.x, 1.0);
    vec2 spread = bli_polynomial(taylor, x.y, kernel);
    return min(vec2(square * square + spread.x, spread.y), BLI_HUGE);
}
BLI_FORMS(bli_pow4, bl_pow4_moments, bl_pow4_box_moments, bl_pow4_tent_moments)
BLI_BY_HAND(bl_pow4, bl_pow4_moments)

// mix(a, b, t) for independent a, b and t, whatever their distributions.
vec2 bl_mix_moments(vec2 a, vec2 b, vec2 t) {
    float rest = 1.0 - t.x;
    float gap = b.x - a.x;
    float variance = rest * rest * a.y + t.x * t.x * b.y + t.y * (gap * gap + a.y + b.y);
    return vec2(mix(a.x, b.x, t.x), min(variance, BLI_HUGE));
}

// `a` with probability p, else `b`. A side of probability zero is ignored, so it may be NaN.
vec2 bl_select_moments(float p, vec2 a, vec2 b) {
    float gap = a.x - b.x;
    vec2 blend = b + p * (a - b) + vec2(0.0, p * (1.0 - p) * gap * gap);
    vec2 unless_certain = p <= 0.0 ? b : blend;
    return p >= 1.0 ? a : unless_certain;
}

#endif
