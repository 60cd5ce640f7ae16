/* Whether a colour's own maths takes it past what a display shows, as lines of value 4 or a wave
 * that goes below zero do.
 *
 * What the host supplies is taken to lie between 0 and 1. A light's strength is unknown, so a
 * pattern under one does not count as too bright, and nor does a highlight. */
#ifndef BL_INTENT_OVERSHOOT_H
#define BL_INTENT_OVERSHOOT_H

#include "analysis/brightness.h"
#include "analysis/facts.h"

/* One for each of the colours. */
const bl_overshoot *bl_find_overshoots(const bl_facts *f, bl_refs colours);

#endif
