// Functions that jump once a period: fract, floor, ceil, round, trunc, mod and pulse trains.
//
// All come from the sawtooth, after x is reduced to one period, so a large x costs no accuracy. A
// narrow kernel sees only the nearest jump. A wide Gaussian leaves three harmonics of the Fourier
// series, and a wide box or tent is a difference of the sawtooth's periodic integrals.
#ifndef BL_TILING_GLSL
#define BL_TILING_GLSL

#include "kernel.glsl"

// The three functions below return, for g = fract(x) - 1/2: E[g], E[g^2] - 1/12 and cov(x, g).

vec3 bli_sawtooth_gaussian(float phase, float v) {
    float s = sin(BLI_TAU * (phase - 0.5));
    float c = cos(BLI_TAU * (phase - 0.5));
    float d1 = exp2(-28.4776587 * v); // exp(-2 pi^2 v); harmonic n fades by its n^2-th power
    float d4 = (d1 * d1) * (d1 * d1);
    vec3 fade = vec3(-d1, d4, -d4 * d4 * d1); // the signs undo the half-period shift above
    vec3 sines = s * vec3(1.0, 2.0 * c, 4.0 * c * c - 1.0);
    vec3 cosines = vec3(c, 2.0 * c * c - 1.0, c * (4.0 * c * c - 3.0));
    return vec3(dot(fade * sines, vec3(-1.0, -0.5, -1.0 / 3.0) / BLI_PI),
                dot(fade * cosines, vec3(1.0, 0.25, 1.0 / 9.0) / (BLI_PI * BLI_PI)),
                -2.0 * v * dot(fade, cosines));
}

// The first three periodic integrals of g (Bernoulli polynomials), the last up to a constant.
vec3 bli_sawtooth_integrals(float x) {
    float f = fract(x);
    float arch = f * (f - 1.0);
    return vec3(0.5 * arch + 1.0 / 12.0, arch * (f - 0.5) / 6.0, arch * arch / 24.0);
}

vec3 bli_sawtooth_box(float phase, float v) {
    float h = BLI_BOX_REACH * sqrt(max(v, 0.01));
    vec3 above = bli_sawtooth_integrals(phase + h);
    vec3 below = bli_sawtooth_integrals(phase - h);
    vec3 slope = (above - below) * (0.5 / h);
    return vec3(slope.x, 2.0 * slope.y, 0.5 * (above.x + below.x) - slope.y);
}

vec3 bli_sawtooth_tent(float phase, float v) {
    float h = BLI_TENT_REACH * sqrt(max(v, 0.01));
    float per_h = 1.0 / h;
    vec3 above = bli_sawtooth_integrals(phase + h);
    vec3 below = bli_sawtooth_integrals(phase - h);
    vec3 bend = (above + below - 2.0 * bli_sawtooth_integrals(phase)) * (per_h * per_h);
    return vec3(bend.y, 2.0 * bend.z, (above.y - below.y) * per_h - 2.0 * bend.z);
}

// For a phase in [0, 1]: how far filtering moves fract, the variance of fract, and that of floor.
vec3 bli_sawtooth(float phase, float v, int kernel) {
    float z = bli_sigmas(min(phase, 1.0 - phase), v);
    vec3 tail = bli_tail(z, kernel);
    float jump = tail.x * (1.0 - tail.x);
    vec3 narrow = vec3(phase < 0.5 ? tail.x : -tail.x,
                       v + jump - 2.0 * sqrt(v) * (tail.y + z * tail.x), jump);

    vec3 g = bli_pick3(kernel, bli_sawtooth_gaussian(phase, v), bli_sawtooth_box(phase, v),
                       bli_sawtooth_tent(phase, v));
    float variance = 1.0 / 12.0 + g.y - g.x * g.x;
    vec3 wide = vec3(0.5 + g.x - phase, variance, max(v + variance - 2.0 * g.z, 0.0));
    return v < bli_pick(kernel, 0.0196, 1.0 / 12.0, 1.0 / 24.0) ? narrow : wide;
}

vec2 bli_fract(vec2 x, int kernel) {
    float phase = fract(x.x);
    vec3 saw = bli_sawtooth(phase, x.y, kernel);
    return vec2(phase + saw.x, saw.y);
}
BLI_FORMS(bli_fract, bl_fract_moments, bl_fract_box_moments, bl_fract_tent_moments)
BLI_BY_HAND(bl_fract, bl_fract_moments)
BLI_BY_HAND(bl_fract_box, bl_fract_box_moments)
BLI_BY_HAND(bl_fract_tent, bl_fract_tent_moments)

vec2 bli_floor(vec2 x, int kernel) {
    vec3 saw = bli_sawtooth(fract(x.x), x.y, kernel);
    return vec2(floor(x.x) - saw.x, saw.z);
}
BLI_FORMS(bli_floor, bl_floor_moments, bl_floor_box_moments, bl_floor_tent_moments)
BLI_BY_HAND(bl_floor, bl_floor_moments)

vec2 bli_ceil(vec2 x, int kernel) {
    vec2 mirrored = bli_floor(vec2(-x.x, x.y), kernel);
    return vec2(-mirrored.x, mirrored.y);
}
BLI_FORMS(bli_ceil, bl_ceil_moments, bl_ceil_box_moments, bl_ceil_tent_moments)
BLI_BY_HAND(bl_ceil, bl_ceil_moments)

// Ties go to the even neighbour at sigma = 0, so this serves round and roundEven.
vec2 bli_round(vec2 x, int kernel) {
    float nearest = roundEven(x.x);
    vec3 saw = bli_sawtooth(x.x - nearest + 0.5, x.y, kernel);
    return vec2(nearest - saw.x, saw.z);
}
BLI_FORMS(bli_round, bl_round_moments, bl_round_box_moments, bl_round_tent_moments)
BLI_BY_HAND(bl_round, bl_round_moments)

// floor, plus one below zero; worked out for |x| and mirrored.
vec2 bli_trunc(vec2 x, int kernel) {
    float size = abs(x.x);
    vec2 floored = bli_floor(vec2(size, x.y), kernel);
    float negative = bli_tail(bli_sigmas(size, x.y), kernel).x;
    // The sum of P(x < -k) over k >= 1: two terms, and the rest as an integral.
    float further = bli_tail(bli_sigmas(size + 1.0, x.y), kernel).x +
                    bli_tail(bli_sigmas(size + 2.0, x.y), kernel).x +
                    bli_tail(bli_sigmas(size + 2.5, x.y), kernel).y * sqrt(x.y);
    float variance = floored.y - negative * (1.0 + negative + 2.0 * floored.x) - 2.0 * further;
    float mean = floored.x + negative;
    bool flat_here = size + 6.0 * sqrt(x.y) < 1.0; // the terms above cancel, but for rounding
    return vec2(x.x < 0.0 ? -mean : mean, flat_here ? 0.0 : max(variance, 0.0));
}
BLI_FORMS(bli_trunc, bl_trunc_moments, bl_trunc_box_moments, bl_trunc_tent_moments)
BLI_BY_HAND(bl_trunc, bl_trunc_moments)

vec2 bli_mod(vec2 x, float period, int kernel) {
    float plain = mod(x.x, period);
    float frequency = 1.0 / period;
    float v = min(x.y * frequency * frequency, BLI_HUGE);
    vec3 saw = bli_sawtooth(clamp(plain * frequency, 0.0, 1.0), v, kernel);
    return vec2(plain + period * saw.x, period * period * saw.y);
}

vec2 bl_mod_moments(vec2 x, float period) { return bli_mod(x, period, BLI_GAUSSIAN); }
vec2 bl_mod_box_moments(vec2 x, float period) { return bli_mod(x, period, BLI_BOX); }
vec2 bl_mod_tent_moments(vec2 x, float period) { return bli_mod(x, period, BLI_TENT); }

float bl_mod(float x, float period, float sigma) {
    return bl_mod_moments(vec2(x, sigma * sigma), period).x;
}
BLI_VECTORS3(bl_mod)

// 1 where fract(x) < duty, else 0: the difference of two staircases.
vec2 bli_pulse(vec2 x, float duty, int kernel) {
    float phase = fract(x.x);
    float width = clamp(duty, 0.0, 1.0);
    float plain = phase < width ? 1.0 : 0.0;
    float falling = bli_sawtooth(phase - width + plain, x.y, kernel).x;
    float p = clamp(plain + falling - bli_sawtooth(phase, x.y, kernel).x, 0.0, 1.0);
    return vec2(p, p * (1.0 - p));
}

vec2 bl_pulse_moments(vec2 x, float duty) { return bli_pulse(x, duty, BLI_GAUSSIAN); }
vec2 bl_pulse_box_moments(vec2 x, float duty) { return bli_pulse(x, duty, BLI_BOX); }
vec2 bl_pulse_tent_moments(vec2 x, float duty) { return bli_pulse(x, duty, BLI_TENT); }

float bl_pulse(float x, float duty, float sigma) {
    return bl_pulse_moments(vec2(x, sigma * sigma), duty).x;
}
BLI_VECTORS3(bl_pulse)

#endif
