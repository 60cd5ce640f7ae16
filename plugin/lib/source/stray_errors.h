/* Brings to the user's lines the errors of a translated source that stand at none of them: those of
 * the linker, and those in the main that closes a Shadertoy source. */
#ifndef BL_LIB_STRAY_ERRORS_H
#define BL_LIB_STRAY_ERRORS_H

#include "source/job.h"

/* `log` is that of the failed compile of the job's source, which this may cut short. */
void bl_place_stray_errors(bl_job *job, bl_diagnostics *log);

#endif
