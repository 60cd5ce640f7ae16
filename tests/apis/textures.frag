#version 450
layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 0) out vec4 colour;
layout(binding = 0) uniform sampler2D image;
layout(binding = 1) uniform samplerCube sky;
layout(binding = 2) uniform sampler3D volume;
layout(binding = 3) uniform sampler2DArray layers;

// Each sixth of the way round shows another kind of lookup.
void main() {
    vec4 looks[] = vec4[](texture(image, uv),
                          texture(sky, normal),
                          textureLod(volume, 0.5 + 0.6 * normal, 1.5),
                          texture(layers, vec3(uv, 2.2)),
                          textureGrad(image, uv, vec2(0.03, 0), vec2(0, 0.01)),
                          texelFetch(image, ivec2(fract(uv) * textureSize(image, 1)), 1));
    colour = looks[int(uv.x * 5.99)];
}
