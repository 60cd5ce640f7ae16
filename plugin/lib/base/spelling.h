/* The name that a user most likely meant by a misspelt one. */
#ifndef BL_LIB_SPELLING_H
#define BL_LIB_SPELLING_H

#include <stddef.h>

typedef struct bl_nearest {
    const char *typed;
    size_t length;
    const char *name; /* the best offered so far; NULL while none is near */
    size_t distance;  /* in letters added, dropped, changed or swapped */
} bl_nearest;

bl_nearest bl_nearest_to(const char *typed, size_t length);
/* Compares the first `length` bytes of `name`. Near is within one slip for every four letters that
 * were typed, and three in all. The first of equals wins. */
void bl_nearest_offer(bl_nearest *nearest, const char *name, size_t length);

#endif
