/* What a function calls, reads and writes, to judge by the words of its preprocessed text. In
 * doubt, these say that it does. */
#ifndef BL_LIB_REACH_H
#define BL_LIB_REACH_H

#include "function/items.h"

/* A buffer of bl_item: the function, and all that it calls, directly or not. A name stands for all
 * of its overloads. A global's initial value may call a function too. */
bl_buffer bl_reach_of(const bl_buffer *items, const bl_item *function);
bool bl_reach_has(const bl_buffer *reach, const bl_item *item);
bool bl_reach_mentions(const bl_buffer *reach, bl_token word);
/* Whether one of the functions assigns to this global, or passes it where it may be set. */
bool bl_reach_writes(const bl_buffer *reach, bl_token global);

#endif
