// Every family of band-limited maths functions.
#ifndef BL_BANDLIMIT_GLSL
#define BL_BANDLIMIT_GLSL

#include "arithmetic.glsl"
#include "edges.glsl"
#include "exponential.glsl"
#include "geometry.glsl"
#include "kernel.glsl"
#include "powers.glsl"
#include "tiling.glsl"
#include "trigonometry.glsl"

#endif
