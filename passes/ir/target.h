/* What the graph's builders and the writer must know of the language that the module ends up in.
 * All zero is SPIR-V. */
#ifndef BL_IR_TARGET_H
#define BL_IR_TARGET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct bl_target_traits {
    bool is_text;
    bool has_lazy_choice; /* `?:` works out only the side that it takes, unlike older HLSL's */
    /* ESSL 1.00 and its peers: no texture sizes, explicit levels or gradients, no maths functions
     * of integers, and no table that a variable indexes. */
    bool is_legacy;
    /* The optimizer made every fma that is not `precise`, and the plain shader would have none. */
    bool splits_fma;
    /* NULL; else the module as it was before it was inlined, with the same ids. The writer then
     * adds to this one, and calls those of its functions that ir/notes.h found unchanged. */
    const uint32_t *source;
    size_t source_words;
} bl_target_traits;

/* In a shader that goes back to an older dialect, this starts each name that newer GLSL reserves.
 * It is no part of what the author wrote. */
#define BL_NAME_PREFIX "bl_id_"

#endif
