/* The macros that tell an ESSL source which extensions its host has.
 *
 * glslang defines one for each extension that it knows, and GL_SPIRV. A browser defines only those
 * that the page has enabled. So in ESSL 1.00 and 3.00, each such name in a condition is overwritten
 * by one that has the host's answer. -fdialect-extension names those that the host has. */
#ifndef BL_LIB_WEB_MACROS_H
#define BL_LIB_WEB_MACROS_H

#include "source/job.h"

/* Before preprocessing, in place. */
void bl_settle_web_macros(const bl_job *job, bl_buffer *text);

#endif
