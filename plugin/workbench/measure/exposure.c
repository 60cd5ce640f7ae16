#include "measure/exposure.h"

#include <string.h>

enum { USUAL_SAMPLES = 16 };

static bool find_name(const char *const *names, const char *text, unsigned *index,
                      wb_error *error) {
    for (*index = 0; names[*index]; ++*index)
        if (strcmp(names[*index], text) == 0) return true;
    *index = 0;
    wb_set_error(error, "'%s' is unknown; valid values are %s", text, names[0]);
    while (*++names) wb_set_error(error, "%s, %s", error->text, *names);
    return false;
}

bool wb_read_pattern(void *field, const char *text, wb_error *error) {
    unsigned index;
    bool found = find_name(bl_pattern_names, text, &index, error);
    *(bl_pattern *)field = (bl_pattern)index;
    return found;
}

bool wb_read_filter(void *field, const char *text, wb_error *error) {
    unsigned index;
    bool found = find_name(bl_filter_names, text, &index, error);
    *(bl_filter *)field = (bl_filter)index;
    return found;
}

/* A number or a ratio, or else `usual`, which also stands in for zero. */
static double positive(const char *text, double usual) {
    if (!text) return usual;
    char *rest;
    double value = strtod(text, &rest);
    if (*rest == '/') value /= strtod(rest + 1, NULL);
    return value > 0 ? value : usual;
}

wb_exposure wb_exposure_of(const wb_strings *flags) {
    const char *pattern = wb_flag_value(flags, "-fbandlimit-pattern=");
    const char *filter = wb_flag_value(flags, "-fbandlimit-filter=");
    const char *time = wb_flag_value(flags, "-fbandlimit-time=");
    const char *colon = time ? strrchr(time, ':') : NULL;
    wb_exposure exposure = {
        .sampling.sigma = positive(wb_flag_value(flags, "-fbandlimit-sigma="), 0.5),
        .sampling.count =
            (unsigned)positive(wb_flag_value(flags, "-fbandlimit-samples="), USUAL_SAMPLES),
        .shutter = colon ? (float)positive(colon + 1, 0) : 0};
    wb_error ignored;
    if (pattern) wb_read_pattern(&exposure.sampling.pattern, pattern, &ignored);
    if (filter) wb_read_filter(&exposure.sampling.filter, filter, &ignored);
    return exposure;
}

wb_shift *wb_exposure_shifts(const wb_exposure *exposure, uint32_t seed) {
    unsigned count = exposure->sampling.count;
    bl_cell *cells = wb_alloc(count, sizeof *cells);
    bl_pixel_sample *samples = wb_alloc(count, sizeof *samples);
    wb_shift *shifts = wb_alloc(count, sizeof *shifts);
    bl_pattern_cells(exposure->sampling.pattern, count, 0, cells);
    bl_pixel_samples(&exposure->sampling, cells, seed, samples);
    for (unsigned i = 0; i < count; i++)
        shifts[i] = (wb_shift){samples[i].x, samples[i].y, samples[i].weight * (float)count,
                               exposure->shutter > 0 ? samples[i].time * exposure->shutter : 0};
    free(samples);
    free(cells);
    return shifts;
}
