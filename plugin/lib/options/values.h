/* The values that flags and pragmas take: names from a list, and numbers, read without the locale.
 */
#ifndef BL_LIB_VALUES_H
#define BL_LIB_VALUES_H

#include "base/buffer.h"

#include <stdint.h>

/* A list of these ends with a NULL name. */
typedef struct bl_choice {
    const char *name;
    int value;
} bl_choice;

extern const bl_choice bl_mode_names[], bl_stage_names[];

/* NULL if the list lacks the name. */
const bl_choice *bl_choice_find(const bl_choice *choices, const char *name, size_t length);
void bl_choices_print(bl_buffer *out, const bl_choice *choices, const char *separator);

/* Each takes the whole text or fails. */
bool bl_parse_unsigned(const char *text, uint32_t *value); /* decimal, 0x hex or 0 octal */
bool bl_parse_ratio(const char *text, double *value);      /* 2, 0.5, 1e-3 or 1/60 */

bool bl_starts_with(const char *text, const char *prefix);
/* What follows the last dot of a file's name, or "". */
const char *bl_extension(const char *name);

#endif
