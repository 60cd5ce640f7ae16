#version 450
// One lookup of each shape, each the whole of one channel of a colour.
layout(location = 0) in vec4 p;
layout(location = 1) flat in int which;
layout(location = 0) out vec4 colours[2];
layout(binding = 0) uniform sampler2D plain;
layout(binding = 1) uniform sampler2DArray layers;
layout(binding = 2) uniform sampler2DShadow shadow;
layout(binding = 3) uniform usampler2D ids;
layout(binding = 4) uniform textureCube skies[4];
layout(binding = 5) uniform sampler linear;

void main() {
    colours[0] = vec4(texture(plain, p.xy).r, textureOffset(layers, p.xyz, ivec2(1, 2), p.w).g,
                      texture(shadow, p.xyz), texelFetch(ids, ivec2(p.xy), 3).r);
    colours[1] = vec4(textureLod(samplerCube(skies[which], linear), p.xyz, p.w).r,
                      textureProj(plain, p).r, textureGather(plain, p.xy, 1).r,
                      textureGrad(plain, p.xy, p.zw, p.wz).r);
}
