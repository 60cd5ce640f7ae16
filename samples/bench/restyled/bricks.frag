#version 450
#include "../surface.glsl"

// Steps for the if, floor for the stagger, fract for mod, and another hash.
float random(vec2 at) { return fract(cos(at.x * 27.9 + at.y * 151.3) * 31337.7); }

float mottle(vec2 p) {
    vec2 corner = floor(p), w = smoothstep(0.0, 1.0, p - corner);
    vec2 rows = mix(vec2(random(corner), random(corner + vec2(0, 1))),
                    vec2(random(corner + vec2(1, 0)), random(corner + 1.0)), w.x);
    return rows.x + (rows.y - rows.x) * w.y;
}

void main() {
    Surface s = surface();
    vec2 q = s.p / vec2(21.0, 5.5);
    q.x += 0.5 * mod(floor(q.y), 2.0);
    vec2 solid = step(vec2(0.025, 0.1), fract(q));
    vec3 clay = vec3(0.68, 0.03, 0.05) + mottle(s.p * 0.16) * vec3(-0.2, 0.0, 0.06);
    fragColor = vec4(mix(vec3(0.7), clay, solid.x * solid.y) * diffuse(s) + specular(s, 25.0), 1.0);
}
