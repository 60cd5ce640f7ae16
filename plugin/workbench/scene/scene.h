/* What a shader is drawn on, and with which values. Every command that draws takes the same
 * options for this, and a scene file holds the same settings as JSON. */
#ifndef WB_SCENE_SCENE_H
#define WB_SCENE_SCENE_H

#include "scene/camera.h"
#include "support/options.h"

enum { WB_STRIP_ROWS = 16 };

typedef enum wb_cull { WB_CULL_BACK, WB_CULL_FRONT, WB_CULL_NONE } wb_cull;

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
    double uv_scale;
    wb_strings values;   /* "name=1,2,3"; a later one wins */
    wb_strings textures; /* "name=file" */
} wb_scene;

/* The scene options, for a command's wb_syntax. They are listed in `settings`, not yet applied. */
wb_option_group wb_scene_options(wb_strings *settings);

/* Starts from the defaults, reads the scene file that the settings name or else the one beside the
 * shader (NAME.scene.json for NAME.frag), and applies the settings over it. Free either way. */
bool wb_scene_resolve(const char *shader_path, const wb_strings *settings, wb_scene *scene,
                      wb_error *error);
void wb_scene_free(wb_scene *scene);

/* Applies one option, such as "--set" with "gain=2". */
bool wb_scene_apply(wb_scene *scene, const char *option, const char *text, wb_error *error);

/* The shape's name, or the mesh's path. */
const char *wb_scene_name(const wb_scene *scene);

/* What the last entry for `name`, or for `block`.`name`, assigns; or NULL. */
const char *wb_assigned(const wb_strings *entries, const char *block, const char *name);

#endif
