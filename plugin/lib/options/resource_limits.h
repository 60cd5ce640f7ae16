/* The GPU limits that the front end checks a shader against, which -flimit sets. */
#ifndef BL_LIB_RESOURCE_LIMITS_H
#define BL_LIB_RESOURCE_LIMITS_H

#include "options/options.h"

/* Reads "Name value Name value ...". A refusal starts with `flag`. */
bool bl_resource_limits_parse(bl_options *options, const char *flag, const char *text);
void bl_resource_limits_print(bl_buffer *out);

#endif
