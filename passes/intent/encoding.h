/* An output holds data, not a colour, if its dataflow shows an encoding. The average of two codes
 * is the code of neither. Each of these returns a value that shows one, or 0. */
#ifndef BL_INTENT_ENCODING_H
#define BL_INTENT_ENCODING_H

#include "intent/clues.h"

bl_ref bl_find_digits(const bl_clues *c, const bl_output *output);
bl_ref bl_find_octahedral(const bl_clues *c, const bl_output *output);
bl_ref bl_find_bits(const bl_clues *c, const bl_output *output);
bl_ref bl_find_cell_number(const bl_clues *c, const bl_output *output);
/* A quantised brightness in alpha that the colour is divided by, as in RGBM and RGBE. */
bl_ref bl_find_shared_scale(const bl_clues *c, const bl_output *output);

#endif
