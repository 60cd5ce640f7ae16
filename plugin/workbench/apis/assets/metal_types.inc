// Vectors are Clang's own, which have Metal's sizes, operators and swizzles. Comparing them gives
// vectors of int that hold -1 for true, so those serve as vectors of bool, and wchar_t, the only
// other signed 32-bit type, stands for int.

typedef unsigned uint;
typedef decltype(sizeof 0) size_t;

namespace metal {

template <class T, int N> using vec = T __attribute__((ext_vector_type(N)));
#define VECTORS(name, T) using name##2 = vec<T, 2>; using name##3 = vec<T, 3>; using name##4 = vec<T, 4>;
VECTORS(float, float) VECTORS(int, wchar_t) VECTORS(uint, uint) VECTORS(bool, int)

template <class T, int N> struct packed {
    T parts[N];
    T operator[](int i) const { return parts[i]; }
    operator vec<T, N>() const {
        vec<T, N> whole;
        for (int i = 0; i < N; i++) whole[i] = parts[i];
        return whole;
    }
};
#define PACKED(name, T) \
    using packed_##name##2 = packed<T, 2>; using packed_##name##3 = packed<T, 3>; \
    using packed_##name##4 = packed<T, 4>;
PACKED(float, float) PACKED(int, wchar_t) PACKED(uint, uint)

// A constructor's arguments, taken apart into one list.
template <class T> struct gatherer {
    T parts[16];
    int count = 0;
    template <class S> void add(S part) { parts[count++] = __is_same(T, int) ? T(-!!part) : T(part); }
    template <class S, int N> void add(vec<S, N> v) {
        for (int i = 0; i < N; i++) __is_same(S, int) ? add(v[i] != 0) : add(v[i]);
    }
    template <class S, int N> void add(packed<S, N> v) { add(vec<S, N>(v)); }
};

template <class T, int N, class... Parts> vec<T, N> construct(Parts... parts) {
    gatherer<T> all;
    (all.add(parts), ...);
    vec<T, N> whole;
    for (int i = 0; i < N; i++) whole[i] = all.parts[all.count == 1 ? 0 : i];
    return whole;
}

template <class To, class From> To as_type(From value) { return __builtin_bit_cast(To, value); }

template <int C, int R> struct matrix {
    vec<float, R> columns[C];
    matrix() = default;
    explicit matrix(float diagonal) : columns{} {
        for (int i = 0; i < C && i < R; i++) columns[i][i] = diagonal;
    }
    template <class... Rest> matrix(vec<float, R> first, Rest... rest) : columns{first, rest...} {}
    vec<float, R> &operator[](int c) { return columns[c]; }
    const vec<float, R> &operator[](int c) const { return columns[c]; }

    friend vec<float, R> operator*(const matrix &m, vec<float, C> v) {
        vec<float, R> sum = m[0] * v[0];
        for (int c = 1; c < C; c++) sum += m[c] * v[c];
        return sum;
    }
    friend vec<float, C> operator*(vec<float, R> v, const matrix &m) { return transpose(m) * v; }
    friend matrix operator*(float s, const matrix &m) { return m * s; }
    friend matrix operator*(matrix m, float s) {
        for (auto &column : m.columns) column *= s;
        return m;
    }
    template <int K> matrix<K, R> operator*(const matrix<K, C> &right) const {
        matrix<K, R> product;
        for (int k = 0; k < K; k++) product[k] = *this * right[k];
        return product;
    }
    friend matrix<R, C> transpose(const matrix &m) {
        matrix<R, C> turned;
        for (int i = 0; i < C * R; i++) turned[i % R][i / R] = m[i / R][i % R];
        return turned;
    }
};
#define MATRICES(C) \
    using float##C##x2 = matrix<C, 2>; using float##C##x3 = matrix<C, 3>; using float##C##x4 = matrix<C, 4>;
MATRICES(2) MATRICES(3) MATRICES(4)

template <class T, size_t N> struct array {
    T elements[N ? N : 1];
    T &operator[](size_t i) { return elements[i]; }
    const T &operator[](size_t i) const { return elements[i]; }
};
// SPIRV-Cross's own has one overload for each address space, which C++ cannot tell apart.
template <class T, size_t N> using spvUnsafeArray = array<T, N>;

}  // namespace metal

#define float2(...) metal::construct<float, 2>(__VA_ARGS__)
#define float3(...) metal::construct<float, 3>(__VA_ARGS__)
#define float4(...) metal::construct<float, 4>(__VA_ARGS__)
#define int2(...) metal::construct<wchar_t, 2>(__VA_ARGS__)
#define int3(...) metal::construct<wchar_t, 3>(__VA_ARGS__)
#define int4(...) metal::construct<wchar_t, 4>(__VA_ARGS__)
#define uint2(...) metal::construct<uint, 2>(__VA_ARGS__)
#define uint3(...) metal::construct<uint, 3>(__VA_ARGS__)
#define uint4(...) metal::construct<uint, 4>(__VA_ARGS__)
#define bool2(...) metal::construct<int, 2>(__VA_ARGS__)
#define bool3(...) metal::construct<int, 3>(__VA_ARGS__)
#define bool4(...) metal::construct<int, 4>(__VA_ARGS__)
