/* Small edits to a module on either side of the pass, none of which changes what it means. */
#ifndef BL_LIB_EDITS_H
#define BL_LIB_EDITS_H

#include "base/buffer.h"

/* Marks each fma `precise`, to tell the source's own from those that the optimizer will make. */
void bl_mark_fma(bl_buffer *module);
/* The inliner moves the whole of a block for each call in it. This ends a long block after each. */
void bl_split_at_calls(bl_buffer *module);
/* Before SPIR-V 1.4 a select of vectors needs a vector of conditions, which SPIRV-Cross would spell
 * as mix(b, a, bvec3(c)). It takes a scalar too, so this is for text, after validation. */
void bl_use_scalar_conditions(bl_buffer *module);

#endif
