/* Whatever repeats, as a phase in periods, and the means of the shapes that a period can hold. */
#ifndef BL_RULES_FOOTPRINT_PHASE_H
#define BL_RULES_FOOTPRINT_PHASE_H

#include "rules/contract/rewriter.h"

/* The operand of a wrap, a cell or a wave, in periods. */
bl_moments bl_phase_of(bl_rewriter *r, bl_ref cause);
/* Its variance under the Gaussian, even where the pattern would be kept crisp. */
bl_ref bl_blur_of(bl_rewriter *r, bl_ref cause);
/* The same without any noise that warps its coordinate, and so never too much. */
bl_ref bl_unwarped_blur_of(bl_rewriter *r, bl_ref phase);
bl_ref bl_phase_covariance(bl_rewriter *r, bl_ref first, bl_ref second);

/* `far` where the footprint is over the limit, and elsewhere `near`. Neighbouring pixels nearly
 * always agree, so what only `far` reads goes under a real branch. */
bl_ref bl_beyond(bl_graph *g, bl_ref footprint, float limit, bl_ref far, bl_ref near);

/* A phase that is to be cut into pulses. */
typedef struct bl_train {
    bl_moments phase;
    bl_ref softness[2]; /* a pulse's ends are ramps with these half-widths, squared */
    bl_ref is_gaussian; /* 1, or 0 where the pattern is kept crisp */
} bl_train;

/* With hard ends. */
bl_train bl_train_of(bl_rewriter *r, bl_ref cause);
/* The mean of fract(phase). */
bl_ref bl_mean_fraction(bl_graph *g, const bl_train *t);
/* The share of the footprint in which fract(phase) lies between `low` and `high`. */
bl_ref bl_pulse_train(bl_graph *g, const bl_train *t, bl_ref low, bl_ref high);
/* The same for the train `t` of `cause`, whose ends may each be crisp or not. */
bl_ref bl_pulses_of(bl_rewriter *r, bl_ref cause, const bl_train *t, bl_ref low, bl_ref high);
/* The mean of a checkerboard with these values, in the order of bl_checker's. Blending by each
 * axis's coverage would take the two for independent, and along a diagonal they are far from it. */
bl_ref bl_checker_blend(bl_graph *g, const bl_moments phases[2], bl_ref covariance,
                        const bl_ref values[4]);

#endif
