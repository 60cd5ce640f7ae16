/* Copies of this program, run on every core. A crash or a hang in one leaves the others alone. */
#ifndef BL_PLATFORM_COPIES_H
#define BL_PLATFORM_COPIES_H

#include <stddef.h>

typedef struct bl_copy {
    const char *folder; /* to run in; NULL for this one */
    char *const *words; /* its arguments, without the program's name */
    size_t word_count;
} bl_copy;

/* Hears of each copy as it ends. `output` is what it wrote to standard output; its standard error
 * is dropped. `failure` is NULL after an exit status of 0, and otherwise such as "crashed". */
typedef void bl_copy_listener(void *user, size_t index, const char *output, const char *failure);

/* Stops a copy that takes over `seconds`. Returns NULL, or why none could be run. */
const char *bl_run_copies(const bl_copy *copies, size_t count, unsigned seconds,
                          bl_copy_listener *listener, void *user);

#endif
