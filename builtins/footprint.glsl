// The quick forms behind the default rules. They trade the last per cent of accuracy for speed: the
// kernel is a polynomial bump with the Gaussian's shape, so nothing here needs erf or exp.
// Footprints are given as variances.
#ifndef BL_FOOTPRINT_GLSL
#define BL_FOOTPRINT_GLSL

// The squared half-width, per unit of variance, at which smoothstep best fits the normal CDF.
const float BLI_RAMP_FIT = 4.6;
// A smoothstep's slope ends abruptly, which shows on a hairline. A quintic's is a bell. These are
// its leading coefficient and its squared half-width per unit of variance.
const float BLI_BELL = 0.1875, BLI_BELL_FIT = 6.2;
// A wave of period one keeps exp2(-BLI_FADE * variance) of its amplitude.
const float BLI_FADE = 28.4776587;

// The share of the footprint in which `distance` is above zero. `lean` is 0, or where nothing moves
// 2 or -2, to say which side a distance of zero is on.
float bl_step_coverage(float distance, float variance, float lean) {
    float z = clamp(distance * inversesqrt(6.3 * variance + 1e-30) + lean, -1.0, 1.0), z2 = z * z;
    return 0.5 + z * (0.9375 + z2 * (0.1875 * z2 - 0.625));
}

// The same, where a distance of zero is half covered.
float bl_edge_coverage(float distance, float variance) {
    return bl_step_coverage(distance, variance, 0.0);
}

// Whether a value with these slopes changes along one axis of the screen only.
bool bl_is_axial(float x, float y) { return abs(x * y) <= 0.001 * (x * x + y * y); }

// The same for both of a pair of coordinates.
bool bl_is_upright(vec2 u, vec2 v) { return abs(u.x) * abs(u.y) + abs(v.x * v.y) <= 0.001 * (u.x * u.x + u.y * u.y); }

// bl_step_coverage under a box of one pixel, for a variance that was taken under sigma 0.5.
float bl_box_coverage(float distance, float variance, float lean) {
    return clamp(0.5 + 1.25499 * (distance * inversesqrt(6.3 * variance + 1e-30) + lean), 0.0, 1.0);
}

// For such a variance of a phase: the factor that makes its ramps one pixel wide if its period is a
// whole number of pixels, and otherwise 1.
float bl_whole_period_narrowing(float variance) {
    float pixels = inversesqrt(4.0 * variance + 1e-30);
    return abs(floor(pixels + 0.5) - pixels) < 0.002 * pixels ? 1.0 / BLI_BELL_FIT : 1.0;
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

// The offset of x from the nearest whole number, a hair more, so that a tie counts as past it.
float bli_from_whole(float x) { return fract(x + 0.5) - 0.49999988; }

// Half an edge's profile over z, for z in [-1, 1]. It is a smoothstep's where `bell` is 0, and
// closest to the Gaussian's where it is BLI_BELL.
float bli_profile(float z, float bell) {
    float z2 = z * z;
    return (0.75 + bell) + z2 * (bell * z2 - (0.25 + 2.0 * bell));
}

// The `bell` of a smoothstep of this half-width, squared, once it is blurred to reach 1 / scale.
float bli_bell(float half_width2, float scale, float gaussian) {
    return BLI_BELL * gaussian * max(1.0 - half_width2 * (scale * scale), 0.0);
}

// The mean of fract(x) - 0.5, with its jump first widened into a smoothstep of this half-width,
// squared. Once the ramp fills the period the shape is all but a sine, and only fades. The kernel
// is a bell where `gaussian` is 1, and as flat as a smoothstep's where it is 0.
float bl_shaped_sawtooth(float x, float variance, float half_width2, float gaussian) {
    float scale = inversesqrt(min(BLI_BELL_FIT * variance + (half_width2 + 1e-30), 0.25));
    float kept = clamp((1.22 - 0.88 * half_width2) - 6.6 * variance, 0.0, 1.0);
    float u = bli_from_whole(x), z = clamp(u * scale, -1.0, 1.0);
    return (u - z * bli_profile(z, bli_bell(half_width2, scale, gaussian))) * (kept * kept);
}

float bl_sawtooth(float x, float variance, float half_width2) {
    return bl_shaped_sawtooth(x, variance, half_width2, 1.0);
}

// The share of the footprint that lies within `radius` of a whole number, for a radius of about an
// eighth or less. The last two parameters are the sawtooth's.
float bl_thin_lines(float x, float variance, float radius, float half_width2, float gaussian) {
    float room2 = (0.5 - radius) * (0.5 - radius);
    float scale = inversesqrt(min(BLI_BELL_FIT * variance + (half_width2 + 1e-30), room2));
    float kept = clamp((0.95 + 1.05 * (room2 - half_width2)) - 6.4 * variance, 0.0, 1.0);
    float u = bli_from_whole(x), bell = bli_bell(half_width2, scale, gaussian);
    float a = clamp((radius - u) * scale, -1.0, 1.0), b = clamp((radius + u) * scale, -1.0, 1.0);
    float ripple = a * bli_profile(a, bell) + (b * bli_profile(b, bell) - 2.0 * radius);
    return max(2.0 * radius + ripple * (kept * kept), 0.0);
}

// Where x lies in a square wave that is high while fract(x) is below one half. The wave rises with
// the result's size, and jumps where that is a quarter.
float bli_square_phase(float x) { return fract(x - 0.25) - 0.49999988; }

float bli_square_scale(float variance) { return inversesqrt(min(5.8 * variance + 1e-30, 0.0625)); }

// That wave, of -1/2 and 1/2, with its jumps blurred and all its contrast.
float bl_square_edges(float x, float variance) {
    float z = clamp((abs(bli_square_phase(x)) - 0.25) * bli_square_scale(variance), -1.0, 1.0);
    return z * bli_profile(z, 0.14);
}

// The share of that contrast which is left.
float bl_square_kept(float variance) { return min(exp2(0.3 - BLI_FADE * variance), 1.0); }

// The share of the footprint in which fract(x) is below one half, and the slope of that share.
vec2 bl_square_wave(float x, float variance) {
    float u = bli_square_phase(x), scale = bli_square_scale(variance);
    float z = clamp((abs(u) - 0.25) * scale, -1.0, 1.0);
    return vec2(0.5 + bl_square_kept(variance) * bl_square_edges(x, variance),
                (u < 0.0 ? -0.75 : 0.75) * scale * (1.0 - z * z));
}

// A cosine of period one, to within a hundredth.
float bli_cosine(float phase) {
    float beat = abs(fract(phase) - 0.5) - 0.25;
    return beat * (6.19 - 35.4 * (beat * beat));
}

// The covariance of two cosines of period one, given the sum of their phases' variances and the
// covariance of those.
float bl_beat(float a, float b, float variance, float covariance) {
    float apart = -BLI_FADE * variance, together = 2.0 * BLI_FADE * covariance;
    return 0.5 * (bli_cosine(a - b) * (exp2(min(apart + together, 0.0)) - exp2(apart)) +
                  bli_cosine(a + b) * (exp2(min(apart - together, 0.0)) - exp2(apart)));
}

// The covariance of two such square waves, whose means are `waves`, if the footprint holds one corner
// at most. Their product goes from that of independent edges to that of parallel ones.
float bl_square_corner(vec2 phases, vec2 waves, vec2 variances, float covariance) {
    float way = covariance * bli_square_phase(phases.x) * bli_square_phase(phases.y) < 0.0 ? -1.0 : 1.0;
    float correlation = abs(covariance) * inversesqrt(variances.x * variances.y + 1e-30);
    return correlation * (way * (0.2275 - 0.455 * abs(waves.x - way * waves.y)) - 0.91 * (waves.x * waves.y));
}

// The same for any footprint, given the corner's. A wide one leaves the beats of the first harmonics,
// and that of one wave's third harmonic with the other's first.
float bl_square_streaks(float corner, vec2 phases, vec2 variances, float covariance) {
    float variance = variances.x + variances.y, way = covariance < 0.0 ? -1.0 : 1.0;
    float third = variances.x < variances.y ? 3.0 * phases.x - way * phases.y : phases.x - 3.0 * way * phases.y;
    float blur = variance + 8.0 * min(variances.x, variances.y) - 6.0 * abs(covariance);
    float streaks = 0.40528473 * bl_beat(phases.x - 0.25, phases.y - 0.25, variance, covariance) +
                    0.06754746 * way * exp2(-BLI_FADE * max(blur, 0.0)) * bli_cosine(third);
    return mix(corner, streaks, clamp(19.0 * variance - 0.285, 0.0, 1.0));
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
// covariance.
float bl_square_wave_covariance(float a, float b, vec2 variances, float covariance) {
    vec2 waves = vec2(bl_square_edges(a, variances.x), bl_square_edges(b, variances.y));
    float corner = bl_square_corner(vec2(a, b), waves, variances, covariance);
    return bl_square_streaks(corner, vec2(a, b), variances, covariance);
}

// For a sine whose phase has this variance: the share of its amplitude that is left, and the
// variance that a straight line through the footprint does not explain.
vec2 bl_wave_fade(float variance) {
    float t = max(1.0 - 0.112 * variance, 0.0), kept = t * t * (t * t);
    float lost = 1.0 - kept;
    return vec2(kept, 0.5 * lost * lost);
}

// A cosine of period one, and the share of its amplitude that is left.
vec2 bl_harmonic(float phase, float variance) { return vec2(bli_cosine(phase), exp2(-BLI_FADE * variance)); }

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
float bl_periodic_fade(float x) { return 1.0 / (1.0 + x * x); }
float bl_random_fade(float x) { return inversesqrt(1.0 + 3.0 * (x * x)); }

#endif
