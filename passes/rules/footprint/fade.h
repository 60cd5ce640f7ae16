/* Fades: whatever its rule, a pattern can give way to its far field as the footprint covers more of
 * its periods. */
#ifndef BL_RULES_FOOTPRINT_FADE_H
#define BL_RULES_FOOTPRINT_FADE_H

#include "rules/contract/rewriter.h"

/* Whether one mean stands for `ref` far away, whatever the uniforms are. With `fades_operand`, it
 * is asked of the pattern that the edge `ref` cuts. */
bool bl_can_fade(const bl_facts *f, bl_ref ref, bool fades_operand);
/* The highest rate at which such a fade dims nothing that is still in plain sight. */
float bl_fastest_fade(const bl_facts *f, bl_ref ref, const bl_choice *fade);
/* `near`, faded as the plan says for `ref`. */
bl_ref bl_fade(bl_rewriter *r, bl_ref ref, bl_ref near);
/* The `as_operand` of a continuous pattern that is only faded: what fades becomes variance. */
bl_gradient bl_faded_gradient(bl_rewriter *r, bl_ref ref);

/* The far field of the plan's fade for `ref`. `kept` gets the share of the near field that each of
 * these rates would leave. */
bl_ref bl_try_fades(const bl_subject *s, const bl_plan *plan, bl_ref ref, const float *rates,
                    bl_ref *kept, uint32_t count);

#endif
