/* The names of output files, and the make rule that lists what an output was built from. The
 * caller frees what these return. */
#ifndef BLSLC_NAMES_H
#define BLSLC_NAMES_H

#include "command.h"

/* What the input is called in messages. */
const char *display_name(const input *file);
/* Where the main output goes. */
char *output_path(const command *c, const input *file);
char *depfile_path(const command *c, const input *file);
/* NULL if a name holds a line break, which make cannot quote. */
char *make_rule(const command *c, const input *file, const bl_result *result);

#endif
