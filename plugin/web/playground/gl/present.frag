#version 300 es
// Copies a picture to the canvas, perhaps upside down.
precision highp float;
uniform highp sampler2D picture;
uniform bool topDown;
out vec4 colour;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    if (topDown) at.y = textureSize(picture, 0).y - 1 - at.y;
    colour = vec4(texelFetch(picture, at, 0).rgb, 1.0);
}
