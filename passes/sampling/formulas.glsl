// The formulas that reference renders run too, as GLSL functions for the sampling rule.

// As in kinds.h.
const uint BL_FILTER_GAUSSIAN = 0u, BL_FILTER_BOX = 1u, BL_FILTER_TENT = 2u, BL_FILTER_BSPLINE = 3u,
           BL_FILTER_HEXAGONAL = 4u, BL_FILTER_SINC = 5u;

#define BL_FORMULA
#define BL_REAL float
#define real float
#define fabs abs
#include "formulas.inc"
#undef real
#undef fabs
