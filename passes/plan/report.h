/* What the pass found on each source line, what it did about it, and at what cost. */
#ifndef BL_PLAN_REPORT_H
#define BL_PLAN_REPORT_H

#include "plan/apply.h"
#include "plan/planner.h"

/* Flags that might filter what was left alone. The pass tries them, and prints the line only if
 * they change the shader. */
typedef struct bl_advice {
    bl_settings settings; /* the user's, with those flags */
    const char *line;
} bl_advice;

typedef BL_LIST(bl_advice) bl_advice_list;

typedef struct bl_account {
    const char *report;
    const char *summary; /* one line, with no end; NULL if nothing changed */
    bl_advice_list advice;
} bl_account;

/* `outcome` is what came of the decision's plan. */
bl_account bl_account_for(const bl_task *task, const bl_decision *decision,
                          const bl_outcome *outcome);

/* Lines of comment for emitted text, one for each thing that a rule did, with no end after the
 * last; or NULL. They name no file, so that the output is the same in any folder. */
const char *bl_comments_for(const bl_task *task, const bl_plan *plan, const bl_outcome *outcome);

#endif
