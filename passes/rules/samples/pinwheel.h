/* Finds contrast with one evaluation a pixel. */
#ifndef BL_RULES_SAMPLES_PINWHEEL_H
#define BL_RULES_SAMPLES_PINWHEEL_H

#include "rules/samples/region.h"

/* Whether the quad wants samples. `flat` gets the values that serve where it does not. */
bl_ref bl_pinwheel_finds_contrast(bl_rewriter *r, const bl_region *region, bl_ref **flat);

#endif
