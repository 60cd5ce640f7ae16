/* The syntax of a command line's flags, for the library, blslc and the workbench. Each of those has
 * its own table of flags, and its own messages. */
#ifndef BL_LIB_FLAG_H
#define BL_LIB_FLAG_H

#include "base/spelling.h"

#include <stdbool.h>

/* Where a flag's value stands. */
typedef enum bl_flag_shape {
    BL_FLAG_ALONE,         /* -g */
    BL_FLAG_JOINED,        /* -std=450 or -DNAME */
    BL_FLAG_OR_NEXT,       /* -Idir or -I dir */
    BL_FLAG_MAYBE_EQUALS,  /* --reflect or --reflect=file */
    BL_FLAG_EQUALS_OR_NEXT /* --size=4x4 or --size 4x4 */
} bl_flag_shape;

/* The words of a command line that are still to be read. */
typedef struct bl_command_line {
    const char *const *next, *const *end;
} bl_command_line;

/* NULL at the end. */
const char *bl_take_word(bl_command_line *line);
/* "-" is a file: standard input or output. */
bool bl_is_flag(const char *word);

/* Whether the word just taken is this flag. If so, sets its value, for which it may take the next
 * word: "" if the flag needs none and has none, and NULL if the line ends too soon. */
bool bl_match_flag(bl_command_line *line, const char *name, bl_flag_shape shape,
                   const char **value);

/* To find what a misspelt flag means. These compare only what precedes an equals sign. */
bl_nearest bl_nearest_flag(const char *word);
void bl_offer_flag(bl_nearest *nearest, const char *name);

#endif
