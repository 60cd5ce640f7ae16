// Ordinary Shadertoy code, with no care taken over aliasing.
// Edit it, or paste your own.

vec3 ground(vec2 p) {
    vec2 cell = floor(p);
    float check = mod(cell.x + cell.y, 2.0);
    vec3 colour = mix(vec3(0.1, 0.1, 0.2), vec3(1.0, 0.9, 0.8), check);
    float seam = step(abs(fract(p.x / 8.0) - 0.5), 0.012);
    return mix(colour, vec3(1.0, 0.35, 0.25), seam);
}

vec3 sky(vec2 p) {
    vec3 colour = vec3(1.0, 0.62, 0.42) - vec3(2.7, 1.6, 0.1) * p.y;
    float disc = step(length(p - vec2(0.0, 0.07)), 0.15);
    float bars = step(0.45 - 3.0 * p.y, fract(p.y * 55.0 + 0.3 * iTime));
    return mix(colour, vec3(1.0, 0.92, 0.62), disc * bars);
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec2 p = (fragCoord - vec2(0.5, 0.7) * iResolution.xy) / iResolution.y;
    float roll = 0.04 * cos(0.3 * iTime);
    p = mat2(cos(roll), -sin(roll), sin(roll), cos(roll)) * p;

    float turn = 0.5 + 0.03 * iTime;
    vec2 hit = vec2(p.x, 1.0) * 2.5 / max(-p.y, 0.001);
    hit = mat2(cos(turn), -sin(turn), sin(turn), cos(turn)) * hit;

    vec3 colour = p.y < 0.0 ? ground(hit + 0.3 * iTime) : sky(p);
    fragColor = vec4(colour, 1.0);
}
