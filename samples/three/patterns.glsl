uniform float tileCount;

// A chequered floor, with a blue line after every fourth tile.
vec3 tiles(vec2 uv) {
    vec2 p = uv * tileCount, cell = floor(p);
    vec3 paint = mix(vec3(0.9, 0.85, 0.7), vec3(0.1), mod(cell.x + cell.y, 2.0));
    return fract(p.x / 4.0) < 0.04 ? vec3(0.1, 0.3, 0.9) : paint;
}
