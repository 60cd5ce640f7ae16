// The quick forms behind the default rules. They trade the last per cent of accuracy for speed: the
// kernel is a polynomial bump with the Gaussian's shape, so nothing here needs erf or exp.
// Footprints are given as variances.
#ifndef BL_FOOTPRINT_GLSL
#define BL_FOOTPRINT_GLSL

// The squared half-width, per unit of variance, at which smoothstep best fits the normal CDF.
const float BLI_RAMP_FIT = 4.6;

// The share of the footprint in which `distance` is above zero.
float bl_edge_coverage(float distance, float variance) {
    float z = clamp(distance * inversesqrt(6.3 * variance + 1e-30), -1.0, 1.0), z2 = z * z;
    return 0.5 + z * (0.9375 + z2 * (0.1875 * z2 - 0.625));
}

// Whether a value with these slopes changes along one axis of the screen only.
bool bl_is_axial(float x, float y) { return abs(x * y) <= 0.001 * (x * x + y * y); }

// The same for both of a pair of coordinates.
bool bl_is_upright(vec2 u, vec2 v) { return abs(u.x * u.y) + abs(v.x * v.y) <= 0.001 * (u.x * u.x + u.y * u.y); }

// bl_edge_coverage under a box of one pixel, for a variance that was taken under sigma 0.5.
float bl_box_coverage(float distance, float variance) {
    return clamp(0.5 + 1.25499 * (distance * inversesqrt(6.3 * variance + 1e-30)), 0.0, 1.0);
}

// For such a variance of a phase: the factor that makes its ramps one pixel wide if its period is a
// whole number of pixels, and otherwise 1.
float bl_whole_period_narrowing(float variance) {
    float pixels = 0.5 * inversesqrt(variance + 1e-30);
    return abs(floor(pixels + 0.5) - pixels) < 0.002 * pixels ? 1.0 / BLI_RAMP_FIT : 1.0;
}

// The mean of a smoothstep that is centred on zero and has this half-width, squared.
float bl_ramp_coverage(float distance, float variance, float half_width2) {
    float z = clamp(distance * inversesqrt(half_width2 + BLI_RAMP_FIT * variance + 1e-30), -1.0, 1.0);
    return 0.5 + z * (0.75 - 0.25 * z * z);
}

// How far such a smoothstep is like a step within the footprint: its variance, as a share of a step's.
float bl_ramp_hardness(float variance, float half_width2) {
    float blur = BLI_RAMP_FIT * variance, share = blur / (blur + half_width2 + 1e-30);
    return share * (0.6 + 0.4 * share * share);
}

// The mean of clamp(x, 0, 1).
float bl_linear_ramp(float x, float variance) {
    return clamp((x - 0.5) * inversesqrt(1.0 + 10.0 * variance) + 0.5, 0.0, 1.0);
}

// The mean of fract(x) - 0.5, with its jump first widened into a smoothstep of this half-width,
// squared. Once the ramp fills the period the shape is all but a sine, and only fades.
float bl_sawtooth(float x, float variance, float half_width2) {
    float reach2 = half_width2 + BLI_RAMP_FIT * variance + 1e-30;
    float kept = clamp(1.41 - 1.63 * reach2, 0.0, 1.0), u = x - floor(x + 0.5);
    float z = clamp((u + 1e-14) * inversesqrt(min(reach2, 0.25)), -1.0, 1.0);
    return (u - z * (0.75 - 0.25 * z * z)) * (kept * kept);
}

// The share of the footprint in which fract(x) is below one half, and the slope of that share.
vec2 bl_square_wave(float x, float variance) {
    float t = max(1.0 - 4.42 * variance, 0.0), kept = min(0.5, 0.6366 * t * t * (t * t));
    float u = fract(x - 0.25) - 0.5, inside = (abs(u) - 0.25) + 1e-13 * u;
    float scale = inversesqrt(min(BLI_RAMP_FIT * variance + 1e-30, 0.0625));
    float z = clamp(inside * scale, -1.0, 1.0);
    return vec2(0.5 + kept * z * (1.5 - 0.5 * z * z), (u < 0.0 ? -0.75 : 0.75) * scale * (1.0 - z * z));
}

// A disc about the origin, seen from `p` through a footprint with these variances and this covariance:
// its coverage if it is taken for a round lump, and how far that beats taking its rim for straight.
vec2 bl_spot(vec2 p, vec2 variance, float covariance, float radius2) {
    vec2 spread = variance + 0.25 * radius2;
    float scale = inversesqrt(max(spread.x * spread.y - covariance * covariance, 1e-30));
    float away = (p.x * (spread.y * p.x - 2.0 * covariance * p.y) + spread.x * p.y * p.y) * scale * scale;
    float t = max(1.0 - 0.1 * away, 0.0);
    return vec2(min(0.5 * radius2 * scale * (t * t) * (t * t), 1.0),
                clamp((variance.x + variance.y) * (2.5 / radius2) - 0.25, 0.0, 1.0));
}

// The covariance of two square waves, whose phases are `a` and `b` and have these variances and this
// covariance. A narrow footprint sees it only at the corners, where both have a slope. In a wide one,
// the first harmonics are all that is left.
float bl_square_wave_covariance(float a, float b, vec2 variances, float covariance) {
    float way = covariance < 0.0 ? -1.0 : 1.0, variance = variances.x + variances.y;
    float apart = clamp(1.0 - 4.4 * variance, 0.0, 1.0);
    float along = clamp(1.0 - 4.4 * (variance - 2.0 * abs(covariance)), 0.0, 1.0);
    apart *= apart, along *= along;
    float wide = min(20.0 * variance, 1.0), beat = abs(4.0 * fract(a - way * b) - 2.0) - 1.0;
    float streaks = 0.20264237 * way * beat * (1.5 - 0.5 * beat * beat) * (along * along - apart * apart);
    float corner = 1.2 * covariance * bl_square_wave(a, variances.x).y * bl_square_wave(b, variances.y).y;
    return mix(corner, streaks, wide * wide);
}

// For a sine whose phase has this variance: the share of its amplitude that is left, and the
// variance that a straight line through the footprint does not explain.
vec2 bl_wave_fade(float variance) {
    float t = max(1.0 - 0.112 * variance, 0.0), kept = t * t * (t * t);
    float lost = 1.0 - kept;
    return vec2(kept, 0.5 * lost * lost);
}

// A cosine of period one, and the share of its amplitude that is left.
vec2 bl_harmonic(float phase, float variance) {
    float t = max(1.0 - 4.42 * variance, 0.0), beat = abs(4.0 * fract(phase) - 2.0) - 1.0;
    return vec2(beat * (1.5 - 0.5 * beat * beat), t * t * (t * t));
}

// The standard deviation of a sine, from its value at the centre and the amplitude that is left.
float bl_wave_spread(float value, float kept) {
    float kept2 = kept * kept;
    return sqrt(max((1.0 - kept2) * (0.5 + kept2 * (0.5 - value * value)), 0.0));
}

// A highlight exp2(y), where y is never above zero, is known at the centre and sqrt(1.5) deviations
// to either side, and is taken for a parabola: the term to add to y, and the factor, that give its
// mean. A sine reaches no further than sqrt(2) deviations, so neither does the parabola.
vec2 bl_lobe_widening(float below, float centre, float above) {
    float slope = abs(above - below) * 0.40824829;
    float bend = max((2.0 * centre - above - below) / 3.0, slope * slope / (1e-6 + 4.0 * abs(centre)));
    float factor = inversesqrt(1.0 + 1.38629436 * bend);
    float z = min(slope / (2.0 * bend + 1e-9), 1.41421356);
    return vec2(min(0.34657359 * slope * slope * factor * factor, z * (slope - bend * z)), factor);
}

// pow(c, shininess), given the first-order term of its logarithm to base two.
float bl_lobe_height(float y, float shininess) {
    y = -abs(y); // above zero, two waves have each claimed the same climb
    return exp2(y * (1.0 - y * (0.38 / shininess)));
}

// The share of a pattern's contrast that is left when its footprint is `x` times that which halves
// it. A random pattern fades more slowly than one that repeats.
float bl_periodic_fade(float x) { return 1.0 / (1.0 + min(x * x, 1e12)); }
float bl_random_fade(float x) { return inversesqrt(1.0 + 3.0 * min(x * x, 1e12)); }

#endif
