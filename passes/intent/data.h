/* Colour or data: outputs that are not encoded, and are still no colour. Each of these returns a
 * value that shows it, or 0. */
#ifndef BL_INTENT_DATA_H
#define BL_INTENT_DATA_H

#include "intent/clues.h"

/* One or two numbers, also if padded with zeros. */
bl_ref bl_find_too_few(const bl_clues *c, const bl_output *output);
/* Any target but the first. */
bl_ref bl_find_later_target(const bl_clues *c, const bl_output *output);
/* Channels that are negative as often as not, or that add such a step to a lookup, with no
 * evidence of a colour beside them. */
bl_ref bl_find_signed(const bl_clues *c, const bl_output *output);
/* A unit vector, or a varying of three components, moved into [0, 1]. */
bl_ref bl_find_direction(const bl_clues *c, const bl_output *output);
/* gl_FragCoord itself, or a pair of coordinates that a shape switches on. */
bl_ref bl_find_coordinates(const bl_clues *c, const bl_output *output);
/* A choice among a few of a byte's lowest steps, among whole numbers in alpha, or of an integer
 * from the host as bytes. */
bl_ref bl_find_labels(const bl_clues *c, const bl_output *output);
/* The output, or what it passes on, is named as an id, a position, a velocity or the like. */
bl_ref bl_find_named_data(const bl_clues *c, const bl_output *output);

#endif
