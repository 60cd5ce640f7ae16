/* What becomes of a pixel once it leaves the shader: how its alpha blends it, and whether it is
 * discarded. The marks are by reference. */
#ifndef BL_INTENT_BLENDING_H
#define BL_INTENT_BLENDING_H

#include "intent/clues.h"

bool bl_has_alpha(const bl_output *output);

/* Whether the two ways to average this output could differ, and its dataflow does not say which is
 * meant. One value in all four channels, or a product with alpha, is premultiplied. */
bool bl_is_alpha_in_doubt(const bl_facts *f, const bl_output *output, bl_refs roots);
/* Where alpha is in doubt, the edges of the colour across which it must change. The guard against
 * rings would undo their filter. */
void bl_mark_rings(const bl_clues *c, bool *marks);

/* The causes that decide a discard, and tests that say the same in other words. The pixels that are
 * left show one side of them only, so a mean over both would be wrong. */
void bl_mark_discard(const bl_clues *c, bool *marks);

#endif
