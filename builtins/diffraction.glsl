// The structural colour of a nanoscale height field, from a table of `bandlimit diffraction`.
//
// Stam's BRDF treats the surface as a phase screen. With s = toLight + toEye, light of wavelength
// lambda leaves with the power spectrum of exp(-2 pi i s.z h / lambda) at the frequency
// s.xy / lambda. The patch tiles the surface, so that spectrum is a lattice of orders, and the
// light's limited coherence widens each order into a Gaussian in s.xy. A pixel's footprint is a
// Gaussian in s.xy too, so filtering is the sum of two covariances.
//
// Directions are unit vectors in the field's frame: x along the image's rows, y down its columns,
// z along the normal. `f0` is the material's reflectance at normal incidence. Results are relative
// to a flat surface of that material seen and lit head-on, and include the cosine of incidence.
// The table needs a linear sampler. The short forms take derivatives: call them in uniform control
// flow, or pass a footprint to the _xyz forms. Defining BL_DIFFRACTION_ANISOTROPIC triples the fast
// path's lookups, and keeps it sharper on shapes that curve much more one way than the other.
#ifndef BL_DIFFRACTION_GLSL
#define BL_DIFFRACTION_GLSL

#include "diffraction_table.glsl"

const int BLI_DIFFRACTION_BANDS = 51;     // wavelengths from 400 to 700 nm
const float BLI_DIFFRACTION_BAND = 0.006; // the distance between them, in micrometres
// The most loop steps that one evaluation takes. Mesa's software drivers end all loops at 65535.
const float BLI_DIFFRACTION_STEPS = 56000.0;

// The covariance of s.xy under a Gaussian of half a pixel.
#pragma bandlimit(off)
mat2 bl_diffraction_footprint(vec3 toLight, vec3 toEye) {
    vec2 s = toLight.xy + toEye.xy, dx = dFdx(s), dy = dFdy(s);
    return 0.25 * mat2(dx * dx.x + dy * dy.x, dx * dx.y + dy * dy.y);
}

// Schlick's Fresnel term over its value at normal incidence, times Stam's geometry term.
#pragma bandlimit(off)
float bl_diffraction_gain(vec3 toLight, vec3 toEye, float f0) {
    float opening = max(1.0 + dot(toLight, toEye), 0.0), rise = max(toLight.z + toEye.z, 1e-3);
    float away = 1.0 - sqrt(0.5 * opening), away2 = away * away;
    float fresnel = 1.0 + (1.0 - f0) / f0 * away2 * away2 * away;
    float geometry = opening * opening / (rise * rise * max(toEye.z, 0.01));
    return min(toLight.z, toEye.z) > 0.0 ? fresnel * geometry : 0.0;
}

// The gain has a pole on the silhouette, which is narrower than any pixel that straddles it.
#pragma bandlimit(off)
float bli_diffraction_mean_gain(vec3 toLight, vec3 toEye, float f0, mat2 footprint) {
    float cosine = max(toEye.z, 0.01), turn = 2.0 * sqrt(footprint[0].x + footprint[1].y);
    return bl_diffraction_gain(toLight, toEye, f0) * cosine / max(cosine, min(turn, 0.3));
}

// The CIE 1931 observer, in the fit of Wyman, Sloan and Shirley.
#pragma bandlimit(off)
vec3 bli_diffraction_observer(float wavelength) {
    vec3 a = 1000.0 * wavelength - vec3(599.8, 442.0, 501.1);
    vec4 b = 1000.0 * wavelength - vec4(568.8, 530.9, 437.0, 459.0);
    a /= mix(vec3(37.9, 16.0, 20.4), vec3(31.0, 26.7, 26.2), step(0.0, a));
    b /= mix(vec4(46.9, 16.3, 11.8, 26.0), vec4(40.5, 31.1, 36.0, 13.8), step(0.0, b));
    a = vec3(1.056, 0.362, -0.065) * exp(-0.5 * a * a);
    b = vec4(0.821, 0.286, 1.217, 0.681) * exp(-0.5 * b * b);
    return vec3(a.x + a.y + a.z, b.x + b.y, b.z + b.w);
}

// A flat spectrum has this XYZ, which is sRGB's white.
const vec3 BLI_DIFFRACTION_WHITE = vec3(0.95047, 1.0, 1.08883);

// Linear sRGB. A spectral colour lies outside the gamut, and loses its negative components.
#pragma bandlimit(off)
vec3 bl_diffraction_srgb(vec3 xyz) {
    return max(vec3(dot(xyz, vec3(3.2404542, -1.5371385, -0.4985314)),
                    dot(xyz, vec3(-0.9692660, 1.8760108, 0.0415560)),
                    dot(xyz, vec3(0.0556434, -0.2040259, 1.0572252))), 0.0);
}

// A Gaussian of the given covariance, scaled so that a round one of deviation 1 peaks at 1.
#pragma bandlimit(off)
float bli_diffraction_gaussian(vec2 d, mat2 covariance) {
    float xx = covariance[0].x, xy = covariance[0].y, yy = covariance[1].y;
    float area = max(xx * yy - xy * xy, 1e-6 * xx * yy);
    float distance2 = max(yy * d.x * d.x - 2.0 * xy * d.x * d.y + xx * d.y * d.y, 0.0) / area;
    return distance2 < 16.0 ? exp(-0.5 * distance2) * inversesqrt(area) : 0.0;
}

// The factor that narrows a Gaussian of `radius` orders until a search visits at most `most`.
#pragma bandlimit(off)
vec2 bli_diffraction_narrowing(bli_diffraction_series series, vec2 radius, float most) {
    vec2 count = min(2.0 * radius + 1.0, vec2(2 * series.reach + 1));
    vec2 limit = max(most / count.yx, sqrt(most));
    return mix(0.5 * (limit - 1.0) / radius, vec2(1.0), step(count, limit));
}

// How many orders each of `bands` wavelengths may sum.
#pragma bandlimit(off)
float bli_diffraction_budget(bli_diffraction_series series, int bands) {
    return BLI_DIFFRACTION_STEPS / float(bands * (1 + (series.terms + 3) / 4));
}

// The mean of the orders' powers around s, weighted by a Gaussian. A Gaussian that covers more
// than `most` orders is narrowed, and keeps its energy.
#pragma bandlimit(off)
float bli_diffraction_orders(BLI_TABLE table, bli_diffraction_series series, vec3 s,
                             float wavelength, mat2 covariance, float most) {
    vec2 spacing = wavelength / series.size, centre = s.xy / spacing;
    vec2 radius = 4.0 * sqrt(vec2(covariance[0].x, covariance[1].y)) / spacing;
    vec2 narrowing = bli_diffraction_narrowing(series, radius, most);
    mat2 narrowed = mat2(covariance[0] * narrowing * narrowing.x,
                         covariance[1] * narrowing * narrowing.y);
    ivec2 first = max(ivec2(ceil(centre - radius * narrowing)), -series.reach);
    ivec2 last = min(ivec2(floor(centre + radius * narrowing)), series.reach);
    float phase = bli_diffraction_phase(series, s.z, wavelength), sum = 0.0;
    for (int y = first.y; y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            float weight = bli_diffraction_gaussian(s.xy - vec2(x, y) * spacing, narrowed);
            if (weight > 0.0) {
                vec2 amplitude = bli_diffraction_amplitude(table, series, ivec2(x, y), phase);
                sum += weight * dot(amplitude, amplitude);
            }
        }
    }
    return sum;
}

// The relative BRDF at one wavelength, in micrometres, under the Gaussian coherence window.
#pragma bandlimit(off)
float bl_diffraction_spectral(BLI_TABLE table, vec3 toLight, vec3 toEye, float f0,
                              float wavelength, mat2 footprint) {
    bli_diffraction_series series = bli_diffraction_open(table);
    float window = series.window * series.window;
    return bli_diffraction_mean_gain(toLight, toEye, f0, footprint) * window *
           bli_diffraction_orders(table, series, toLight + toEye, wavelength,
                                 mat2(window) + footprint, bli_diffraction_budget(series, 1));
}

// How far an order moves within one band of wavelengths. With this added to the footprint, peaks
// narrower than a band cannot fall between two of them.
#pragma bandlimit(off)
mat2 bli_diffraction_band(vec3 s, float wavelength) {
    vec2 travel = s.xy * (0.55 * BLI_DIFFRACTION_BAND / wavelength);
    return mat2(travel * travel.x, travel * travel.y);
}

// The full evaluation: the series, summed for every nearby order at every wavelength.
#pragma bandlimit(off)
vec3 bl_diffraction_full_xyz(BLI_TABLE table, vec3 toLight, vec3 toEye, float f0,
                             mat2 footprint) {
    bli_diffraction_series series = bli_diffraction_open(table);
    float window = series.window * series.window;
    float most = bli_diffraction_budget(series, BLI_DIFFRACTION_BANDS);
    vec3 s = toLight + toEye, sum = vec3(0.0), white = vec3(0.0);
    for (int band = 0; band < BLI_DIFFRACTION_BANDS; band++) {
        float wavelength = 0.4 + float(band) * BLI_DIFFRACTION_BAND;
        mat2 covariance = mat2(window) + footprint + bli_diffraction_band(s, wavelength);
        vec3 response = bli_diffraction_observer(wavelength);
        sum += response * bli_diffraction_orders(table, series, s, wavelength, covariance, most);
        white += response;
    }
    return bli_diffraction_mean_gain(toLight, toEye, f0, footprint) * window *
           BLI_DIFFRACTION_WHITE * sum / white;
}

// A streak hides a footprint along it up to this variance, over the radius squared: about the
// length of one of its colours.
const float BLI_DIFFRACTION_HUE = 0.0016;

#ifndef BL_DIFFRACTION_ANISOTROPIC
// Orders are streaks that point away from s.xy = 0, so the footprint across them sets the blur.
#pragma bandlimit(off)
vec3 bli_diffraction_filtered(BLI_TABLE table, bli_diffraction_colours colours, vec3 s,
                              mat2 footprint) {
    float radius2 = dot(s.xy, s.xy);
    vec2 along = radius2 > 1e-12 ? s.xy * inversesqrt(radius2) : vec2(1.0, 0.0);
    float lengthwise = dot(along, footprint * along);
    float across = footprint[0].x + footprint[1].y - lengthwise;
    float variance = max(across, 0.25 * (lengthwise - BLI_DIFFRACTION_HUE * radius2));
    return bli_diffraction_streaks(table, colours, s, max(variance, 0.0));
}
#else
// Three taps along the footprint's long axis, blurred just enough to run together.
#pragma bandlimit(off)
vec3 bli_diffraction_filtered(BLI_TABLE table, bli_diffraction_colours colours, vec3 s,
                              mat2 footprint) {
    float mean = 0.5 * (footprint[0].x + footprint[1].y), skew = footprint[0].x - mean;
    float xy = footprint[0].y, spread = length(vec2(skew, xy));
    vec2 axis = skew > 0.0 ? vec2(skew + spread, xy) : vec2(xy, spread - skew);
    axis *= inversesqrt(max(dot(axis, axis), 1e-36));
    float radial = dot(axis, s.xy);
    float hidden = colours.window * colours.window + BLI_DIFFRACTION_HUE * radial * radial;
    float variance = max(max(mean - spread, 0.25 * (mean + spread - 3.0 * hidden)), 0.0);
    vec3 offset = vec3(axis * sqrt(max(mean + spread - variance, 0.0) / 0.54), 0.0);
    return 0.46 * bli_diffraction_streaks(table, colours, s, variance) +
           0.27 * (bli_diffraction_streaks(table, colours, s - offset, variance) +
                   bli_diffraction_streaks(table, colours, s + offset, variance));
}
#endif

// The fast path: the same integral, precomputed. The mirror order is filtered exactly.
#pragma bandlimit(off)
vec3 bl_diffraction_xyz(BLI_TABLE table, vec3 toLight, vec3 toEye, float f0, mat2 footprint) {
    bli_diffraction_colours colours = bli_diffraction_open_colours(table);
    vec3 s = toLight + toEye;
    float window = colours.window * colours.window;
    vec3 streaks = bli_diffraction_filtered(table, colours, s, footprint);
    vec3 mirror = bli_diffraction_mirror(table, colours, s.z) * window *
                  bli_diffraction_gaussian(s.xy, mat2(window) + footprint);
    return bli_diffraction_mean_gain(toLight, toEye, f0, footprint) * (streaks + mirror);
}

#pragma bandlimit(off)
vec3 bl_diffraction(BLI_TABLE table, vec3 toLight, vec3 toEye, float f0) {
    mat2 footprint = bl_diffraction_footprint(toLight, toEye);
    return bl_diffraction_srgb(bl_diffraction_xyz(table, toLight, toEye, f0, footprint));
}

#pragma bandlimit(off)
vec3 bl_diffraction_full(BLI_TABLE table, vec3 toLight, vec3 toEye, float f0) {
    mat2 footprint = bl_diffraction_footprint(toLight, toEye);
    return bl_diffraction_srgb(bl_diffraction_full_xyz(table, toLight, toEye, f0, footprint));
}

// The amplitude of `count` copies of a patch over that of as many copies in step, when
// neighbouring copies are `cycles` out of phase: |sin(count pi cycles) / (count sin(pi cycles))|.
#pragma bandlimit(off)
vec2 bl_diffraction_repeat(vec2 cycles, vec2 count) {
    vec2 offset = cycles - floor(cycles + 0.5);
    return abs(bli_diffraction_sinc(count * offset) / bli_diffraction_sinc(offset));
}

// The periodic-patch form of the relative BRDF: in place of the coherence window, `repeats` copies
// of the patch along x and y are lit coherently, which gives each order side lobes. As the
// footprint grows past the lobes, they fade into a Gaussian that holds the same energy.
#pragma bandlimit(off)
float bl_diffraction_periodic_spectral(BLI_TABLE table, vec3 toLight, vec3 toEye, float f0,
                                       vec2 repeats, float wavelength, mat2 footprint) {
    bli_diffraction_series series = bli_diffraction_open(table);
    vec3 s = toLight + toEye;
    vec2 cycles = s.xy * series.size / wavelength;
    vec2 lobe = wavelength / (series.size * repeats * sqrt(2.0 * BLI_DIFFRACTION_PI));
    vec2 blur = vec2(footprint[0].x, footprint[1].y) / (lobe * lobe);
    float fade = min(2.0 * max(blur.x, blur.y), 1.0), power = 0.0;
    if (fade < 1.0) {
        float phase = bli_diffraction_phase(series, s.z, wavelength);
        vec2 copies = bl_diffraction_repeat(cycles, repeats);
        vec2 amplitude = bli_diffraction_one_patch(table, series, cycles, phase);
        amplitude *= copies.x * copies.y;
        power = (1.0 - fade) * dot(amplitude, amplitude);
    }
    if (fade > 0.0) {
        mat2 covariance = mat2(lobe.x * lobe.x, 0.0, 0.0, lobe.y * lobe.y) + footprint;
        float most = bli_diffraction_budget(series, BLI_DIFFRACTION_BANDS) - 36.0;
        power += fade * lobe.x * lobe.y *
                 bli_diffraction_orders(table, series, s, wavelength, covariance, most);
    }
    return bli_diffraction_mean_gain(toLight, toEye, f0, footprint) * power;
}

// The same under white light, as linear sRGB. A patch of fixed size makes a lobe whose area grows
// with the square of the wavelength; dividing that out keeps each wavelength's energy equal.
#pragma bandlimit(off)
vec3 bl_diffraction_periodic(BLI_TABLE table, vec3 toLight, vec3 toEye, float f0,
                             vec2 repeats) {
    mat2 footprint = bl_diffraction_footprint(toLight, toEye);
    vec3 sum = vec3(0.0), white = vec3(0.0);
    for (int band = 0; band < BLI_DIFFRACTION_BANDS; band++) {
        float wavelength = 0.4 + float(band) * BLI_DIFFRACTION_BAND, scale = 0.55 / wavelength;
        mat2 covariance = footprint + bli_diffraction_band(toLight + toEye, wavelength);
        vec3 response = bli_diffraction_observer(wavelength);
        sum += response * scale * scale *
               bl_diffraction_periodic_spectral(table, toLight, toEye, f0, repeats, wavelength,
                                                covariance);
        white += response;
    }
    return bl_diffraction_srgb(BLI_DIFFRACTION_WHITE * sum / white);
}

#endif
