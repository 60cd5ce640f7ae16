/* Whatever repeats, as a phase in periods, and the means of the shapes that a period can hold. */
#ifndef BL_RULES_FOOTPRINT_PHASE_H
#define BL_RULES_FOOTPRINT_PHASE_H

#include "rules/contract/rewriter.h"

/* The operand of a wrap, a cell or a wave, in periods. */
bl_moments bl_phase_of(bl_rewriter *r, bl_ref cause);
bl_ref bl_phase_covariance(bl_rewriter *r, bl_ref first, bl_ref second);

/* The mean of fract(phase). */
bl_ref bl_mean_fraction(bl_graph *g, bl_moments phase);
/* The share of the footprint in which fract(phase) lies between `low` and `high`. The ends of the
 * interval are ramps with these half-widths, squared. */
bl_ref bl_pulse_train(bl_graph *g, bl_moments phase, bl_ref low, bl_ref high,
                      const bl_ref softness[2]);
/* The mean of a checkerboard with these values, in the order of bl_checker's. Blending by each
 * axis's coverage would take the two for independent, and along a diagonal they are far from it. */
bl_ref bl_checker_blend(bl_graph *g, const bl_moments phases[2], bl_ref covariance,
                        const bl_ref values[4]);

#endif
