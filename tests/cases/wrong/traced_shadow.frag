#version 450
// A ball over a floor, traced with a shadow ray. Right: the floor has no shadow but the ball's.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 o;
float trace(vec3 from, vec3 way) {
    float nearest = 1e5, down = (-1.0 - from.y) / way.y;
    if (down > 0.0 && down < nearest) nearest = down;
    vec3 arm = from - vec3(0.0, -0.2, 0.0);
    float along = dot(arm, way), gap = along * along - dot(arm, arm) + 0.1;
    float ball = gap < 0.0 ? -1.0 : -along - sqrt(gap);
    if (ball > 0.0 && ball < nearest) nearest = ball;
    return nearest;
}
void main() {
    vec3 eye = vec3(0.0, 0.25, 2.0), way = normalize(vec3((uv - 0.5) * vec2(3.2, -2.0), -1.0));
    float t = trace(eye, way), shade = 0.1;
    if (t < 1e4) {
        vec3 hit = eye + t * way;
        bool is_floor = hit.y < -0.9;
        vec3 n = is_floor ? vec3(0, 1, 0) : normalize(hit - vec3(0.0, -0.2, 0.0));
        float lit = step(1e4, trace(hit + 0.001 * n, vec3(0.7, 0.6, 0.39)));
        shade = (0.2 + 0.6 * lit) * (is_floor ? 1.0 : step(0.0, sin(40.0 * hit.x) * sin(40.0 * hit.y)));
    }
    o = vec4(vec3(shade), 1.0);
}
