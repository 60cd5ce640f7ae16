/* The stronger rival, for an author who owns the frame: all of it is drawn at several samples a
 * pixel, and a pass weighs each sample into the pixels around it by the truth's Gaussian. */
#ifndef WB_MEASURE_RESOLVED_H
#define WB_MEASURE_RESOLVED_H

#include "vulkan/renderer.h"

/* False if the flags ask for another filter. */
bool wb_can_resolve(const wb_setup *setup);

/* `shifted` is from wb_create_shifted. Gives a new picture. */
bool wb_render_resolved(wb_renderer *renderer, wb_program *shifted, unsigned samples,
                        wb_image *picture, wb_error *error);

#endif
