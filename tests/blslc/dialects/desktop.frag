#version 330 core
struct Lamp {
    vec3 tint;
    bool on;
};
in vec2 uv;
out vec4 colour;
uniform sampler2D albedo;
uniform float frequency;
uniform Lamp lamps[2];
uniform mat3 unused;

vec3 shine(Lamp lamp) {
    return lamp.on ? lamp.tint : vec3(0.0);
}

void main() {
    float stripe = step(0.5, fract(uv.x * uv.y * frequency * 50.0));
    colour = vec4(shine(lamps[1]) * stripe, 1.0) * texture(albedo, uv);
}
