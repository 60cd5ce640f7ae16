/* bandlimit spectrum: the Fourier spectrum and radial power of a pattern, a filter or a picture. */
#include "commands/commands.h"

#include "commands/job.h"
#include "measure/exposure.h"
#include "measure/spectrum.h"
#include "plot.h"
#include "support/json.h"

#include <math.h>
#include <stdio.h>

typedef struct request {
    const char *output, *pattern, *filter;
    unsigned samples;
    double sigma;
    bool json;
    const wb_arguments *arguments;
} request;

static const wb_option OPTIONS[] = {
    {"--pattern", "NAME", "a sample pattern, as -fbandlimit-pattern names it", wb_read_text,
     offsetof(request, pattern)},
    {"--samples", "N", "how many points the pattern has (256)", wb_read_count,
     offsetof(request, samples)},
    {"--filter", "NAME", "a pixel filter, as -fbandlimit-filter names it", wb_read_text,
     offsetof(request, filter)},
    {"--sigma", "S", "the filter's size (0.5)", wb_read_number, offsetof(request, sigma)},
    {"-o", "FILE", "the plot, as PNG or SVG (NAME-spectrum.png; none with --json)", wb_read_text,
     offsetof(request, output)},
    {"--json", NULL, "print the radial power as JSON", wb_read_switch, offsetof(request, json)},
    {0}};

typedef struct subject {
    char *name;
    const char *unit;
    double decades; /* of power that the plot spans; 0 for a linear scale on which one is grey */
    wb_spectrum spectrum;
} subject;

static bool analyse_pattern(const request *r, subject *s, wb_error *error) {
    bl_pattern pattern;
    if (!wb_read_pattern(&pattern, r->pattern, error))
        return wb_fail(error, "--pattern: %s", error->text);
    if (r->samples > WB_MOST_SPECTRUM_POINTS)
        return wb_fail(error, "--samples takes 1 to %d", WB_MOST_SPECTRUM_POINTS);
    *s = (subject){wb_format("%s", r->pattern), "cycles per sample spacing", 0,
                   wb_pattern_spectrum(pattern, r->samples)};
    return true;
}

static bool analyse_filter(const request *r, subject *s, wb_error *error) {
    bl_filter filter;
    if (!wb_read_filter(&filter, r->filter, error))
        return wb_fail(error, "--filter: %s", error->text);
    if (r->sigma < 0.01 || r->sigma > 100) return wb_fail(error, "--sigma takes 0.01 to 100");
    *s = (subject){wb_format("%s", r->filter), "cycles per pixel", 6,
                   wb_filter_spectrum(filter, r->sigma)};
    return true;
}

static bool is_picture(const char *path) {
    static const char *const extensions[] = {".png", ".jpg", ".jpeg", ".bmp",
                                             ".tga", ".pgm", ".ppm",  ".hdr"};
    for (size_t i = 0; i < WB_COUNT(extensions); i++)
        if (bl_has_extension(path, extensions[i])) return true;
    return false;
}

static bool draw_shader(const request *r, wb_image *picture, wb_error *error) {
    wb_job job;
    bool opened = wb_job_open(r->arguments, WB_GPU_DRAWING, &job, error);
    wb_program *program = opened ? wb_program_create(job.renderer, &job.ours) : NULL;
    bool drawn = program && wb_render(program, WB_TARGET_FLOAT, picture, error);
    wb_program_destroy(program);
    wb_job_close(&job);
    return drawn;
}

static bool analyse_file(const request *r, const char *path, subject *s, wb_error *error) {
    wb_image picture = {0};
    bool found = is_picture(path) ? wb_image_load(path, &picture, NULL, error)
                                  : draw_shader(r, &picture, error);
    if (found)
        *s = (subject){wb_path_stem(path), "cycles per pixel", 5, wb_picture_spectrum(&picture)};
    wb_image_free(&picture);
    return found;
}

static bool analyse(const request *r, subject *s, wb_error *error) {
    const wb_strings *files = &r->arguments->files;
    if (files->count + !!r->pattern + !!r->filter != 1)
        return wb_fail(error, "give one picture, shader, --pattern or --filter");
    const wb_strings *for_shader =
        r->arguments->settings.count ? &r->arguments->settings : &r->arguments->flags;
    if (for_shader->count && (!files->count || is_picture(files->items[0])))
        return wb_fail(error, "%s is unknown, or applies only to a shader", for_shader->items[0]);
    if (r->pattern) return analyse_pattern(r, s, error);
    return r->filter ? analyse_filter(r, s, error) : analyse_file(r, files->items[0], s, error);
}

static bool draw_plot(const subject *s, const char *path, wb_error *error) {
    const wb_spectrum *spectrum = &s->spectrum;
    size_t count = (size_t)spectrum->width * spectrum->height;
    double peak = 1e-12;
    for (size_t i = 0; i < spectrum->ring_count; i++) peak = fmax(peak, spectrum->ring_power[i]);
    float *levels = wb_alloc(count, sizeof *levels);
    for (size_t i = 0; i < count; i++) {
        double power = spectrum->power[i];
        levels[i] = (float)(s->decades > 0 ? 1 + log10(power / peak) / s->decades : power / 2.5);
    }
    const plot_axis frequency = {s->unit, false, -spectrum->limit, spectrum->limit};
    const plot_axis power = {"power", s->decades > 0,
                             s->decades > 0 ? peak * pow(10, -s->decades) : 0,
                             s->decades > 0 ? 2 * peak : 1.1 * fmax(peak, 2)};
    const plot_series rings = {
        .x = spectrum->ring_frequency, .y = spectrum->ring_power, .count = spectrum->ring_count};
    const plot plots[] = {
        {s->name, frequency, frequency, .backdrop = {levels, spectrum->width, spectrum->height},
         .square = true},
        {"Radial power", {s->unit, false, 0, spectrum->limit}, power, &rings, .series_count = 1}};
    bool written = plot_write(path, plots, WB_COUNT(plots), error);
    free(levels);
    return written;
}

static bool print_json(const subject *s, wb_error *error) {
    json_t *frequencies = json_array(), *powers = json_array();
    for (size_t i = 0; i < s->spectrum.ring_count; i++) {
        json_array_append_new(frequencies, wb_json_figure(s->spectrum.ring_frequency[i]));
        json_array_append_new(powers, wb_json_figure(s->spectrum.ring_power[i]));
    }
    return wb_json_save("-",
                        json_pack("{si so ss so so}", "version", 1, "name", wb_json_text(s->name),
                                  "unit", s->unit, "frequency", frequencies, "power", powers),
                        error);
}

static bool report(const request *r, const subject *s, wb_error *error) {
    if (r->output && !draw_plot(s, r->output, error)) return false;
    if (r->json) return print_json(s, error);
    if (r->output) return true;
    char *path = wb_format("%s-spectrum.png", s->name);
    bool drawn = draw_plot(s, path, error);
    if (drawn) printf("Wrote %s\n", path);
    free(path);
    return drawn;
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    request *r = context;
    r->arguments = arguments;
    subject s = {0};
    bool done = analyse(r, &s, error) && report(r, &s, error);
    wb_spectrum_free(&s.spectrum);
    free(s.name);
    return done;
}

bool wb_spectrum_command(int argc, char **argv, wb_error *error) {
    request r = {.samples = 256, .sigma = 0.5};
    const wb_option_group groups[] = {{"Subject and output", OPTIONS, &r, false},
                                      wb_scene_options()};
    const wb_syntax syntax = {
        "spectrum PICTURE | SHADER | --pattern NAME | --filter NAME [options]",
        "Plots a Fourier power spectrum, and its mean over rings of one frequency. A shader\n"
        "is drawn band-limited, as by render.",
        groups,
        WB_COUNT(groups),
        true,
        start};
    return wb_run_command(&syntax, &r, argc, argv, error);
}
