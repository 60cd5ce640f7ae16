/* time_compiles ROUNDS SHADER FLAG...: the milliseconds of the fastest compile through the library.
 */
#include "bandlimit.h"
#include "io.h"
#include "platform/process.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    size_t size = 0;
    char *source = argc < 3 ? NULL : read_file(argv[2], &size);
    if (!source) return fputs("usage: time_compiles ROUNDS SHADER FLAG...\n", stderr), EXIT_FAILURE;
    bl_compiler *compiler = must(bl_compiler_create());
    bl_options *options = must(bl_options_create());
    bool ok = true;
    for (int i = 3; i < argc; i++) ok &= bl_options_set(options, argv[i]) == BL_OK;
    double best = INFINITY;
    for (long round = strtol(argv[1], NULL, 10); ok && round > 0; round--) {
        double start = bl_seconds();
        bl_result *result = must(bl_compile(compiler, options, argv[2], source, size));
        best = fmin(best, bl_seconds() - start);
        ok = bl_result_status(result) == BL_OK;
        bl_result_destroy(result);
    }
    printf("%f\n", 1e3 * best);
    bl_options_destroy(options);
    bl_compiler_destroy(compiler);
    free(source);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
