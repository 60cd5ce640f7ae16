/* The vertex stage of a setup: the user's shader, or ours, fitted to the fragment shader. */
#ifndef WB_SCENE_VERTEX_H
#define WB_SCENE_VERTEX_H

#include "scene/setup.h"

/* Needs the fragment stage. Fills in the vertex shader and how it is drawn. */
bool wb_load_vertex_stage(wb_setup *setup, const wb_strings *flags, wb_error *error);

/* What the workbench's own vertex shader gives a fragment shader's input, by its name or --set. */
wb_surface_role wb_role_of_input(const wb_setup *setup, const wb_varying *input);

/* Adds the files that a compile included to the dependencies. `result` may be NULL. */
void wb_note_includes(wb_setup *setup, const bl_result *result);

#endif
