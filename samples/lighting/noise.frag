#version 450
// A solid texture: marble veins, bent by the turbulence of 3D value noise. It needs no uv.
#include "lighting.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 toEye;
layout(location = 0) out vec4 fragColor;

// Whole numbers give the same noise on every device.
float hash(ivec3 cell) {
    uvec3 mixed = uvec3(cell) * uvec3(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);
    uint h = mixed.x + mixed.y + mixed.z;
    h = (h ^ h >> 16) * 0x7feb352du;
    return float(h >> 8) / 16777216.0;
}

float layer(ivec3 cell, vec2 w) {
    return mix(mix(hash(cell), hash(cell + ivec3(1, 0, 0)), w.x),
               mix(hash(cell + ivec3(0, 1, 0)), hash(cell + ivec3(1, 1, 0)), w.x), w.y);
}

float noise(vec3 p) {
    ivec3 cell = ivec3(floor(p));
    vec3 w = smoothstep(0.0, 1.0, fract(p));
    return mix(layer(cell, w.xy), layer(cell + ivec3(0, 0, 1), w.xy), w.z);
}

float turbulence(vec3 p) {
    float sum = 0.0, scale = 1.0;
    for (int octave = 0; octave < 4; octave++) {
        sum += abs(2.0 * noise(p * scale) - 1.0) / scale;
        scale *= 2.0;
    }
    return sum;
}

void main() {
    float wave = sin(70.0 * (position.x + 0.4 * position.y) + 14.0 * turbulence(4.0 * position));
    vec3 paint = mix(vec3(0.92, 0.9, 0.84), vec3(0.08, 0.22, 0.18), smoothstep(0.5, 0.8, wave));
    fragColor = vec4(shade(normal, toEye, paint, 60.0), 1.0);
}
