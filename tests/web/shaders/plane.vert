// samples/bench/scenes/plane.vert, for WebGL 1.
attribute vec2 corner;
uniform vec3 view; // the width, the height and the time
varying vec2 uv;
varying vec3 normal, tangent, toEye;

void main() {
    vec2 pixel = corner * view.xy;
    float half_width = view.x / 2.0, c = cos(view.z), s = sin(view.z), x = pixel.x - half_width;
    vec3 ray = -vec3(x * c - half_width * s, x * s + half_width * c, pixel.y + 3.0);
    float depth = -50.0 / ray.z;
    uv = ray.xy * depth;
    normal = vec3(0, 0, 1);
    tangent = vec3(1, 0, 0);
    toEye = -ray * depth;
    gl_Position = vec4(corner * 2.0 - 1.0, 0.5, 1.0) * depth;
}
