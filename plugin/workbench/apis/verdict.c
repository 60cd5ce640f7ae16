#include "apis/verdict.h"

#include <math.h>

enum { REPORT_VERSION = 1 };

static const char *const ROUND_NAMES[WB_ROUND_COUNT] = {"common", "own", "plain"};

static void print_round(const wb_agreement *a, wb_round round, const char *title) {
    for (size_t i = 0; i < a->pair_count; i++) {
        const wb_pair *pair = &a->pairs[i];
        if (pair->round != round) continue;
        if (i == 0 || pair[-1].round != round) printf("\n%s\n", title);
        printf("  %-5s %-5s %.6f  %s", a->columns[pair->first].name, a->columns[pair->second].name,
               pair->difference, pair->agrees ? "ok" : "DIFFERS");
        if (!isnan(pair->plain)) printf(" (the plain shader differs by %.6f)", pair->plain);
        putchar('\n');
    }
}

void wb_print_agreement(const wb_agreement *a) {
    puts("What ran:");
    for (const wb_column *column = a->columns; column < a->columns + a->column_count; column++)
        printf("  %-5s %s%s\n", column->name, column->failure ? "FAILED: " : "",
               column->failure ? column->failure : column->ran_on);
    bool two_rounds = !isnan(a->between_rounds);
    print_round(a, WB_ROUND_COMMON,
                two_rounds ? "RMS difference, with all compiled to the abilities of ESSL:"
                           : "RMS difference:");
    print_round(a, WB_ROUND_OWN, "RMS difference, among those whose default code does more:");
    if (two_rounds)
        printf("\nThe two groups are not judged against each other, since their samples lie in\n"
               "other places. On SPIR-V they differ by %.6f.\n",
               a->between_rounds);
    if (a->agrees)
        printf("\nAll agree within %g, or within the plain shader's own difference.\n",
               a->tolerance);
}

static json_t *column_json(const wb_column *column) {
    return json_pack("{so so so ss}", "name", wb_json_text(column->name), "ran_on",
                     column->ran_on ? wb_json_text(column->ran_on) : json_null(), "failure",
                     column->failure ? wb_json_text(column->failure) : json_null(), "default_round",
                     ROUND_NAMES[column->shipped]);
}

static json_t *pair_json(const wb_agreement *a, const wb_pair *pair) {
    return json_pack("{ss so so so so sb}", "round", ROUND_NAMES[pair->round], "first",
                     wb_json_text(a->columns[pair->first].name), "second",
                     wb_json_text(a->columns[pair->second].name), "difference",
                     wb_json_figure(pair->difference), "plain", wb_json_figure(pair->plain),
                     "agrees", pair->agrees);
}

json_t *wb_agreement_json(const wb_setup *setup, const wb_agreement *a) {
    json_t *columns = json_array(), *pairs = json_array();
    for (size_t i = 0; i < a->column_count; i++)
        json_array_append_new(columns, column_json(&a->columns[i]));
    for (size_t i = 0; i < a->pair_count; i++)
        json_array_append_new(pairs, pair_json(a, &a->pairs[i]));
    return json_pack("{si so s[ii] sf sb so so so}", "version", REPORT_VERSION, "shader",
                     wb_json_text(setup->path), "size", (int)setup->scene.width,
                     (int)setup->scene.height, "tolerance", a->tolerance, "agrees", a->agrees,
                     "between_rounds", wb_json_figure(a->between_rounds), "columns", columns,
                     "pairs", pairs);
}

bool wb_save_agreement_pictures(const char *folder, const wb_agreement *a, wb_error *error) {
    bool saved = wb_make_folders(folder, error);
    for (const wb_column *column = a->columns; column < a->columns + a->column_count; column++)
        for (wb_round round = 0; saved && round < WB_ROUND_COUNT; round++) {
            if (!column->pictures[round].pixels) continue;
            char *path = wb_format("%s/%s-%s.png", folder, column->name, ROUND_NAMES[round]);
            saved = wb_image_save(path, &column->pictures[round], error);
            free(path);
        }
    return saved;
}
