/* Switches: conditions, signs and narrow ramps, which have one of two values nearly everywhere. */
#ifndef BL_ANALYSIS_SWITCHES_H
#define BL_ANALYSIS_SWITCHES_H

#include "analysis/facts.h"

/* A value as arithmetic on switches, and on other rough values that read none. */
typedef struct bl_switching {
    bl_refs inputs; /* both kinds */
    bl_refs cone;   /* the arithmetic */
} bl_switching;

/* Empty unless `ref` is such a value, and no switch itself. */
bl_switching bl_switching_of(const bl_facts *f, bl_ref ref);

/* The varying value that a switch compares with a fixed level; 0 if it does something else. */
typedef struct bl_threshold {
    bl_ref value;
    bool is_on_below;
} bl_threshold;

bl_threshold bl_threshold_of(const bl_facts *f, bl_ref ref);

/* Whether two operands of `ref` hold switches on one value, as in an if chain. Their means alone
 * then give the wrong mixture. */
bool bl_cuts_one_value_twice(const bl_facts *f, bl_ref ref);

#endif
