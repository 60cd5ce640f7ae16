#version 450
// The vertex shader of every built-in scene. One of QUAD, PLANE, SPHERE and MESH picks the view,
// and DECLARATIONS and ASSIGNMENTS make the outputs that the fragment shader reads.
// PLANE and SPHERE are the benchmark's scenes, as in samples/bench/scenes.

layout(binding = 0) uniform Scene {
    mat4 model;
    mat4 viewProjection;
    mat3 normalMatrix;
    vec3 eye;
    float time;
    vec2 resolution;
    vec2 jitter;  // shifts the camera, in pixels
    vec2 uvScale;
} scene;

struct Point { vec4 clip; vec2 uv; vec3 position, normal, tangent, toEye; vec4 color; };

const ivec2 CORNERS[6] = ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(1, 1),
                                 ivec2(0, 0), ivec2(1, 1), ivec2(0, 1));
const vec3 X = vec3(1, 0, 0), Z = vec3(0, 0, 1);

vec4 shifted(vec4 clip) {
    return vec4(clip.xy - 2.0 * scene.jitter / scene.resolution * clip.w, clip.zw);
}

#if defined(QUAD)
// Fills the picture; uv runs from the top left corner.
Point point() {
    vec2 corner = vec2(CORNERS[gl_VertexIndex]), uv = corner + scene.jitter / scene.resolution;
    vec3 position = vec3(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.0);
    return Point(vec4(corner * 2.0 - 1.0, 0.5, 1.0), uv, position, Z, X, scene.eye - position, vec4(1));
}
#elif defined(PLANE)
// An endless floor seen from 50 units up, turning with time, its horizon 3 px above the picture.
Point point() {
    vec2 corner = vec2(CORNERS[gl_VertexIndex]), pixel = corner * scene.resolution + scene.jitter;
    float focal = scene.resolution.x / 2.0, x = pixel.x - focal;
    float c = cos(scene.time), s = sin(scene.time);
    vec3 ray = -vec3(x * c - focal * s, x * s + focal * c, pixel.y + 3.0);
    float depth = -50.0 / ray.z;
    vec2 uv = ray.xy * depth;
    return Point(vec4(corner * 2.0 - 1.0, 0.5, 1.0) * depth, uv, vec3(uv, 0), Z, X, -ray * depth, vec4(1));
}
#elif defined(SPHERE)
// 64 x 32 quads on a sphere of radius 175 that fills the picture's height, turning with time.
Point point() {
    int quad = gl_VertexIndex / 6;
    vec2 angle = vec2(ivec2(quad % 64, quad / 64) + CORNERS[gl_VertexIndex % 6]) * 3.14159265 / 32.0;
    float turn = angle.x + scene.time - 3.14159265;
    vec3 normal = vec3(sin(angle.y) * sin(turn), cos(angle.y), sin(angle.y) * cos(turn));
    vec3 toEye = vec3(0, 0, 420) - normal * 175.0;
    vec2 across = vec2(-toEye.x * scene.resolution.y / scene.resolution.x, toEye.y) * 2.1;
    return Point(shifted(vec4(across, 0.5 * toEye.z, toEye.z)), angle * 175.0, normal * 175.0,
                 normal, vec3(cos(turn), 0, -sin(turn)), toEye, vec4(1));
}
#else
layout(location = 0) in vec3 inPosition;
layout(location = 1) in vec3 inNormal;
layout(location = 2) in vec3 inTangent;
layout(location = 3) in vec2 inUv;
layout(location = 4) in vec4 inColor;

// A mesh before the look-at camera. Everything is in world space.
Point point() {
    vec4 world = scene.model * vec4(inPosition, 1.0);
    return Point(shifted(scene.viewProjection * world), inUv, world.xyz,
                 normalize(scene.normalMatrix * inNormal), normalize(mat3(scene.model) * inTangent),
                 scene.eye - world.xyz, inColor);
}
#endif

DECLARATIONS

void main() {
    Point p = point();
    gl_Position = p.clip;
    // Each has four components, so that it can be cut down to any input's type.
    vec4 uv = vec4(p.uv * scene.uvScale, 0, 1), position = vec4(p.position, 1), color = p.color;
    vec4 normal = vec4(p.normal, 0), tangent = vec4(p.tangent, 1), toEye = vec4(p.toEye, 0);
    vec4 bitangent = vec4(cross(p.normal, p.tangent), 0);
#define fromEye (-toEye)
#define toLight vec4(0.36, 0.66, 0.66, 0)
#define frame mat3(p.tangent, bitangent.xyz, p.normal)
    ASSIGNMENTS
}
