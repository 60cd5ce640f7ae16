// Highlights under a pixel's footprint.
//
// A lobe is a function of s, the squared sine of the angle between the normal and the lobe's axis.
// `width` is the s at which GGX has fallen to a quarter, and a Gaussian lobe to 1 / e. GGX is one
// over the square of its denominator d = width + s, and its functions return a new denominator.
//
// The normal turns by u and v from one pixel to the next, along x and y. `turn` holds u.u, u.v and
// v.v, and `reach` holds the dot products of u and v with the axis's offset from the normal.
// `variance` is the filter's, in pixels squared. The constants are least-squares fits to the
// brute-force mean, over widths from 1e-5 to 0.01 and peaks from dim to far above white.
#ifndef BL_HIGHLIGHTS_GLSL
#define BL_HIGHLIGHTS_GLSL

// How much of s the footprint covers, and the lobe's area over that of the lobe stretched by it.
// `own` is the lobe's width in the units of `turn`. Only `reach` differs from light to light.
vec2 bli_stretch(float own, vec3 turn, vec2 reach) {
    float first = inversesqrt(turn.x + own), shear = turn.y * first;
    float second = inversesqrt(max(turn.z - shear * shear, 0.0) + own);
    float x = reach.x * first, y = (reach.y - shear * x) * second;
    return vec2(x * x + y * y, own * first * second);
}

// Beyond this d, the footprint no longer changes a lobe.
float bl_highlight_extent(float width, float spread, float variance) {
    return 12.5 * width + 34.0 * variance * spread;
}

// GGX stretched by the footprint. The stretch would also scale up its tail, into a halo that the
// true mean does not have, so the tail goes back to the lobe's own and the core gets its energy.
float bl_ggx_stretched(float d, float width, vec3 turn, vec2 reach, float variance) {
    vec2 stretch = bli_stretch(width * (0.36 / variance), turn, reach);
    float left = max(d - stretch.x, width), core = left * (0.9 * inversesqrt(stretch.y) + 0.1);
    return mix(core, d, clamp(left * (0.11 / width) - 0.33, 0.0, 1.0));
}

// For a colour that is then gamma-encoded: the harmonic mean of d, as a short series.
float bl_ggx_under_gamma(float d, float spread, vec2 reach, float variance) {
    float mean = d + 0.46 * variance * spread, x = variance * dot(reach, reach) / (mean * mean);
    return mean / (1.0 + x * (2.0 + 13.0 * x));
}

// For one that is tone-mapped. The curve levels off, so the brighter side of the pixel counts less.
float bl_ggx_softened(float d, float spread, vec2 reach, float variance) {
    float mean = d + 0.7 * variance * spread;
    return mean - 1.52 * variance * dot(reach, reach) / mean;
}

// The mean of four lobes, from the sum of 1 / (d + widening)^2. Their cores get back the energy that
// the widening took, and their tails, from which it took none, stay as they are.
float bl_ggx_of_four(float sum, float width, float widening) {
    float wider = width + widening, core = clamp(sum * wider * wider * 10.0, 0.0, 1.0);
    return 2.0 * inversesqrt(sum * (1.0 + core * (widening / width)));
}

// The same for a colour that is then tone-mapped, from the sum of 1 / (d + widening).
float bl_ggx_softened_of_four(float sum, float widening) {
    return 4.0 / sum - 0.5 * widening;
}

// A Gaussian lobe under the footprint is the same lobe at a larger cosine, times a factor.
vec2 bl_gaussian_stretched(float cosine, float width, vec3 turn, vec2 reach, float variance) {
    vec2 stretch = bli_stretch(width * (0.5 / variance), turn, reach);
    return vec2(sqrt(min(cosine * cosine + stretch.x, 1.0)), stretch.y);
}

// Under gamma or a tone curve, a root of the lobe is filtered in its place.
vec2 bl_gaussian_under_gamma(float cosine, float width, vec3 turn, vec2 reach, float variance) {
    vec2 stretched = bl_gaussian_stretched(cosine, 1.6 * width, turn, reach, variance);
    return vec2(stretched.x, pow(stretched.y, 1.6));
}

vec2 bl_gaussian_softened(float cosine, float width, vec3 turn, vec2 reach, float variance) {
    vec2 stretched = bl_gaussian_stretched(cosine, 2.9 * width, turn, reach, variance);
    return vec2(stretched.x, pow(stretched.y, 3.1));
}

#endif
