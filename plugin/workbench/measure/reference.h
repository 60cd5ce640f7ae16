/* Reference renders: the unmodified shader, supersampled from outside by shifting whole frames.
 * They use nothing from the pass, and so show what a pattern or a filter does by itself. */
#ifndef WB_MEASURE_REFERENCE_H
#define WB_MEASURE_REFERENCE_H

#include "measure/adaptive.h"
#include "vulkan/renderer.h"

/* With the pattern, count, filter and shutter of the setup's flags. Each pixel takes one of 16
 * draws of a random pattern. */
bool wb_render_reference(wb_renderer *renderer, wb_image *picture, wb_error *error);

/* With the filter of the setup's flags. */
bool wb_render_adaptive(wb_renderer *renderer, double threshold, unsigned depth,
                        wb_refined *refined, wb_error *error);

#endif
