/* The adapter for SPIRV-Cross, which turns a module into GLSL, ESSL, HLSL or MSL. */
#ifndef BL_LIB_CROSS_H
#define BL_LIB_CROSS_H

#include "source/job.h"

/* Adds the module, in the job's target language, to `text`; or logs an error. */
bool bl_cross_compile(bl_job *job, const bl_buffer *module, bl_buffer *text);

/* Adds the JSON of docs/targets.md: the interface, and where each target binds each resource. */
bool bl_cross_reflect(bl_job *job, const bl_buffer *module, bl_buffer *json);

#endif
