/* Compiling one input and writing everything that the command asks for. */
#ifndef BLSLC_BUILD_H
#define BLSLC_BUILD_H

#include "command.h"

typedef struct builder {
    const command *command;
    bl_compiler *compiler;
    reporter *errors;
} builder;

/* After a failure, the output is as it was. Unless `paths` is NULL, it gains every path whose
 * change could change the result. */
bool build(const builder *b, const input *file, string_list *paths);

/* Every input, on every core. Outputs and messages come in the order of the inputs. */
bool build_all(const builder *b);

#endif
