/* draw_gl gl|gles VERTEX FRAGMENT...: links each pair of shaders on the system's OpenGL or OpenGL
 * ES and draws with it, as a host would that finds everything by name.
 *
 * For each pair it prints one line: "error", or the active uniforms' names, a bar, and a small
 * picture in hex. A uniform's value comes from its name, and every attribute holds the position. */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { SIZE = 32 };

static bool open_context(bool es) {
    EGLDisplay display =
        eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(es ? EGL_OPENGL_ES_API : EGL_OPENGL_API))
        return false;
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    return context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
}

static void make_target_and_texture(void) {
    static const GLubyte texels[] = {255, 40, 0,   255, 0,  200, 60, 255,
                                     30,  0,  255, 255, 99, 99,  99, 255};
    GLuint framebuffer = 0, target = 0;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &target);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, target);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, SIZE, SIZE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, target);
    glViewport(0, 0, SIZE, SIZE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
}

static void attach(GLuint program, GLenum stage, const char *path) {
    static char text[1 << 22];
    FILE *file = fopen(path, "rb");
    GLint length = file ? (GLint)fread(text, 1, sizeof text, file) : 0;
    if (file) fclose(file);
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &(const char *){text}, &length);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &length);
    glGetShaderInfoLog(shader, sizeof text, NULL, text);
    if (!length) fprintf(stderr, "%s: %s\n", path, text);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static void set_uniform(GLint location, GLenum type, const char *name) {
    static const GLfloat identity[] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    unsigned hash = 0;
    for (const char *at = name; *at; at++) hash = 31 * hash + (unsigned char)*at;
    GLfloat v[4];
    for (unsigned i = 0; i < 4; i++)
        v[i] = strstr(name, "esolution") ? SIZE : 0.3F + (GLfloat)(hash >> 4 * i & 15) / 25;
    if (type == GL_FLOAT) glUniform1fv(location, 1, v);
    if (type == GL_FLOAT_VEC2) glUniform2fv(location, 1, v);
    if (type == GL_FLOAT_VEC3) glUniform3fv(location, 1, v);
    if (type == GL_FLOAT_VEC4) glUniform4fv(location, 1, v);
    if (type == GL_FLOAT_MAT4) glUniformMatrix4fv(location, 1, GL_FALSE, identity);
    if (type == GL_BOOL || type == GL_INT) glUniform1i(location, 1);
}

static void set_uniforms(GLuint program) {
    GLint count = 0, length = 0;
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    for (GLuint i = 0; i < (GLuint)count; i++) {
        char name[256];
        GLenum type = 0;
        glGetActiveUniform(program, i, sizeof name, NULL, &length, &type, name);
        set_uniform(glGetUniformLocation(program, name), type, name);
        printf("%s ", name);
    }
}

static void draw(void) {
    static const GLfloat corners[] = {-1, -1, 3, -1, -1, 3};
    GLubyte pixels[SIZE * SIZE * 4];
    for (GLuint i = 0; i < 8; i++) {
        glVertexAttribPointer(i, 2, GL_FLOAT, GL_FALSE, 0, corners);
        glEnableVertexAttribArray(i);
    }
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    putchar('|');
    for (size_t i = 0; i < sizeof pixels; i++) printf("%02x", pixels[i]);
}

static void link_and_draw(const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, vertex);
    attach(program, GL_FRAGMENT_SHADER, fragment);
    glLinkProgram(program);
    GLint linked = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked) {
        glUseProgram(program);
        set_uniforms(program);
        draw();
    } else {
        char log[1024];
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        fprintf(stderr, "%s: %s\n", fragment, log);
    }
    puts(linked && glGetError() == GL_NO_ERROR ? "" : "error");
    glDeleteProgram(program);
}

int main(int argc, char **argv) {
    if (argc < 2 || !open_context(strcmp(argv[1], "gles") == 0))
        return fputs("no OpenGL context\n", stderr), 1;
    make_target_and_texture();
    for (int i = 2; i + 1 < argc; i += 2) link_and_draw(argv[i], argv[i + 1]);
    return 0;
}
