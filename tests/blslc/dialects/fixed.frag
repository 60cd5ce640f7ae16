#version 120
uniform float bands = 9.0;
void main() {
    gl_FragData[0] = gl_Color * step(0.5, fract(gl_TexCoord[1].x * bands * 13.0));
}
