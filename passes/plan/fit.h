/* Fits a fade to a value: how fast it gives way, and to what. */
#ifndef BL_PLAN_FIT_H
#define BL_PLAN_FIT_H

#include "plan/search.h"

/* `near` is the value on the probe under `choice`, and leaves `share` of its error. Puts into
 * `choice` the fade that clearly does better, if any does, and returns the share that is left. */
float bl_fit_fade(bl_search *search, bl_ref ref, const float *near, float share, bl_choice *choice);

#endif
