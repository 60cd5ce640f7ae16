/* bandlimit diffraction: a height field, or a table made from one, in; a table, a cut through the
 * BRDF and a picture of it out. */
#include "commands/commands.h"

#include "diffraction/brdf.h"
#include "diffraction/hemisphere.h"
#include "diffraction/ktx2.h"
#include "diffraction/length.h"
#include "diffraction/series.h"
#include "diffraction/table.h"
#include "support/options.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { PROBE_STEPS_PER_DEGREE = 50 };
static const double DEFAULT_COHERENCE = 65.0; /* sunlight's */

typedef struct request {
    const char *input, *output, *plot;
    field_sizes sizes;
    double coherence, wavelength, incidence, f0;
    bool no_trim;
    FILE *notes; /* standard output, unless data goes there */
} request;

static bool read_length(void *field, const char *text, wb_error *error) {
    return length_parse(text, field, error);
}

static bool read_unit(void *field, const char *text, wb_error *error) {
    *(double *)field = length_unit(text);
    return *(double *)field > 0.0 || wb_fail(error, "'%s' is not one of " LENGTH_UNITS, text);
}

static bool read_wavelength(void *field, const char *text, wb_error *error) {
    const double *wavelength = field;
    return length_parse(text, field, error) &&
           ((*wavelength > 0.999999 * SHORTEST_WAVELENGTH && *wavelength <= 2.0) ||
            wb_fail(error, "%s is not between 400nm, for which the series is sized, and 2um",
                    text));
}

static bool read_incidence(void *field, const char *text, wb_error *error) {
    return wb_read_number(field, text, error) &&
           (fabs(*(double *)field) < 90.0 ||
            wb_fail(error, "%s is not between -90 and 90 degrees", text));
}

static bool read_f0(void *field, const char *text, wb_error *error) {
    const double *f0 = field;
    return wb_read_number(field, text, error) &&
           ((*f0 >= 1e-4 && *f0 <= 1.0) || wb_fail(error, "%s is not between 0.0001 and 1", text));
}

#define AT(field) offsetof(request, field)

static const wb_option FIELD_OPTIONS[] = {
    {"--patch", "LENGTH", "the field's physical width, such as 40um", read_length, AT(sizes.patch)},
    {"--height", "LENGTH", "of white above black, or of a matrix's top above its bottom",
     read_length, AT(sizes.height)},
    {"--unit", "UNIT", "of a matrix's values, in place of --height", read_unit, AT(sizes.unit)},
    {"--coherence", "LENGTH", "of the light; shorter gives wider peaks (65um)", read_length,
     AT(coherence)},
    {"--no-trim", NULL, "do not crop a periodic field to whole periods", wb_read_switch,
     AT(no_trim)},
    {0}};

static const wb_option OUTPUT_OPTIONS[] = {
    {"-o", "TABLE", "the KTX2 table for <bandlimit/diffraction.glsl>", wb_read_text, AT(output)},
    {"--probe", "WAVELENGTH", "print angle_deg,reflectance along the x axis, as CSV",
     read_wavelength, AT(wavelength)},
    {"--plot", "FILE.png", "draw the hemisphere, in white light or at --probe's wavelength",
     wb_read_text, AT(plot)},
    {"--incidence", "DEGREES", "for both; the mirror direction has the same sign (0)",
     read_incidence, AT(incidence)},
    {"--f0", "REFLECTANCE", "for both: the material's, at normal incidence (0.04)", read_f0,
     AT(f0)},
    {0}};

static void describe_field(const request *r, height_field *field) {
    double pixel = field->patch / field->width;
    fprintf(r->notes, "field: %d x %d samples, %.6g x %.6g um, %.6g um deep\n", field->width,
            field->height, field->patch, pixel * field->height, field->depth);
    if (!r->no_trim && field_trim(field))
        fprintf(r->notes, "trimmed to whole periods: %d x %d samples, %.6g x %.6g um\n",
                field->width, field->height, field->patch, pixel * field->height);
    if (pixel > 0.5 * SHORTEST_WAVELENGTH * (1.0 + 1e-9) && field->depth > 0.0)
        fprintf(stderr,
                "bandlimit: warning: samples %.3g um apart resolve no order of blue light more "
                "than %.2g degrees from the mirror direction, at normal incidence\n",
                pixel, asin(0.5 * SHORTEST_WAVELENGTH / pixel) * 180.0 / M_PI);
}

static bool transform_field(const request *r, const wb_bytes *file, spectra *s, wb_error *error) {
    height_field field = {0};
    double window;
    bool ok =
        spectra_window(r->coherence > 0.0 ? r->coherence : DEFAULT_COHERENCE, &window, error) &&
        (field_is_image(file) ? field_read_image(r->input, file, &field, error)
                              : field_read_text(r->input, file->data, file->size, &field, error)) &&
        field_scale(r->input, r->sizes, &field, error);
    if (ok) describe_field(r, &field);
    ok = ok && spectra_compute(&field, table_round_window(window), s, error);
    field_free(&field);
    return ok;
}

static bool reuse_table(const request *r, const wb_bytes *file, spectra *s, wb_error *error) {
    if (!table_read(r->input, file->data, file->size, s, error)) return false;
    if (r->sizes.patch + r->sizes.height + r->sizes.unit + r->coherence > 0.0)
        return wb_fail(error, "%s is a table, which already holds its sizes and coherence",
                       r->input);
    fprintf(r->notes, "table: version %d, %.6g x %.6g um, %.6g um deep\n", TABLE_VERSION, s->size_x,
            s->size_y, 2.0 * s->amplitude);
    return true;
}

static bool load(const request *r, spectra *s, wb_error *error) {
    wb_bytes file;
    if (!wb_read_file(r->input, &file, error)) return false;
    bool is_table = ktx2_is(file.data, file.size) || bl_has_extension(r->input, ".ktx2");
    bool ok = is_table ? reuse_table(r, &file, s, error) : transform_field(r, &file, s, error);
    wb_bytes_free(&file);
    if (ok)
        fprintf(r->notes,
                "series: %d terms, error bound %.1e (float32 rounding adds at most %.1e)\n",
                s->terms, series_bound(2.0 * s->amplitude, s->terms),
                series_rounding(2.0 * s->amplitude));
    return ok;
}

static bool save_table(const request *r, const spectra *s, wb_error *error) {
    table_file table = table_write(s);
    bool saved = wb_write_file(r->output, table.bytes, table.size, error);
    if (saved)
        fprintf(r->notes, "wrote %s: version %d, %zu x %zu RGBA16F, %.1f MB\n", r->output,
                TABLE_VERSION, table.width, table.height, (double)table.size / 1e6);
    free(table.bytes);
    return saved;
}

static bool print_probe(const request *r, const spectra *s, wb_error *error) {
    direction light = direction_in_plane(-r->incidence);
    puts("angle_deg,reflectance");
    for (int step = -90 * PROBE_STEPS_PER_DEGREE; step <= 90 * PROBE_STEPS_PER_DEGREE; step++) {
        double angle = (double)step / PROBE_STEPS_PER_DEGREE;
        printf("%.2f,%.9g\n", angle,
               brdf_spectral(s, light, direction_in_plane(angle), r->f0, r->wavelength));
    }
    return (fflush(stdout) == 0 && !ferror(stdout)) || wb_fail(error, "cannot write the probe");
}

static bool run(request *r, wb_error *error) {
    bool probes = r->wavelength > 0.0, pipes = r->output && strcmp(r->output, "-") == 0;
    if (probes && pipes) return wb_fail(error, "--probe and -o - both need standard output");
    if (r->plot && !bl_has_extension(r->plot, ".png"))
        return wb_fail(error, "--plot: '%s' must name a .png file", r->plot);
    if (r->output && strcmp(r->output, r->input) == 0)
        return wb_fail(error, "-o would overwrite the input, '%s'", r->input);
    r->notes = probes || pipes ? stderr : stdout;
    spectra s = {0};
    bool ok =
        load(r, &s, error) && (!r->output || save_table(r, &s, error)) &&
        (!r->plot || hemisphere_save(r->plot, &s, r->incidence, r->f0, r->wavelength, error)) &&
        (!probes || print_probe(r, &s, error));
    spectra_free(&s);
    return ok;
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    request *r = context;
    if (!wb_expect_one_file(arguments, "height field", error)) return false;
    r->input = arguments->files.items[0];
    return run(r, error);
}

bool wb_diffraction_command(int argc, char **argv, wb_error *error) {
    request r = {.f0 = 0.04};
    const wb_option_group groups[] = {{"Height field", FIELD_OPTIONS, &r, false},
                                      {"Output", OUTPUT_OPTIONS, &r, false}};
    const wb_syntax syntax = {
        "diffraction HEIGHTS --patch LENGTH --height LENGTH -o TABLE [options]",
        "Turns a nanoscale height field into the table of a diffraction material. HEIGHTS is a\n"
        "grey image or a text matrix, or a table to check, probe or plot. Lengths need a unit.",
        groups,
        WB_COUNT(groups),
        false,
        start};
    return wb_run_command(&syntax, &r, argc, argv, error);
}
