/* GLSL on OpenGL and ESSL on OpenGL ES, through EGL and with no window. Clip space is left as
 * Vulkan has it, so row 0 of the target is the top of the picture here too. */
#include "apis/gl.h"

#include <EGL/eglext.h>
#include <stdio.h>
#include <string.h>

static EGLDisplay open_display(void) {
    EGLDisplay display =
        eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    if (eglInitialize(display, NULL, NULL)) return display;
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    return eglInitialize(display, NULL, NULL) ? display : EGL_NO_DISPLAY;
}

/* Asking for 3.0 gives the newest version that still takes older GLSL. */
static EGLContext open_context(EGLDisplay display, bool es) {
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    if (!display || !eglBindAPI(es ? EGL_OPENGL_ES_API : EGL_OPENGL_API)) return EGL_NO_CONTEXT;
    return eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
}

static void attach(const wb_scene *scene, GLenum format, GLenum place) {
    GLuint buffer = 0;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, (GLsizei)scene->width, (GLsizei)scene->height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, place, GL_RENDERBUFFER, buffer);
}

static bool make_target(const wb_scene *scene, wb_error *error) {
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(scene, GL_RGBA32F, GL_COLOR_ATTACHMENT0);
    attach(scene, GL_DEPTH_COMPONENT32F, GL_DEPTH_ATTACHMENT);
    glViewport(0, 0, (GLsizei)scene->width, (GLsizei)scene->height);
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE ||
           wb_fail(error, "the driver cannot draw %ux%u floats", scene->width, scene->height);
}

static bool has_flat_input(const wb_interface *fragment) {
    for (size_t i = 0; i < fragment->input_count; i++)
        if (fragment->inputs[i].flat) return true;
    return false;
}

/* Draws the triangles that face one way, each starting from corner number `first`. */
static void draw_faces(GLenum face, GLuint first, GLsizei count) {
    GLuint *order = wb_alloc((size_t)count, sizeof *order);
    for (GLuint i = 0; i < (GLuint)count; i++) order[i] = i - i % 3 + (i + first) % 3;
    glCullFace(face == GL_FRONT ? GL_BACK : GL_FRONT);
    glDrawElements(GL_TRIANGLES, count, GL_UNSIGNED_INT, order);
    free(order);
}

/* A flat input comes from a triangle's first corner on the other APIs, and from its last here. With
 * none, the corners go in the order in which Mesa interpolates as it does for Vulkan, to the last
 * bit. Otherwise a few samples in the far field land on the other side of an edge. */
static void draw_triangles(const wb_setup *setup, GLsizei count) {
    bool flat = has_flat_input(&setup->stages[WB_FRAGMENT]);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    if (setup->depth_test) glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glEnable(GL_CULL_FACE);
    glFrontFace(GL_CW); /* OpenGL takes row 0 for the bottom */
    if (setup->cull != WB_CULL_FRONT) draw_faces(GL_FRONT, flat ? 1 : 0, count);
    if (setup->cull != WB_CULL_BACK) draw_faces(GL_BACK, flat ? 1 : 2, count);
}

static bool read_picture(const wb_scene *scene, wb_image *picture, wb_error *error) {
    *picture = wb_image_create(scene->width, scene->height);
    glReadPixels(0, 0, (GLsizei)scene->width, (GLsizei)scene->height, GL_RGBA, GL_FLOAT,
                 picture->pixels);
    GLenum fault = glGetError();
    if (fault) wb_image_free(picture);
    return !fault || wb_fail(error, "the driver reports error 0x%x", fault);
}

static bool draw(const wb_gl *gl, wb_image *picture, wb_error *error) {
    wb_bytes relay = {0};
    GLsizei count = 0;
    bool ready =
        make_target(&gl->setup->scene, error) && wb_gl_shade_vertices(gl, &count, &relay, error);
    GLuint program = ready ? wb_gl_use_program(relay.data, gl->fragment, NULL, error) : 0;
    wb_bytes_free(&relay);
    if (!program || !wb_gl_bind_resources(gl, program, WB_FRAGMENT, error)) return false;
    draw_triangles(gl->setup, count);
    return read_picture(&gl->setup->scene, picture, error);
}

static void describe(const wb_gl *gl, wb_drawing *drawing) {
    const char *device = (const char *)glGetString(GL_RENDERER);
    bool software =
        strstr(device, "llvmpipe") || strstr(device, "softpipe") || strstr(device, "SwiftShader");
    snprintf(drawing->ran_on, sizeof drawing->ran_on, "%.*s: %s%s on %s%s",
             (int)strcspn(gl->fragment, "\n"), gl->fragment, gl->es ? "" : "OpenGL ",
             (const char *)glGetString(GL_VERSION), device,
             software ? ", a software rasterizer" : "");
}

bool wb_draw_gl(wb_renderer *renderer, const wb_emitted *shader, wb_drawing *drawing,
                wb_error *error) {
    const wb_gl gl = {wb_renderer_setup(renderer), shader->code.data, shader->api == WB_ESSL};
    EGLDisplay display = open_display();
    EGLContext context = open_context(display, gl.es);
    bool current = (context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) ||
                   wb_fail(error, "EGL gives no OpenGL%s 3 context", gl.es ? " ES" : "");
    if (current) describe(&gl, drawing);
    bool drawn = current && draw(&gl, &drawing->picture, error);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, context);
    return drawn;
}
