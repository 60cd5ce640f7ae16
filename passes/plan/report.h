/* What the pass found on each source line, what it did about it, and at what cost. */
#ifndef BL_PLAN_REPORT_H
#define BL_PLAN_REPORT_H

#include "plan/apply.h"
#include "plan/planner.h"

typedef struct bl_account {
    const char *report;
    const char *summary; /* one line, with no end; NULL if nothing changed */
} bl_account;

/* `outcome` is what came of the decision's plan. */
bl_account bl_account_for(const bl_task *task, const bl_decision *decision,
                          const bl_outcome *outcome);

#endif
