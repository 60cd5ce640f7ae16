/* A value may be aligned if, over some stretch, it could depend on one input alone, and evenly. Its
 * edges may then run along a pixel axis. A circle's, a wave's or a turned shape's never do. */
#ifndef BL_ANALYSIS_ALIGNMENT_H
#define BL_ANALYSIS_ALIGNMENT_H

#include "analysis/facts.h"

/* Such an input or coordinate of gl_FragCoord; 0 if the value cannot be aligned. */
bl_ref bl_aligned_input(const bl_facts *f, bl_ref ref);

/* Whether it is a function of gl_FragCoord over one uniform, such as the window's size, and of
 * nothing else. It may be a value that was made since the analysis. */
bool bl_is_fixed_to_the_window(const bl_facts *f, bl_ref ref);

#endif
