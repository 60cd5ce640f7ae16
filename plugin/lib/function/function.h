/* --function, and Godot's shaders: source text in, and the same text out with some of its functions
 * band-limited.
 *
 * Each of those is called from a made-up fragment shader, its harness, which the pass filters. The
 * code that comes out replaces the function's body. All else stays as its author wrote it. */
#ifndef BL_LIB_FUNCTION_H
#define BL_LIB_FUNCTION_H

#include "source/job.h"

/* Whether this job's decoded source is to be filtered so. */
bool bl_wants_functions(const bl_job *job);
/* Fills in the job's result. */
bool bl_filter_functions(bl_job *job);

#endif
