// What glmark2 adds to its shaders at run time. A shader's own constant may hide one of these.
#define HIGHP_OR_DEFAULT
#define MEDIUMP_OR_DEFAULT
#define BLUR(image) (0.5 * texture2D(image, COORDINATE) + 0.25 * texture2D(image, COORDINATE + 0.01) + 0.25 * texture2D(image, COORDINATE - 0.01))
const vec4 LightSourcePosition = vec4(20.0, 20.0, 10.0, 1.0);
const vec3 LightSourceHalfVector = vec3(0.408, 0.408, 0.816);
const vec4 MaterialDiffuse = vec4(0.2, 0.4, 0.9, 1.0);
const vec2 TextureSize = vec2(128.0);
const float TextureStepX = 1.0 / 128.0, TextureStepY = 1.0 / 128.0;
const float RefractiveIndex = 1.2;

// CODE
