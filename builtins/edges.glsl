// Functions with a jump or a crease: step, sign, abs, min, max, clamp and smoothstep.
// Each is its plain value plus a kernel tail (see bli_tail) for every knot.
#ifndef BL_EDGES_GLSL
#define BL_EDGES_GLSL

#include "arithmetic.glsl"

// step(0, x). For another edge, or for a comparison, pass the moments of the difference.
vec2 bli_step(vec2 x, int kernel) {
    float beyond = bli_tail(bli_sigmas(x.x, x.y), kernel).x;
    float within = 1.0 - beyond;
    return vec2(x.x < 0.0 ? beyond : within, beyond * within);
}
BLI_FORMS(bli_step, bl_step_moments, bl_step_box_moments, bl_step_tent_moments)

float bl_step(float edge, float x, float sigma) {
    return bl_step_moments(vec2(x - edge, sigma * sigma)).x;
}
BLI_VECTORS3(bl_step)

vec2 bli_sign(vec2 x, int kernel) {
    float beyond = bli_tail(bli_sigmas(x.x, x.y), kernel).x;
    return vec2(sign(x.x) * (1.0 - 2.0 * beyond), 4.0 * beyond * (1.0 - beyond));
}
BLI_FORMS(bli_sign, bl_sign_moments, bl_sign_box_moments, bl_sign_tent_moments)
BLI_BY_HAND(bl_sign, bl_sign_moments)

vec2 bli_abs(vec2 x, int kernel) {
    float z = bli_sigmas(x.x, x.y);
    float excess = bli_tail(z, kernel).y;
    return vec2(abs(x.x) + 2.0 * sqrt(x.y) * excess, x.y * (1.0 - 4.0 * excess * (z + excess)));
}
BLI_FORMS(bli_abs, bl_abs_moments, bl_abs_box_moments, bl_abs_tent_moments)
BLI_BY_HAND(bl_abs, bl_abs_moments)

// The operand with the higher mean, plus whatever the other one exceeds it by.
vec2 bli_max(vec2 a, vec2 b, float covariance, int kernel) {
    vec2 gap = bl_sub_moments(a, b, covariance);
    float leader = gap.x > 0.0 ? a.y : b.y;
    float z = bli_sigmas(gap.x, gap.y);
    vec3 tail = bli_tail(z, kernel);
    float overtaking = gap.y * (tail.z - tail.y * tail.y);
    float variance = leader + overtaking + 2.0 * (covariance - leader) * (tail.z + z * tail.y);
    return vec2(max(a.x, b.x) + sqrt(gap.y) * tail.y, max(variance, 0.0));
}

vec2 bli_min(vec2 a, vec2 b, float covariance, int kernel) {
    vec2 negated = bli_max(vec2(-a.x, a.y), vec2(-b.x, b.y), covariance, kernel);
    return vec2(-negated.x, negated.y);
}

vec2 bl_max_moments(vec2 a, vec2 b, float cov) { return bli_max(a, b, cov, BLI_GAUSSIAN); }
vec2 bl_max_box_moments(vec2 a, vec2 b, float cov) { return bli_max(a, b, cov, BLI_BOX); }
vec2 bl_max_tent_moments(vec2 a, vec2 b, float cov) { return bli_max(a, b, cov, BLI_TENT); }
vec2 bl_min_moments(vec2 a, vec2 b, float cov) { return bli_min(a, b, cov, BLI_GAUSSIAN); }
vec2 bl_min_box_moments(vec2 a, vec2 b, float cov) { return bli_min(a, b, cov, BLI_BOX); }
vec2 bl_min_tent_moments(vec2 a, vec2 b, float cov) { return bli_min(a, b, cov, BLI_TENT); }

// By hand, sigma is that of a - b.
float bl_max(float a, float b, float sigma) {
    return bl_max_moments(vec2(a, sigma * sigma), vec2(b, 0.0), 0.0).x;
}
BLI_VECTORS3(bl_max)

float bl_min(float a, float b, float sigma) { return -bl_max(-a, -b, sigma); }
BLI_VECTORS3(bl_min)

// The tails at the two ends of a unit ramp cancel when the kernel is far wider than the ramp. The
// ramp is then all but a step, and scaling the offset from its middle together with sigma changes
// next to nothing. `own` is the variance of the ramp's slope.
vec2 bli_narrow_to(vec2 x, float widest, float own) {
    float scale = sqrt(widest + own) * inversesqrt(x.y + own);
    vec2 scaled = vec2(0.5 + (x.x - 0.5) * scale, widest);
    return x.y > widest ? scaled : x;
}

vec2 bli_saturate(vec2 wide, int kernel) {
    vec2 x = bli_narrow_to(wide, 1024.0, 1.0 / 12.0);
    float sigma = sqrt(x.y);
    float plain = clamp(x.x, 0.0, 1.0);
    vec3 low = bli_tail(bli_sigmas(x.x, x.y), kernel);
    vec3 high = bli_tail(bli_sigmas(x.x - 1.0, x.y), kernel);
    float shift = sigma * (low.y - high.y);

    // The second moment about the plain value, in the piece that holds the mean.
    float outside = abs(low.z - high.z);
    float inside = 1.0 - low.z - high.z;
    float square = x.y * (x.x == plain ? inside : outside);
    square -= 2.0 * sigma * mix(low.y, high.y, 1.0 - plain);
    return vec2(clamp(plain + shift, 0.0, 1.0), max(square - shift * shift, 0.0));
}
BLI_FORMS(bli_saturate, bl_saturate_moments, bl_saturate_box_moments, bl_saturate_tent_moments)
BLI_BY_HAND(bl_saturate, bl_saturate_moments)

// x, measured from `origin` in units of `width`. A width of zero acts as a very small one.
vec2 bli_to_unit(vec2 x, float origin, float width) {
    float scale = 1.0 / (abs(width) < 1e-18 ? 1e-18 : width);
    float variance = x.y * scale * scale;
    float shrink = variance > BLI_HUGE ? 1e18 * inversesqrt(x.y) / abs(scale) : 1.0;
    return vec2((x.x - origin) * (scale * shrink), min(variance, BLI_HUGE));
}

vec2 bli_clamp(vec2 x, float low, float high, int kernel) {
    float width = high - low;
    vec2 unit = bli_to_unit(x, low, width);
    vec2 filtered = bli_saturate(unit, kernel);
    // Adding a shift to the plain value keeps its precision when the bounds are far apart.
    float shift = width * (filtered.x - clamp(unit.x, 0.0, 1.0));
    return vec2(clamp(x.x, low, high) + shift, width * (width * filtered.y));
}

vec2 bl_clamp_moments(vec2 x, float lo, float hi) { return bli_clamp(x, lo, hi, BLI_GAUSSIAN); }
vec2 bl_clamp_box_moments(vec2 x, float lo, float hi) { return bli_clamp(x, lo, hi, BLI_BOX); }
vec2 bl_clamp_tent_moments(vec2 x, float lo, float hi) { return bli_clamp(x, lo, hi, BLI_TENT); }

float bl_clamp(float x, float low, float high, float sigma) {
    return bl_clamp_moments(vec2(x, sigma * sigma), low, high).x;
}
BLI_VECTORS4(bl_clamp)

// Past an end of smoothstep's cubic, at a distance r, the cubic departs from its end value by
// q = 3 r^2 + 2 turn r^3, where turn is 1 going outwards and -1 going inwards.
// Returns E[q], E[q^2] and E[dq/dr].
vec3 bli_cubic_tail(float offset, float v, float turn, int kernel) {
    float z = bli_sigmas(offset, v);
    float s = turn * sqrt(v);
    vec3 t = bli_tail(z, kernel);
    float t3 = bli_next_tail(3.0, z, t.y, t.z, kernel);
    float t4 = bli_next_tail(4.0, z, t.z, t3, kernel);
    float t5 = bli_next_tail(5.0, z, t3, t4, kernel);
    float t6 = bli_next_tail(6.0, z, t4, t5, kernel);
    return vec3(v * (3.0 * t.z + 2.0 * s * t3), v * v * (9.0 * t4 + 12.0 * s * t5 + 4.0 * v * t6),
                6.0 * sqrt(v) * (t.y + s * t.z));
}

// smoothstep(0, 1, x), worked out on the lower half and mirrored.
vec2 bli_smoothstep(vec2 wide, int kernel) {
    vec2 x = bli_narrow_to(wide, bli_pick(kernel, 16.0, 64.0, 64.0), 0.05);
    float folded = min(x.x, 1.0 - x.x);
    float t = max(folded, 0.0);
    float inside = folded > 0.0 ? 1.0 : 0.0;
    float turn = 2.0 * inside - 1.0;

    vec4 taylor = vec4(6.0 * t * (1.0 - t), 3.0 - 6.0 * t, -2.0, 0.0);
    vec2 plain = vec2(t * t * (3.0 - 2.0 * t), 0.0);
    vec2 piece = inside * (plain + bli_polynomial(taylor, x.y, kernel));
    vec3 near = bli_cubic_tail(folded, x.y, turn, kernel);
    vec3 far = bli_cubic_tail(1.0 - folded, x.y, 1.0, kernel);
    float shift = far.x - turn * near.x;
    float mean = clamp(piece.x + shift, 0.0, 0.5);

    // The exact variance cancels like sigma^6. A wide kernel sees a step instead, less the bump
    // s (1 - s), whose area is 9/70 and whose shape is nearly that of the slope.
    float exact = piece.y + 2.0 * far.x - far.y - turn * near.y - shift * (2.0 * piece.x + shift);
    float slope = inside * (taylor.x - 6.0 * x.y) + near.z + far.z;
    float nearly_step = mean * (1.0 - mean) - (9.0 / 70.0) * slope;
    float variance = x.y < 0.64 ? exact : nearly_step;
    return vec2(x.x > 0.5 ? 1.0 - mean : mean, max(variance, 0.0));
}

vec2 bl_smoothstep_moments(float edge0, float edge1, vec2 x) {
    return bli_smoothstep(bli_to_unit(x, edge0, edge1 - edge0), BLI_GAUSSIAN);
}

vec2 bl_smoothstep_box_moments(float edge0, float edge1, vec2 x) {
    return bli_smoothstep(bli_to_unit(x, edge0, edge1 - edge0), BLI_BOX);
}

vec2 bl_smoothstep_tent_moments(float edge0, float edge1, vec2 x) {
    return bli_smoothstep(bli_to_unit(x, edge0, edge1 - edge0), BLI_TENT);
}

float bl_smoothstep(float edge0, float edge1, float x, float sigma) {
    return bl_smoothstep_moments(edge0, edge1, vec2(x, sigma * sigma)).x;
}
BLI_VECTORS4(bl_smoothstep)

#endif
