/* What the pass found on each source line, what it did about it, and at what cost. */
#ifndef BL_PLAN_REPORT_H
#define BL_PLAN_REPORT_H

#include "plan/plan.h"

/* `applied` and `means` are what the rewriter made of the plan. */
const char *bl_report(const bl_subject *s, const bl_plan *plan, const uint8_t *applied,
                      bl_refs means);

#endif
