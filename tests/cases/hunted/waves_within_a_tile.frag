#version 450
// Waves within a tile grew too fine for their slopes long before the tile faded.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
const float rest3 = 0.0;
mat2 rotate(float a) { float c = cos(a), s = sin(a); return mat2(c, -s, s, c); }
void main() {
    vec2 p = uv * 0.02;
    vec2 p1 = fract((rotate(0.7854) * p) * vec2(16.0, 16.0)) - 0.5;
    float f2 = sin(p1.x * 50.0) * cos(p1.y * 50.0);
    vec3 c4 = (rest3 >= clamp(2.0 * f2, 0.0, 1.0)) ? vec3(0.2, 0.8, 0.3) : vec3(1.0, 0.0, 0.0);
    fragColor = vec4(c4, 1.0);
}
