/* The time of `bandlimit diffraction` on a rough 1024 x 1024 field, from file to file, over that of
 * the bare transforms: the same library on the same number of powers, two to a complex transform,
 * with nothing computed before or after. Usage: bench_diffraction_table SCRATCH_FOLDER */
#include "commands/commands.h"
#include "diffraction/fft.h"
#include "diffraction/series.h"
#include "support/files.h"
#include "support/memory.h"
#include "support/progress.h"

#include <math.h>
#include <stdio.h>

enum { SIDE = 1024, ROUNDS = 5 };

static bool write_field(const char *path, wb_error *error) {
    static const char header[] = "P5\n1024 1024\n65535\n";
    wb_bytes file = {0};
    wb_bytes_append(&file, header, sizeof header - 1);
    unsigned long long state = 1;
    for (int i = 0; i < 2 * SIDE * SIDE; i++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        wb_bytes_append(&file, &(unsigned char){(unsigned char)(state >> 56)}, 1);
    }
    bool written = wb_write_file(path, file.data, file.size, error);
    wb_bytes_free(&file);
    return written;
}

/* Transforms the rows, and writes them as columns. */
static void transform_pass(fft_plan *plan, const phasor *in, phasor *out) {
    enum { BLOCK = 8 };
    static phasor lines[BLOCK][SIDE];
    for (size_t y = 0; y < SIDE; y += BLOCK) {
        for (size_t j = 0; j < BLOCK; j++) fft_run(plan, in + (y + j) * SIDE, lines[j]);
        for (size_t x = 0; x < SIDE; x++)
            for (size_t j = 0; j < BLOCK; j++) out[x * SIDE + y + j] = lines[j][x];
    }
}

static double time_bare_transforms(int terms) {
    const size_t count = (size_t)SIDE * SIDE;
    phasor *memory = wb_alloc(3 * count, sizeof *memory);
    for (size_t i = 0; i < 3 * count; i++) memory[i] = (phasor){(double)(i % 7), (double)(i % 11)};
    fft_plan *plan = fft_plan_create(SIDE);
    double start = bl_seconds();
    for (int n = 0; n < terms; n += 2) {
        transform_pass(plan, memory, memory + count);
        transform_pass(plan, memory + count, memory + 2 * count);
    }
    double seconds = bl_seconds() - start;
    fft_plan_destroy(plan);
    free(memory);
    return seconds;
}

static bool measure(char *field, char *table, wb_error *error) {
    char *words[] = {field, "--patch", "40um", "--height", "0.15um", "-o", table};
    double whole = INFINITY, bare = INFINITY;
    int terms;
    if (!write_field(field, error) || !series_choose(0.15, &terms, error)) return false;
    for (int round = 0; round < ROUNDS; round++) {
        double start = bl_seconds();
        if (!wb_diffraction_command(WB_COUNT(words), words, error)) return false;
        whole = fmin(whole, bl_seconds() - start);
        bare = fmin(bare, time_bare_transforms(terms));
    }
    printf("command %.3f s, bare FFTs %.3f s, ratio %.2f (at most 3)\n", whole, bare, whole / bare);
    return whole <= 3.0 * bare || wb_fail(error, "the table takes too long");
}

int main(int argc, char **argv) {
    const char *folder = argc > 1 ? argv[1] : ".";
    char *field = wb_format("%s/rough.pgm", folder), *table = wb_format("%s/rough.ktx2", folder);
    wb_error error;
    bool ok = measure(field, table, &error);
    if (!ok) fprintf(stderr, "%s\n", error.text);
    remove(field);
    remove(table);
    free(field);
    free(table);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
