float hash(vec2 cell) { return fract(sin(dot(cell, vec2(41.3, 97.1))) * 7319.7); }

float noise(vec2 p) {
    vec2 id = floor(p), f = fract(p);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(hash(id), hash(id + vec2(1.0, 0.0)), f.x),
               mix(hash(id + vec2(0.0, 1.0)), hash(id + 1.0), f.x), f.y);
}

float fbm(vec2 p) {
    return 0.53 * noise(p) + 0.27 * noise(2.03 * p + 7.0) + 0.2 * noise(4.11 * p + 13.0);
}
