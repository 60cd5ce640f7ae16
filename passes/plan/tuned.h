/* The plan that a plan file gives to the shader as it now is. */
#ifndef BL_PLAN_TUNED_H
#define BL_PLAN_TUNED_H

#include "plan/plan_file.h"
#include "plan/planner.h"

typedef struct bl_warner {
    void (*warn)(void *context, bl_place place, const char *text);
    void *context;
} bl_warner;

/* Follows the file, and warns of every way in which it no longer fits. */
bl_plan bl_tuned_plan(const bl_task *task, const bl_plan_file *file, bl_warner warner);

#endif
