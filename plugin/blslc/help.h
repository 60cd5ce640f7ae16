/* --help, --version and --show-limits. Each returns whether it could write. */
#ifndef BLSLC_HELP_H
#define BLSLC_HELP_H

#include "bandlimit.h"

#include <stdbool.h>

bool print_help(const char *program);
bool print_topic(bl_topic topic);

#endif
