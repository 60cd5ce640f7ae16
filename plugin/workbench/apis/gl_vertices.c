/* The vertex stage on OpenGL, in two steps. The scene's vertex shader runs first, by itself, into a
 * buffer; a relay then hands its results to the fragment shader. So the fragment shader may be in
 * any dialect, even one that could not hold the scene's shader, and no name of one stage can
 * collide with the other's. */
#include "apis/gl.h"

#include "wb_assets.h"

#include <string.h>

/* What the fragment shader reads, and the output that feeds it. */
typedef struct wire {
    const wb_varying *input, *output;
} wire;

typedef struct wiring {
    wire *wires;
    size_t count, floats; /* the floats of a vertex include its position */
} wiring;

static bool find_wiring(const wb_setup *setup, wiring *w, wb_error *error) {
    const wb_interface *vertex = &setup->stages[WB_VERTEX], *fragment = &setup->stages[WB_FRAGMENT];
    *w = (wiring){.floats = 4};
    for (size_t i = 0; i < fragment->input_count; i++) {
        const wb_varying *input = &fragment->inputs[i];
        if (!input->used) continue;
        if (input->type.columns * input->type.count > 1 || input->type.scalar == WB_OTHER)
            return wb_fail(error, "the input '%s' is not a scalar or vector", input->name);
        for (size_t o = 0; o < vertex->output_count; o++) {
            if (vertex->outputs[o].location.value != input->location.value) continue;
            *WB_APPEND(w->wires, w->count) = (wire){input, &vertex->outputs[o]};
            w->floats += vertex->outputs[o].type.rows;
        }
    }
    return true;
}

static GLuint make_buffer(size_t size, const void *data) {
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    return buffer;
}

static void point_attribute(GLuint location, wb_scalar scalar, uint32_t rows, size_t stride,
                            size_t offset) {
    const void *at = (const void *)offset; /* NOLINT(performance-no-int-to-ptr): OpenGL's way */
    if (scalar == WB_FLOAT)
        glVertexAttribPointer(location, (GLint)rows, GL_FLOAT, GL_FALSE, (GLsizei)stride, at);
    else
        glVertexAttribIPointer(location, (GLint)rows, scalar == WB_INT ? GL_INT : GL_UNSIGNED_INT,
                               (GLsizei)stride, at);
    glEnableVertexAttribArray(location);
}

/* OpenGL ES 3.0 captures no indexed draws, so each corner gets a vertex of its own. */
static GLsizei bind_mesh(const wb_setup *setup) {
    const wb_mesh *mesh = &setup->mesh;
    if (!setup->attribute_count) return (GLsizei)setup->vertex_count;
    wb_vertex *corners = wb_alloc(mesh->index_count, sizeof *corners);
    for (size_t i = 0; i < mesh->index_count; i++) corners[i] = mesh->vertices[mesh->indices[i]];
    make_buffer(mesh->index_count * sizeof *corners, corners);
    free(corners);
    for (size_t i = 0; i < setup->attribute_count; i++) {
        wb_attribute a = setup->attributes[i];
        point_attribute(a.location, WB_FLOAT, a.floats, sizeof(wb_vertex), a.offset);
    }
    return (GLsizei)mesh->index_count;
}

/* A text that starts with the version line of another. */
static wb_bytes start_text(const char *versioned) {
    wb_bytes text = {0};
    if (bl_after(versioned, "#version"))
        wb_bytes_print(&text, "%.*s\n", (int)strcspn(versioned, "\n"), versioned);
    return text;
}

static GLuint use_scene_shader(const wb_gl *gl, const wiring *w, wb_error *error) {
    const char *const flags[] = {"-fbandlimit=off", "--fix-depth",
                                 gl->es ? "--emit=essl" : "--emit=glsl",
                                 gl->es ? "--emit-version=300" : "--emit-version=330", NULL};
    wb_bytes vertex;
    if (!wb_take_code(
            wb_compile(gl->setup->compiler, "vertex.spv", &gl->setup->vertex, NULL, flags, error),
            &vertex))
        return 0;
    wb_bytes fragment = start_text(vertex.data);
    wb_bytes_print(&fragment, "%s", (const char *)wb_assets_find("nothing.frag")->data);
    wb_strings captured = {0};
    wb_strings_add(&captured, "gl_Position");
    for (size_t i = 0; i < w->count; i++) wb_strings_add(&captured, "%s", w->wires[i].output->name);
    GLuint program = wb_gl_use_program(vertex.data, fragment.data, &captured, error);
    wb_strings_free(&captured);
    wb_bytes_free(&fragment);
    wb_bytes_free(&vertex);
    return program;
}

static void capture(const wiring *w, GLsizei count) {
    size_t stride = w->floats * sizeof(float), offset = 4 * sizeof(float);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, make_buffer(stride * (size_t)count, NULL));
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArrays(GL_TRIANGLES, 0, count);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
    point_attribute(0, WB_FLOAT, 4, stride, 0);
    for (GLuint i = 0; i < w->count; i++) {
        wb_type type = w->wires[i].output->type;
        point_attribute(i + 1, type.scalar, type.rows, stride, offset);
        offset += type.rows * sizeof(float);
    }
}

/* Whether the line that declares an input gives its location, which the relay must then repeat. */
static bool has_location(const char *text, const wb_varying *input) {
    char *ending = wb_format(" %s;\n", input->name);
    const char *line = strstr(text, ending);
    free(ending);
    while (line && line > text && line[-1] != '\n') line--;
    return line && bl_after(line, "layout(location");
}

static wb_bytes write_relay(const wb_gl *gl, const wiring *w) {
    wb_bytes text = start_text(gl->fragment);
    wb_bytes_print(&text, "#define VARYINGS");
    for (size_t i = 0; i < w->count; i++) {
        const wb_varying *in = w->wires[i].input;
        wb_bytes_print(&text, " VARYING(attribute%zu, %s(%u), %s, %s, %s)", i + 1,
                       has_location(gl->fragment, in) ? "PLACED" : "NAMED", in->location.value,
                       in->flat            ? "flat"
                       : in->noperspective ? "noperspective"
                                           : "SMOOTH",
                       wb_name_type(in->type).text, in->name);
    }
    wb_bytes_print(&text, "\n%s", (const char *)wb_assets_find("relay.vert")->data);
    return text;
}

bool wb_gl_shade_vertices(const wb_gl *gl, GLsizei *count, wb_bytes *relay, wb_error *error) {
    wiring w;
    GLuint program = find_wiring(gl->setup, &w, error) ? use_scene_shader(gl, &w, error) : 0;
    bool ready = program && wb_gl_bind_resources(gl, program, WB_VERTEX, error);
    if (ready) {
        *count = bind_mesh(gl->setup);
        capture(&w, *count);
        *relay = write_relay(gl, &w);
    }
    free(w.wires);
    return ready;
}
