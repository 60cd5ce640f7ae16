/* What a shader computes from whole pixel numbers is meant to differ from pixel to pixel, so the
 * truth and the rival must not move it. This finds such steps, and has them read a second copy of
 * gl_FragCoord that stays at the pixel's centre. */
#ifndef WB_REWRITE_PIXEL_LOGIC_H
#define WB_REWRITE_PIXEL_LOGIC_H

#include "support/files.h"

#include <stdint.h>

/* Gives a new module. `centre` is set to the id of the copy, a private vec4 that the caller must
 * fill; or to 0 if the shader has no such step, and the module is as it was. */
wb_bytes wb_pin_pixel_logic(const wb_bytes *spirv, uint32_t *centre);

#endif
