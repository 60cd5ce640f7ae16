/* A length always carries its unit: a bare 40 could be pixels, microns or nanometres, and each
 * gives a plausible picture. */
#include "diffraction/length.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    double micrometres;
} UNITS[] = {
    {"pm", 1e-6},       {"A", 1e-4},        {"\xc3\x85", 1e-4}, {"\xe2\x84\xab", 1e-4},
    {"nm", 1e-3},       {"um", 1.0},        {"micron", 1.0},    {"microns", 1.0},
    {"\xc2\xb5m", 1.0}, {"\xce\xbcm", 1.0}, {"\xb5m", 1.0},     {"mm", 1e3},
    {"cm", 1e4},        {"m", 1e6},
};

double length_unit(const char *name) {
    for (size_t i = 0; i < sizeof UNITS / sizeof UNITS[0]; i++)
        if (strcmp(name, UNITS[i].name) == 0) return UNITS[i].micrometres;
    return 0.0;
}

bool length_parse(const char *text, double *micrometres, wb_error *error) {
    char *unit;
    double number = strtod(text, &unit);
    if (unit == text || !isfinite(number))
        return wb_fail(error, "'%s' is not a length, such as 40um or 550nm", text);
    if (*unit == ',') return wb_fail(error, "'%s' has a comma; use a decimal point", text);
    unit += strspn(unit, " ");
    if (*unit == '\0') return wb_fail(error, "'%s' has no unit; add one of " LENGTH_UNITS, text);
    if (length_unit(unit) == 0.0)
        return wb_fail(error, "'%s' has an unknown unit; use " LENGTH_UNITS, text);
    *micrometres = number * length_unit(unit);
    if (*micrometres < 1e-9 || *micrometres > 1e9)
        return wb_fail(error, "'%s' must be positive, from 0.001pm to 1000m", text);
    return true;
}
