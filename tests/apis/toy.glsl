// Red is the height, green has edges, and blue is whether y grows upwards.
void mainImage(out vec4 colour, in vec2 pixel) {
    vec2 p = pixel / iResolution.y;
    colour = vec4(p.y, step(0.5, fract(5.3 * p.x + 7.1 * p.y)), 2.0 * dFdy(pixel.y), 1);
}
