/* A value may be aligned if, over some stretch, it could depend on one input alone, and evenly. Its
 * edges may then run along a pixel axis. A circle's, a wave's or a turned shape's never do. */
#ifndef BL_ANALYSIS_ALIGNMENT_H
#define BL_ANALYSIS_ALIGNMENT_H

#include "analysis/facts.h"

/* Such an input or coordinate of gl_FragCoord; 0 if the value cannot be aligned. */
bl_ref bl_aligned_input(const bl_facts *f, bl_ref ref);

#endif
