/* Scene files: the scene options as a JSON object, with paths relative to the file. */
#ifndef WB_SCENE_SCENE_FILE_H
#define WB_SCENE_SCENE_FILE_H

#include "scene/scene.h"

bool wb_scene_read_file(wb_scene *scene, const char *path, wb_error *error);

#endif
