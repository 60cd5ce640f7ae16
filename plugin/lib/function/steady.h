/* A second filter, for the calls in which only the coordinates vary.
 *
 * Every argument may vary over the pixel, but a scale, a radius or a time seldom does, and the best
 * formulas hold only if it does not. So the function is filtered again with those held steady, and
 * their derivatives choose between the two results. No derivative may stand under such a choice, so
 * both are worked out. That is the work that marking an argument saves. */
#ifndef BL_LIB_STEADY_H
#define BL_LIB_STEADY_H

#include "function/transplant.h"

/* Amends the first filter's code and its report, if a second filter would differ from it. */
void bl_add_steady_case(bl_harness *harness, bl_emission *general, bl_transplant *transplant);

#endif
