/* The parts of a draw through OpenGL or OpenGL ES. They keep to the calls that the two share, and
 * delete nothing: each draw has a context of its own, which takes its objects with it. */
#ifndef WB_APIS_GL_H
#define WB_APIS_GL_H

#include "apis/targets.h"

#include <EGL/egl.h>
#include <GLES3/gl3.h>

typedef struct wb_gl {
    const wb_setup *setup;
    const char *fragment; /* the text under test */
    bool es;
} wb_gl;

/* Links a program and makes it current. `captured` names the outputs for transform feedback, or is
 * NULL. Attribute number i is called "attribute<i>", unless the text gives locations. */
GLuint wb_gl_use_program(const char *vertex, const char *fragment, const wb_strings *captured,
                         wb_error *error);

/* Supplies the current program's uniforms, blocks and textures by name, as a host would. */
bool wb_gl_bind_resources(const wb_gl *gl, GLuint program, wb_stage stage, wb_error *error);

/* Runs the scene's vertex shader, and leaves its results bound as attributes. Gives the number of
 * vertices, and a vertex shader in the fragment shader's dialect that passes them on. */
bool wb_gl_shade_vertices(const wb_gl *gl, GLsizei *count, wb_bytes *relay, wb_error *error);

#endif
