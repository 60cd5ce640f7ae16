/* The elementary functions are series in double precision, rounded once. They are written without
 * branches or library calls where it matters, so that the loops over lanes vectorize. */
#include "ir/arithmetic.h"

#include <math.h>
#include <string.h>

#define PI 3.14159265358979323846
#define LN2 0.69314718055994530942

/* Adding 1.5 * 2^52 pushes the fraction out of a double. */
static inline double nearest(double x) {
    return (x + 6755399441055744.0) - 6755399441055744.0;
}

static inline float round_down(float x) {
    float whole = (float)nearest(x);
    return whole - (whole > x ? 1.0f : 0.0f);
}

static inline double sine_of_turns(double turns) {
    double t = turns - nearest(turns);
    double x = 2 * PI * copysign(0.25 - fabs(0.25 - fabs(t)), t), s = x * x;
    return x *
           (1 + s * (-1. / 6 +
                     s * (1. / 120 + s * (-1. / 5040 + s * (1. / 362880 + s * (-1. / 39916800 +
                                                                               s / 6227020800))))));
}

static inline double power_of_two(double x) {
    x = x > -200 ? x : -200;
    x = x < 200 ? x : 200;
    double shifted = x + 6755399441055744.0, f = (x - (shifted - 6755399441055744.0)) * LN2, scale;
    uint64_t bits;
    memcpy(&bits, &shifted, sizeof bits);
    bits = (bits + 1023) << 52;
    memcpy(&scale, &bits, sizeof scale);
    double tail = 1. / 120 + f * (1. / 720 + f * (1. / 5040 + f * (1. / 40320 + f / 362880)));
    return scale * (1 + f * (1 + f * (1. / 2 + f * (1. / 6 + f * (1. / 24 + f * tail)))));
}

static inline double binary_log(float x) {
    if (!(x > 0) || x == INFINITY) return x == 0 ? -INFINITY : x > 0 ? x : NAN;
    uint32_t bits = (bl_scalar){.f = x}.u + (0x3F800000 - 0x3F3504F3); /* mantissa near 1 */
    double m = (bl_scalar){.u = (bits & 0x7FFFFF) + 0x3F3504F3}.f;
    double z = (m - 1) / (m + 1), s = z * z;
    double series = 1 + s * (1. / 3 + s * (1. / 5 + s * (1. / 7 + s * (1. / 9 + s / 11))));
    return (int32_t)(bits >> 23) - 127 + 2 / LN2 * z * series;
}

static float power(float x, float y) {
    return x >= 0 ? (float)power_of_two(y * binary_log(x)) : NAN;
}

static double angle(double y, double x) {
    double low = fabs(x) < fabs(y) ? fabs(x) : fabs(y), high = fabs(x) + fabs(y) - low;
    double t = high > 0 ? low / high : 0, base = t > 0.41421356 ? PI / 4 : 0, sum = 0;
    if (base > 0) t = (t - 1) / (t + 1);
    static const double terms[] = {1. / 17, 1. / 15, 1. / 13, 1. / 11, 1. / 9,
                                   1. / 7,  1. / 5,  1. / 3,  1};
    for (size_t i = 0; i < sizeof terms / sizeof *terms; i++) sum = terms[i] - t * t * sum;
    double result = base + t * sum;
    if (fabs(y) > fabs(x)) result = PI / 2 - result;
    return copysign(x < 0 ? PI - result : result, y);
}

float bl_sinf(float x) {
    return (float)sine_of_turns(x * (0.5 / PI));
}

float bl_cosf(float x) {
    return (float)sine_of_turns(x * (0.5 / PI) + 0.25);
}

float bl_atan2f(float y, float x) {
    return (float)angle(y, x);
}

float bl_exp2f(float x) {
    return (float)power_of_two(x);
}

float bl_log2f(float x) {
    return (float)binary_log(x);
}

static inline float hermite(float t) {
    t = t > 0 ? t : 0;
    t = t < 1 ? t : 1;
    return t * t * (3 - 2 * t);
}

static inline int32_t to_signed(float x) {
    return fabsf(x) < 2147483648.0f ? (int32_t)x : INT32_MIN;
}

static int32_t remainder_of(int32_t a, int32_t b) {
    return b == 0 || b == -1 ? 0 : a % b;
}

static int32_t modulo(int32_t a, int32_t b) {
    int32_t r = remainder_of(a, b);
    return r && (r < 0) != (b < 0) ? r + b : r;
}

#define EACH(field, expression)                                                                    \
    for (uint32_t k = 0; k < lanes; k++) out[k].field = (expression);                              \
    break
#define X (a[k].f)
#define Y (b[k].f)

static void compute_float(bl_op op, const bl_scalar *a, const bl_scalar *b, const bl_scalar *c,
                          bl_scalar *restrict out, uint32_t lanes) {
    switch (op) {
    case BL_ADD: EACH(f, X + Y);
    case BL_SUB: EACH(f, X - Y);
    case BL_MUL: EACH(f, X * Y);
    case BL_DIV: EACH(f, X / Y);
    case BL_NEG: EACH(f, -X);
    case BL_MIX: EACH(f, X * (1 - c[k].f) + Y * c[k].f);
    case BL_ABS: EACH(f, fabsf(X));
    case BL_MIN: EACH(f, X < Y ? X : Y);
    case BL_MAX: EACH(f, X > Y ? X : Y);
    case BL_SMOOTHSTEP: EACH(f, hermite((c[k].f - X) / (Y - X)));
    case BL_SQRT: EACH(f, sqrtf(X));
    case BL_RSQRT: EACH(f, 1 / sqrtf(X));
    case BL_POW: EACH(f, power(X, Y));
    case BL_EXP: EACH(f, (float)power_of_two(X * (1 / LN2)));
    case BL_EXP2: EACH(f, bl_exp2f(X));
    case BL_LOG: EACH(f, (float)(binary_log(X) * LN2));
    case BL_LOG2: EACH(f, bl_log2f(X));
    case BL_TANH: EACH(f, (float)(1 - 2 / (power_of_two(X * (2 / LN2)) + 1)));
    case BL_SIN: EACH(f, bl_sinf(X));
    case BL_COS: EACH(f, bl_cosf(X));
    case BL_TAN: EACH(f, bl_sinf(X) / bl_cosf(X));
    case BL_ASIN: EACH(f, fabsf(X) <= 1 ? (float)angle(X, sqrt(1 - (double)X * X)) : NAN);
    case BL_ACOS: EACH(f, fabsf(X) <= 1 ? (float)angle(sqrt(1 - (double)X * X), X) : NAN);
    case BL_ATAN: EACH(f, (float)angle(X, 1));
    case BL_ATAN2: EACH(f, (float)angle(X, Y));
    case BL_FLOOR: EACH(f, round_down(X));
    case BL_TRUNC: EACH(f, copysignf(round_down(fabsf(X)), X));
    case BL_ROUND: EACH(f, (float)nearest(X));
    case BL_FRACT: EACH(f, X - round_down(X));
    case BL_MOD: EACH(f, X - Y * round_down(X / Y));
    case BL_SIGN: EACH(f, (float)((X > 0) - (X < 0)));
    case BL_LT: EACH(u, X < Y);
    case BL_LE: EACH(u, X <= Y);
    default: EACH(u, X == Y);
    }
}

static void compute_whole(bl_op op, const bl_scalar *a, const bl_scalar *b, bl_scalar *restrict out,
                          uint32_t lanes) {
    switch (op) {
    case BL_NOT: EACH(u, a[k].u ^ 1);
    case BL_IADD: EACH(u, a[k].u + b[k].u);
    case BL_ISUB: EACH(u, a[k].u - b[k].u);
    case BL_IMUL: EACH(u, a[k].u * b[k].u);
    case BL_SDIV: EACH(u, b[k].i ? (uint32_t)((int64_t)a[k].i / b[k].i) : 0);
    case BL_UDIV: EACH(u, b[k].u ? a[k].u / b[k].u : 0);
    case BL_SMOD: EACH(i, modulo(a[k].i, b[k].i));
    case BL_SREM: EACH(i, remainder_of(a[k].i, b[k].i));
    case BL_UMOD: EACH(u, b[k].u ? a[k].u % b[k].u : 0);
    case BL_AND:
    case BL_IAND: EACH(u, a[k].u & b[k].u);
    case BL_OR:
    case BL_IOR: EACH(u, a[k].u | b[k].u);
    case BL_IXOR: EACH(u, a[k].u ^ b[k].u);
    case BL_SHL: EACH(u, a[k].u << (b[k].u & 31));
    case BL_SHR: EACH(u, a[k].u >> (b[k].u & 31));
    case BL_SAR: EACH(i, a[k].i >> (b[k].u & 31));
    case BL_IEQ: EACH(u, a[k].u == b[k].u);
    case BL_SLT: EACH(u, a[k].i < b[k].i);
    case BL_ULT: EACH(u, a[k].u < b[k].u);
    case BL_F2S: EACH(i, to_signed(X));
    case BL_F2U: EACH(u, fabsf(X) < 4294967296.0f ? (uint32_t)(int64_t)X : 0);
    case BL_S2F: EACH(f, (float)a[k].i);
    case BL_U2F: EACH(f, (float)a[k].u);
    default: EACH(u, a[k].u);
    }
}

void bl_compute(bl_op op, const bl_scalar *const *operands, uint32_t count,
                bl_scalar *restrict result, uint32_t lanes) {
    const bl_scalar *a = operands[0], *b = operands[count > 1], *c = operands[count > 2 ? 2 : 0];
    if (op == BL_SELECT) {
        for (uint32_t k = 0; k < lanes; k++) result[k].u = c[k].u ^ ((b[k].u ^ c[k].u) & -a[k].u);
    } else if (op == BL_DOT) {
        memset(result, 0, lanes * sizeof *result);
        for (uint32_t i = count / 2; i-- > 0;)
            for (uint32_t k = 0; k < lanes; k++)
                result[k].f += operands[i][k].f * operands[count / 2 + i][k].f;
    } else if (op <= BL_EQ) {
        compute_float(op, a, b, c, result, lanes);
    } else {
        compute_whole(op, a, b, result, lanes);
    }
}
