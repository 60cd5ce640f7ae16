/* Whether a value is a number, told from the operands of its roots, logarithms and divisions.
 *
 * A filter works values out where the shader would not have: across an edge, or in the next pixel.
 * Under fast maths, which is Metal's default, no test can tell a NaN once it has been made. So such
 * a value is swapped for a huge number first, which bl_is_finite then tells. */
#ifndef BL_RULES_FOOTPRINT_DOMAIN_H
#define BL_RULES_FOOTPRINT_DOMAIN_H

#include "analysis/facts.h"

/* `value` where the condition holds. Elsewhere a number so large that bl_is_finite refuses it, and
 * any mean in which it has a part. */
bl_ref bl_or_huge(bl_graph *g, bl_ref condition, bl_ref value);

/* The condition that the values are numbers. A NaN that a minimum, a maximum or a comparison drops
 * is the shader's own business, and so is one that arises in a loop. */
bl_ref bl_are_in_domain(const bl_facts *f, const bl_ref *values, uint32_t count);
/* `value`, or the huge number where it would be none. */
bl_ref bl_number_or_huge(const bl_facts *f, bl_ref value);

/* The condition that no uniform, such as a divisor of 0, keeps the value from being a number. */
bl_ref bl_uniforms_in_domain(const bl_facts *f, bl_ref value);

/* For each side of an edge, the condition that it may be shown where the shader did not take it.
 * What `edge` or all the sides read is not tested, as the shader works that out everywhere. */
bl_ref *bl_domains_of_sides(const bl_facts *f, bl_ref edge, const bl_ref *sides, uint32_t count);

#endif
