/* Triangle meshes: built-in shapes, and OBJ and glTF files. Front faces run anticlockwise. */
#ifndef WB_SCENE_MESH_H
#define WB_SCENE_MESH_H

#include "support/error.h"

#include <stddef.h>
#include <stdint.h>

typedef enum wb_shape {
    WB_SHAPE_PLANE,
    WB_SHAPE_QUAD,
    WB_SHAPE_SPHERE,
    WB_SHAPE_HYPERBOLOID,
    WB_SHAPE_TORUS,
    WB_SHAPE_FILE
} wb_shape;

typedef struct wb_vertex {
    float position[3], normal[3], tangent[3], uv[2], color[4];
} wb_vertex;

typedef struct wb_mesh {
    wb_vertex *vertices;
    uint32_t *indices;
    size_t vertex_count, index_count;
    float centre[3], radius; /* of a ball that holds it */
} wb_mesh;

/* Any shape but WB_SHAPE_FILE. */
wb_mesh wb_mesh_of_shape(wb_shape shape);

bool wb_is_mesh_file(const char *path);
/* Merges the file's meshes, placed as its nodes say, and makes normals and tangents if needed. */
bool wb_mesh_load(const char *path, wb_mesh *mesh, wb_error *error);

/* Sets the centre and radius from the vertices. */
void wb_mesh_bound(wb_mesh *mesh);
void wb_mesh_free(wb_mesh *mesh);

#endif
