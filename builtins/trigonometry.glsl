// Waves, which a kernel scales by its frequency response, and the inverse functions.
#ifndef BL_TRIGONOMETRY_GLSL
#define BL_TRIGONOMETRY_GLSL

#include "powers.glsl"
#include "tiling.glsl"

// sin(h) / h, from h^2. The series stands in where a GPU's sine has only absolute accuracy.
float bli_sinc(float h2) {
    float h = sqrt(max(h2, 0.25));
    float series = 1.0 - h2 * (1.0 / 6.0 - h2 * (1.0 / 120.0 - h2 * (1.0 / 5040.0)));
    float direct = sin(min(h, 1e6)) / h;
    return h2 < 0.25 ? series : direct;
}

// What a kernel of variance v leaves of a wave of one radian per unit.
float bli_response(float v, int kernel) {
    float half_tent = bli_sinc(1.5 * v);
    return bli_pick(kernel, exp2(-0.72134752 * v), bli_sinc(3.0 * v), half_tent * half_tent);
}

// The moments of a sine or cosine whose plain value is `wave`.
vec2 bli_wave(float wave, float v, int kernel) {
    float once = bli_response(v, kernel);
    float fourth_power = (once * once) * (once * once);
    float twice = kernel == BLI_GAUSSIAN ? fourth_power : bli_response(4.0 * v, kernel);

    // The variance at a zero crossing and at a crest.
    float kurtosis = bli_even_moments(kernel).x;
    vec2 series = v * vec2(1.0 - v * (kurtosis / 3.0), v * (0.25 * (kurtosis - 1.0)));
    vec2 direct = vec2(0.5 - 0.5 * twice, 0.5 + 0.5 * twice - once * once);
    vec2 variance = v < 0.01 ? series : direct;
    return vec2(wave * once, max(mix(variance.x, variance.y, wave * wave), 0.0));
}

vec2 bli_sin(vec2 x, int kernel) { return bli_wave(sin(x.x), x.y, kernel); }
BLI_FORMS(bli_sin, bl_sin_moments, bl_sin_box_moments, bl_sin_tent_moments)
BLI_BY_HAND(bl_sin, bl_sin_moments)

vec2 bli_cos(vec2 x, int kernel) { return bli_wave(cos(x.x), x.y, kernel); }
BLI_FORMS(bli_cos, bl_cos_moments, bl_cos_box_moments, bl_cos_tent_moments)
BLI_BY_HAND(bl_cos, bl_cos_moments)

// A box of half-width sqrt(3) min(sigma, |cos x| / 2): no pole is nearer than |cos x|.
vec2 bl_tan_moments(vec2 x) {
    float t = tan(x.x);
    float t2 = min(t * t, 1e18);
    float h2 = min(3.0 * x.y, 0.75 / (1.0 + t2));
    float g = h2 * (35.0 - h2) / (105.0 - h2 * (45.0 - h2)); // tan(h) / h - 1
    float r2 = t2 * h2 * (1.0 + g) * (1.0 + g);
    float e = bli_atanh_excess(r2);
    float pole = 1.0 / (1.0 - r2);
    float variance = (g + r2) * pole + t2 * (1.0 + g) * (r2 * pole - g - (1.0 + g) * e * (2.0 + e));
    return vec2(t * (1.0 + g) * (1.0 + e), variance);
}
BLI_BY_HAND(bl_tan, bl_tan_moments)

const float BLI_GAUSS_NODE = 0.77459667; // of the three-point Gauss-Legendre rule on [-1, 1]
const vec3 BLI_GAUSS_WEIGHTS = vec3(5.0, 8.0, 5.0) / 18.0;

// A box that stops short of -1 and 1, by the three-point rule, since the antiderivatives cancel.
// A GPU's asin is too coarse to subtract, so the outer points integrate its slope instead.
vec2 bl_asin_moments(vec2 x) {
    float h = BLI_BOX_REACH * min(sqrt(x.y), 0.5 * max(1.0 - abs(x.x), 0.0));
    vec2 reach = h * vec2(-BLI_GAUSS_NODE, BLI_GAUSS_NODE);
    vec4 at = x.x + vec4(0.21132487 * reach, 0.78867513 * reach); // the two-point rule on [0, 1]
    vec4 slopes = inversesqrt(max(1.0 - at * at, 1e-12));
    vec2 offsets = 0.5 * reach * (slopes.xy + slopes.zw);
    float shift = BLI_GAUSS_WEIGHTS.x * (offsets.x + offsets.y);
    return vec2(asin(x.x) + shift, BLI_GAUSS_WEIGHTS.x * dot(offsets, offsets) - shift * shift);
}
BLI_BY_HAND(bl_asin, bl_asin_moments)

vec2 bl_acos_moments(vec2 x) {
    vec2 complement = bl_asin_moments(x);
    return vec2(0.5 * BLI_PI - complement.x, complement.y);
}
BLI_BY_HAND(bl_acos, bl_acos_moments)

// atan over the box [x - h, x + h]. The mean is exact. The variance has no closed form: it is
// integrated by parts, over the angle, with the three-point rule.
vec2 bli_atan_wide(float x, float h) {
    vec2 ends = vec2(x - h, x + h);
    float low = atan(ends.x);
    float swept = atan(2.0 * h, 1.0 + ends.x * ends.y);
    vec2 lengths = 1.0 + ends * ends;
    float middle = low + 0.5 * swept;
    float mean = middle + (x * swept - 0.5 * log(lengths.y / lengths.x)) * (0.5 / h);

    vec3 angles = middle + swept * vec3(-0.5 * BLI_GAUSS_NODE, 0.0, 0.5 * BLI_GAUSS_NODE);
    vec3 below = clamp((tan(angles) - ends.x) * (0.5 / h), 0.0, 1.0);
    float top = low + swept - mean;
    float variance = top * top - 2.0 * swept * dot(BLI_GAUSS_WEIGHTS, (angles - mean) * below);
    return vec2(mean, max(variance, 0.0));
}

// atan has no Gaussian closed form, so this uses a box. A narrow one takes the Taylor series.
vec2 bl_atan_moments(vec2 x) {
    float c = inversesqrt(1.0 + min(x.x * x.x, BLI_HUGE));
    float s = x.x * c;
    float v = x.y * c * c;
    vec4 taylor = c * vec4(1.0, -s, s * s - c * c * (1.0 / 3.0), s * (c * c - s * s));
    vec2 series = vec2(atan(x.x), 0.0) + bli_polynomial(taylor, min(v, 1.0), BLI_BOX);
    vec2 wide = bli_atan_wide(x.x, BLI_BOX_REACH * sqrt(max(x.y, 0.01)));
    return v < 0.02 ? series : wide;
}
BLI_BY_HAND(bl_atan, bl_atan_moments)

// atan(y, x), approximately: the angle is taken as a Gaussian, with the variance that its gradient
// gives, and wrapped at the seam.
vec2 bl_atan2_moments(vec2 y, vec2 x, float covariance) {
    float per_square = 1.0 / max(x.x * x.x + y.x * y.x, BLI_TINY);
    vec2 gradient = vec2(x.x, -y.x) * per_square;
    float across = dot(gradient * gradient, vec2(y.y, x.y));
    float v = clamp(across + 2.0 * gradient.x * gradient.y * covariance, 0.0, 1e4);
    float angle = atan(y.x, x.x);
    float phase = clamp(angle * (1.0 / BLI_TAU) + 0.5, 0.0, 1.0);
    vec3 saw = bli_sawtooth(phase, v * (1.0 / (BLI_TAU * BLI_TAU)), BLI_GAUSSIAN);
    return vec2(angle + BLI_TAU * saw.x, BLI_TAU * BLI_TAU * saw.y);
}

// Here sigma is that of both coordinates.
float bl_atan2(float y, float x, float sigma) {
    return bl_atan2_moments(vec2(y, sigma * sigma), vec2(x, sigma * sigma), 0.0).x;
}
BLI_VECTORS3(bl_atan2)

#endif
