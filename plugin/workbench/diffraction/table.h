/* The table that the shader reads: one RGBA16F texture, the widest format that every graphics API
 * filters, in a KTX2 file. builtins/diffraction_table.glsl is its other reader.
 *
 * A pair is two numbers of 23 bits in one texel: each is RG + BA / 2048.
 *
 * Row 0   Texel 0: version, terms.      Texel 1: window, levels, rings, slices.
 *         Pairs 2, 3 and 4: the patch's size; the amplitude; the reach in x and y.
 * Row 1   128 texels: the XYZ of the mirror order, for s.z from 0 to 2.
 * Then    For each slice and each of its rings, a row with all levels of the streaks' XYZ, times
 *         512. A level ends with a copy of its first angle.
 * Then    For each order of `spectra`, its terms as pairs, times 32768, padded to a multiple of 4.
 *
 * The keys "BandlimitDiffractionVersion" and "BandlimitDiffractionCRC32" of the file hold the
 * version again, and the checksum of the texels. */
#ifndef WB_DIFFRACTION_TABLE_H
#define WB_DIFFRACTION_TABLE_H

#include "diffraction/spectra.h"
#include "support/image.h"

enum { TABLE_VERSION = 1 };

typedef struct table_file {
    unsigned char *bytes; /* to be freed */
    size_t size;
    size_t width, height; /* of the texture */
} table_file;

table_file table_write(const spectra *s);

/* Checks a table, and gives the transforms that it holds. */
bool table_read(const char *name, const unsigned char *bytes, size_t size, spectra *out,
                wb_error *error);

/* Loads any KTX2 texture of floats, and checks it if it is a table. */
bool table_load_texture(const char *path, wb_image *image, wb_error *error);

/* The nearest window that a table can hold. */
double table_round_window(double window);

#endif
