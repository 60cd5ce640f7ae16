/* Uniforms, blocks and textures on OpenGL. The driver lists what the program reads, and each is
 * found by its name in the source, so a name that the compiler lost is an error here. */
#include "apis/gl.h"

#include <stdio.h>
#include <string.h>

/* Desktop OpenGL's, which the ES header lacks. */
enum { TEXTURE_1D = 0x0DE0, TEXTURE_CUBE_MAP_SEAMLESS = 0x884F };
typedef void image_1d_function(GLenum, GLint, GLint, GLsizei, GLint, GLenum, GLenum, const void *);

enum { LONGEST_NAME = 256, CUBE_FACES = 6 };

typedef struct binder {
    const wb_gl *gl;
    GLuint program;
    wb_stage stage;
    const wb_interface *io;
} binder;

static char *filled(const binder *b, const wb_block *block) {
    char *bytes = wb_alloc(block->size + 16, 1);
    wb_fill_block(b->gl->setup, b->stage, block, (wb_shift){.weight = 1}, bytes);
    return bytes;
}

/* `values` holds a whole element, columns first. */
static void set_element(GLint at, wb_type type, const void *values) {
    static const PFNGLUNIFORM1FVPROC floats[] = {glUniform1fv, glUniform2fv, glUniform3fv,
                                                 glUniform4fv};
    static const PFNGLUNIFORM1IVPROC ints[] = {glUniform1iv, glUniform2iv, glUniform3iv,
                                               glUniform4iv};
    static const PFNGLUNIFORM1UIVPROC uints[] = {glUniform1uiv, glUniform2uiv, glUniform3uiv,
                                                 glUniform4uiv};
    static const PFNGLUNIFORMMATRIX2FVPROC matrices[3][3] = {
        {glUniformMatrix2fv, glUniformMatrix2x3fv, glUniformMatrix2x4fv},
        {glUniformMatrix3x2fv, glUniformMatrix3fv, glUniformMatrix3x4fv},
        {glUniformMatrix4x2fv, glUniformMatrix4x3fv, glUniformMatrix4fv}};
    if (type.rows == 0) return;
    if (type.columns > 1 && type.rows > 1)
        matrices[type.columns - 2][type.rows - 2](at, 1, GL_FALSE, values);
    else if (type.scalar == WB_FLOAT)
        floats[type.rows - 1](at, 1, values);
    else if (type.scalar == WB_INT)
        ints[type.rows - 1](at, 1, values);
    else
        uints[type.rows - 1](at, 1, values);
}

static void set_loose(const binder *b, const char *name, const wb_uniform *u, const char *bytes) {
    for (size_t element = 0; element < u->type.count; element++) {
        uint32_t values[16], *next = values;
        for (size_t column = 0; column < u->type.columns; column++)
            for (size_t row = 0; row < u->type.rows; row++)
                memcpy(next++,
                       bytes + u->offset + element * u->array_stride + column * u->column_stride +
                           row * u->row_stride,
                       sizeof *values);
        char *indexed = element ? wb_format("%s[%zu]", name, element) : wb_format("%s", name);
        set_element(glGetUniformLocation(b->program, indexed), u->type, values);
        free(indexed);
    }
}

/* A loose uniform has its member's name, after the instance's if a block became a struct. */
static bool bind_loose(const binder *b, const char *name) {
    for (size_t i = 0; i < b->io->block_count; i++) {
        const wb_block *block = &b->io->blocks[i];
        const char *member = *block->name ? bl_after(name, block->name) : NULL;
        if (!*block->name) member = strchr(name, '.');
        for (const wb_uniform *u = block->uniforms; u < block->uniforms + block->uniform_count; u++)
            if (strcmp(name, u->name) == 0 ||
                (member && *member == '.' && strcmp(member + 1, u->name) == 0)) {
                char *bytes = filled(b, block);
                set_loose(b, name, u, bytes);
                free(bytes);
                return true;
            }
    }
    return false;
}

static void bind_block(const binder *b, const wb_block *block, GLuint point) {
    GLuint index = glGetUniformBlockIndex(b->program, block->type_name), buffer = 0;
    if (index == GL_INVALID_INDEX) return;
    char *bytes = filled(b, block);
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, point, buffer);
    glBufferData(GL_UNIFORM_BUFFER, (block->size + 15) & ~15u, bytes, GL_STATIC_DRAW);
    glUniformBlockBinding(b->program, index, point);
    free(bytes);
}

static void upload(GLenum target, const wb_texture *t) {
    GLint format = t->floats ? GL_RGBA32F : GL_RGBA8;
    GLenum type = t->floats ? GL_FLOAT : GL_UNSIGNED_BYTE;
    GLsizei width = (GLsizei)t->width, height = (GLsizei)t->height;
    const char *texels = t->texels.data;
    if (target == TEXTURE_1D)
        ((image_1d_function *)eglGetProcAddress("glTexImage1D"))(target, 0, format, width, 0,
                                                                 GL_RGBA, type, texels);
    else if (target == GL_TEXTURE_2D)
        glTexImage2D(target, 0, format, width, height, 0, GL_RGBA, type, texels);
    else if (target != GL_TEXTURE_CUBE_MAP)
        glTexImage3D(target, 0, format, width, height, (GLsizei)t->slices, 0, GL_RGBA, type,
                     texels);
    for (GLuint face = 0; target == GL_TEXTURE_CUBE_MAP && face < CUBE_FACES; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, width, height, 0, GL_RGBA,
                     type, texels + face * (t->texels.size / CUBE_FACES));
    glGenerateMipmap(target);
}

static void make_texture(const wb_gl *gl, const wb_texture *t) {
    const GLenum targets[] = {[WB_TEXTURE_2D] = GL_TEXTURE_2D,
                              [WB_TEXTURE_1D] = gl->es ? GL_TEXTURE_2D : TEXTURE_1D,
                              [WB_TEXTURE_ARRAY] = GL_TEXTURE_2D_ARRAY,
                              [WB_TEXTURE_3D] = GL_TEXTURE_3D,
                              [WB_TEXTURE_CUBE] = GL_TEXTURE_CUBE_MAP};
    GLenum target = targets[t->shape];
    GLint edge = t->clamp ? GL_CLAMP_TO_EDGE : GL_REPEAT;
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    upload(target, t);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER,
                    t->nearest ? GL_NEAREST : GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, t->nearest ? GL_NEAREST : GL_LINEAR);
    glTexParameteri(target, GL_TEXTURE_WRAP_S, edge);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, edge);
    glTexParameteri(target, GL_TEXTURE_WRAP_R, edge);
    if (!gl->es) glEnable(TEXTURE_CUBE_MAP_SEAMLESS);
}

/* A texture that is read through a second sampler has that sampler's name after its own. */
static bool bind_texture(const binder *b, const char *name) {
    for (int pass = 0; pass < 2; pass++)
        for (GLuint unit = 0; unit < b->io->sampler_count; unit++) {
            const wb_sampler *sampler = &b->io->samplers[unit];
            const char *rest = bl_after(name, sampler->name);
            if (!rest || *rest != (pass ? '_' : '\0') || sampler->kind == WB_SAMPLER_ONLY) continue;
            glActiveTexture(GL_TEXTURE0 + unit);
            make_texture(b->gl, &sampler->texture);
            glUniform1i(glGetUniformLocation(b->program, name), (GLint)unit);
            return true;
        }
    return false;
}

static bool bind_textures(const binder *b, const char *name, GLint count) {
    bool bound = bind_texture(b, name);
    for (GLint i = 0; i < count; i++) {
        char *element = wb_format("%s[%d]", name, i);
        bound |= bind_texture(b, element);
        free(element);
    }
    return bound;
}

static bool bind_uniform(const binder *b, GLuint index, wb_error *error) {
    char name[LONGEST_NAME];
    GLsizei length = 0;
    GLint count = 0, block = 0;
    GLenum type = 0;
    glGetActiveUniform(b->program, index, sizeof name, &length, &count, &type, name);
    glGetActiveUniformsiv(b->program, 1, &index, GL_UNIFORM_BLOCK_INDEX, &block);
    if (length > 3 && name[length - 1] == ']') name[length - 3] = '\0';
    return block >= 0 || bl_after(name, "SPIRV_Cross_Base") || bind_loose(b, name) ||
           bind_textures(b, name, count) ||
           wb_fail(error, "the text reads a uniform '%s', which the source does not", name);
}

bool wb_gl_bind_resources(const wb_gl *gl, GLuint program, wb_stage stage, wb_error *error) {
    const binder b = {gl, program, stage, &gl->setup->stages[stage]};
    for (GLuint i = 0; i < b.io->block_count; i++) bind_block(&b, &b.io->blocks[i], i);
    GLint count = 0;
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    for (GLuint i = 0; i < (GLuint)count; i++)
        if (!bind_uniform(&b, i, error)) return false;
    return true;
}
