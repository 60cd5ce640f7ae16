/* Values as a mean, a slope on each axis and leftover noise, which keeps the correlation of
 * coordinates exact through rotations and polar maps.
 *
 * A smooth value takes its slopes from the hardware. Past the first jump or wave they are carried
 * by the chain rule, so a seam within the quad does not show in them. */
#ifndef BL_RULES_FOOTPRINT_GRADIENT_H
#define BL_RULES_FOOTPRINT_GRADIENT_H

#include "rules/contract/rewriter.h"

/* A ramp's half-width, squared, for each unit of variance. */
#define BL_RAMP_FIT 6.3f

/* Of any value of the shader outside a loop. One made since the analysis counts as uniform. It
 * requires what it needs to be right: see bl_only_where. */
bl_gradient bl_gradient_of(bl_rewriter *r, bl_ref ref);
/* With the hardware's slopes, whatever the value is. */
bl_gradient bl_hardware_gradient(bl_rewriter *r, bl_ref ref);
/* With the hardware's slopes of `mean`, which stands for the value. */
bl_gradient bl_measured_gradient(bl_rewriter *r, bl_ref ref, bl_ref mean);
/* From now on, `r` takes this for the value's gradient. */
void bl_assume_gradient(bl_rewriter *r, bl_ref ref, bl_gradient gradient);

/* A gradient that, if it is of a length or a squared one, also holds the point that is measured. A
 * search carries that point along, and takes one gradient at the end. */
typedef struct bl_distance {
    bl_gradient gradient;
    const struct bl_radial *radial; /* or NULL */
} bl_distance;

bl_distance bl_distance_of(bl_rewriter *r, bl_ref ref);
/* `a` where the condition holds, and else `b`. */
bl_distance bl_choose_distance(bl_graph *g, bl_ref condition, bl_distance a, bl_distance b);

bl_gradient bl_gradient_difference(bl_graph *g, bl_gradient a, bl_gradient b);
/* The covariance over the pixel that the slopes imply. */
bl_ref bl_slope_covariance(bl_rewriter *r, const bl_gradient *a, const bl_gradient *b);
bl_ref bl_gradient_variance(bl_rewriter *r, const bl_gradient *a);
bl_ref bl_variance_of(bl_rewriter *r, bl_ref ref);

/* A slope goes on for ever, and a sawtooth does not. So where one lies under the operand of this
 * wrap, cell or wave, the operand's variance is right only while a pixel spans little of a tooth.
 */
void bl_require_whole_teeth(bl_rewriter *r, bl_ref cause);
/* Requires that a pixel spans little of each sawtooth or cell that the slopes of `ref` come from.
 */
void bl_require_wide_teeth(bl_rewriter *r, bl_ref ref);

/* A hardware derivative, fine where the target has them. Axis 0 is x and 1 is y. It is 0 beside
 * a lane where the value is no number: one that is discarded, or lies past the triangle's edge. */
bl_ref bl_screen_slope(bl_rewriter *r, bl_ref ref, int axis);

#endif
