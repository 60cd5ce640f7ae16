/* Compiling and linking with the driver's own GLSL compiler. */
#include "apis/gl.h"

#include <stdio.h>

enum { MOST_ATTRIBUTES = 16, LOG_SIZE = 2048 };

static bool add_stage(GLuint program, GLenum stage, const char *text, wb_error *error) {
    GLuint shader = glCreateShader(stage);
    GLint compiled = 0;
    char log[LOG_SIZE] = "";
    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    return compiled || wb_fail(error, "the driver refuses the %s shader:\n%s",
                               stage == GL_VERTEX_SHADER ? "vertex" : "fragment", log);
}

static bool link_program(GLuint program, wb_error *error) {
    GLint linked = 0;
    char log[LOG_SIZE] = "";
    for (GLuint i = 0; i < MOST_ATTRIBUTES; i++) {
        char name[32];
        snprintf(name, sizeof name, "attribute%u", i);
        glBindAttribLocation(program, i, name);
    }
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return linked || wb_fail(error, "the driver cannot link the shaders:\n%s", log);
}

GLuint wb_gl_use_program(const char *vertex, const char *fragment, const wb_strings *captured,
                         wb_error *error) {
    GLuint program = glCreateProgram();
    if (captured)
        glTransformFeedbackVaryings(program, (GLsizei)captured->count,
                                    (const char *const *)captured->items, GL_INTERLEAVED_ATTRIBS);
    if (!add_stage(program, GL_VERTEX_SHADER, vertex, error) ||
        !add_stage(program, GL_FRAGMENT_SHADER, fragment, error) || !link_program(program, error))
        return 0;
    glUseProgram(program);
    return program;
}
