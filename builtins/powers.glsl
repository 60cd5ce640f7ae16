// Functions that are undefined at zero: 1/x, sqrt, inversesqrt, pow and log.
//
// A Gaussian always reaches the undefined point, so these use a box of half-width
// sqrt(3) min(sigma, |x| / 2). Each result is the plain value, corrected by a function of r, the
// half-width as a share of |x|, in a form that does not cancel as r goes to zero.
#ifndef BL_POWERS_GLSL
#define BL_POWERS_GLSL

#include "arithmetic.glsl"

// r^2.
float bli_reach_squared(vec2 x) { return min(3.0 * x.y / max(x.x * x.x, BLI_TINY), 0.75); }

// atanh(r) / r - 1, from r^2.
float bli_atanh_excess(float r2) {
    float r = sqrt(max(r2, 0.01));
    float series = r2 * (1.0 / 3.0 + r2 * (0.2 + r2 * (1.0 / 7.0 + r2 * (1.0 / 8.4))));
    float direct = log((1.0 + r) / (1.0 - r)) * (0.5 / r) - 1.0;
    return r2 < 0.09 ? series : direct;
}

vec2 bl_reciprocal_moments(vec2 x) {
    float r2 = bli_reach_squared(x);
    float e = bli_atanh_excess(r2);
    return vec2((1.0 + e) / x.x, (r2 / (1.0 - r2) - e * (2.0 + e)) / max(x.x * x.x, BLI_TINY));
}
BLI_BY_HAND(bl_reciprocal, bl_reciprocal_moments)

// a / b, as a times 1 / b. The covariance goes through the reciprocal's least-squares slope.
vec2 bl_div_moments(vec2 a, vec2 b, float covariance) {
    vec2 inverse = bl_reciprocal_moments(b);
    float slope = -sqrt(inverse.y) * inversesqrt(max(b.y, BLI_TINY));
    return bl_mul_moments(a, inverse, covariance * slope);
}

vec2 bl_sqrt_moments(vec2 x) {
    float r2 = bli_reach_squared(x);
    float w = sqrt(1.0 - r2);
    float per_sum = inversesqrt(2.0 + 2.0 * w); // 1 / (sqrt(1 + r) + sqrt(1 - r))
    float per_square = per_sum * per_sum;
    return vec2(sqrt(x.x) * ((2.0 + w) * per_sum * (2.0 / 3.0)),
                abs(x.x) * r2 * (1.0 + 2.0 * w) * per_square * per_square * (4.0 / 9.0));
}
BLI_BY_HAND(bl_sqrt, bl_sqrt_moments)

vec2 bl_inversesqrt_moments(vec2 x) {
    float r2 = bli_reach_squared(x);
    float sum = 1.0 + sqrt(1.0 - r2);
    float variance = (bli_atanh_excess(r2) - r2 / (sum * sum)) / max(x.x, BLI_TINY);
    return vec2(inversesqrt(x.x * (0.5 * sum)), variance);
}
BLI_BY_HAND(bl_inversesqrt, bl_inversesqrt_moments)

vec2 bl_log_moments(vec2 x) {
    float r2 = bli_reach_squared(x);
    float e = bli_atanh_excess(r2);
    return vec2(log(x.x) + (0.5 * log(1.0 - r2) + e), r2 * (1.0 + e) * (1.0 + e) - e * (2.0 + e));
}
BLI_BY_HAND(bl_log, bl_log_moments)

vec2 bl_log2_moments(vec2 x) { return bl_log_moments(x) * vec2(1.44269504, 2.08136898); }
BLI_BY_HAND(bl_log2, bl_log2_moments)

// log2 of the mean of u^p over [1 - r, 1 + r], given log2 of the two ends. The integral's 0 / 0 at
// p = -1 is inside bli_one_minus_exp.
float bli_log_mean_power(float p, float r, float log_low, float log_high) {
    float q = p + 1.0;
    float size = max(abs(q), 1e-6);
    float share = bli_one_minus_exp(0.69314718 * size * (log_high - log_low)) / (2.0 * r * size);
    return max(q * log_low, q * log_high) + log2(share);
}

// pow(x, p) for x >= 0.
vec2 bl_pow_moments(vec2 x, float p) {
    float r2 = bli_reach_squared(x);
    float plain = pow(x.x, p);
    float a = 0.5 * p * (p - 1.0);
    float b = a * (p - 2.0) * (1.0 / 3.0);
    vec2 spread = bli_polynomial(vec4(p, a, b, 0.25 * b * (p - 3.0)), r2 * (1.0 / 3.0), BLI_BOX);
    vec2 series = vec2(plain + plain * spread.x, min(plain * (plain * spread.y), BLI_HUGE));

    // In logarithms, since a high power of a small base underflows before it is scaled up again.
    float r = sqrt(max(r2, 1e-12));
    float log_low = log2(1.0 - r);
    float log_high = log2(1.0 + r);
    float log_plain = p * log2(max(x.x, BLI_TINY));
    float first = bli_log_mean_power(p, r, log_low, log_high);
    float second = bli_log_mean_power(2.0 * p, r, log_low, log_high);
    float unexplained = max(1.0 - exp2(2.0 * first - second), 0.0);
    vec2 direct = exp2(min(vec2(log_plain + first, 2.0 * log_plain + second), 126.0));
    direct.y *= unexplained;
    return r2 * max(p * p, 4.0) < 0.16 || x.x <= 0.0 ? series : direct;
}

float bl_pow(float x, float p, float sigma) { return bl_pow_moments(vec2(x, sigma * sigma), p).x; }
BLI_VECTORS3(bl_pow)

// E[x^p] of a beta distribution with mean m and u = 1 / (alpha + beta) is the product over j < p of
// (m + j u) / (1 + j u). The factors after the first are summed in logarithms, by a two-point rule
// in log(1 + j u).
float bli_beta_power(float m, float u, float p) {
    float first = 1.0 + 0.5 * u;
    float span = log2((1.0 + (p - 0.5) * u) / first);
    vec2 at = first * exp2(span * vec2(0.21132487, 0.78867513));
    vec2 factors = max((m + (at - 1.0)) / at, BLI_TINY);
    return m * exp2((p - 1.0) * dot(at, log2(factors)) / (at.x + at.y));
}

// pow(x, p) for p >= 1 and an x that stays in [0, 1], as the cosine of a highlight does. Any kernel
// that crosses 1 would swamp the mean, so x is taken as a beta distribution instead.
vec2 bl_pow_unit_moments(vec2 x, float p) {
    float m = clamp(x.x, 0.0, 1.0);
    float u = min(x.y / max(m * (1.0 - m) - x.y, 1e-18), 1e4);
    float mean = bli_beta_power(m, u, p);
    float variance = bli_beta_power(m, u, 2.0 * p) - mean * mean;
    float slope = p * mean / max(m, 1e-18);
    return vec2(mean, p * p * x.y < 0.01 * m * m ? slope * slope * x.y : max(variance, 0.0));
}

#endif
