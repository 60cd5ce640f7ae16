/* The rival: supersampling as a programmer would write it, in an unrolled loop. */
#ifndef WB_MEASURE_RIVAL_H
#define WB_MEASURE_RIVAL_H

#include "scene/setup.h"

/* Rival number k takes 2^k samples, so number 0 is the plain shader. */
enum { WB_RIVAL_COUNT = 5 };

/* Optimised SPIR-V for any number of samples. */
bool wb_compile_rival(const wb_setup *setup, unsigned samples, wb_bytes *spirv, wb_error *error);

typedef struct wb_point {
    double cost, error;
} wb_point;

/* The rival's error at any cost, on straight lines between its points in a log-log plot. They are
 * in order of samples, and one with a NaN is skipped. Past the last, the last line carries on. */
double wb_rival_error_at(const wb_point *points, size_t count, double cost);

#endif
