// Reads version 1 of the table that `bandlimit diffraction` writes, for diffraction.glsl. This is
// the only GLSL that knows the layout, which plugin/workbench/diffraction/table.h describes.
// Lengths are in micrometres.
#ifndef BL_DIFFRACTION_TABLE_GLSL
#define BL_DIFFRACTION_TABLE_GLSL

// Texel indices and the series need full precision. The including shader keeps these defaults.
#ifdef GL_ES
precision highp float;
precision highp int;
#define BLI_TABLE highp sampler2D
#else
#define BLI_TABLE sampler2D
#endif

const float BLI_DIFFRACTION_PI = 3.14159265;

// The transforms of the powers of the height, which is scaled to run from -1 to 1.
struct bli_diffraction_series {
    vec2 size;       // of the patch
    float amplitude; // half the field's depth
    float window;    // the deviation of an order in s.xy
    ivec2 reach;     // the last order along each axis
    int terms;
    int first; // the index of the first texel
    int width; // of the texture
};

// Colours under white light: a polar map of s.xy for several s.z, at several levels of blur.
struct bli_diffraction_colours {
    float window, levels, rings, slices;
    vec2 texel;
};

// Two numbers, each held as a half float and the remainder that it leaves.
#pragma bandlimit(off)
vec2 bli_diffraction_pair(BLI_TABLE table, ivec2 at) {
    vec4 halves = texelFetch(table, at, 0);
    return halves.xy + halves.zw / 2048.0;
}

#pragma bandlimit(off)
bli_diffraction_colours bli_diffraction_open_colours(BLI_TABLE table) {
    vec4 head = texelFetch(table, ivec2(1, 0), 0);
    return bli_diffraction_colours(head.x, head.y, head.z, head.w,
                                   1.0 / vec2(textureSize(table, 0)));
}

#pragma bandlimit(off)
bli_diffraction_series bli_diffraction_open(BLI_TABLE table) {
    bli_diffraction_colours colours = bli_diffraction_open_colours(table);
    int width = textureSize(table, 0).x;
    return bli_diffraction_series(bli_diffraction_pair(table, ivec2(2, 0)),
                                 bli_diffraction_pair(table, ivec2(3, 0)).x, colours.window,
                                 ivec2(bli_diffraction_pair(table, ivec2(4, 0))),
                                 int(texelFetch(table, ivec2(0, 0), 0).y),
                                 width * (2 + int(colours.rings) * int(colours.slices)), width);
}

// The phase that the highest point of the field adds, given s.z.
#pragma bandlimit(off)
float bli_diffraction_phase(bli_diffraction_series series, float rise, float wavelength) {
    return 2.0 * BLI_DIFFRACTION_PI * rise * series.amplitude / wavelength;
}

// An order's complex amplitude: the sum of (-i phase)^n / n! F{h^n}. Heights are real, so only
// orders with y >= 0 are stored, and the others are their conjugates.
#pragma bandlimit(off)
vec2 bli_diffraction_amplitude(BLI_TABLE table, bli_diffraction_series series, ivec2 order,
                              float phase) {
    int side = order.y < 0 ? -1 : 1, stride = (series.terms + 3) / 4 * 4;
    int index = series.first + stride * (side * order.y * (2 * series.reach.x + 1) +
                                         side * order.x + series.reach.x);
    ivec2 at = ivec2(index % series.width, index / series.width);
    float turn = float(side) * phase, factor = 1.0 / 32768.0;
    vec2 even = vec2(order == ivec2(0) ? 1.0 : 0.0, 0.0), odd = vec2(0.0);
    // Four terms take i once round the circle, and never straddle two rows.
    for (int n = 0; n < series.terms; n += 4) {
        factor *= turn / float(n + 1);
        odd += factor * bli_diffraction_pair(table, at);
        factor *= turn / float(n + 2);
        even -= factor * bli_diffraction_pair(table, at + ivec2(1, 0));
        factor *= turn / float(n + 3);
        odd -= factor * bli_diffraction_pair(table, at + ivec2(2, 0));
        factor *= turn / float(n + 4);
        even += factor * bli_diffraction_pair(table, at + ivec2(3, 0));
        at = at.x + 4 < series.width ? at + ivec2(4, 0) : ivec2(0, at.y + 1);
    }
    return vec2(even.x + odd.y, float(side) * (even.y - odd.x));
}

#pragma bandlimit(off)
vec2 bli_diffraction_sinc(vec2 x) {
    vec2 angle = BLI_DIFFRACTION_PI * abs(x);
    // A GPU's sine has an absolute error, which a small divisor would magnify.
    return mix(1.0 - angle * angle / 6.0, sin(angle) / max(angle, 0.1), step(0.1, angle));
}

// The amplitude of a single patch between its orders, interpolated from the nearest 6 x 6.
#pragma bandlimit(off)
vec2 bli_diffraction_one_patch(BLI_TABLE table, bli_diffraction_series series, vec2 cycles,
                              float phase) {
    ivec2 first = max(ivec2(floor(cycles)) - 2, -series.reach);
    ivec2 last = min(ivec2(floor(cycles)) + 3, series.reach);
    vec2 sum = vec2(0.0);
    for (int y = first.y; y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            vec2 weight = bli_diffraction_sinc(cycles - vec2(x, y));
            float centring = ((x + y) & 1) == 0 ? 1.0 : -1.0;
            sum += centring * weight.x * weight.y *
                   bli_diffraction_amplitude(table, series, ivec2(x, y), phase);
        }
    }
    return sum;
}

// The XYZ of the mirror order at its peak.
#pragma bandlimit(off)
vec3 bli_diffraction_mirror(BLI_TABLE table, bli_diffraction_colours colours, float rise) {
    vec2 at = vec2(0.5 + 127.0 * clamp(0.5 * rise, 0.0, 1.0), 1.5);
    return textureLod(table, at * colours.texel, 0.0).xyz;
}

// The XYZ of all other orders at s, blurred by `variance`: two slices of
// two levels. Each level has half the angles of the one before, and lies to its right.
#pragma bandlimit(off)
vec3 bli_diffraction_streaks(BLI_TABLE table, bli_diffraction_colours colours, vec3 s,
                             float variance) {
    float radius = length(s.xy), rise = s.z;
    float core = 26.0 * colours.window, angles = 3.0 * exp2(colours.levels);
    float ring = (colours.rings - 1.0) *
                 min(log2(1.0 + radius / core) / log2(1.0 + 2.0 / core), 1.0);
    float slice = (colours.slices - 1.0) *
                  clamp(rise * inversesqrt(max(4.0 - radius * radius, 1e-6)), 0.0, 0.9999);
    float unit = 1.5 * BLI_DIFFRACTION_PI * (radius + core) / angles;
    float blur = min(sqrt(1.0 + variance / (unit * unit)), angles / 6.001);
    float level = max(floor(log2(blur)), 0.0), shrink = exp2(-level), count = angles * shrink;

    float turn = fract(atan(s.y, radius > 0.0 ? s.x : 1.0) / (2.0 * BLI_DIFFRACTION_PI));
    float start = 2.0 * (angles - count) + level + 0.5;
    vec2 x = vec2(start + turn * count, start + count + 1.0 + 0.5 * turn * count) * colours.texel.x;
    vec2 y = (2.5 + ring + (floor(slice) + vec2(0.0, 1.0)) * colours.rings) * colours.texel.y;
    vec3 sharp = mix(textureLod(table, vec2(x.x, y.x), 0.0).xyz,
                     textureLod(table, vec2(x.x, y.y), 0.0).xyz, fract(slice));
    vec3 soft = mix(textureLod(table, vec2(x.y, y.x), 0.0).xyz,
                    textureLod(table, vec2(x.y, y.y), 0.0).xyz, fract(slice));
    return mix(sharp, soft, blur * shrink - 1.0) * (rise * rise / 512.0);
}

#endif
