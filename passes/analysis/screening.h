/* Screening tells real aliasing from what only looks like it, and gives the facts that the default
 * works from. A cause is struck off if its jump cancels, or if it belongs to an algorithm on
 * textures. Whatever the user has asked a rule for, and all that it reads, is not screened. */
#ifndef BL_ANALYSIS_SCREENING_H
#define BL_ANALYSIS_SCREENING_H

#include "analysis/crossings.h"

typedef struct bl_screened {
    bl_facts facts;
    bl_crossings crossings;
} bl_screened;

/* `first` are the facts that these options give, and they must have `is_screened`. */
bl_screened bl_screen(const bl_facts *first, bl_refs roots, bl_analysis_options options);

#endif
