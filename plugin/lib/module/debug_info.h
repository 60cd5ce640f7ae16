/* NonSemantic debug information, as from glslang's -gVS, DXC and Slang. */
#ifndef BL_LIB_DEBUG_INFO_H
#define BL_LIB_DEBUG_INFO_H

#include "base/buffer.h"

/* Turns its lines into OpLine, which the pass reads, and drops the rest, which would keep variables
 * from becoming values. The module must be valid. Returns whether it had any. */
bool bl_lower_debug_info(bl_buffer *module);

#endif
