/* Modules from compilers that are newer than the SPIRV-Tools that we are linked with. */
#ifndef BL_LIB_NEWER_H
#define BL_LIB_NEWER_H

#include "base/buffer.h"

#include <stdint.h>

/* What older tools refuse, though it has no bearing on them or on the filter. */
typedef struct bl_hidden {
    uint32_t language; /* of OpSource, such as Slang's; or 0 */
    bool reconverges;  /* SPV_KHR_maximal_reconvergence, which Tint always asks for */
} bl_hidden;

/* The module must be framed, and need not be valid. */
bl_hidden bl_hide_newer(bl_buffer *module);
void bl_restore_newer(bl_buffer *module, bl_hidden hidden);

/* Whether a framed module in which the validator found `fault` is beyond the tools, and not merely
 * corrupt. If so, adds why. */
bool bl_is_too_new(const bl_buffer *module, const char *fault, bl_buffer *why);

#endif
