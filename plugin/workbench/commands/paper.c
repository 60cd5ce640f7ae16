/* bandlimit paper: the benchmark of Yang and Barnes. Each case is tuned on each of the three
 * geometries, and each plan is then moved to the other two. */
#include "commands/commands.h"

#include "measure/cases.h"
#include "platform/process.h"
#include "report/table.h"
#include "tune/front.h"
#include "tune/results.h"

#include <math.h>
#include <string.h>

static const char USUAL_LIST[] = "samples/bench/paper/cases.json";

typedef struct request {
    const char *folder, *scenes;
    wb_strings filters;
    wb_tune_request search;
    const wb_arguments *arguments;
} request;

static const wb_option OPTIONS[] = {
    {"-o", "FOLDER", "save each plan and the plot of its front", wb_read_text,
     offsetof(request, folder)},
    {"--only", "WORD[,WORD]", "only the cases with one of these in their name", wb_read_list,
     offsetof(request, filters)},
    {"--tune-on", "LIST", "the geometries to tune on (plane,sphere,hyperboloid)", wb_read_text,
     offsetof(request, scenes)},
    {0}};

typedef struct study {
    const request *request;
    bl_compiler *compiler;
    bool tunes_on[WB_GEOMETRIES];
    int name_width;
    wb_mean shares[WB_GEOMETRIES][WB_GEOMETRIES],
        costs[WB_GEOMETRIES][WB_GEOMETRIES]; /* by where it was tuned, then where it was drawn */
    unsigned dropped;
} study;

static void print_result(double share, double cost) {
    printf(" %4s at %6s |", wb_show(share, 2, "").text, wb_show(cost, 2, "x").text);
}

static void print_head(int first_width, const char *first, const char *const *columns,
                       size_t count) {
    printf("| %-*s |", first_width, first);
    for (size_t i = 0; i < count; i++) printf(" %14s |", columns[i]);
    printf("\n|---|");
    for (size_t i = 0; i < count; i++) printf("--:|");
    putchar('\n');
}

static void print_row(const study *s, const char *name, const wb_tuning *t) {
    const wb_candidate *chosen = wb_chosen_point(t), *best = wb_best_point(t);
    enum { SHOWN = 4 };
    const wb_candidate *shown[SHOWN] = {t->baseline, t->usual, chosen, best};
    double plain = t->plain->held_out;
    printf("| %-*s | %14.4f |", s->name_width, name, plain);
    for (size_t i = 0; i < SHOWN; i++)
        print_result(shown[i] ? wb_share(shown[i]->held_out, plain) : NAN,
                     shown[i] ? shown[i]->cost : NAN);
    printf(" %14s |",
           wb_show(isnan(wb_share(0, plain)) ? NAN : wb_gain_of(t, best, true), 2, "").text);
    for (size_t i = 0; i < WB_GEOMETRIES; i++)
        print_result(wb_share(chosen->on[i].error, t->plain->on[i].error), chosen->on[i].cost);
    putchar('\n');
    fflush(stdout);
}

static void tally(study *s, size_t from, const wb_tuning *t) {
    const wb_candidate *chosen = wb_chosen_point(t);
    s->dropped += t->rejections;
    for (size_t to = 0; to < WB_GEOMETRIES; to++) {
        double share = wb_share(chosen->on[to].error, t->plain->on[to].error);
        if (!(share > 0)) continue;
        wb_mean_add(&s->shares[from][to], share);
        wb_mean_add(&s->costs[from][to], chosen->on[to].cost);
    }
}

static void print_transfer(const study *s) {
    static const char *const columns[] = {"On the plane", "On the sphere", "On hyperboloid"};
    puts("\nGeometric means of the tuned plans, moved between geometries:\n");
    print_head(11, "Tuned on", columns, WB_COUNT(columns));
    for (size_t from = 0; from < WB_GEOMETRIES; from++) {
        if (!s->tunes_on[from]) continue;
        printf("| %-11s |", wb_geometry_name(from));
        for (size_t to = 0; to < WB_GEOMETRIES; to++)
            print_result(wb_mean_of(s->shares[from][to]), wb_mean_of(s->costs[from][to]));
        putchar('\n');
    }
    printf("\nPoints dropped for a NaN, or for being worse than plain somewhere: %u\n", s->dropped);
}

static bool save(const char *folder, const char *name, wb_tuning *t, wb_error *error) {
    char *plan = wb_format("%s/%s.plan.json", folder, name);
    char *plot = wb_format("%s/%s.png", folder, name);
    bool saved = wb_save_plan(plan, t, error) && wb_save_front_plot(plot, t, error);
    free(plot);
    free(plan);
    return saved;
}

static bool run_case(study *s, const wb_case *c, size_t geometry, wb_error *error) {
    const request *r = s->request;
    wb_strings flags = {0}, settings = {0};
    wb_strings_extend(&flags, &c->flags);
    wb_strings_extend(&flags, &r->arguments->flags);
    wb_strings_extend(&settings, &r->arguments->settings);
    wb_strings_add(&settings, "--scene");
    wb_strings_add(&settings, "%s", wb_geometry_name(geometry));
    char *name = wb_format("%s-%s", c->name, wb_geometry_name(geometry));
    for (char *slash; (slash = strchr(name, '/'));) *slash = '-';
    wb_tuning tuning;
    bool done = wb_tune(s->compiler, c->path, &flags, &settings, &r->search, &tuning, error) &&
                (!r->folder || save(r->folder, name, &tuning, error));
    if (done) print_row(s, name, &tuning);
    if (done) tally(s, geometry, &tuning);
    wb_tuning_free(&tuning);
    free(name);
    wb_strings_free(&settings);
    wb_strings_free(&flags);
    return done;
}

static bool run_cases(study *s, const wb_cases *cases, wb_error *error) {
    static const char *const columns[] = {"Plain error",  "Earlier work",  "Default",
                                          "Tuned",        "Most gain",     "That gain",
                                          "On the plane", "On the sphere", "On hyperboloid"};
    for (size_t i = 0; i < cases->count; i++) {
        int width = (int)(strlen(cases->items[i].name) + strlen("-hyperboloid"));
        if (width > s->name_width) s->name_width = width;
    }
    print_head(s->name_width, "Case", columns, WB_COUNT(columns));
    for (size_t i = 0; i < cases->count * WB_GEOMETRIES && !bl_is_interrupted(); i++)
        if (s->tunes_on[i % WB_GEOMETRIES] &&
            !run_case(s, &cases->items[i / WB_GEOMETRIES], i % WB_GEOMETRIES, error))
            return false;
    print_transfer(s);
    return true;
}

static bool read_geometries(const char *list, study *s, wb_error *error) {
    wb_strings names = wb_split(list, ",");
    bool known = names.count > 0;
    for (size_t i = 0; known && i < names.count; i++) {
        size_t at = 0;
        while (at < WB_GEOMETRIES && strcmp(names.items[i], wb_geometry_name(at)) != 0) at++;
        known = at < WB_GEOMETRIES;
        if (known) s->tunes_on[at] = true;
    }
    wb_strings_free(&names);
    return known || wb_fail(error, "--tune-on takes plane, sphere and hyperboloid, not '%s'", list);
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    request *r = context;
    r->arguments = arguments;
    study s = {.request = r};
    wb_cases cases = {0};
    bool done = read_geometries(r->scenes, &s, error) &&
                wb_cases_collect(&cases, &r->arguments->files, USUAL_LIST, &r->filters, error) &&
                (!r->folder || wb_make_folders(r->folder, error));
    if (done) {
        s.compiler = bl_compiler_create();
        bl_catch_interrupts();
        done = run_cases(&s, &cases, error);
    }
    if (s.compiler) bl_compiler_destroy(s.compiler);
    wb_cases_free(&cases);
    return done;
}

bool wb_paper_command(int argc, char **argv, wb_error *error) {
    request r = {.scenes = "plane,sphere,hyperboloid"};
    const wb_option_group groups[] = {
        {"Output", OPTIONS, &r, false}, wb_tune_options(&r.search), wb_scene_options()};
    const wb_syntax syntax = {
        "paper [CASES.json | SHADER]... [options]",
        "Tunes each case on the plane, the sphere and the hyperboloid, moves each plan to the\n"
        "other two, and prints Markdown tables. The budget is for each tuning. With no file, it\n"
        "reads the 21 shaders of Yang and Barnes from samples/bench/paper/cases.json.",
        groups,
        WB_COUNT(groups),
        true,
        start};
    bool done = wb_run_command(&syntax, &r, argc, argv, error);
    wb_variety_free(&r.search.variety);
    return done;
}
