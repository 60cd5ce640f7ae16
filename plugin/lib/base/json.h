/* What the library adds to jansson. */
#ifndef BL_LIB_JSON_H
#define BL_LIB_JSON_H

#include "base/buffer.h"

#include <jansson.h>

/* A string from any bytes: those that are not UTF-8 are read as Latin-1. */
json_t *bl_json_text(const char *text, size_t length);
json_t *bl_json_string(const char *text);
/* Writes the value and a newline, and releases the value. */
void bl_json_write(bl_buffer *out, json_t *value, size_t flags);

#endif
