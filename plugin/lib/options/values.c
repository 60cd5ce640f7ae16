#include "options/values.h"

#include "options/options.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const bl_choice bl_mode_names[] = {{"auto", BL_MODE_AUTO},         {"off", BL_MODE_OFF},
                                   {"gaussian", BL_MODE_GAUSSIAN}, {"dorn", BL_MODE_DORN},
                                   {"box", BL_MODE_BOX},           {"tent", BL_MODE_TENT},
                                   {"sample", BL_MODE_SAMPLE},     {NULL, 0}};

/* The short names are also the file extensions. */
const bl_choice bl_stage_names[] = {{"vert", BL_STAGE_VERTEX},
                                    {"vertex", BL_STAGE_VERTEX},
                                    {"frag", BL_STAGE_FRAGMENT},
                                    {"fragment", BL_STAGE_FRAGMENT},
                                    {"tesc", BL_STAGE_TESS_CONTROL},
                                    {"tesscontrol", BL_STAGE_TESS_CONTROL},
                                    {"tese", BL_STAGE_TESS_EVALUATION},
                                    {"tesseval", BL_STAGE_TESS_EVALUATION},
                                    {"geom", BL_STAGE_GEOMETRY},
                                    {"geometry", BL_STAGE_GEOMETRY},
                                    {"comp", BL_STAGE_COMPUTE},
                                    {"compute", BL_STAGE_COMPUTE},
                                    {"rgen", BL_STAGE_RAY_GENERATION},
                                    {"rahit", BL_STAGE_ANY_HIT},
                                    {"rchit", BL_STAGE_CLOSEST_HIT},
                                    {"rmiss", BL_STAGE_MISS},
                                    {"rint", BL_STAGE_INTERSECTION},
                                    {"rcall", BL_STAGE_CALLABLE},
                                    {"task", BL_STAGE_TASK},
                                    {"mesh", BL_STAGE_MESH},
                                    {NULL, 0}};

const bl_choice *bl_choice_find(const bl_choice *choices, const char *name, size_t length) {
    for (; choices->name; choices++)
        if (strlen(choices->name) == length && memcmp(choices->name, name, length) == 0)
            return choices;
    return NULL;
}

void bl_choices_print(bl_buffer *out, const bl_choice *choices, const char *separator) {
    for (size_t i = 0; choices[i].name; i++)
        bl_buffer_print(out, "%s%s", i ? separator : "", choices[i].name);
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool bl_parse_unsigned(const char *text, uint32_t *value) {
    if (!is_digit(*text)) return false;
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
    if (!is_digit(*at)) return NULL;
    for (; is_digit(*at) && size < 100; at++) size = 10 * size + (*at - '0');
    *exponent += sign * size;
    return at;
}

static const char *read_decimal(const char *at, double *value) {
    double digits = 0, scale = 1;
    int exponent = 0, count = 0;
    for (; is_digit(*at) && count < 100; at++, count++) digits = 10 * digits + (*at - '0');
    if (*at == '.')
        for (at++; is_digit(*at) && count < 100; at++, count++, exponent--)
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

bool bl_starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

const char *bl_extension(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : "";
}
