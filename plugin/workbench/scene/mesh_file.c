/* OBJ and glTF files, through Assimp. */
#include "scene/mesh.h"

#include "support/files.h"
#include "support/memory.h"

#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <cglm/cglm.h>

static void copy_vector(struct aiVector3D from, float *to) {
    glm_vec3_copy((vec3){from.x, from.y, from.z}, to);
}

/* Without texture coordinates there is no natural tangent, so any perpendicular serves. */
static void complete_tangent(wb_vertex *vertex) {
    if (glm_vec3_norm2(vertex->tangent) > 0) return;
    bool upright = fabsf(vertex->normal[1]) > 0.99f;
    glm_vec3_crossn(upright ? GLM_ZUP : GLM_YUP, vertex->normal, vertex->tangent);
}

static wb_vertex convert_vertex(const struct aiMesh *part, unsigned i) {
    wb_vertex vertex = {.normal = {0, 0, 1}, .color = {1, 1, 1, 1}};
    copy_vector(part->mVertices[i], vertex.position);
    if (part->mNormals) copy_vector(part->mNormals[i], vertex.normal);
    if (part->mTangents) copy_vector(part->mTangents[i], vertex.tangent);
    complete_tangent(&vertex);
    struct aiVector3D uv =
        part->mTextureCoords[0] ? part->mTextureCoords[0][i] : part->mVertices[i];
    vertex.uv[0] = uv.x;
    vertex.uv[1] = uv.y;
    if (part->mColors[0]) {
        struct aiColor4D color = part->mColors[0][i];
        glm_vec4_ucopy((vec4){color.r, color.g, color.b, color.a}, vertex.color);
    }
    return vertex;
}

static void append_part(wb_mesh *mesh, const struct aiMesh *part) {
    uint32_t first = (uint32_t)mesh->vertex_count;
    for (unsigned i = 0; i < part->mNumVertices; i++)
        *WB_APPEND(mesh->vertices, mesh->vertex_count) = convert_vertex(part, i);
    for (const struct aiFace *face = part->mFaces; face < part->mFaces + part->mNumFaces; face++)
        for (unsigned i = 0; face->mNumIndices == 3 && i < 3; i++)
            *WB_APPEND(mesh->indices, mesh->index_count) = first + face->mIndices[i];
}

static bool check_mesh(wb_mesh *mesh, wb_error *error) {
    if (mesh->index_count == 0) return wb_fail(error, "it has no triangles");
    for (size_t i = 0; i < mesh->vertex_count; i++)
        if (!glm_vec3_isvalid(mesh->vertices[i].position))
            return wb_fail(error, "a vertex has a position that is not finite");
    wb_mesh_bound(mesh);
    return isnormal(mesh->radius) || wb_fail(error, "its size is zero or too large");
}

bool wb_mesh_load(const char *path, wb_mesh *mesh, wb_error *error) {
    const unsigned steps = aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                           aiProcess_PreTransformVertices | aiProcess_GenSmoothNormals |
                           aiProcess_CalcTangentSpace | aiProcess_JoinIdenticalVertices |
                           aiProcess_FlipUVs;
    *mesh = (wb_mesh){0};
    const struct aiScene *file = aiImportFile(path, steps);
    for (unsigned i = 0; file && i < file->mNumMeshes; i++) append_part(mesh, file->mMeshes[i]);
    bool loaded = file ? check_mesh(mesh, error) : wb_fail(error, "%s", aiGetErrorString());
    aiReleaseImport(file);
    if (!loaded) wb_mesh_free(mesh);
    return loaded || wb_fail(error, "cannot use the mesh '%s': %s", path, error->text);
}
