/* The report's words for what a value is, and for what it got. */
#ifndef BL_PLAN_WORDING_H
#define BL_PLAN_WORDING_H

#include "rules/contract/plan.h"

/* Such as "edge". `rule` may be NULL. */
const char *bl_finding_of(const bl_facts *f, bl_ref ref, const bl_rule *rule);
/* Why a value that is no cause needs no filter; NULL for any other. */
const char *bl_why_exempt(const bl_facts *f, bl_ref ref);
/* Such as "4 samples where an edge is near". */
const char *bl_effect_of(bl_arena *arena, const bl_choice *choice);
/* With two decimals, whatever the locale. */
const char *bl_decimal(bl_arena *arena, float value);

#endif
