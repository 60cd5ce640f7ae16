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

wb_exposure wb_exposure_of(const wb_strings *flags) {
    const char *pattern = wb_flag_value(flags, "-fbandlimit-pattern=");
    const char *filter = wb_flag_value(flags, "-fbandlimit-filter=");
    const char *time = wb_flag_value(flags, "-fbandlimit-time=");
    const char *colon = time ? strrchr(time, ':') : NULL;
    const char *samples = wb_flag_value(flags, "-fbandlimit-samples=");
    double sigma = wb_flag_number(flags, "-fbandlimit-sigma=", 0), shutter;
    uint32_t count;
    if (!samples || !bl_parse_unsigned(samples, &count) || !count) count = USUAL_SAMPLES;
    if (!colon || !bl_parse_ratio(colon + 1, &shutter)) shutter = 0;
    wb_exposure exposure = {.sampling.sigma = sigma > 0 ? sigma : 0.5,
                            .sampling.count = count,
                            .shutter = (float)shutter};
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
