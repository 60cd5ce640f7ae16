/* Never filter twice: a ramp that its author has made a pixel wide is not widened. The marks are by
 * reference. */
#ifndef BL_INTENT_RAMPS_H
#define BL_INTENT_RAMPS_H

#include "intent/clues.h"

/* Whether `ref` is a smoothstep or a clamp whose width comes from a uniform, a varying or a
 * derivative. */
bool bl_has_open_width(const bl_graph *g, const bl_sum *sums, bl_ref ref);

/* Ramps that do not repeat, and have such a width or one of a pixel or more. */
void bl_mark_filtered_ramps(const bl_clues *c, bool *marks);
/* Products with the reciprocal of a derivative, however that is spelled. */
void bl_mark_per_width(const bl_clues *c, bool *marks);
/* Tests of a bare varying that switch such a ramp on, as where one segment of a path ends. */
void bl_mark_segment_ends(const bl_clues *c, bool *marks);
/* Wraps and cells with the operand of one that the shader's own filter reads. If they moved while
 * that stayed, they would no longer cancel its jump. */
void bl_mark_filtered_phases(const bl_clues *c, bool *marks);

#endif
