/* Flicker: how much the error changes from one frame to the next while the view moves slowly.
 * Aliasing crawls and sparkles, whereas blur stays put, so this tells apart errors of equal size.
 */
#ifndef WB_MEASURE_FLICKER_H
#define WB_MEASURE_FLICKER_H

#include "measure/comparison.h"

/* Fills in the flicker of `ours` and of each rival that the comparison has an error for. The next
 * frame is a millisecond later, in which the plane and the sphere turn by a milliradian: about a
 * quarter of a pixel at the usual size. A look-at camera goes round its target by as much. The
 * figures stay NaN if the two frames are the same. `setup` is the renderer's, and is restored. */
bool wb_measure_flicker(wb_setup *setup, wb_renderer *renderer, const wb_bytes *ours,
                        const wb_method *method, wb_comparison *comparison, wb_error *error);

/* The RMS, over pixels and RGB, of the change in picture - truth between two frames. */
double wb_flicker(const wb_image pictures[2], const wb_image truths[2]);

#endif
