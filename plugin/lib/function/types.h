/* The built-in types of GLSL and HLSL, by their names. */
#ifndef BL_LIB_TYPES_H
#define BL_LIB_TYPES_H

#include "function/unit.h"

typedef enum bl_scalar_kind {
    BL_NOT_A_NUMBER,
    BL_FLOATS,
    BL_INTEGERS,
    BL_UNSIGNED,
    BL_BOOLEANS
} bl_scalar_kind;

typedef struct bl_shape {
    bl_scalar_kind scalars;
    unsigned size;    /* 1 for a scalar */
    unsigned vectors; /* how many a matrix has; else 0 */
} bl_shape;

bl_shape bl_shape_of(const bl_unit *unit, bl_token type);
/* Of a scalar or a vector. */
const char *bl_type_name(bl_unit *unit, bl_scalar_kind scalars, unsigned size);
/* Whether it is a texture or a sampler. */
bool bl_is_opaque(const bl_unit *unit, bl_token type);

#endif
