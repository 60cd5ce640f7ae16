/* What a host can see of a shader, read by SPIRV-Cross and not by the compiler under test. */
#ifndef TESTS_PROPERTIES_INTERFACE_H
#define TESTS_PROPERTIES_INTERFACE_H

#include "support/files.h"

/* A line for each input, output, block, block member and texture, used or not, in sorted order.
 * Empty if the module cannot be read. Free it. */
char *describe_interface(const wb_bytes *spirv);

#endif
