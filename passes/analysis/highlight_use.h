/* What the shader does with a highlight on its way to the output. */
#ifndef BL_ANALYSIS_HIGHLIGHT_USE_H
#define BL_ANALYSIS_HIGHLIGHT_USE_H

#include "analysis/facts.h"

/* A curve flattens the peak. The pixel's mean then follows that of the highlight's square root, and
 * keeping its energy would make it several times too large. Each use outranks those before it. */
typedef enum bl_highlight_use {
    BL_USE_LINEAR,      /* it is scaled and added */
    BL_USE_GAMMA,       /* it goes through a root */
    BL_USE_TONE_MAPPED, /* it goes through a curve that levels off, or a clamp */
    BL_USE_OTHER        /* it is cut into bands, differentiated or looked up, or is no highlight */
} bl_highlight_use;

/* `is_denominator`: the highlight is one over the square of `ref`, which nothing else may read. */
bl_highlight_use bl_highlight_use_of(const bl_facts *f, bl_ref ref, bool is_denominator);

#endif
