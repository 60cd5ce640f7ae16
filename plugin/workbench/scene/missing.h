/* What a shader reads and its scene does not give: found all at once, each with a guess. */
#ifndef WB_SCENE_MISSING_H
#define WB_SCENE_MISSING_H

#include "scene/setup.h"

/* Needs the interfaces of the user's shaders. Under --guess, applies the guesses to the scene and
 * keeps them in the setup. Otherwise, or if a resource cannot be bound, fails with the whole list.
 */
bool wb_supply_missing(wb_setup *setup, wb_error *error);

/* The text of a scene file that holds the setup's guesses. */
wb_bytes wb_starter_scene(const wb_setup *setup);

#endif
