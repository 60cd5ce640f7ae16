// exp and the hyperbolic functions. Filtering multiplies an exponential by E[exp(d)] of the kernel,
// which grows without bound, so results that would overflow stop at about 1e38.
#ifndef BL_EXPONENTIAL_GLSL
#define BL_EXPONENTIAL_GLSL

#include "arithmetic.glsl"

const float BLI_LARGEST_LOG = 87.0;

// log(sinh(h) / h), from h^2.
float bli_log_sinhc(float h2) {
    float h = sqrt(max(h2, 1.0));
    float series = h2 * (1.0 / 6.0 - h2 * (1.0 / 180.0 - h2 * (1.0 / 2835.0 - h2 / 41000.0)));
    float direct = h + log((1.0 - exp(-2.0 * h)) / (2.0 * h));
    return h2 < 1.0 ? series : direct;
}

// log E[exp(d)] for an offset d of variance v.
float bli_log_gain(float v, int kernel) {
    return bli_pick(kernel, 0.5 * v, bli_log_sinhc(3.0 * v), 2.0 * bli_log_sinhc(1.5 * v));
}

float bli_finite_exp(float x) { return exp(min(x, BLI_LARGEST_LOG)); }

// From log E[exp(d)] and log E[exp(2 d)].
vec2 bli_exp_with_gains(float x, float first, float second) {
    float unexplained = bli_one_minus_exp(max(second - 2.0 * first, 0.0));
    return vec2(bli_finite_exp(x + first), bli_finite_exp(2.0 * x + second) * unexplained);
}

vec2 bli_exp(vec2 x, int kernel) {
    return bli_exp_with_gains(x.x, bli_log_gain(x.y, kernel), bli_log_gain(4.0 * x.y, kernel));
}
BLI_FORMS(bli_exp, bl_exp_moments, bl_exp_box_moments, bl_exp_tent_moments)
BLI_BY_HAND(bl_exp, bl_exp_moments)

vec2 bli_exp2(vec2 x, int kernel) { return bli_exp(x * vec2(0.69314718, 0.48045301), kernel); }
BLI_FORMS(bli_exp2, bl_exp2_moments, bl_exp2_box_moments, bl_exp2_tent_moments)
BLI_BY_HAND(bl_exp2, bl_exp2_moments)

// 1 - log(1 + t) / t.
float bli_log_shortfall(float t) {
    float series = t * (0.5 - t * (1.0 / 3.0 - 0.25 * t));
    float direct = 1.0 - log(1.0 + t) / max(t, 0.01);
    return t < 0.03 ? series : direct;
}

// exp(x) for an x that never exceeds `high`, as in a falloff exp(-r * r). A Gaussian's tail would
// cross the bound and swamp the mean, so high - x is taken as a gamma distribution instead.
vec2 bl_exp_bounded_moments(vec2 x, float high) {
    float room = max(high - x.x, 1e-18);
    float scale = min(x.y / room, 1e18);
    float first = room * bli_log_shortfall(scale);
    float second = 2.0 * room * bli_log_shortfall(2.0 * scale);
    return bli_exp_with_gains(x.x, first, second);
}

// (exp(x) + parity exp(-x)) / 2. The halves have covariance 1 - E[exp(d)]^2.
vec2 bli_hyperbolic(vec2 x, float parity, int kernel) {
    vec2 rising = bli_exp(x, kernel);
    vec2 falling = bli_exp(vec2(-x.x, x.y), kernel);
    float gain = 2.0 * bli_log_gain(x.y, kernel);
    float covariance = -bli_finite_exp(gain) * bli_one_minus_exp(gain);
    float variance = 0.25 * (rising.y + falling.y) + 0.5 * parity * covariance;
    return vec2(0.5 * (rising.x + parity * falling.x), max(variance, 0.0));
}

vec2 bli_sinh(vec2 x, int kernel) { return bli_hyperbolic(x, -1.0, kernel); }
BLI_FORMS(bli_sinh, bl_sinh_moments, bl_sinh_box_moments, bl_sinh_tent_moments)
BLI_BY_HAND(bl_sinh, bl_sinh_moments)

vec2 bli_cosh(vec2 x, int kernel) { return bli_hyperbolic(x, 1.0, kernel); }
BLI_FORMS(bli_cosh, bl_cosh_moments, bl_cosh_box_moments, bl_cosh_tent_moments)
BLI_BY_HAND(bl_cosh, bl_cosh_moments)

// tanh has no Gaussian closed form, so this uses a box: tanh integrates to log(cosh(x)), and its
// square to x - tanh(x). A narrow box takes the Taylor series.
vec2 bl_tanh_moments(vec2 x) {
    float t = tanh(clamp(x.x, -10.0, 10.0));
    float slope = 1.0 - t * t;
    vec4 taylor = slope * vec4(1.0, -t, t * t - 1.0 / 3.0, t * (2.0 / 3.0 - t * t));
    vec2 series = vec2(t, 0.0) + bli_polynomial(taylor, min(x.y, 1.0), BLI_BOX);

    float h = BLI_BOX_REACH * sqrt(max(x.y, 0.01));
    vec2 ends = vec2(x.x - h, x.x + h);
    vec2 decay = exp(-2.0 * abs(ends));
    vec2 values = sign(ends) * (1.0 - decay) / (1.0 + decay);
    float mean = (clamp(x.x, -h, h) + 0.5 * log((1.0 + decay.y) / (1.0 + decay.x))) / h;
    vec2 direct = vec2(mean, max(1.0 - (values.y - values.x) * (0.5 / h) - mean * mean, 0.0));
    return x.y < 0.02 ? series : direct;
}
BLI_BY_HAND(bl_tanh, bl_tanh_moments)

#endif
