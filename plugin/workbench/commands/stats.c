/* bandlimit stats: what any fragment shader costs a Radeon, plain and band-limited, with no scene.
 */
#include "commands/commands.h"

#include "report/figures.h"
#include "rewrite/weights.h"

enum { STATS_VERSION = 1 };

#define ROW "%-9s %13s %10s %9s %9s  %s\n"

typedef struct request {
    bool json;
    const wb_arguments *arguments;
    bl_compiler *compiler;
    wb_gpu *radeon;
} request;

typedef struct variant {
    wb_bytes spirv;
    wb_radeon_cost cost;
    wb_lookups lookups;
} variant;

/* SPIR-V goes through the compiler only to be validated. */
static bool compile(const request *r, const char *path, variant both[2], wb_error *error) {
    wb_bytes source;
    if (!wb_read_file(path, &source, error)) return false;
    bool as_it_is = wb_is_spirv(&source);
    const char *const plain[] = {"-fbandlimit=off", "--emit=spv", as_it_is ? "-O0" : "-O", NULL};
    wb_strings flags = wb_flags_without_pass(&r->arguments->flags);
    bool compiled = wb_take_code(
        wb_compile_fragment(r->compiler, path, &source, &flags, plain, error), &both[0].spirv);
    if (compiled && as_it_is)
        wb_bytes_append(&both[1].spirv, both[0].spirv.data, both[0].spirv.size);
    else if (compiled)
        compiled =
            wb_take_code(wb_compile_fragment(r->compiler, path, &source, &r->arguments->flags,
                                             (const char *[]){"--emit=spv", NULL}, error),
                         &both[1].spirv);
    wb_strings_free(&flags);
    wb_bytes_free(&source);
    return compiled;
}

static json_t *variant_json(const variant *v) {
    json_t *json = wb_radeon_json(v->cost);
    json_object_set_new(json, "lookups", json_integer(v->lookups.count));
    json_object_set_new(json, "lookups_in_loops", json_integer(v->lookups.in_loops));
    return json;
}

static wb_figure show_pair(unsigned plain, unsigned ours) {
    wb_figure figure;
    snprintf(figure.text, sizeof figure.text, plain == ours ? "%u" : "%u > %u", plain, ours);
    return figure;
}

static void report(const request *r, const char *path, const variant both[2], json_t *row) {
    const variant *plain = both, *ours = both + 1;
    bool unchanged = wb_bytes_equal(&plain->spirv, &ours->spirv);
    json_object_update_new(row, json_pack("{sb so so}", "unchanged", unchanged, "plain",
                                          variant_json(plain), "bandlimited", variant_json(ours)));
    if (!r->json)
        printf(ROW, unchanged ? "no" : "yes", show_pair(plain->cost.cycles, ours->cost.cycles).text,
               show_pair(plain->cost.registers, ours->cost.registers).text,
               show_pair(plain->cost.spills, ours->cost.spills).text,
               show_pair(plain->lookups.count, ours->lookups.count).text, path);
}

static bool measure(const request *r, const char *path, json_t *row, wb_error *error) {
    variant both[2] = {0};
    bool measured = compile(r, path, both, error);
    for (variant *v = both; measured && v < both + 2; v++) {
        measured = wb_measure_radeon(r->radeon, r->compiler, &v->spirv, &v->cost, error);
        v->lookups = wb_count_lookups(&v->spirv);
    }
    if (measured) report(r, path, both, row);
    wb_bytes_free(&both[0].spirv);
    wb_bytes_free(&both[1].spirv);
    return measured;
}

/* A shader that fails is reported, and the others are still measured. */
static bool measure_all(const request *r, wb_error *error) {
    const wb_strings *files = &r->arguments->files;
    json_t *rows = json_array();
    size_t failed = 0;
    if (!r->json) printf(ROW, "changed", "cycles", "registers", "spills", "lookups", "shader");
    for (size_t i = 0; i < files->count; i++) {
        json_t *row = json_pack("{so}", "shader", wb_json_text(files->items[i]));
        if (!measure(r, files->items[i], row, error)) {
            fprintf(stderr, "bandlimit: error: %s: %s\n", files->items[i], error->text);
            json_object_set_new(row, "failure", wb_json_text(error->text));
            failed++;
        }
        json_array_append_new(rows, row);
    }
    json_t *all = json_pack("{si so so}", "version", STATS_VERSION, "driver",
                            wb_json_text(wb_gpu_driver(r->radeon)), "shaders", rows);
    if (!r->json) json_decref(all);
    return (!r->json || wb_json_save("-", all, error)) &&
           (!failed ||
            wb_fail(error, "%zu of %zu shaders could not be measured", failed, files->count));
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    request *r = context;
    r->arguments = arguments;
    if (!r->arguments->files.count) return wb_expect_one_file(r->arguments, "shader", error);
    r->radeon = wb_gpu_open(WB_GPU_RADEON, error);
    if (!r->radeon) return false;
    r->compiler = bl_compiler_create();
    bool done = r->compiler ? measure_all(r, error) : wb_fail(error, "out of memory");
    if (r->compiler) bl_compiler_destroy(r->compiler);
    wb_gpu_close(r->radeon);
    return done;
}

bool wb_stats_command(int argc, char **argv, wb_error *error) {
    static const wb_option options[] = {
        {"--json", NULL, "print the figures as JSON", wb_read_switch, offsetof(request, json)},
        {0}};
    request r = {0};
    const wb_syntax syntax = {
        "stats SHADER... [options]",
        "Prints the cycles, registers, spills and lookups of fragment shaders on a Radeon RX "
        "6800,\n"
        "plain and band-limited. It needs no scene and no such card, only Mesa's AMD driver.\n"
        "SPIR-V is measured as it is.",
        &(wb_option_group){"Output", options, &r, false},
        1,
        true,
        start};
    return wb_run_command(&syntax, &r, argc, argv, error);
}
