/* A sawtooth that is spelled with floor, such as p - size * floor(p / size) or a cell's own origin
 * taken from a point. */
#ifndef BL_ANALYSIS_SAWTOOTH_H
#define BL_ANALYSIS_SAWTOOTH_H

#include "analysis/facts.h"

/* ref = scale * fract(x) + offset, where the base is floor(x). A base of 0 if it is no such thing.
 */
bl_affine bl_sawtooth_in(const bl_facts *f, bl_ref ref);

/* `ref` as a multiple of its operand, if the other operand comes to a constant, though it may read
 * a cell. A base of 0 if not. */
bl_affine bl_fixed_multiple_of(const bl_facts *f, bl_ref ref);

/* Whether it is x - trunc(x), which lies in [0, 1) or in (-1, 0], as the sign of x decides. */
bool bl_is_signed_fraction(const bl_graph *g, bl_ref ref);

#endif
