// Stand-ins for a fragment shader, used as in any_stage.glsl.
in highp vec4 bl_id_gl_Color;
in highp vec4 bl_id_gl_TexCoord[BL_TEXTURE_COORDINATES];
layout(location = 0) out highp vec4 bl_id_gl_FragColor;
layout(location = 0) out highp vec4 bl_id_gl_FragData[BL_DRAW_BUFFERS];
