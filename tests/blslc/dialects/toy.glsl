void mainImage(out vec4 o, vec2 at) {
    o += vec4(at / iResolution.xy, step(0.5, fract(at.x * at.y * 0.013 + iTime)), 0.0);
}
