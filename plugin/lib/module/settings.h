/* What the pass is asked to do with one module: the flags, the pragmas, and what the target can do.
 */
#ifndef BL_LIB_SETTINGS_H
#define BL_LIB_SETTINGS_H

#include "source/job.h"

/* The settings point into the job and into `names`, a list of strings that the caller frees. With
 * subgroup votes, the module's version is raised to one that has them. Returns false if it logged
 * an error. */
bool bl_settings_for(bl_job *job, bl_buffer *module, bl_buffer *names, bl_settings *settings);

#endif
