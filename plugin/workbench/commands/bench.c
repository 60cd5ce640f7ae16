/* bandlimit bench: many shaders by the method of compare, in one table. */
#include "commands/commands.h"

#include "measure/cases.h"
#include "measure/flicker.h"
#include "report/sheet.h"
#include "report/table.h"
#include "support/progress.h"

#include <string.h>

static const char USUAL_LIST[] = "samples/bench/cases.json";

typedef struct request {
    wb_strings filters;
    const char *pictures;
    bool json, no_radeon, check;
    wb_method method;
    const wb_arguments *arguments;
} request;

static const wb_option OPTIONS[] = {
    {"--only", "WORD[,WORD]", "only the cases with one of these in their name", wb_read_list,
     offsetof(request, filters)},
    {"--json", NULL, "print the figures as JSON", wb_read_switch, offsetof(request, json)},
    {"--flicker", NULL, "measure flicker too, as a share of the rival's at equal cost",
     wb_read_switch, offsetof(request, method.flicker)},
    {"--pictures", "FOLDER", "save each case's pictures side by side", wb_read_text,
     offsetof(request, pictures)},
    {"--no-radeon", NULL, "leave out the figures of Mesa's Radeon compiler", wb_read_switch,
     offsetof(request, no_radeon)},
    {"--errors-only", NULL, "leave out all costs and rivals, which is much quicker", wb_read_switch,
     offsetof(request, method.no_costs)},
    {"--check", NULL, "fail if any picture is wrong, or worse than plain", wb_read_switch,
     offsetof(request, check)},
    {0}};

typedef struct bench {
    const request *request;
    bl_compiler *compiler;
    wb_gpu *gpu;
    wb_table table;
    wb_totals totals;
    json_t *rows;
} bench;

static bool save_pictures(const char *folder, const char *name, const wb_comparison *comparison,
                          wb_error *error) {
    char *path = wb_format("%s/%s.png", folder, name);
    for (char *c = path + strlen(folder) + 1; *c; c++)
        if (*c == '/') *c = '-';
    bool saved = wb_save_sheet(path, comparison, error);
    free(path);
    return saved;
}

/* The case's hand fix, then those of --against, with the case's name for a %. */
static wb_strings list_others(const wb_case *c, const wb_strings *against) {
    wb_strings paths = {0};
    if (c->hand_fix) wb_strings_add(&paths, "%s", c->hand_fix);
    for (size_t i = 0; i < against->count; i++) {
        const char *path = against->items[i], *mark = strchr(path, '%');
        wb_strings_add(&paths, "%.*s%s%s", (int)strcspn(path, "%"), path, mark ? c->name : "",
                       mark ? mark + 1 : "");
    }
    return paths;
}

static bool measure(bench *b, const wb_case *c, wb_setup *setup, json_t *row, wb_error *error) {
    const request *r = b->request;
    wb_bytes ours;
    if (!wb_setup_compile_ours(setup, &ours, error)) return false;
    wb_renderer *renderer = wb_renderer_create(b->gpu, setup, error);
    wb_comparison comparison = {0};
    wb_method method = r->method;
    method.against = list_others(c, &r->method.against);
    bool measured = renderer && wb_compare(renderer, &ours, &method, &comparison, error) &&
                    wb_measure_flicker(setup, renderer, &ours, &r->method, &comparison, error) &&
                    (!r->pictures || save_pictures(r->pictures, c->name, &comparison, error));
    if (measured) {
        wb_totals_add(&b->totals, &comparison);
        json_object_update_new(row, wb_comparison_json(setup, &comparison));
        if (!r->json) wb_print_table_row(b->table, c->name, &comparison);
    }
    wb_comparison_free(&comparison);
    wb_strings_free(&method.against);
    wb_renderer_destroy(renderer);
    wb_bytes_free(&ours);
    return measured;
}

/* A case that fails is reported, and the others still run. */
static void run_case(bench *b, const wb_case *c) {
    wb_strings flags = {0};
    wb_strings_extend(&flags, &c->flags);
    wb_strings_extend(&flags, &b->request->arguments->flags);
    json_t *row = json_pack("{so}", "name", wb_json_text(c->name));
    wb_error error;
    wb_setup *setup =
        wb_setup_create(b->compiler, c->path, &flags, &b->request->arguments->settings, &error);
    if (!setup || !measure(b, c, setup, row, &error)) {
        fprintf(stderr, "bandlimit: error: %s: %s\n", c->name, error.text);
        json_object_set_new(row, "failure", wb_json_text(error.text));
        b->totals.failed++;
    }
    json_array_append_new(b->rows, row);
    wb_setup_destroy(setup);
    wb_strings_free(&flags);
}

static void run_cases(bench *b, const wb_cases *cases) {
    const wb_method *method = &b->request->method;
    b->table = (wb_table){0, !method->no_timing, method->flicker, method->against.count > 0,
                          method->radeon != NULL};
    for (const wb_case *c = cases->items; c < cases->items + cases->count; c++) {
        if ((int)strlen(c->name) > b->table.name_width) b->table.name_width = (int)strlen(c->name);
        b->table.others |= c->hand_fix != NULL;
    }
    if (!b->request->json) wb_print_table_head(b->table);
    wb_progress progress = wb_progress_begin("Measuring");
    for (size_t i = 0; i < cases->count; i++) {
        run_case(b, &cases->items[i]);
        if (b->request->json) wb_progress_update(&progress, (double)(i + 1) / (double)cases->count);
    }
    wb_progress_end(&progress);
}

static bool conclude(const bench *b, wb_error *error) {
    if (b->request->json) {
        json_t *report = wb_report_json(b->gpu, &b->request->method);
        json_object_set(report, "cases", b->rows);
        json_object_set_new(report, "summary", wb_totals_json(&b->totals));
        if (!wb_json_save("-", report, error)) return false;
    } else {
        wb_print_table_foot(b->table, &b->totals);
        char *device = wb_describe_device(b->gpu);
        printf("Drawn by %s.\n", device);
        free(device);
    }
    const wb_totals *t = &b->totals;
    if (t->failed)
        return wb_fail(error, "%u of %u cases could not be measured", t->failed,
                       t->failed + t->cases);
    return !b->request->check || t->harmless == t->cases ||
           wb_fail(error, "%u of %u pictures are wrong, or worse than plain",
                   t->cases - t->harmless, t->cases);
}

static bool run(request *r, const wb_cases *cases, wb_error *error) {
    if (r->method.no_costs && (r->pictures || r->method.flicker))
        return wb_fail(error, "--errors-only does not go with --pictures or --flicker");
    if (r->method.no_costs) r->method.no_timing = r->no_radeon = true;
    if (r->pictures && !wb_make_folders(r->pictures, error)) return false;
    bench b = {.request = r,
               .gpu = wb_gpu_open(r->method.no_timing ? WB_GPU_DRAWING : WB_GPU_TIMING, error)};
    if (!b.gpu) return false;
    r->method.pictures = r->pictures != NULL;
    r->method.radeon = r->no_radeon ? NULL : wb_gpu_open(WB_GPU_RADEON, error); /* optional */
    b.compiler = bl_compiler_create();
    b.rows = json_array();
    run_cases(&b, cases);
    bool done = conclude(&b, error);
    json_decref(b.rows);
    if (b.compiler) bl_compiler_destroy(b.compiler);
    wb_gpu_close(r->method.radeon);
    wb_gpu_close(b.gpu);
    return done;
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    request *r = context;
    r->arguments = arguments;
    wb_cases cases = {0};
    bool done = wb_cases_collect(&cases, &arguments->files, USUAL_LIST, &r->filters, error) &&
                run(r, &cases, error);
    wb_cases_free(&cases);
    return done;
}

bool wb_bench_command(int argc, char **argv, wb_error *error) {
    request r = {0};
    const wb_option_group groups[] = {
        {"Output", OPTIONS, &r, false}, wb_method_options(&r.method), wb_scene_options()};
    const wb_syntax syntax = {
        "bench [CASES.json | SHADER]... [options]",
        "Measures many shaders as compare does, and prints a Markdown table. With no file,\n"
        "it reads samples/bench/cases.json.",
        groups,
        WB_COUNT(groups),
        true,
        start};
    return wb_run_command(&syntax, &r, argc, argv, error);
}
