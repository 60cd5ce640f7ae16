/* What the four pixels of a 2x2 quad can tell one another, through fine derivatives. */
#ifndef BL_RULES_SAMPLES_QUAD_H
#define BL_RULES_SAMPLES_QUAD_H

#include "rules/contract/rewriter.h"

/* -1 or 1: where in the quad this pixel is, on axis 0 or 1. */
bl_ref bl_quad_side(bl_rewriter *r, int axis);
/* A value as the neighbour along that axis has it. */
bl_ref bl_from_neighbour(bl_rewriter *r, bl_ref value, int axis);
/* Whether the condition holds in any of the four; or in the wave, if the settings allow votes. */
bl_ref bl_any_in_quad(bl_rewriter *r, bl_ref condition);

#endif
