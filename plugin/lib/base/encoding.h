/* The one place where a file's bytes become text. */
#ifndef BL_LIB_ENCODING_H
#define BL_LIB_ENCODING_H

#include "base/buffer.h"

#include <stdint.h>

/* Adds the text to `out` without its byte-order mark, turning UTF-16 and UTF-32 into UTF-8. Text
 * that glslc reads correctly stays byte for byte as it is, since -g copies it into the module. */
void bl_decode_text(const void *bytes, size_t size, bl_buffer *out);
void bl_add_utf8(bl_buffer *out, uint32_t code_point);

#endif
