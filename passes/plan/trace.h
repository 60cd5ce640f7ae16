/* The trace: the graph with its facts, and each candidate with its error and its price, for whoever
 * works on the compiler. Each call does nothing unless the subject has a trace. None makes a node
 * or runs the graph, so a traced compile gives the same bytes. */
#ifndef BL_PLAN_TRACE_H
#define BL_PLAN_TRACE_H

#include "plan/apply.h"
#include "plan/check.h"
#include "plan/price.h"

/* One line for each value, operands first, and one for each output. */
void bl_trace_graph(const bl_task *task);

/* A rule that was tried on one value, and what the check made of it. */
void bl_trace_trial(const bl_subject *s, bl_ref ref, const bl_rule *rule, bl_score score);
/* One way to use the rule of the last trial: as it is, or with a fade. */
void bl_trace_choice(const bl_subject *s, const bl_choice *choice, float cost, float measure);

/* The choices of a plan for the whole shader that took effect, under a heading. */
void bl_trace_plan(const bl_subject *s, const char *heading, const bl_plan *plan,
                   const bl_outcome *outcome);
/* What the check made of the last plan. */
void bl_trace_score(const bl_subject *s, bl_score score);
/* What the planner made of it. `fault` may be NULL. */
void bl_trace_result(const bl_subject *s, float share, bl_price price, float measure,
                     const char *fault);

#endif
