// Serves OpenGL 2 and WebGL 1, with names that later versions took for themselves.
#ifdef GL_ES
#extension GL_OES_standard_derivatives : enable
precision highp float;
#endif
#if __VERSION__ >= 130
#error The version must be the source's own.
#endif
uniform sampler2D texture;
uniform float sample, unused;
uniform bool flat_shading;
varying vec2 uv;

float round(float x) {
    return floor(x + 0.5);
}

void main() {
    vec3 colour = texture2D(texture, uv).rgb;
    for (int i = 0; i < 3; i++) {
        if (uv.y > 0.9) break;
        colour *= 0.7 + 0.3 * mod(round(uv.x * uv.y * 40.0 * sample + float(i)), 2.0);
    }
    if (flat_shading && uv.x < 0.1) {
        gl_FragColor = vec4(fwidth(uv.x));
        return;
    }
    gl_FragColor = vec4(colour, 1.0);
}
