/* The built-in shapes, each a grid over the unit square (s, t). The plane, sphere and hyperboloid
 * have the benchmark's scale, where uv measures distance along the surface. The quad and the torus
 * have unit size, and their uv runs from 0 to 1. */
#include "scene/mesh.h"

#include "platform/paths.h"
#include "support/memory.h"

#include <cglm/cglm.h>

typedef wb_vertex surface(float s, float t);

static wb_vertex plane(float s, float t) {
    /* Cells grow with distance, which keeps the near ones small enough to interpolate well. */
    float x = 40 * sinhf(14 * s - 7), y = 40 * sinhf(7 - 14 * t);
    return (wb_vertex){{x, y, 0}, {0, 0, 1}, {1, 0, 0}, {x, y}, {1, 1, 1, 1}};
}

static wb_vertex quad(float s, float t) {
    return (wb_vertex){{2 * s - 1, 1 - 2 * t, 0}, {0, 0, 1}, {1, 0, 0}, {s, t}, {1, 1, 1, 1}};
}

/* A point of a profile, turned about the y axis. Its normal leans `rise` radians upwards. */
static wb_vertex revolve(float s, float radius, float height, float rise, float u, float v) {
    float turn = GLM_PIf * (2 * s - 1), x = sinf(turn), z = cosf(turn);
    return (wb_vertex){{radius * x, height, radius * z},
                       {cosf(rise) * x, sinf(rise), cosf(rise) * z},
                       {z, 0, -x},
                       {u, v},
                       {1, 1, 1, 1}};
}

static wb_vertex sphere(float s, float t) {
    const float radius = 175, half_turn = radius * GLM_PIf;
    float rise = GLM_PIf * (0.5f - t);
    return revolve(s, radius * cosf(rise), radius * sinf(rise), rise, 2 * half_turn * s,
                   half_turn * t);
}

static wb_vertex hyperboloid(float s, float t) {
    const float waist = 110, reach = 200;
    float height = reach * (1 - 2 * t), radius = hypotf(waist, height);
    return revolve(s, radius, height, -atanf(height / radius), 350 * GLM_PIf * s, 2.6f * reach * t);
}

static wb_vertex torus(float s, float t) {
    const float ring = 0.7f, tube = 0.3f;
    float rise = GLM_PIf * (1 - 2 * t);
    return revolve(s, ring + tube * cosf(rise), tube * sinf(rise), rise, s, t);
}

static wb_mesh grid(surface *point, uint32_t columns, uint32_t rows) {
    wb_mesh mesh = {0};
    for (uint32_t row = 0; row <= rows; row++)
        for (uint32_t column = 0; column <= columns; column++) {
            wb_vertex vertex = point((float)column / (float)columns, (float)row / (float)rows);
            *WB_APPEND(mesh.vertices, mesh.vertex_count) = vertex;
            if (row == rows || column == columns) continue;
            uint32_t here = row * (columns + 1) + column, below = here + columns + 1;
            const uint32_t corners[] = {here, below, below + 1, here, below + 1, here + 1};
            for (size_t i = 0; i < WB_COUNT(corners); i++)
                *WB_APPEND(mesh.indices, mesh.index_count) = corners[i];
        }
    wb_mesh_bound(&mesh);
    return mesh;
}

wb_mesh wb_mesh_of_shape(wb_shape shape) {
    switch (shape) {
    case WB_SHAPE_PLANE: return grid(plane, 16, 16);
    case WB_SHAPE_SPHERE: return grid(sphere, 64, 32);
    case WB_SHAPE_HYPERBOLOID: return grid(hyperboloid, 64, 32);
    case WB_SHAPE_TORUS: return grid(torus, 48, 24);
    default: return grid(quad, 1, 1);
    }
}

void wb_mesh_bound(wb_mesh *mesh) {
    vec3 box[2];
    glm_aabb_invalidate(box);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        glm_vec3_minv(box[0], mesh->vertices[i].position, box[0]);
        glm_vec3_maxv(box[1], mesh->vertices[i].position, box[1]);
    }
    glm_aabb_center(box, mesh->centre);
    mesh->radius = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        mesh->radius =
            fmaxf(mesh->radius, glm_vec3_distance(mesh->centre, mesh->vertices[i].position));
}

void wb_mesh_free(wb_mesh *mesh) {
    free(mesh->vertices);
    free(mesh->indices);
    *mesh = (wb_mesh){0};
}

bool wb_is_mesh_file(const char *path) {
    return bl_has_extension(path, ".obj") || bl_has_extension(path, ".gltf") ||
           bl_has_extension(path, ".glb");
}
