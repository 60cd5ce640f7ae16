/* Makes any fragment shader run at other points than the pixel centre: the code of the truth and
 * of the rival. The functions take valid SPIR-V with a float output at location 0, and give a new
 * module that is still to be optimised. With `clamp`, each sample is clamped to [0, 1].
 * Neither moves what is computed from whole pixel numbers: see pixel_logic.h. */
#ifndef WB_REWRITE_RESAMPLE_H
#define WB_REWRITE_RESAMPLE_H

#include "scene/uniforms.h"

/* Runs the shader once for each offset, with its inputs moved along their screen derivatives, and
 * averages the colours. Where the target blends, they count by their alpha, and a discarded sample
 * is transparent. Where it does not, any sample's discard takes the pixel. */
wb_bytes wb_resample_unrolled(const wb_bytes *spirv, const wb_shift *offsets, size_t count,
                              bool clamp, wb_blend blend);

/* Runs the shader once, with gl_FragCoord moved by the wb_shift in a uniform block at `binding` of
 * set 0; the camera is to move the other inputs. For an opaque target it writes the weighted
 * colour, and 1 as alpha. Otherwise it writes the colour as it is. */
wb_bytes wb_resample_shifted(const wb_bytes *spirv, uint32_t binding, bool clamp, wb_blend blend);

/* Writes 1 in every channel, and runs none of the shader. */
wb_bytes wb_resample_nothing(const wb_bytes *spirv);

#endif
