/* SPIR-V has no lowp, so it comes back as mediump. Stages that share a uniform must agree on its
 * precision, or they do not link, so uniforms and the members of structs and blocks get it back. */
#ifndef BL_LIB_LOW_PRECISION_H
#define BL_LIB_LOW_PRECISION_H

#include "base/buffer.h"

/* `source` is preprocessed ESSL, and `text` the ESSL that was written from it. */
void bl_restore_low_precision(const bl_buffer *source, bl_buffer *text);

#endif
