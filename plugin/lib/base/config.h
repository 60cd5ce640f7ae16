/* The file of a team's decisions: flags by path pattern, and the shaders that are approved or
 * refused. The compiler applies it, and `bandlimit review` writes it. docs/review.md has the
 * format.
 *
 * A shader's name in it is its path from the file's folder, as bl_path_from gives it. */
#ifndef BL_LIB_CONFIG_H
#define BL_LIB_CONFIG_H

#include "base/json.h"
#include "base/jsonc.h"

#include <stdint.h>

enum { BL_CONFIG_VERSION = 1 };

typedef enum bl_verdict { BL_UNDECIDED, BL_APPROVED, BL_REFUSED } bl_verdict;

/* Why the compiler refuses a flag, or NULL. */
typedef const char *bl_flag_judge(void *user, const char *flag);

typedef struct bl_config {
    json_t *root;
    bl_buffer blanked; /* the text, with spaces for its comments */
    bl_buffer fault;   /* why it was not read; it has failed if memory ran out */
    uint32_t fault_line;
} bl_config;

/* Takes decoded text, and checks all of it. Free the config either way. */
bool bl_config_read(bl_config *config, const bl_buffer *text, bl_flag_judge *judge, void *user);
void bl_config_free(bl_config *config);

bool bl_config_takes_only_approved(const bl_config *config);
bl_verdict bl_config_verdict(const bl_config *config, const char *shader);
/* "approved" or "refused", as the file spells it. */
const char *bl_verdict_name(bl_verdict verdict);
/* Adds the flags of each pattern that matches, in the file's order, to a list of strings. `path` is
 * the file's own, since it names plans from its folder. */
void bl_config_flags(const bl_config *config, const char *path, const char *shader,
                     bl_buffer *flags);

#endif
