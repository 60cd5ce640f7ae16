/* From text to its first module, in whichever dialect the text turns out to be.
 *
 * Whatever glslc accepts is compiled as glslc would. Only a source that it refuses, and that shows
 * the signs of another dialect, is translated. */
#ifndef BL_LIB_SOURCE_H
#define BL_LIB_SOURCE_H

#include "source/job.h"

/* Each sets the result's status on failure. */

/* Settles the job's dialect and target, and leaves its source ready to be compiled again. The
 * module is not optimized. A translated source gets debug information even if none is asked for. */
bool bl_compile_source(bl_job *job, bool debug_info, bl_buffer *module);
bool bl_preprocess_source(bl_job *job, bl_buffer *text);

/* Reads the pragmas of a source that has been compiled. */
bool bl_scan_pragmas(bl_job *job);
/* Frees all that the job holds but its result. */
void bl_end_job(bl_job *job);

#endif
