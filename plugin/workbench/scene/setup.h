/* A fragment shader bound to a scene: everything needed to draw it, in no particular graphics API.
 *
 * The compiler keeps a shader's interface, so one setup serves every variant of it: the plain
 * shader, ours under any flags, the rival and the truth. Between draws a caller may change the
 * scene's size, time, camera, placement and values. */
#ifndef WB_SCENE_SETUP_H
#define WB_SCENE_SETUP_H

#include "scene/compile.h"
#include "scene/reflect.h"
#include "scene/scene.h"

/* A mesh's attribute that the vertex shader reads. */
typedef struct wb_attribute {
    uint32_t location, floats, offset; /* the offset is in bytes, within a wb_vertex */
} wb_attribute;

/* A value or a texture that the scene lacks, and what is made up for it. */
typedef struct wb_guess {
    bool is_texture;
    char *name, *value, *about;
} wb_guess;

typedef struct wb_setup {
    bl_compiler *compiler; /* borrowed */
    char *path;
    wb_bytes source;
    wb_strings flags;        /* the user's */
    wb_strings dependencies; /* the shaders' own files and their includes */
    wb_scene scene;
    bool wants_floats; /* the picture goes to a file of unclamped floats, not to a display */
    wb_guess *guesses; /* under --guess */
    size_t guess_count;

    wb_bytes plain;         /* SPIR-V as from glslc -O */
    wb_bytes vertex;        /* SPIR-V; its bindings follow the fragment shader's, in set 0 */
    wb_interface stages[2]; /* by wb_stage; the samplers hold their textures */
    uint32_t spare_binding; /* in set 0, used by neither stage */

    wb_mesh mesh;
    wb_attribute *attributes; /* with none, draw `vertex_count` vertices and no mesh */
    size_t attribute_count;
    uint32_t vertex_count;
    wb_cull cull; /* front faces run anticlockwise in the picture */
    bool depth_test;
} wb_setup;

/* `flags` are the compiler's and `settings` are from wb_scene_options. Returns NULL on failure. */
wb_setup *wb_setup_create(bl_compiler *compiler, const char *path, const wb_strings *flags,
                          const wb_strings *settings, wb_error *error);
void wb_setup_destroy(wb_setup *setup);

bool wb_discards_to_alpha(const wb_setup *setup);

/* Compiles the fragment shader with -O, the user's flags and the NULL-terminated `more`. */
bl_result *wb_setup_compile(const wb_setup *setup, const char *const *more, wb_error *error);

/* The band-limited SPIR-V. Warnings and any report go to standard error. */
bool wb_setup_compile_ours(const wb_setup *setup, wb_bytes *spirv, wb_error *error);

/* The least and the most cost that the last line of the compiler's report gives, if it does. */
void wb_setup_estimate_cost(const wb_setup *setup, double estimate[2]);

/* Another shader to draw in the same scene: GLSL as from glslc -O, or SPIR-V as it is. Fails if it
 * reads an input or a resource that the setup's shader does not. */
bool wb_setup_compile_other(const wb_setup *setup, const char *path, wb_bytes *spirv,
                            wb_error *error);

#endif
