/* The names in SPIRV-Cross's text, and the names that they get in the user's file. */
#ifndef BL_LIB_FUNCTION_NAMES_H
#define BL_LIB_FUNCTION_NAMES_H

#include "function/unit.h"

typedef struct bl_renaming {
    bl_token old;
    const char *spelling;
    bool is_called; /* it applies only before an opening bracket; else only elsewhere */
} bl_renaming;

/* Adds to a buffer of bl_renaming. An earlier entry wins. */
void bl_rename(bl_buffer *renamings, bl_token old, const char *spelling, bool is_called);
/* What starts the name of each helper that serves this function, and no other's. */
const char *bl_helper_prefix(bl_unit *unit, const bl_item *function);
/* Gives that prefix to a function, a type or a variable at the top level. */
void bl_rename_helper(bl_unit *unit, bl_buffer *renamings, const char *prefix, bl_token old);
/* A word without what bl_prefix_host_names, or a dialect, put before it. */
bl_token bl_host_name(bl_token word);
/* Adds the code with its new names, and the host's own. */
void bl_add_renamed(const bl_buffer *renamings, bl_lexer code, bl_buffer *out);

#endif
