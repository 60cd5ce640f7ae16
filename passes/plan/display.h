/* Which of a shader's colours are averaged as a display shows them. See footprint/brightness.h. */
#ifndef BL_PLAN_DISPLAY_H
#define BL_PLAN_DISPLAY_H

#include "analysis/overshoot.h"
#include "ir/lift.h"
#include "rules/contract/settings.h"

/* Before filtering. `values` has an entry for each of the shader's colours, and so has the result,
 * which says how each was squeezed. */
const bl_overshoot *bl_squeeze_colours(const bl_shader *shader, const bl_settings *settings,
                                       bl_refs values);
/* After. `roots` are the values that were squeezed. */
void bl_stretch_colours(const bl_shader *shader, const bl_overshoot *sides, bl_refs roots,
                        bl_refs means);

#endif
