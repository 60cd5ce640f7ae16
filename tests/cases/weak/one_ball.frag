#version 450
#include "../../../samples/bench/surface.glsl"

// One analytic ball with a mirror finish.
vec3 sky(vec3 d) { return vec3(0.3, 0.45, 0.7) * sqrt(abs(d.y)) + pow(max(dot(d, LIGHT), 0.0), 90.0); }
void main() {
    vec3 d = normalize(vec3((2.0 * gl_FragCoord.xy - frame.resolution) / frame.resolution.y, 1.5)), centre = vec3(0.0, 0.0, 3.0);
    float along = dot(d, centre), gap = along * along - dot(centre, centre) + 1.0, t = along - sqrt(abs(gap));
    t = mix(-1.0, t, step(0.0, min(t, gap)));
    fragColor = vec4(mix(sky(d), 0.6 * sky(reflect(d, normalize(t * d - centre))), step(0.0, t)), 1.0);
}
