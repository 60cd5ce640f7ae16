/* From the graph back to SPIR-V. */
#ifndef BL_IR_WRITE_H
#define BL_IR_WRITE_H

#include "ir/lift.h"

/* The shader's module with a new entry function, which works out the shader's colours as they now
 * stand. Its own code runs after that if it must, and is otherwise left for the optimizer to drop.
 * `mark`, unless NULL, is recorded as a source extension. */
bl_words bl_write_shader(const bl_shader *shader, const char *mark);

#endif
