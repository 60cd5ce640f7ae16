/* The contrast test of -fbandlimit-adaptive. */
#ifndef BL_RULES_SAMPLES_CONTRAST_H
#define BL_RULES_SAMPLES_CONTRAST_H

#include "rules/samples/region.h"

/* With fine derivatives it is the same in all four pixels of a quad. */
bl_ref bl_has_contrast(bl_rewriter *r, const bl_region *region);

#endif
