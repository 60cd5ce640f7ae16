/* compile_benchmark BLSLC SHADER...: how long compiles take and how much memory they need, as
 * ratios to glslc within one run. Each time is the least of several, taken in turns. */
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for wait4
#include "bandlimit.h"
#include "io.h"
#include "module/tools.h"
#include "pass.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { ROUNDS = 3 };

typedef struct cost {
    double seconds, bytes;
} cost;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static void require(bool condition, const char *what) {
    if (condition) return;
    fprintf(stderr, "compile_benchmark: %s failed\n", what);
    exit(EXIT_FAILURE);
}

static cost least(cost a, cost b) {
    return (cost){fmin(a.seconds, b.seconds), fmin(a.bytes, b.bytes)};
}

/* ---- Cold and warm compiles ---- */

static cost run_cold(const char *program, const char *shader) {
    double start = now();
    pid_t child = fork();
    if (!child) _exit(execlp(program, program, "-O", shader, "-o", "/dev/null", NULL));
    int status = -1;
    struct rusage usage = {0};
    wait4(child, &status, 0, &usage);
    require(status == 0, program);
    return (cost){now() - start, 1024.0 * (double)usage.ru_maxrss};
}

static double run_warm(bl_compiler *compiler, const bl_options *options, const char *shader) {
    size_t size = 0;
    char *source = must(read_file(shader, &size));
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        double start = now();
        bl_result *result = bl_compile(compiler, options, shader, source, size);
        best = fmin(best, now() - start);
        require(bl_result_status(result) == BL_OK, shader);
        bl_result_destroy(result);
    }
    free(source);
    return best;
}

/* All cold runs come first: a child's peak memory starts from its parent's. */
static void compare_with_glslc(const char *blslc, char **shaders, size_t count) {
    cost(*costs)[2] = must(calloc(count, sizeof *costs));
    for (size_t i = 0; i < count; i++) {
        costs[i][0] = costs[i][1] = (cost){INFINITY, INFINITY};
        for (int turn = 0; turn < 2 * ROUNDS; turn++)
            costs[i][turn % 2] =
                least(costs[i][turn % 2], run_cold(turn % 2 ? blslc : "glslc", shaders[i]));
    }
    bl_compiler *compiler = must(bl_compiler_create());
    bl_options *options = must(bl_options_create());
    bl_options_set(options, "-O");
    printf("%-24s %9s %6s %6s %7s\n", "as a multiple of", "glslc -O", "cold", "warm", "memory");
    for (size_t i = 0; i < count; i++) {
        cost stock = costs[i][0], ours = costs[i][1];
        const char *slash = strrchr(shaders[i], '/');
        printf("%-24s %6.0f ms %6.2f %6.2f %7.2f\n", slash ? slash + 1 : shaders[i],
               1e3 * stock.seconds, ours.seconds / stock.seconds,
               run_warm(compiler, options, shaders[i]) / stock.seconds, ours.bytes / stock.bytes);
    }
    bl_options_destroy(options);
    bl_compiler_destroy(compiler);
    free(costs);
}

/* ---- The pass on a larger shader ---- */

static bl_buffer layered_module(bl_compiler *compiler, int layers) {
    size_t size = 0;
    char *source = must(read_file(SOURCE_DIR "/tests/blslc/layers.frag", &size));
    bl_buffer calls = {0}, module = {0}, message = {0};
    bl_buffer_add_text(&calls, "-DLAYERS=");
    for (int i = 1; i <= layers; i++) bl_buffer_print(&calls, "LAYER(%d.0)", i);
    bl_options *options = must(bl_options_create());
    bl_options_set(options, "-fbandlimit=off");
    bl_options_set(options, bl_buffer_text(&calls));
    bl_result *result = bl_compile(compiler, options, "layers.frag", source, size);
    const void *code = bl_result_code(result, &size);
    bl_buffer_add(&module, code, size);
    require(code && bl_tools_optimize(&module, BL_RECIPE_INLINE_SSA, true, &message),
            "layers.frag");
    bl_result_destroy(result);
    bl_options_destroy(options);
    bl_buffer_free(&calls);
    free(source);
    return module;
}

static double heap_in_use(void) {
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

/* The pass frees nothing before its output is freed, so what it holds then is its peak. */
static cost run_pass(const bl_buffer *module) {
    bl_settings settings = bl_default_settings();
    double heap = heap_in_use(), start = now();
    bl_pass_output output = bl_pass_run(module->data, BL_COUNT(module, uint32_t), &settings);
    cost c = {now() - start, heap_in_use() - heap};
    require(output.status == BL_PASS_CHANGED && !output.message_count, "filtering layers.frag");
    bl_pass_output_free(&output);
    return c;
}

static void compare_sizes(bl_compiler *compiler, int layers) {
    bl_buffer modules[] = {layered_module(compiler, layers), layered_module(compiler, 10 * layers)};
    cost costs[] = {{INFINITY, INFINITY}, {INFINITY, INFINITY}};
    for (int turn = 0; turn < 2 * ROUNDS; turn++)
        costs[turn % 2] = least(costs[turn % 2], run_pass(&modules[turn % 2]));
    printf("The pass, from %d layers (%.1f ms) to %d: %.1f times the time, %.1f times the memory\n",
           layers, 1e3 * costs[0].seconds, 10 * layers, costs[1].seconds / costs[0].seconds,
           costs[1].bytes / costs[0].bytes);
    bl_buffer_free(&modules[0]);
    bl_buffer_free(&modules[1]);
}

int main(int argc, char **argv) {
    if (argc < 3) return fputs("usage: compile_benchmark BLSLC SHADER...\n", stderr), EXIT_FAILURE;
    compare_with_glslc(argv[1], argv + 2, (size_t)argc - 2);
    bl_compiler *compiler = must(bl_compiler_create());
    compare_sizes(compiler, 1);
    compare_sizes(compiler, 10);
    bl_compiler_destroy(compiler);
    return EXIT_SUCCESS;
}
