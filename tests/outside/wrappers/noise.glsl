// Shows a function of glsl-noise as grey.
varying vec2 uv;
uniform float time;

// CODE

void main() {
    vec4 p = vec4(0.2 * uv, time, 1.7);
    gl_FragColor = vec4(vec3(0.5 + 0.5 * NOISE), 1.0);
}
