/* A translated source compiles to a module for OpenGL, in which glslang has made up whatever
 * locations and bindings the source left out. These fit that module to its real target. */
#ifndef BL_LIB_RETARGET_H
#define BL_LIB_RETARGET_H

#include "source/job.h"

/* Before filtering. Returns false if it logged an error. */
bool bl_retarget(bl_job *job, bl_buffer *module);
/* Before writing OpenGL text: leaves to the host and the linker what the source left to them. */
void bl_forget_layouts(bl_job *job, bl_buffer *module);

/* Gives names back their spelling. gl_FragColor becomes FragColor, which a shader may declare. */
void bl_remove_prefixes(bl_buffer *module);

#endif
