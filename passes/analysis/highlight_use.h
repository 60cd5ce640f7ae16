/* What the shader does with a highlight on its way to the output. */
#ifndef BL_ANALYSIS_HIGHLIGHT_USE_H
#define BL_ANALYSIS_HIGHLIGHT_USE_H

#include "analysis/facts.h"

typedef enum bl_highlight_use {
    BL_USE_LINEAR, /* it is scaled and added, so the pixel's mean is that of the highlight */
    /* It goes through a tone curve or gamma, which flattens its peak. The pixel's mean then follows
     * that of its square root, and keeping its energy would make it several times too large. */
    BL_USE_ENCODED,
    BL_USE_OTHER /* it is cut into bands, differentiated or looked up, or is no highlight */
} bl_highlight_use;

/* `is_denominator`: the highlight is one over the square of `ref`, which nothing else may read. */
bl_highlight_use bl_highlight_use_of(const bl_facts *f, bl_ref ref, bool is_denominator);

#endif
