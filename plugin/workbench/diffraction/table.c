/* Lays out the texture that table.h describes, and reads it back. */
#include "diffraction/table.h"

#include "diffraction/ktx2.h"
#include "diffraction/observer.h"
#include "diffraction/series.h"
#include "diffraction/streaks.h"
#include "support/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char VERSION_KEY[] = "BandlimitDiffractionVersion";
static const char CHECKSUM_KEY[] = "BandlimitDiffractionCRC32";
static const double TERM_SCALE = 32768.0, REMAINDER_SCALE = 2048.0, STREAK_SCALE = 512.0;
enum { MIRROR_TEXELS = 128, HEAD_ROWS = 2, TEXEL_BYTES = 8, CHECKSUM_SIZE = 9 };

typedef struct layout {
    polar_grid grid;
    int slices;
    size_t width, height;
    size_t first_term, stride; /* in texels: where the orders start, and the room of each */
} layout;

static size_t level_start(const polar_grid *grid, int level) {
    return 2 * (polar_angles(grid, 0) - polar_angles(grid, level)) + (size_t)level;
}

static size_t whole_fours(size_t count) {
    return (count + 3) / 4 * 4;
}

static layout layout_of(const spectra *s, polar_grid grid, int slices) {
    layout l = {.grid = grid, .slices = slices, .stride = whole_fours((size_t)s->terms)};
    size_t terms = spectra_order_count(s) * l.stride;
    size_t rows = HEAD_ROWS + (size_t)grid.rings * (size_t)slices;
    double streaks_width = (double)level_start(&grid, grid.levels);
    l.width = whole_fours((size_t)fmax(fmax(streaks_width, MIRROR_TEXELS), sqrt((double)terms)));
    l.height = rows + (terms + l.width - 1) / l.width;
    l.first_term = rows * l.width;
    return l;
}

static void put_texel(unsigned char *texels, size_t index, float r, float g, float b, float a) {
    uint16_t halves[4] = {half_from_float(r), half_from_float(g), half_from_float(b),
                          half_from_float(a)};
    memcpy(texels + index * TEXEL_BYTES, halves, sizeof halves);
}

static double get_channel(const unsigned char *texels, size_t index, size_t channel) {
    uint16_t half;
    memcpy(&half, texels + index * TEXEL_BYTES + channel * sizeof half, sizeof half);
    return half_to_float(half);
}

static float nearest_half(double value) {
    return half_to_float(half_from_float((float)value));
}

double table_round_window(double window) {
    return nearest_half(window);
}

static void put_pair(unsigned char *texels, size_t index, double x, double y) {
    float r = nearest_half(x), g = nearest_half(y);
    put_texel(texels, index, r, g, (float)((x - r) * REMAINDER_SCALE),
              (float)((y - g) * REMAINDER_SCALE));
}

static double get_of_pair(const unsigned char *texels, size_t index, size_t which) {
    return get_channel(texels, index, which) +
           get_channel(texels, index, which + 2) / REMAINDER_SCALE;
}

static void put_head(const spectra *s, const layout *l, unsigned char *texels) {
    put_texel(texels, 0, TABLE_VERSION, (float)s->terms, 0.0f, 0.0f);
    put_texel(texels, 1, (float)s->window, (float)l->grid.levels, (float)l->grid.rings,
              (float)l->slices);
    put_pair(texels, 2, s->size_x, s->size_y);
    put_pair(texels, 3, s->amplitude, 0.0);
    put_pair(texels, 4, s->reach_x, s->reach_y);
}

static void put_mirror(const spectra *s, const layout *l, unsigned char *texels) {
    observer eye;
    observer_init(&eye);
    for (size_t i = 0; i < MIRROR_TEXELS; i++) {
        double rise = 2.0 * (double)i / (MIRROR_TEXELS - 1), xyz[3] = {0.0, 0.0, 0.0};
        for (int band = 0; band < OBSERVER_BANDS; band++) {
            double power = spectra_power(s, 0, 0, spectra_phase(s, rise, eye.wavelength[band]));
            for (int c = 0; c < 3; c++) xyz[c] += power * eye.xyz[band][c];
        }
        put_texel(texels, l->width + i, (float)xyz[0], (float)xyz[1], (float)xyz[2], 0.0f);
    }
}

static void put_level(const layout *l, int slice, int level, float *const maps[3],
                      unsigned char *texels) {
    const polar_grid *grid = &l->grid;
    size_t angles = polar_angles(grid, level);
    for (int ring = 0; ring < grid->rings; ring++) {
        /* From energy to the scale on which the window peaks at 1. */
        float scale = (float)(STREAK_SCALE * 2.0 * M_PI * grid->window * grid->window /
                              polar_cell_area(grid, level, ring));
        size_t row = (size_t)(HEAD_ROWS + slice * grid->rings + ring) * l->width;
        for (size_t a = 0; a <= angles; a++) {
            size_t cell = (size_t)ring * angles + (a < angles ? a : 0);
            put_texel(texels, row + level_start(grid, level) + a, scale * maps[0][cell],
                      scale * maps[1][cell], scale * maps[2][cell], 0.0f);
        }
    }
}

static void put_streaks(const spectra *s, const layout *l, unsigned char *texels) {
    size_t cells = (size_t)l->grid.rings * polar_angles(&l->grid, 0);
    streaks *orders = streaks_create(s, &l->grid);
    float *memory = wb_alloc(4 * cells, sizeof *memory);
    for (int slice = 0; slice < l->slices; slice++) {
        float *const maps[3] = {memory, memory + cells, memory + 2 * cells};
        streaks_draw(orders, slice, maps);
        for (int level = 0; level < l->grid.levels; level++) {
            for (int c = 0; c < 3; c++) polar_blur(&l->grid, level, maps[c], memory + 3 * cells);
            put_level(l, slice, level, maps, texels);
        }
    }
    free(memory);
    streaks_destroy(orders);
}

static void put_terms(const spectra *s, const layout *l, unsigned char *texels) {
    const phasor *term = s->values;
    size_t orders = spectra_order_count(s);
    for (size_t order = 0; order < orders; order++)
        for (size_t n = 0; n < (size_t)s->terms; n++, term++)
            put_pair(texels, l->first_term + order * l->stride + n, term->re * TERM_SCALE,
                     term->im * TERM_SCALE);
}

static void checksum(const ktx2_texture *texture, char text[CHECKSUM_SIZE]) {
    size_t size = texture->width * texture->height * TEXEL_BYTES;
    (void)snprintf(text, CHECKSUM_SIZE, "%08x", wb_crc32(texture->texels, size));
}

table_file table_write(const spectra *s) {
    layout l = layout_of(s, polar_grid_for(s->window), streaks_slices(s));
    char version[8], sum[CHECKSUM_SIZE] = "00000000";
    (void)snprintf(version, sizeof version, "%d", TABLE_VERSION);
    const ktx2_key keys[] = {
        {CHECKSUM_KEY, sum}, {VERSION_KEY, version}, {"KTXwriter", "bandlimit"}};
    ktx2_texture texture = {.format = KTX2_RGBA16F, .width = l.width, .height = l.height};
    size_t key_count = sizeof keys / sizeof keys[0];
    size_t start = ktx2_write_header(&texture, keys, key_count, NULL);
    size_t size = start + l.width * l.height * TEXEL_BYTES;
    unsigned char *bytes = wb_alloc(size, 1);
    put_head(s, &l, bytes + start);
    put_mirror(s, &l, bytes + start);
    put_streaks(s, &l, bytes + start);
    put_terms(s, &l, bytes + start);
    texture.texels = bytes + start;
    checksum(&texture, sum);
    ktx2_write_header(&texture, keys, key_count, bytes);
    return (table_file){bytes, size, l.width, l.height};
}

static bool check_keys(const char *name, const ktx2_texture *texture, wb_error *error) {
    const char *version = ktx2_value(texture, VERSION_KEY),
               *stated = ktx2_value(texture, CHECKSUM_KEY);
    if (!version)
        return wb_fail(error, "%s: is not a diffraction table, or a damaged one: it has no version",
                       name);
    if (strtol(version, NULL, 10) != TABLE_VERSION)
        return wb_fail(error, "%s: is a table of version %.8s, and this program reads version %d",
                       name, version, TABLE_VERSION);
    if (texture->format != KTX2_RGBA16F || texture->width < MIRROR_TEXELS)
        return wb_fail(error, "%s: damaged table: the texture has the wrong format or size", name);
    char sum[CHECKSUM_SIZE];
    checksum(texture, sum);
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    stated = sum; /* or no mutation would get further */
#endif
    return (stated && strcmp(stated, sum) == 0) ||
           wb_fail(error, "%s: damaged table: the texels do not match their checksum", name);
}

/* The value, if it lies within the range. Otherwise clears `ok`. */
static double within(double value, double low, double high, bool *ok) {
    if (value >= low && value <= high) return value;
    *ok = false;
    return low;
}

static bool get_head(const ktx2_texture *texture, spectra *s, layout *l) {
    const unsigned char *texels = texture->texels;
    bool ok = get_channel(texels, 0, 0) == TABLE_VERSION;
    polar_grid grid = {0};
    s->terms = (int)within(get_channel(texels, 0, 1), 0, SERIES_MAX_TERMS, &ok);
    s->window = within(get_channel(texels, 1, 0), 1e-3, 0.25, &ok);
    grid.levels = (int)within(get_channel(texels, 1, 1), 2, POLAR_MAX_LEVELS, &ok);
    grid.rings = (int)within(get_channel(texels, 1, 2), 2, POLAR_MAX_RINGS, &ok);
    int slices = (int)within(get_channel(texels, 1, 3), 2, 64, &ok);
    s->size_x = within(get_of_pair(texels, 2, 0), 1e-10, 2e4, &ok);
    s->size_y = within(get_of_pair(texels, 2, 1), 1e-10, 2e4, &ok);
    s->amplitude = within(get_of_pair(texels, 3, 0), 0.0, 0.5001 * SERIES_MAX_DEPTH, &ok);
    s->reach_x = (int)within(get_of_pair(texels, 4, 0), 0, 65504, &ok);
    s->reach_y = (int)within(get_of_pair(texels, 4, 1), 0, 65504, &ok);
    *l = layout_of(s, grid, slices);
    return ok && (s->terms > 0 || spectra_order_count(s) == 1) && l->width == texture->width &&
           l->height == texture->height;
}

static bool get_terms(const unsigned char *texels, const layout *l, spectra *s) {
    bool ok = true;
    phasor *term = s->values;
    size_t orders = spectra_order_count(s);
    for (size_t order = 0; order < orders; order++) {
        for (size_t n = 0; n < (size_t)s->terms; n++, term++) {
            size_t index = l->first_term + order * l->stride + n;
            term->re = within(get_of_pair(texels, index, 0) / TERM_SCALE, -1.001, 1.001, &ok);
            term->im = within(get_of_pair(texels, index, 1) / TERM_SCALE, -1.001, 1.001, &ok);
        }
    }
    return ok;
}

bool table_read(const char *name, const unsigned char *bytes, size_t size, spectra *out,
                wb_error *error) {
    ktx2_texture texture;
    spectra s = {0};
    layout l;
    if (!ktx2_read(name, bytes, size, &texture, error) || !check_keys(name, &texture, error))
        return false;
    if (!get_head(&texture, &s, &l))
        return wb_fail(error, "%s: damaged table: its first row does not describe the texture",
                       name);
    s.values = wb_alloc(spectra_order_count(&s) * (size_t)s.terms, sizeof *s.values);
    if (!get_terms(texture.texels, &l, &s)) {
        spectra_free(&s);
        return wb_fail(error, "%s: damaged table: a term of the series is out of range", name);
    }
    *out = s;
    return true;
}

bool table_load_texture(const char *path, wb_image *image, wb_error *error) {
    wb_bytes file;
    ktx2_texture texture;
    if (!wb_read_file(path, &file, error)) return false;
    bool ok = ktx2_read(path, file.data, file.size, &texture, error);
    if (ok && (ktx2_value(&texture, VERSION_KEY) || ktx2_value(&texture, CHECKSUM_KEY)))
        ok = check_keys(path, &texture, error);
    if (ok) {
        *image = wb_image_create((uint32_t)texture.width, (uint32_t)texture.height);
        ktx2_to_floats(&texture, image->pixels);
    }
    wb_bytes_free(&file);
    return ok;
}
