// What a host gives a transition of gl-transitions.
varying vec2 hostUv;
uniform sampler2D hostFrom;
uniform sampler2D hostTo;
uniform float progress;
uniform float ratio;

vec4 getFromColor(vec2 uv) { return texture2D(hostFrom, uv); }
vec4 getToColor(vec2 uv) { return texture2D(hostTo, uv); }

// CODE

void main() {
    gl_FragColor = transition(hostUv);
}
