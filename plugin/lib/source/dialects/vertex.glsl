// Stand-ins for a vertex shader, used as in any_stage.glsl.
in highp vec4 bl_id_gl_Vertex;
in highp vec3 bl_id_gl_Normal;
in highp vec4 bl_id_gl_Color;
in highp vec4 bl_id_gl_MultiTexCoord0;
in highp vec4 bl_id_gl_MultiTexCoord1;
out highp vec4 bl_id_gl_FrontColor;
out highp vec4 bl_id_gl_TexCoord[BL_TEXTURE_COORDINATES];
#define bl_id_ftransform() (bl_id_gl_ModelViewProjectionMatrix * bl_id_gl_Vertex)
