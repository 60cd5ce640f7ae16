/* The planner's task: a subject made from a lifted shader, and what the contract leaves open in it.
 */
#ifndef BL_PLAN_TASK_H
#define BL_PLAN_TASK_H

#include "intent/table.h"
#include "plan/display.h"
#include "rules/contract/subject.h"
#include "scene/probe.h"

typedef struct bl_task {
    bl_subject s;
    const bl_shader *shader;
    bl_crossings crossings;
    bl_analysis_options analysis; /* what its facts were found with */
    const bl_display *displays;   /* NULL; else by colour */
    bl_reason *spared;            /* by root: why the default keeps off it */
    bl_refs open;                 /* the roots that it need not keep off */
    float merged_cost; /* multiply-adds that the plain shader spends on what lifting did once */
    bool has_requests; /* a flag, a pragma or a plan file names a rule */
    bool is_screened, reads_textures;
} bl_task;

/* It has the values and the facts that this version of plan files was tuned on. */
bl_task *bl_task_for(const bl_shader *shader, const bl_settings *settings, bool has_coverage,
                     uint32_t plan_version);

/* The scene as the planner runs it. Without a truth it serves only to price. */
bl_probe *bl_probe_for(const bl_task *task, bool has_truth);

#endif
