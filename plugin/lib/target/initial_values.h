/* The initial values of uniforms, which only desktop GLSL from 1.20 can state. */
#ifndef BL_LIB_INITIAL_VALUES_H
#define BL_LIB_INITIAL_VALUES_H

#include "source/job.h"

/* For OpenGL's text. If the target cannot state them, drops each with a warning. */
void bl_fit_initial_values(bl_job *job, bl_buffer *module);

#endif
