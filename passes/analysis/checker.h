/* Finds checkerboards that are written with steps, comparisons or a product of sines. */
#ifndef BL_ANALYSIS_CHECKER_H
#define BL_ANALYSIS_CHECKER_H

#include "analysis/facts.h"

typedef struct bl_checker {
    bl_ref axes[2]; /* wraps or waves */
    /* Bit i of the index is set in the second half of axis i's period, or where its wave is below
     * zero. Booleans are 0 and 1. */
    bl_ref values[4];
} bl_checker;

/* Whether `ref` depends on two periodic values only through which half of its period each is in. */
bool bl_is_checker(const bl_facts *f, bl_ref ref, bl_checker *checker);

#endif
