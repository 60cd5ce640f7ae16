/* Closed forms for what real shaders do. Each works from the shader's own values at the pixel's
 * centre and their slopes, so a hash or an integer upstream is never wanted. */
#ifndef BL_RULES_IDIOMS_H
#define BL_RULES_IDIOMS_H

#include "rules/rewrite.h"

/* The mean of a float, or the coverage of a boolean; the value itself where the rule has no form
 * for it. */
bl_ref bl_rule_idiom(bl_rewriter *r, bl_ref ref, bl_rule rule);

/* The families. Each gives 0 where it has no form. */
bl_ref bl_edge_mean(bl_rewriter *r, bl_ref ref);       /* edges.c */
bl_ref bl_parity_mean(bl_rewriter *r, bl_ref ref);     /* cells.c */
bl_ref bl_cells_mean(bl_rewriter *r, bl_ref ref);      /* cells.c */
bl_ref bl_quadrature_mean(bl_rewriter *r, bl_ref ref); /* quadrature.c */
bl_ref bl_checker_mean(bl_rewriter *r, bl_ref ref);    /* checker.c */
bl_ref bl_spot_mean(bl_rewriter *r, bl_ref ref);       /* spot.c */

/* The share of the footprint in which fract(phase) lies between `low` and `high`. The ends of the
 * interval are ramps with these half-widths, squared. */
bl_ref bl_pulse_train(bl_graph *g, bl_moments phase, bl_ref low, bl_ref high,
                      const bl_ref softness[2]);
/* The mean of a board with these values, in the order of bl_checker's. */
bl_ref bl_checker_blend(bl_graph *g, const bl_moments phases[2], bl_ref covariance,
                        const bl_ref values[4]);
/* The operand of a wrap, a cell or a wave, in periods. */
bl_moments bl_phase_of(bl_rewriter *r, bl_ref cause);
bl_ref bl_phase_covariance(bl_rewriter *r, bl_ref first, bl_ref second);

/* As bl_edge_mean, but blind to any structure in the edge's operands. */
bl_ref bl_straight_edge_mean(bl_rewriter *r, bl_ref ref);

#endif
