/* The band-limiting pass with what goes before and after it: inlining and SSA form, then clean-up,
 * stripping and validation. */
#ifndef BL_LIB_FILTER_H
#define BL_LIB_FILTER_H

#include "module/tools.h"
#include "source/job.h"

typedef enum bl_outcome { BL_OUTCOME_FILTERED, BL_OUTCOME_UNCHANGED, BL_OUTCOME_FAILED } bl_outcome;

/* Takes a valid module, with names and lines if it has any, and replaces it only if filtered.
 * `own_debug_info` says that the lines were added for the pass alone, and must go. */
bl_outcome bl_filter_module(bl_job *job, bl_buffer *module, bool own_debug_info);

/* Runs the optimizer, keeping every input, output and resource if asked, used or not. */
bool bl_optimize(bl_buffer *module, bl_recipe recipe, bool keep_interface, bl_buffer *message);
/* Like the stock validator, but a loose `uniform bool`, which OpenGL has, is let through. */
bool bl_validate(const bl_buffer *module, bl_buffer *message);

#endif
