#include "base/text.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *bl_after(const char *text, const char *prefix) {
    size_t length = strlen(prefix);
    return strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

bool bl_starts_with(const char *text, const char *prefix) {
    return bl_after(text, prefix) != NULL;
}

bool bl_parse_unsigned(const char *text, uint32_t *value) {
    if (!bl_is_digit(*text)) return false;
    char *end = NULL;
    errno = 0;
    unsigned long long number = strtoull(text, &end, 0);
    *value = (uint32_t)number;
    return !errno && !*end && number <= UINT32_MAX;
}

/* Each of these returns where it stopped, or NULL. */
static const char *read_exponent(const char *at, int *exponent) {
    int sign = *at == '-' ? -1 : 1, size = 0;
    if (*at == '-' || *at == '+') at++;
    if (!bl_is_digit(*at)) return NULL;
    for (; bl_is_digit(*at) && size < 100; at++) size = 10 * size + (*at - '0');
    *exponent += sign * size;
    return at;
}

static const char *read_decimal(const char *at, double *value) {
    double digits = 0, scale = 1;
    int exponent = 0, count = 0;
    for (; bl_is_digit(*at) && count < 100; at++, count++) digits = 10 * digits + (*at - '0');
    if (*at == '.')
        for (at++; bl_is_digit(*at) && count < 100; at++, count++, exponent--)
            digits = 10 * digits + (*at - '0');
    if (!count) return NULL;
    if (*at == 'e' || *at == 'E') at = read_exponent(at + 1, &exponent);
    for (int i = 0; i < abs(exponent); i++) scale *= 10;
    *value = exponent < 0 ? digits / scale : digits * scale;
    return at;
}

bool bl_parse_ratio(const char *text, double *value) {
    double divisor = 1;
    const char *end = read_decimal(text, value);
    if (end && *end == '/') end = read_decimal(end + 1, &divisor);
    if (!end || *end || divisor == 0) return false;
    *value /= divisor;
    return isfinite(*value);
}
