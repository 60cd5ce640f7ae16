/* Room: how far a value can go past a level before it turns back or stops.
 *
 * A slope followed further than that finds crossings that the shader never makes, such as a squared
 * length below zero. So an edge's ramp is kept within its room. The ramp stays symmetric, which
 * keeps an area's mean, and closes to the shader's own step as the level leaves the value's range.
 */
#ifndef BL_RULES_FOOTPRINT_ROOM_H
#define BL_RULES_FOOTPRINT_ROOM_H

#include "rules/contract/rewriter.h"

/* The distance from `level` to the nearer end of what `x` can be, or 0 beyond it. The reference 0
 * if no end is known. */
bl_ref bl_room_of(bl_rewriter *r, bl_ref x, bl_ref level);

/* `variance` is that of the gap between `x` and `level`. Gives as much of it as there is room for,
 * beside a ramp whose own half-width, squared, is `softness`. */
bl_ref bl_within_room(bl_rewriter *r, bl_ref x, const bl_gradient *level, bl_ref variance,
                      bl_ref softness);

/* The same for a value that meets levels everywhere, as the operand of a wrap does. */
bl_ref bl_within_own_range(bl_rewriter *r, bl_ref x, bl_ref variance);

/* Whether a value with this variance changes across the pixel by more than the rounding of `size`.
 * If it does not, only the shader's own test can say which side of a tie it is on. */
bl_ref bl_moves(bl_graph *g, bl_ref variance, bl_ref size);

#endif
