#version 120
void main() {
    gl_TexCoord[1] = 0.5 + 0.5 * gl_Vertex;
    gl_FrontColor = vec4(1.0, 0.5, 0.25, 1.0);
    gl_Position = ftransform();
}
