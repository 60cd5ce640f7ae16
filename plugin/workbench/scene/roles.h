/* The names that the workbench recognises in a shader, and supplies by itself. */
#ifndef WB_SCENE_ROLES_H
#define WB_SCENE_ROLES_H

typedef enum wb_uniform_role {
    WB_UNIFORM_UNKNOWN,
    WB_UNIFORM_RESOLUTION,
    WB_UNIFORM_TIME,
    WB_UNIFORM_TIME_STEP,
    WB_UNIFORM_FRAME,
    WB_UNIFORM_FRAME_RATE,
    WB_UNIFORM_MOUSE,
    WB_UNIFORM_DATE,
    WB_UNIFORM_SAMPLE_RATE,
    WB_UNIFORM_CHANNEL_RESOLUTION,
    WB_UNIFORM_JITTER,
    WB_UNIFORM_UV_SCALE,
    /* Those from here on depend on the camera or the model's placement. */
    WB_UNIFORM_EYE,
    WB_UNIFORM_MODEL,
    WB_UNIFORM_VIEW,
    WB_UNIFORM_PROJECTION,
    WB_UNIFORM_MODEL_VIEW,
    WB_UNIFORM_VIEW_PROJECTION,
    WB_UNIFORM_MODEL_VIEW_PROJECTION,
    WB_UNIFORM_NORMAL_MATRIX
} wb_uniform_role;

/* What a vertex attribute or a fragment shader's input holds. */
typedef enum wb_surface_role {
    WB_SURFACE_UNKNOWN,
    WB_SURFACE_UV,
    WB_SURFACE_NORMAL,
    WB_SURFACE_TANGENT,
    WB_SURFACE_TO_EYE,
    WB_SURFACE_POSITION,
    WB_SURFACE_BITANGENT,
    WB_SURFACE_FROM_EYE,
    WB_SURFACE_TO_LIGHT,
    WB_SURFACE_COLOR
} wb_surface_role;

/* Case, underscores and a usual prefix do not count: u_time, iTime and TIME are all the time. */
wb_uniform_role wb_uniform_role_of(const char *name);
wb_surface_role wb_surface_role_of(const char *name);

/* As assets/scene.vert and the manual spell it. */
const char *wb_surface_role_name(wb_surface_role role);

#endif
