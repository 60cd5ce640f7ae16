// Stand-ins for what legacy GLSL has built in. A line is used if the source names its first
// prefixed word, without the prefix.
uniform highp mat4 bl_id_gl_ModelViewMatrix;
uniform highp mat4 bl_id_gl_ModelViewMatrixInverse;
uniform highp mat4 bl_id_gl_ProjectionMatrix;
uniform highp mat4 bl_id_gl_ProjectionMatrixInverse;
uniform highp mat4 bl_id_gl_ModelViewProjectionMatrix;
uniform highp mat3 bl_id_gl_NormalMatrix;
uniform highp mat4 bl_id_gl_TextureMatrix[8];
#define bl_id_shadow2D(map, at) vec4(texture(map, at))
#define bl_id_shadow2DProj(map, at) vec4(textureProj(map, at))
