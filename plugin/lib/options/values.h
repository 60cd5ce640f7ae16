/* The values that flags and pragmas take. */
#ifndef BL_LIB_VALUES_H
#define BL_LIB_VALUES_H

#include "base/buffer.h"
#include "base/text.h"

/* A list of these ends with a NULL name. */
typedef struct bl_choice {
    const char *name;
    int value;
} bl_choice;

extern const bl_choice bl_mode_names[], bl_stage_names[];

/* NULL if the list lacks the name. */
const bl_choice *bl_choice_find(const bl_choice *choices, const char *name, size_t length);
void bl_choices_print(bl_buffer *out, const bl_choice *choices, const char *separator);

/* What follows the last dot of a file's name, or "". */
const char *bl_extension(const char *name);

#endif
