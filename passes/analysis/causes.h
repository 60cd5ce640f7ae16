/* Where a value's roughness comes from. */
#ifndef BL_ANALYSIS_CAUSES_H
#define BL_ANALYSIS_CAUSES_H

#include "analysis/facts.h"

/* The outermost wraps, cells and waves of unbounded coordinates that `ref` reads. */
bl_refs bl_phases_of(const bl_facts *f, bl_ref ref);
/* Whether the two read copies of one phase that lie a shift apart. However fine they get, the shift
 * decides how they overlap, so they are never independent. */
bool bl_read_shifted_phases(const bl_facts *f, bl_ref a, bl_ref b);
/* Whether the phase has a few periods in all, as a polygon's sectors do. Those can be finer than
 * the pixels only in a speck. */
bool bl_has_few_periods(const bl_facts *f, bl_ref cause);
/* Whether the two read the very same phase of many periods. Each then says something of the other,
 * at any distance. */
bool bl_read_one_phase(const bl_facts *f, bl_ref a, bl_ref b);
/* What repeats several times within one period of the value's phases. */
bl_refs bl_inner_phases_of(const bl_facts *f, bl_ref ref);
/* Whether it is noise of cells that run on for ever, and so takes all the values that it can. Noise
 * of a wrapped coordinate may be a small piece of that, over and over. */
bool bl_never_repeats(const bl_facts *f, bl_ref ref);
/* The period of such a cause's operand. */
bl_ref bl_period_of(bl_graph *g, bl_ref cause);

/* What passes through zero at a cause's jump, or in the middle of its ramp; or else through a whole
 * number, if it `repeats`. A value of 0 for a wave, and for what is no cause. */
typedef struct bl_gap {
    bl_ref value;
    bool repeats;
} bl_gap;
bl_gap bl_gap_of(const bl_facts *f, bl_ref cause);

/* The causes that `ref` reads with no other cause in between. */
bl_refs bl_nearest_causes(const bl_facts *f, bl_ref ref, bl_refs *between);

/* The wanted values that the roots read through rough values alone, none of them wanted. Those go
 * into `between`, which may be NULL. */
bl_refs bl_frontier(const bl_facts *f, bl_refs roots, bl_stop *is_wanted, const void *context,
                    bl_refs *between);

/* `ref` as it would be if these varying values, which it reads, were those settings. */
bl_ref bl_given(const bl_facts *f, bl_ref ref, const bl_ref *values, const bl_ref *settings,
                uint32_t count);

/* Whether it rounds towards zero a value that may be negative. Its cells are then not all alike. */
bool bl_turns_at_zero(const bl_facts *f, const bl_node *n);

#endif
