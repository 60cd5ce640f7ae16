/* gl_FragCoord in HLSL, where it is SV_Position and part of the signature.
 *
 * Direct3D links stages by register. A pixel shader that reads only the first of its vertex stage's
 * outputs links, but an SV_Position added after those inputs is in the wrong register, and the
 * right one cannot be known from the pixel shader alone. So the filter's own uses get a stand-in
 * that is derived from the other inputs, and the signature stays the plain shader's. */
#ifndef BL_LIB_DIRECT3D_H
#define BL_LIB_DIRECT3D_H

#include "source/job.h"

bool bl_reads_position(const bl_buffer *module);
/* Edits SPIRV-Cross's HLSL in place. */
void bl_fit_position(const bl_job *job, bl_buffer *text);

#endif
