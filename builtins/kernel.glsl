// The three kernels, and the few facts about them from which every closed form follows.
//
// A value is a pair of moments, vec2(mean, variance). Every kernel is scaled to that variance, so
// a box has half-width sqrt(3) sigma and a tent sqrt(6) sigma. Functions that take a `kernel` are
// always called with a constant, and the other two kernels fold away.
//
// Names that start with bli_ or BLI_ are internal and may change between releases.
#ifndef BL_KERNEL_GLSL
#define BL_KERNEL_GLSL

const int BLI_GAUSSIAN = 0;
const int BLI_BOX = 1;
const int BLI_TENT = 2;

const float BLI_PI = 3.14159265;
const float BLI_TAU = 6.28318531;
const float BLI_BOX_REACH = 1.73205081;
const float BLI_TENT_REACH = 2.44948974;
const float BLI_FAR = 16.0;   // in sigmas: every tail is zero in float32 from here on
const float BLI_TINY = 1e-36; // keeps a divisor above zero, and is not a denormal
const float BLI_HUGE = 1e36;

// Each macro stays on one line, since GLSL 330 has no line continuation.

// Defines the Gaussian, box and tent forms of `vec2 f(vec2 x, int kernel)`.
#define BLI_FORM(name, f, kernel) vec2 name(vec2 x) { return f(x, kernel); }
#define BLI_COMPACT(f, box, tent) BLI_FORM(box, f, BLI_BOX) BLI_FORM(tent, f, BLI_TENT)
#define BLI_FORMS(f, normal, box, tent) BLI_FORM(normal, f, BLI_GAUSSIAN) BLI_COMPACT(f, box, tent)

// Defines the vector overloads of `float f(float x, float sigma)`.
#define BLI_MAP2(f) vec2 f(vec2 x, vec2 s) { return vec2(f(x.x, s.x), f(x.y, s.y)); }
#define BLI_MAP3(f) vec3 f(vec3 x, vec3 s) { return vec3(f(x.xy, s.xy), f(x.z, s.z)); }
#define BLI_MAP4(f) vec4 f(vec4 x, vec4 s) { return vec4(f(x.xy, s.xy), f(x.zw, s.zw)); }
#define BLI_SPLAT(f, T) T f(T x, float s) { return f(x, T(s)); }
#define BLI_SPLATS(f) BLI_SPLAT(f, vec2) BLI_SPLAT(f, vec3) BLI_SPLAT(f, vec4)
#define BLI_VECTORS(f) BLI_MAP2(f) BLI_MAP3(f) BLI_MAP4(f) BLI_SPLATS(f)

// Defines `f(x, sigma)`, for scalars and vectors, as the mean of a moment form.
#define BLI_MEAN(f, moments) float f(float x, float s) { return moments(vec2(x, s * s)).x; }
#define BLI_BY_HAND(f, moments) BLI_MEAN(f, moments) BLI_VECTORS(f)

// The same for functions of three and of four arguments.
#define BLI_AT3(f, i) f(a.i, b.i, c.i)
#define BLI_ZIP3(f, T, i, j) T f(T a, T b, T c) { return T(BLI_AT3(f, i), BLI_AT3(f, j)); }
#define BLI_VECTORS3(f) BLI_ZIP3(f, vec2, x, y) BLI_ZIP3(f, vec3, xy, z) BLI_ZIP3(f, vec4, xy, zw)
#define BLI_AT4(f, i) f(a.i, b.i, c.i, d.i)
#define BLI_ZIP4(f, T, i, j) T f(T a, T b, T c, T d) { return T(BLI_AT4(f, i), BLI_AT4(f, j)); }
#define BLI_VECTORS4(f) BLI_ZIP4(f, vec2, x, y) BLI_ZIP4(f, vec3, xy, z) BLI_ZIP4(f, vec4, xy, zw)

float bli_pick(int kernel, float gaussian, float box, float tent) {
    float compact = kernel == BLI_BOX ? box : tent;
    return kernel == BLI_GAUSSIAN ? gaussian : compact;
}

vec3 bli_pick3(int kernel, vec3 gaussian, vec3 box, vec3 tent) {
    vec3 compact = kernel == BLI_BOX ? box : tent;
    return kernel == BLI_GAUSSIAN ? gaussian : compact;
}

// The 4th, 6th and 8th moments of a kernel of variance 1.
vec3 bli_even_moments(int kernel) {
    return bli_pick3(kernel, vec3(3.0, 15.0, 105.0), vec3(1.8, 27.0 / 7.0, 9.0),
                     vec3(2.4, 54.0 / 7.0, 28.8));
}

// The standard normal density.
float bl_normal_pdf(float z) { return 0.39894228 * exp2(-0.72134752 * z * z); }

// P(Z > z) for z >= 0, by Hastings' rational approximation (absolute error 1e-7).
float bli_normal_tail(float z) {
    float t = 1.0 / (1.0 + 0.2316419 * z);
    float high = 1.78147794 + t * (-1.82125598 + t * 1.33027443);
    return bl_normal_pdf(z) * t * (0.31938153 + t * (-0.35656378 + t * high));
}

// The standard normal distribution function.
float bl_normal_cdf(float z) {
    float tail = bli_normal_tail(min(abs(z), BLI_FAR));
    return z < 0.0 ? tail : 1.0 - tail;
}

// How many sigmas an offset is. With no variance every offset is far, zero included, which is what
// makes each function exact at sigma = 0.
float bli_sigmas(float offset, float variance) {
    float z = min(abs(offset) * inversesqrt(max(variance, BLI_TINY)), BLI_FAR);
    return variance > 0.0 ? z : BLI_FAR;
}

// E[r^k] for k = 0, 1, 2, where r is how far a kernel of variance 1 reaches past z >= 0, and
// draws that fall short count as zero. A piecewise polynomial is filtered by filtering the piece
// that holds the mean, then adding one such tail for what changes at each knot.
vec3 bli_tail(float z, int kernel) {
    float beyond = bli_normal_tail(z);
    float excess = bl_normal_pdf(z) - z * beyond;
    vec3 gaussian = vec3(beyond, excess, beyond - z * excess);

    float b = max(BLI_BOX_REACH - z, 0.0);
    vec3 box = b * (0.5 / BLI_BOX_REACH) * vec3(1.0, 0.5 * b, b * b * (1.0 / 3.0));

    float t = max(BLI_TENT_REACH - z, 0.0);
    vec3 tent = t * t * (1.0 / 12.0) * vec3(1.0, t * (1.0 / 3.0), t * t * (1.0 / 6.0));
    return bli_pick3(kernel, gaussian, box, tent);
}

// E[r^k] from the two tail moments before it.
float bli_next_tail(float k, float z, float second_last, float last, int kernel) {
    return bli_pick(kernel, (k - 1.0) * second_last - z * last,
                    last * (BLI_BOX_REACH - z) * (k / (k + 1.0)),
                    last * (BLI_TENT_REACH - z) * (k / (k + 2.0)));
}

// 1 - exp(-t) for t >= 0, with its relative accuracy kept near zero.
float bli_one_minus_exp(float t) {
    float series = t * (1.0 - 0.5 * t);
    float direct = 1.0 - exp(-t);
    return t < 0.01 ? series : direct;
}

#endif
