// dot, length, distance and normalize, of vectors whose components are independent Gaussians.
// The moment forms take a vec4 of means and a vec4 of variances: pad shorter vectors with zeros.
#ifndef BL_GEOMETRY_GLSL
#define BL_GEOMETRY_GLSL

#include "kernel.glsl"

float bli_sum(vec4 x) { return (x.x + x.y) + (x.z + x.w); }

// For independent a and b, filtering leaves the mean of dot(a, b) as it is.
vec2 bl_dot_moments(vec4 a, vec4 a_variance, vec4 b, vec4 b_variance) {
    float variance = dot(a * a + a_variance, b_variance) + dot(b * b, a_variance);
    return vec2(dot(a, b), min(variance, BLI_HUGE));
}

// dot(x, x).
vec2 bl_length_squared_moments(vec4 x, vec4 variance) {
    float spread = dot(4.0 * x * x + 2.0 * variance, variance);
    return vec2(dot(x, x) + bli_sum(variance), min(spread, BLI_HUGE));
}

// The squared length is taken as the gamma distribution that has its two moments. That is exact
// far from the origin, and at the origin when the variances are equal.
vec2 bl_length_moments(vec4 x, vec4 variance) {
    float square = dot(x, x) + bli_sum(variance);
    float per_square = 1.0 / max(square, BLI_TINY);
    float t = dot((4.0 * x * x + 2.0 * variance) * per_square, variance * per_square); // 1 / shape
    float share = t / (4.0 + t * (0.5 + 0.75 * t / (4.0 + t))); // a continued fraction, cut short
    return vec2(sqrt(square * (1.0 - share)), square * share);
}

vec2 bl_distance_moments(vec4 a, vec4 a_variance, vec4 b, vec4 b_variance) {
    return bl_length_moments(a - b, a_variance + b_variance);
}

// Column 0 holds the means and column 1 the variances. The mean is right to second order far from
// the origin; the term with 1.55 gives it the right slope at the origin.
mat2x4 bl_normalize_moments(vec4 x, vec4 variance) {
    float square = dot(x, x);
    float total = bli_sum(variance);
    float per_square = 1.0 / max(square + total, BLI_TINY);
    float radial = dot(x * x * (1.0 / max(square, BLI_TINY)), variance);
    vec4 blur = max(total + 2.0 * variance - 3.0 * radial, 0.0) +
                1.55 * variance * (total * per_square);
    vec4 mean = x * inversesqrt(max(square + blur, BLI_TINY));

    // The variances add up to 1 - |mean|^2, which is shared out as a linear map would share it.
    vec4 share = mean * mean;
    float kept = bli_sum(share);
    float lost = total <= 1e-3 * square ? (total - radial) * per_square : 1.0 - kept;
    vec4 linear = variance * (1.0 - 2.0 * share) + share * dot(share, variance);
    return mat2x4(mean, max(linear * (lost / max(bli_sum(linear), BLI_TINY)), 0.0));
}

vec4 bli_normalize_mean(vec4 x, vec4 variance) { return bl_normalize_moments(x, variance)[0]; }
vec4 bli_normalize_variance(vec4 x, vec4 variance) { return bl_normalize_moments(x, variance)[1]; }

float bl_length(vec4 x, vec4 sigma) { return bl_length_moments(x, sigma * sigma).x; }
float bl_length(vec3 x, vec3 sigma) { return bl_length(vec4(x, 0.0), vec4(sigma, 0.0)); }
float bl_length(vec2 x, vec2 sigma) { return bl_length(vec3(x, 0.0), vec3(sigma, 0.0)); }

// Here sigma is that of a - b.
float bl_distance(vec4 a, vec4 b, vec4 sigma) { return bl_length(a - b, sigma); }
float bl_distance(vec3 a, vec3 b, vec3 sigma) { return bl_length(a - b, sigma); }
float bl_distance(vec2 a, vec2 b, vec2 sigma) { return bl_length(a - b, sigma); }

vec4 bl_normalize(vec4 x, vec4 sigma) { return bli_normalize_mean(x, sigma * sigma); }
vec3 bl_normalize(vec3 x, vec3 sigma) { return bl_normalize(vec4(x, 0.0), vec4(sigma, 0.0)).xyz; }
vec2 bl_normalize(vec2 x, vec2 sigma) { return bl_normalize(vec3(x, 0.0), vec3(sigma, 0.0)).xy; }

#endif
