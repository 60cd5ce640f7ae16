/* Prefixes of text, and numbers that are read without the locale. */
#ifndef BL_LIB_TEXT_H
#define BL_LIB_TEXT_H

#include <stdbool.h>
#include <stdint.h>

/* What follows `prefix` in `text`, or NULL if it starts otherwise. */
const char *bl_after(const char *text, const char *prefix);
bool bl_starts_with(const char *text, const char *prefix);

static inline bool bl_is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Each takes the whole text or fails. */
bool bl_parse_unsigned(const char *text, uint32_t *value); /* decimal, 0x hex or 0 octal */
bool bl_parse_ratio(const char *text, double *value);      /* 2, 0.5, 1e-3 or 1/60 */

#endif
