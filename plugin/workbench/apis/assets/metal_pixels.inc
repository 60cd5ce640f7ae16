// What a pixel gets from outside itself: its inputs, its neighbours' values, and textures.

static wb_metal_host *stand_in_host;

namespace metal {

inline void discard_fragment() { stand_in_host->discard(stand_in_host); }

struct quad_values {
    float4 at[4];
    int own;
    template <class T> quad_values(T value, int line) {
        float4 wide = {};
        __builtin_memcpy(&wide, &value, sizeof value);
        own = stand_in_host->exchange(stand_in_host, line, (float *)&wide, (float(*)[4])at);
    }
    float4 across() const { return at[own | 1] - at[own & 2]; }
    float4 down() const { return at[own | 2] - at[own & 1]; }
};

template <class T> T narrowed(float4 wide) {
    T value;
    __builtin_memcpy(&value, &wide, sizeof value);
    return value;
}
template <class T> T dfdx(T v, int line = __builtin_LINE()) { return narrowed<T>(quad_values(v, line).across()); }
template <class T> T dfdy(T v, int line = __builtin_LINE()) { return narrowed<T>(quad_values(v, line).down()); }
template <class T> T fwidth(T v, int line = __builtin_LINE()) {
    quad_values quad(v, line);
    return narrowed<T>(abs(quad.across()) + abs(quad.down()));
}

// The scene sets the filter and the edges for each texture, so a sampler holds nothing.
struct sampler { int index; };
struct bias { float value; explicit bias(float v) : value(v) {} };
struct level { float value; explicit level(float v) : value(v) {} };
struct gradient3d {
    float3 dx, dy;
    gradient3d(float3 x, float3 y) : dx(x), dy(y) {}
    gradient3d(float2 x, float2 y) : dx{x.x, x.y, 0}, dy{y.x, y.y, 0} {}
};
using gradient2d = gradient3d;
using gradientcube = gradient3d;

struct lookup : wb_lookup {
    bool has_gradients;
    template <class T> static void store(T value, float *to) {
        gatherer<float> all;
        all.add(value);
        __builtin_memcpy(to, all.parts, all.count * sizeof(float));
    }
    void take(uint layer) { at[2] = layer; }
    void take(bias b) { level = b.value; }
    void take(metal::level l) { level = l.value, has_level = true; }
    void take(gradient3d g) { store(g.dx, dx), store(g.dy, dy), has_gradients = true; }
    template <int N> void take(vec<wchar_t, N> by) { for (int i = 0; i < N; i++) offset[i] = by[i]; }
};

template <class T> struct texture2d {
    int index;
    template <class At, class... Options> float4 sample_at(int line, sampler, At at, Options... options) const {
        lookup l = {};
        lookup::store(at, l.at);
        (l.take(options), ...);
        if (!l.has_level && !l.has_gradients) {
            quad_values quad(at, line);
            lookup::store(narrowed<At>(quad.at[1] - quad.at[0]), l.dx);
            lookup::store(narrowed<At>(quad.at[2] - quad.at[0]), l.dy);
        }
        float4 colour;
        stand_in_host->look_up(stand_in_host, index, &l, (float *)&colour);
        return colour;
    }
    float4 read(uint3 at, uint level = 0) const {
        float4 colour;
        stand_in_host->fetch(stand_in_host, index, (int *)&at, level, (float *)&colour);
        return colour;
    }
    float4 read(uint at, uint level = 0) const { return read(uint3{at, 0, 0}, level); }
    float4 read(uint2 at, uint level = 0) const { return read(at, 0, level); }
    float4 read(uint2 at, uint layer, uint level) const { return read(uint3{at.x, at.y, layer}, level); }
    uint measure(int which, uint level) const {
        int size[4];
        stand_in_host->measure(stand_in_host, index, level, size);
        return size[which];
    }
    uint get_width(uint level = 0) const { return measure(0, level); }
    uint get_height(uint level = 0) const { return measure(1, level); }
    uint get_depth(uint level = 0) const { return measure(2, level); }
    uint get_array_size() const { return measure(2, 0); }
    uint get_num_mip_levels() const { return measure(3, 0); }
};
template <class T> using texture1d = texture2d<T>;
template <class T> using texture2d_array = texture2d<T>;
template <class T> using texture3d = texture2d<T>;
template <class T> using texturecube = texture2d<T>;
#define sample(...) sample_at(__LINE__, __VA_ARGS__)

}  // namespace metal

// The workbench turns each attribute, such as [[buffer(0)]], into a default value from here.
namespace stand_in {

struct buffer {
    int index;
    explicit buffer(int i) : index(i) {}
    template <class T> operator const T &() const { return *(const T *)stand_in_host->buffer(stand_in_host, index); }
};

struct texture {
    int index;
    explicit texture(int i) : index(i) {}
    operator metal::texture2d<float>() const { return {index}; }
    operator metal::sampler() const { return {index}; }
    template <class T, size_t N> operator metal::array<T, N>() const {
        metal::array<T, N> all;
        for (int i = 0; i < N; i++) all[i] = {index + i};
        return all;
    }
};
using sampler = texture;

struct input {
    const float *values;
    explicit input(int location) : values(stand_in_host->input(stand_in_host, location)) {}
    template <class T> void fill(T &to) const { to = T(*values); }
    template <class T, int N> void fill(metal::vec<T, N> &to) const { for (int i = 0; i < N; i++) to[i] = T(values[i]); }
    template <class T> operator T() const {
        T value;
        fill(value);
        return value;
    }
};

struct stage_in { template <class T> operator T() const { return T{}; } };
inline input position() { return input(WB_INPUT_POSITION); }
inline bool front_facing() { return input(WB_INPUT_SURFACE).values[1]; }

}  // namespace stand_in
