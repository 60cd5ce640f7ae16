/* Fits a fade to a value: how fast it gives way, and to what. */
#ifndef BL_PLAN_FIT_H
#define BL_PLAN_FIT_H

#include "plan/check.h"
#include "rules/contract/plan.h"

/* `near` is the value on the probe under the plan's choice for it, and leaves `share` of its error.
 * Gives that choice the fade that clearly does better, if any does; returns the share then left. */
float bl_fit_fade(const bl_subject *s, bl_probe *p, bl_plan *plan, bl_ref ref, const float *near,
                  float share);

#endif
