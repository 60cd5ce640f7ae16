#version 450
// An angle ends at its seam, short of the next cell.
layout(location = 0) in vec2 uv;
layout(location = 1) in float frequency2;
layout(location = 0) out vec4 fragColor;
const float PI = 3.14159265;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float f1 = atan(p.y, p.x) / PI;
    int i3 = int(f1 * frequency2);
    fragColor = vec4(vec3((float(i3 & 3) / 3.0)), 1.0);
}
