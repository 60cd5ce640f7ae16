/* Screening tells real aliasing from what only looks like it, and gives the facts that the default
 * works from. A cause is struck off if its jump cancels, or if a row of intent/table.c
 * exempts it. Whatever the user has asked a rule for, and all that it reads, is not screened. */
#ifndef BL_INTENT_SCREENING_H
#define BL_INTENT_SCREENING_H

#include "intent/clues.h"
#include "scene/crossings.h"

typedef struct bl_screened {
    bl_facts facts;
    bl_crossings crossings;
} bl_screened;

/* The clues have the facts that these options give, and they must have `is_screened`. */
bl_screened bl_screen(const bl_clues *clues, bl_analysis_options options);

#endif
