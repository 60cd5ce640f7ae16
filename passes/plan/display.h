/* Which of a shader's colours are averaged as a display shows them. See analysis/brightness.h. */
#ifndef BL_PLAN_DISPLAY_H
#define BL_PLAN_DISPLAY_H

#include "analysis/brightness.h"
#include "ir/lift.h"
#include "rules/contract/settings.h"

typedef struct bl_display {
    bl_overshoot sides;
    bool is_squeezed;
} bl_display;

/* Before filtering. `values` has an entry for each of the shader's colours, and so has the result.
 * NULL if the user has said how colours are to be averaged. */
const bl_display *bl_squeeze_colours(const bl_shader *shader, const bl_settings *settings,
                                     bl_refs values);
/* An 8-bit target clamps a colour before it blends, and a float one does not, so no mean of a
 * squeezed colour suits both. Where a varying alpha is under 1, its pixel keeps the `roots`. */
void bl_guard_blended_excess(const bl_shader *shader, const bl_display *displays, bl_refs roots,
                             bl_refs means);
/* After. */
void bl_stretch_colours(const bl_shader *shader, const bl_display *displays, bl_refs means);

#endif
