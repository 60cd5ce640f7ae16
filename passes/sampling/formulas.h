/* The formulas that shaders run too, as C functions in double precision. */
#ifndef BL_SAMPLING_FORMULAS_H
#define BL_SAMPLING_FORMULAS_H

#include "sampling/kinds.h"

#include <math.h>
#include <stdint.h>

#define BL_FORMULA static inline
#define BL_REAL(value) ((double)(value))
#define real double
#define uint uint32_t
#include "sampling/formulas.inc"
#undef real
#undef uint

#endif
