// WebGL 1. Only the rings in the middle are real: the others are aliases.
precision highp float;
uniform vec2 u_resolution;
uniform float u_time;

void main() {
    vec2 p = gl_FragCoord.xy - 0.5 * u_resolution + 20.0 * sin(0.3 * u_time);
    float wave = 0.5 + 0.5 * cos(0.012 * dot(p, p) - 2.0 * u_time);
    gl_FragColor = vec4(mix(vec3(0.03, 0.1, 0.2), vec3(0.6, 1.0, 0.9), wave), 1.0);
}
