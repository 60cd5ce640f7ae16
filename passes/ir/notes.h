/* Carries the source's names and calls through the optimizer, for text.
 *
 * Inlining and SSA form lose both. So each value that the source stores in a variable, or passes
 * to or gets from a pure function, is first also stored in an output that no entry point lists.
 * The optimizer keeps such a note and changes nothing for it, and the lifter reads it. */
#ifndef BL_IR_NOTES_H
#define BL_IR_NOTES_H

#include "ir/module.h"

/* A note is named as the source's variable is, or as one of these. The arguments of a call come
 * just before its result, whose name goes on with the function's traits as a digit, and its id. */
#define BL_ARGUMENT_NOTE ".argument"
#define BL_RESULT_NOTE ".result"

enum {
    BL_READS_INPUTS = 1,
    BL_TAKES_DERIVATIVES = 2,
    BL_NEEDS_GUARD = 4 /* it reads a texture, a buffer or an indexed array */
};

/* The module with notes, in memory of the arena's. Empty if the module is beyond us, has more than
 * one entry point, or memory ran out. */
bl_words bl_with_notes(bl_arena *arena, const uint32_t *words, size_t count);

#endif
