// Closes a Shadertoy source.
void main() {
    vec4 colour = vec4(0.0, 0.0, 0.0, 1.0);
    mainImage(colour, gl_FragCoord.xy);
    bl_id_gl_FragColor = colour;
}
