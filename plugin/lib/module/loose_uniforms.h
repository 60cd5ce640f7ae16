/* Moves OpenGL's loose uniforms into one std140 block, since no other API has them. */
#ifndef BL_LIB_LOOSE_UNIFORMS_H
#define BL_LIB_LOOSE_UNIFORMS_H

#include "source/job.h"

#define BL_LOOSE_UNIFORM_BLOCK "LooseUniforms"

/* The members keep their names and the order of their declarations. The block is left without a
 * binding. Returns false if it logged an error. */
bool bl_pack_loose_uniforms(bl_job *job, bl_buffer *module);

#endif
