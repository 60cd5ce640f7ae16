#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;

// Dots placed by a hash of the loop's counter, which must land where the GPU puts them.
void main() {
    float lit = 0.0;
    for (int i = 0; i < 40; i++) {
        vec2 centre = fract(sin(vec2(17.3, 91.7) * float(i)) * 43758.5);
        if (distance(uv, centre) < 0.04) lit = 1.0;
    }
    fragColor = vec4(vec3(lit), 1.0);
}
