/* What a shader is drawn on, and with which values. Every command that draws takes the same
 * options for this, and a scene file holds the same settings as JSON. */
#ifndef WB_SCENE_SCENE_H
#define WB_SCENE_SCENE_H

#include "scene/camera.h"
#include "support/options.h"

enum { WB_STRIP_ROWS = 16 };

typedef enum wb_cull { WB_CULL_BACK, WB_CULL_FRONT, WB_CULL_NONE } wb_cull;

/* How a colour meets the background. */
typedef enum wb_blend {
    WB_BLEND_OPAQUE,
    WB_BLEND_STRAIGHT,
    WB_BLEND_PREMULTIPLIED,
    WB_BLEND_COVERAGE, /* alpha to coverage, with 4 samples */
    WB_BLEND_UNSET     /* until the setup has seen the compiler's flags */
} wb_blend;

typedef struct wb_scene {
    uint32_t width, height; /* 480x320 */
    unsigned strips;        /* 1; else only one strip of WB_STRIP_ROWS in this many is drawn */
    double time;            /* 0.4 s */
    wb_shape shape;         /* the plane; the quad if there is a vertex shader */
    bool shape_given;
    char *mesh_path;   /* for WB_SHAPE_FILE */
    char *vertex_path; /* NULL: the workbench's own vertex shader */
    wb_camera camera;
    wb_placement placement;
    /* Set by any camera or placement option. The quad, plane and sphere then become meshes before
     * the look-at camera; otherwise they have the fixed views of the benchmark. */
    bool free_camera;
    wb_cull cull;
    wb_blend blend;
    float background[3];
    bool guess; /* whether to make up what the shader reads and the scene lacks */
    double uv_scale;
    wb_strings values;   /* "name=1,2,3"; a later one wins */
    wb_strings textures; /* "name=file" */
} wb_scene;

/* The scene options, for a command's wb_syntax. They are listed as the arguments' settings, not yet
 * applied. */
wb_option_group wb_scene_options(void);

/* Starts from the defaults, reads the scene file that the settings name or else the one beside the
 * shader (NAME.scene.json for NAME.frag), and applies the settings over it. Free either way. */
bool wb_scene_resolve(const char *shader_path, const wb_strings *settings, wb_scene *scene,
                      wb_error *error);
void wb_scene_free(wb_scene *scene);

/* The scene file that wb_scene_resolve would read, whether or not it exists. Allocates. */
char *wb_scene_file_for(const char *shader_path, const wb_strings *settings);

/* Applies one option, such as "--set" with "gain=2". */
bool wb_scene_apply(wb_scene *scene, const char *option, const char *text, wb_error *error);

/* The shape's name, or the mesh's path. */
const char *wb_scene_name(const wb_scene *scene);

/* What the last entry for `name`, or for `block`.`name`, assigns; or NULL. An entry's "[]" stands
 * for any index. */
const char *wb_assigned(const wb_strings *entries, const char *block, const char *name);

/* How many elements the entries give an array of no fixed size: by its numbers, of which an element
 * takes `each`, or by the highest index that they name. At least 1. */
uint32_t wb_assigned_length(const wb_strings *entries, const char *block, const char *name,
                            uint32_t each);

#endif
