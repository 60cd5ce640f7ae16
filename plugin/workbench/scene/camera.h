/* The look-at camera, the model's placement, and the matrices that follow from them. */
#ifndef WB_SCENE_CAMERA_H
#define WB_SCENE_CAMERA_H

#include "scene/mesh.h"

/* What the user left open is NaN, until wb_camera_complete. */
typedef struct wb_camera {
    float eye[3], target[3], up[3];
    float fov; /* vertical, in degrees */
} wb_camera;

typedef struct wb_placement {
    float scale[3];
    float rotate[3]; /* degrees about x, then y, then z */
    float spin;      /* radians a second about the camera's up; NaN until wb_camera_complete */
} wb_placement;

/* Columns first. Clip space is Vulkan's: y points down, and depth runs from 0 to 1. */
typedef struct wb_matrices {
    _Alignas(32) float model[4][4];
    float view[4][4], projection[4][4];
    float model_view[4][4], view_projection[4][4], model_view_projection[4][4];
    float world_normal[4][4], view_normal[4][4]; /* the inverse transposes */
} wb_matrices;

/* Fills in what is open so that the mesh is well framed, and rejects a camera with no direction. */
bool wb_camera_complete(wb_camera *camera, wb_placement *placement, wb_shape shape,
                        const wb_mesh *mesh, wb_error *error);

wb_matrices wb_camera_matrices(const wb_camera *camera, const wb_placement *placement,
                               const wb_mesh *mesh, float aspect, float time);

#endif
