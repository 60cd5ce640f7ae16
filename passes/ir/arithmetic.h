/* What each arithmetic operation computes, with the same bits on every machine. */
#ifndef BL_IR_ARITHMETIC_H
#define BL_IR_ARITHMETIC_H

#include "ir/ops.h"

typedef union bl_scalar {
    float f;
    int32_t i;
    uint32_t u; /* a boolean is 0 or 1 */
} bl_scalar;

/* result[lane] = op(operands[0][lane], ...), for each lane. The result overlaps no operand. */
void bl_compute(bl_op op, const bl_scalar *const *operands, uint32_t count,
                bl_scalar *restrict result, uint32_t lanes);

/* The C library's versions differ between machines in their last bits. */
float bl_sinf(float x);
float bl_cosf(float x);
float bl_atan2f(float y, float x);
float bl_exp2f(float x);
float bl_log2f(float x);

#endif
