#version 450
// A floor of hammered metal, with a sign and a picture let into it. Each is written the usual way,
// with no thought for aliasing: a narrow highlight on a normal map, a distance field with a fixed
// softness, and pixel art snapped to its texels.
layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 toEye;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform sampler2D normalMap;
layout(binding = 1) uniform sampler2D glyphs;
layout(binding = 2) uniform sampler2D art;

const vec3 TO_LIGHT = normalize(vec3(0.1, 0.9, 0.4));

vec3 metal() {
    const float ALPHA2 = 0.003;
    vec3 n = normalize(texture(normalMap, uv / 70.0).xyz * 2.0 - 1.0);
    float nh = max(dot(n, normalize(normalize(toEye) + TO_LIGHT)), 0.0);
    float d = nh * nh * (ALPHA2 - 1.0) + 1.0, lobe = ALPHA2 / (3.14159 * d * d);
    return (vec3(0.3, 0.32, 0.38) + vec3(0.2, 0.16, 0.1) * lobe) * max(dot(n, TO_LIGHT), 0.0);
}

vec3 lettering(vec2 at) {
    float ink = smoothstep(0.49, 0.51, textureLod(glyphs, at, 0.0).r);
    return mix(vec3(0.05, 0.3, 0.15), vec3(0.95), ink);
}

vec3 sprite(vec2 at) {
    return textureLod(art, (floor(at * 32.0) + 0.5) / 32.0, 0.0).rgb;
}

// 1 within the unit square.
float inside(vec2 at) {
    vec2 away = abs(at - 0.5);
    return step(max(away.x, away.y), 0.5);
}

void main() {
    vec2 onSign = (uv - vec2(-37.0, -2.0)) / vec2(44.0, -16.0);
    vec2 onSprite = (uv - vec2(12.0, 4.0)) / vec2(26.0, -26.0);
    vec3 colour = mix(metal(), lettering(onSign - vec2(0.07, 0.0)), inside(onSign));
    fragColor = vec4(mix(colour, sprite(onSprite), inside(onSprite)), 1.0);
}
