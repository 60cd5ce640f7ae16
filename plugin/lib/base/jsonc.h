/* JSON as people write it, with comments and trailing commas. jansson reads it once those are
 * blanked. It does not say where a value stood, so the spans here do. */
#ifndef BL_LIB_JSONC_H
#define BL_LIB_JSONC_H

#include <stdbool.h>
#include <stddef.h>

/* Turns comments and trailing commas into spaces, so that all else keeps its place. */
void bl_blank_json_extensions(char *text);

/* A member of an object, or an element of an array, in blanked text that is valid JSON. */
typedef struct bl_json_span {
    const char *start; /* of the key, or else of the value */
    const char *value, *end;
} bl_json_span;

/* Each gives a span of NULLs if there is no such thing. */
bl_json_span bl_json_root(const char *text);
bl_json_span bl_json_first(bl_json_span container);
bl_json_span bl_json_next(bl_json_span item);

#endif
