#version 450
// Writes one input as it is at one place of the pixel's quad. The place is the look's time. The
// input is VALUE, and DECLARATION declares it.
DECLARATION
layout(binding = SPARE) uniform Look { vec2 shift; float weight, place; } look;
layout(location = 0) out vec4 result;

vec4 widened(float v) { return vec4(v); }
vec4 widened(vec2 v) { return v.xyxy; }
vec4 widened(vec3 v) { return v.xyzx; }
vec4 widened(vec4 v) { return v; }

vec4 at_place(vec4 value) {
    vec2 way = vec2(ivec2(look.place, look.place / 2) & 1) - vec2(ivec2(gl_FragCoord.xy) & 1);
    value += way.x * dFdxFine(value);
    return value + way.y * dFdyFine(value);
}

// Differences of 16-bit halves are exact, so the neighbour's value arrives to the last bit.
void main() {
    uvec4 bits = floatBitsToUint(widened(VALUE));
    result = uintBitsToFloat(uvec4(at_place(vec4(bits >> 16))) << 16 | uvec4(at_place(vec4(bits & 0xffffu))));
}
