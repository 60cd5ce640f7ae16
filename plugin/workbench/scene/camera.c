#include "scene/camera.h"

#include <cglm/cglm.h>

/* The mesh turns and scales about its own centre, so it stays in frame. */
static float placed_radius(wb_placement placement, const wb_mesh *mesh) {
    glm_vec3_abs(placement.scale, placement.scale);
    return mesh->radius * glm_vec3_max(placement.scale);
}

static wb_camera default_camera(wb_shape shape, const wb_mesh *mesh, float radius, float fov) {
    switch (shape) {
    case WB_SHAPE_PLANE: return (wb_camera){{0, 70, 50}, {0, 0, 0}, {0, 0, 1}, 67};
    case WB_SHAPE_QUAD: return (wb_camera){{0, 0, 2.5f}, {0, 0, 0}, {0, 1, 0}, 45};
    case WB_SHAPE_SPHERE:
    case WB_SHAPE_HYPERBOLOID: return (wb_camera){{0, 0, 420}, {0, 0, 0}, {0, 1, 0}, 50.9267f};
    default: break;
    }
    const float *c = mesh->centre;
    if (isnan(fov)) fov = 40;
    float away = radius / sinf(glm_rad(fov) / 2);
    return (wb_camera){
        {c[0], c[1] + 0.5f * away, c[2] + 0.866f * away}, {c[0], c[1], c[2]}, {0, 1, 0}, fov};
}

bool wb_camera_complete(wb_camera *camera, wb_placement *placement, wb_shape shape,
                        const wb_mesh *mesh, wb_error *error) {
    wb_camera usual = default_camera(shape, mesh, placed_radius(*placement, mesh), camera->fov);
    if (isnan(camera->eye[0])) glm_vec3_copy(usual.eye, camera->eye);
    if (isnan(camera->target[0])) glm_vec3_copy(usual.target, camera->target);
    if (isnan(camera->up[0])) glm_vec3_copy(usual.up, camera->up);
    if (isnan(camera->fov)) camera->fov = usual.fov;
    if (isnan(placement->spin))
        placement->spin = shape == WB_SHAPE_QUAD || shape == WB_SHAPE_FILE ? 0 : 1;

    vec3 forward, side;
    glm_vec3_sub(camera->target, camera->eye, forward);
    glm_vec3_cross(forward, camera->up, side);
    if (!isnormal(glm_vec3_norm(forward)))
        return wb_fail(error, "the camera needs an --eye and a --target a finite way apart");
    if (!isnormal(glm_vec3_norm(side)))
        return wb_fail(error, "the camera looks along its up direction: give another with --up");
    return true;
}

static void place(wb_placement placement, vec3 centre, vec3 axis, float time, mat4 model) {
    glm_translate_make(model, centre);
    glm_rotate(model, placement.spin * time, axis);
    glm_rotate_z(model, glm_rad(placement.rotate[2]), model);
    glm_rotate_y(model, glm_rad(placement.rotate[1]), model);
    glm_rotate_x(model, glm_rad(placement.rotate[0]), model);
    glm_scale(model, placement.scale);
    glm_translate(model, (vec3){-centre[0], -centre[1], -centre[2]});
}

/* The depth range hugs the mesh, for the most precision. */
static void project(float fov, float aspect, float depth, float radius, mat4 projection) {
    float farthest = fmaxf(depth, 0) + 1.01f * radius,
          nearest = fmaxf(depth - 1.01f * radius, 2e-5f * farthest);
    float focal = 1 / tanf(glm_rad(fov) / 2);
    glm_mat4_zero(projection);
    projection[0][0] = focal / aspect;
    projection[1][1] = -focal;
    projection[2][2] = farthest / (nearest - farthest);
    projection[2][3] = -1;
    projection[3][2] = nearest * farthest / (nearest - farthest);
}

static void normal_matrix(mat4 transform, mat4 normal) {
    mat3 linear;
    glm_mat4_pick3t(transform, linear);
    glm_mat3_inv(linear, linear);
    glm_mat4_identity(normal);
    glm_mat4_ins3(linear, normal);
}

/* The matrices are aligned, but Clang loses sight of that when an array becomes a pointer. */
/* NOLINTBEGIN(clang-diagnostic-align-mismatch) */
wb_matrices wb_camera_matrices(const wb_camera *camera, const wb_placement *placement,
                               const wb_mesh *mesh, float aspect, float time) {
    wb_matrices m;
    wb_camera c = *camera;
    vec3 centre = {mesh->centre[0], mesh->centre[1], mesh->centre[2]}, seen;
    place(*placement, centre, c.up, time, m.model);
    glm_lookat(c.eye, c.target, c.up, m.view);
    glm_mat4_mulv3(m.view, centre, 1, seen);
    project(c.fov, aspect, -seen[2], placed_radius(*placement, mesh), m.projection);
    glm_mat4_mul(m.view, m.model, m.model_view);
    glm_mat4_mul(m.projection, m.view, m.view_projection);
    glm_mat4_mul(m.projection, m.model_view, m.model_view_projection);
    normal_matrix(m.model, m.world_normal);
    normal_matrix(m.model_view, m.view_normal);
    return m;
}
/* NOLINTEND(clang-diagnostic-align-mismatch) */
