// Each function is written for scalars, and then spread over the components of vectors.

#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")

namespace metal {

#define EACH(T, value) vec<T, N> r; for (int i = 0; i < N; i++) r[i] = value; return r;
#define SPREAD1(f) template <class T, int N> vec<T, N> f(vec<T, N> a) { EACH(T, f(a[i])) }
#define SPREAD2(f) \
    template <class T, int N> vec<T, N> f(vec<T, N> a, vec<T, N> b) { EACH(T, f(a[i], b[i])) }
#define SPREAD3(f) \
    template <class T, int N> vec<T, N> f(vec<T, N> a, vec<T, N> b, vec<T, N> c) { \
        EACH(T, f(a[i], b[i], c[i])) \
    }
#define UNARY(f, value) inline float f(float a) { return value; } SPREAD1(f)
#define BINARY(f, value) inline float f(float a, float b) { return value; } SPREAD2(f)
#define TERNARY(f, value) inline float f(float a, float b, float c) { return value; } SPREAD3(f)
#define LIBM(name) UNARY(name, __builtin_##name##f(a))
#define TEST(f) \
    inline bool f(float a) { return __builtin_##f(a); } \
    template <int N> vec<int, N> f(vec<float, N> a) { EACH(int, -f(a[i])) }
#define WHOLE(T) \
    inline T min(T a, T b) { return a < b ? a : b; } \
    inline T max(T a, T b) { return a < b ? b : a; } \
    inline T clamp(T a, T b, T c) { return min(max(a, b), c); } \
    inline T abs(T a) { return a < 0 ? -a : a; } \
    inline T popcount(T a) { return __builtin_popcount(a); } \
    inline T clz(T a) { return a ? __builtin_clz(a) : 32; } \
    inline T ctz(T a) { return a ? __builtin_ctz(a) : 32; } \
    inline T reverse_bits(T a) { return __builtin_bitreverse32(a); } \
    inline T extract_bits(T a, uint at, uint n) { return n ? T(uint(a) << (32 - at - n)) >> (32 - n) : 0; } \
    inline T insert_bits(T a, T b, uint at, uint n) { return a ^ ((a ^ b << at) & T(((1ull << n) - 1) << at)); }

WHOLE(int) WHOLE(uint) SPREAD1(popcount) SPREAD1(clz) SPREAD1(ctz) SPREAD1(reverse_bits)
LIBM(sin) LIBM(cos) LIBM(tan) LIBM(asin) LIBM(acos) LIBM(atan) LIBM(sinh) LIBM(cosh) LIBM(tanh)
LIBM(asinh) LIBM(acosh) LIBM(atanh) LIBM(exp) LIBM(exp2) LIBM(log) LIBM(log2) LIBM(sqrt)
LIBM(floor) LIBM(ceil) LIBM(trunc) LIBM(round) LIBM(rint)
TEST(isnan) TEST(isinf)
UNARY(abs, __builtin_fabsf(a))
UNARY(rsqrt, 1 / sqrt(a))
UNARY(fract, __builtin_fminf(a - floor(a), 0x1.fffffep-1f))
UNARY(sign, float((a > 0) - (a < 0)))
BINARY(min, __builtin_fminf(a, b))
BINARY(max, __builtin_fmaxf(a, b))
BINARY(fmod, __builtin_fmodf(a, b))
BINARY(atan2, __builtin_atan2f(a, b))
BINARY(pow, __builtin_powf(a, b))
BINARY(powr, a < 0 ? NAN : pow(a, b))
BINARY(step, b < a ? 0.f : 1.f)
TERNARY(fma, __builtin_fmaf(a, b, c))
TERNARY(clamp, min(max(a, b), c))
TERNARY(mix, a + (b - a) * c)
UNARY(saturate, clamp(a, 0.f, 1.f))
TERNARY(smoothstep, (c = saturate((c - a) / (b - a)), c * c * (3 - 2 * c)))

inline float ldexp(float a, int n) { return __builtin_ldexpf(a, n); }
inline float frexp(float a, int &n) { return __builtin_frexpf(a, &n); }
template <class T> T modf(T a, T &whole) { return a - (whole = trunc(a)); }
template <int N> vec<float, N> ldexp(vec<float, N> a, vec<wchar_t, N> n) { EACH(float, ldexp(a[i], n[i])) }

template <class T> T select(T no, T yes, bool which) { return which ? yes : no; }
template <class T, int N> vec<T, N> select(vec<T, N> no, vec<T, N> yes, vec<int, N> which) {
    EACH(T, which[i] ? yes[i] : no[i])
}
template <int N> bool any(vec<int, N> v) { return v[0] || v[1] || v[N - 2] || v[N - 1]; }
template <int N> bool all(vec<int, N> v) { return !any(v == 0); }

template <int N> float dot(vec<float, N> a, vec<float, N> b) {
    float sum = a[0] * b[0];
    for (int i = 1; i < N; i++) sum += a[i] * b[i];
    return sum;
}
template <class V> float length(V a) { return sqrt(dot(a, a)); }
template <class V> float distance(V a, V b) { return length(a - b); }
template <class V> V normalize(V a) { return a * rsqrt(dot(a, a)); }
template <class V> V reflect(V in, V n) { return in - 2 * dot(n, in) * n; }
template <class V> V faceforward(V n, V in, V against) { return dot(against, in) < 0 ? n : -n; }
template <class V> V refract(V in, V n, float eta) {
    float cosine = dot(n, in), k = 1 - eta * eta * (1 - cosine * cosine);
    return k < 0 ? V{} : eta * in - (eta * cosine + sqrt(k)) * n;
}
inline float3 cross(float3 a, float3 b) { return a.yzx * b.zxy - a.zxy * b.yzx; }

inline float determinant(float2x2 m) { return m[0].x * m[1].y - m[0].y * m[1].x; }
inline float determinant(float3x3 m) { return dot(m[0], cross(m[1], m[2])); }
inline float determinant(float4x4 m) {
    float sum = 0;
    for (int c = 0; c < 4; c++)
        sum += (c % 2 ? -m[c].x : m[c].x) *
               determinant(float3x3(m[(c + 1) % 4].yzw, m[(c + 2) % 4].yzw, m[(c + 3) % 4].yzw));
    return sum;
}

namespace fast { using namespace metal; }
namespace precise { using namespace metal; }

}  // namespace metal

#undef EACH
#undef TEST
