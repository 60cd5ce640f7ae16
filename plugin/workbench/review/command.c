/* bandlimit review: shows what the compiler changes in a build, records the team's decisions, and
 * checks a build against them. */
#include "commands/commands.h"

#include "base/glob.h"
#include "review/decisions.h"
#include "review/examine.h"
#include "review/page.h"
#include "scene/compile.h"
#include "support/options.h"

#include <math.h>
#include <stdio.h>

typedef struct request {
    const char *page, *choices, *question;
    wb_strings commands, approved, refused;
    bool check;
    double tolerance; /* in per cent */
} request;

static const wb_option OPTIONS[] = {
    {"--commands", "FILE", "a build's commands, one a line, as from ninja -t commands",
     wb_read_list, offsetof(request, commands)},
    {"-o", "FILE", "the page (review.html)", wb_read_text, offsetof(request, page)},
    {"--apply", "FILE", "record the choices that were saved from the page", wb_read_text,
     offsetof(request, choices)},
    {"--approve", "PATTERN", "record that these shaders may change, at their present cost",
     wb_read_list, offsetof(request, approved)},
    {"--refuse", "PATTERN", "record that these may not", wb_read_list, offsetof(request, refused)},
    {"--check", NULL, "fail if a shader newly changes, or has become dearer", wb_read_switch,
     offsetof(request, check)},
    {"--tolerance", "PERCENT", "how much dearer an approved shader may become (10)", wb_read_number,
     offsetof(request, tolerance)},
    {"--examine", "QUESTION", "what a review runs for each shader; its output may change",
     wb_read_text, offsetof(request, question)},
    {0}};

static const char *config_path(const wb_arguments *arguments) {
    const char *named = wb_flag_value(&arguments->flags, "-fbandlimit-config=");
    return named ? named : "bandlimit.json";
}

static double cost_end(const json_t *cost, size_t end) {
    return json_number_value(json_array_get(cost, end));
}

/* ---- Saying ---- */

static void print_cost(const json_t *cost) {
    printf("%.2fx", cost_end(cost, 0));
    if (cost_end(cost, 1) > cost_end(cost, 0)) printf(" to %.2fx", cost_end(cost, 1));
}

/* A name could hold a terminal's control characters. */
static void print_name(const char *name) {
    for (; *name; name++) putchar((unsigned char)*name < ' ' ? '?' : *name);
}

static void print_finding(const wb_finding *f) {
    print_name(f->shader);
    if (*f->permutation) putchar(' ');
    print_name(f->permutation);
    if (f->standing == WB_BROKEN) {
        printf(": %s\n", json_string_value(wb_answer(f, "change", "failure")));
        return;
    }
    fputs(f->standing == WB_NEW ? ": newly changes, at " : ": has become dearer: ", stdout);
    print_cost(wb_cost_of(f));
    fputs(f->standing == WB_NEW ? " the cost" : ", and was approved at ", stdout);
    if (f->standing == WB_DEARER) print_cost(f->approved_cost);
    putchar('\n');
}

static void print_tally(const wb_survey *survey) {
    printf("%zu shader%s", survey->count, survey->count == 1 ? "" : "s");
    const char *separator = ": ";
    for (wb_standing standing = 0; standing < WB_STANDINGS; standing++) {
        if (!survey->tally[standing]) continue;
        printf("%s%zu %s", separator, survey->tally[standing], wb_standing_name(standing));
        separator = ", ";
    }
    putchar('\n');
}

/* Prints those that stand no better than `last`, and fails if any does not compile. */
static bool tell(const wb_survey *survey, wb_standing last, wb_error *error) {
    for (const wb_finding *f = survey->findings; f < survey->findings + survey->count; f++)
        if (f->standing != WB_UNCHANGED && f->standing <= last) print_finding(f);
    return !survey->tally[WB_BROKEN] ||
           wb_fail(error, "%zu of the shaders could not be compiled", survey->tally[WB_BROKEN]);
}

/* ---- Deciding ---- */

/* Permutations with one name, such as a debug and a release build's, get the greater cost. */
static void add_decision(json_t *decided, const wb_finding *f, bl_verdict verdict) {
    json_t *shader = bl_json_string(f->shader), *permutation = bl_json_string(f->permutation);
    json_t *entry = json_object_get(decided, json_string_value(shader));
    if (!entry) {
        entry = json_pack("{s{}}", "costs");
        json_object_set_new(decided, json_string_value(shader), entry);
    }
    json_object_set_new(entry, "decision", json_string(bl_verdict_name(verdict)));
    json_t *costs = json_object_get(entry, "costs");
    const json_t *other = json_object_get(costs, json_string_value(permutation));
    json_object_set_new(costs, json_string_value(permutation),
                        json_pack("[ff]", fmax(cost_end(wb_cost_of(f), 0), cost_end(other, 0)),
                                  fmax(cost_end(wb_cost_of(f), 1), cost_end(other, 1))));
    json_decref(shader);
    json_decref(permutation);
}

static bool add_decisions(json_t *decided, const wb_survey *survey, const wb_strings *patterns,
                          bl_verdict verdict, wb_error *error) {
    for (size_t i = 0; i < patterns->count; i++) {
        bool is_used = false;
        for (const wb_finding *f = survey->findings; f < survey->findings + survey->count; f++) {
            if (!wb_changes(f) || !bl_glob_matches(patterns->items[i], f->shader)) continue;
            add_decision(decided, f, verdict);
            is_used = true;
        }
        if (!is_used)
            return wb_fail(error,
                           "'%s' matches no shader that changes; a pattern is a path from the "
                           "config file's folder",
                           patterns->items[i]);
    }
    return true;
}

static bool record(const char *path, json_t *decided, wb_error *error) {
    if (!wb_record_decisions(path, decided, error)) return false;
    size_t count = json_object_size(decided);
    printf("Recorded %zu decision%s in %s\n", count, count == 1 ? "" : "s", path);
    return true;
}

static bool decide(const request *r, const wb_survey *survey, const char *path, wb_error *error) {
    json_t *decided = json_object();
    bool done = tell(survey, WB_BROKEN, error) &&
                add_decisions(decided, survey, &r->approved, BL_APPROVED, error) &&
                add_decisions(decided, survey, &r->refused, BL_REFUSED, error) &&
                record(path, decided, error);
    json_decref(decided);
    return done;
}

/* The page saves its choices in the config file's own format. */
static bool apply(const request *r, const wb_arguments *arguments, wb_error *error) {
    if (arguments->files.count || r->commands.count)
        return wb_fail(error, "--apply takes no shaders: it records what the page showed");
    bl_config choices;
    bool done = wb_read_decisions(r->choices, false, &choices, error) &&
                record(config_path(arguments), json_object_get(choices.root, "shaders"), error);
    bl_config_free(&choices);
    return done;
}

/* ---- The command ---- */

static bool check(const wb_survey *survey, wb_error *error) {
    bool compiles = tell(survey, WB_DEARER, error);
    size_t open = survey->tally[WB_NEW] + survey->tally[WB_DEARER];
    print_tally(survey);
    return compiles && (!open || wb_fail(error,
                                         "%zu of the shaders need%s a decision; run the same "
                                         "command without --check to see %s",
                                         open, open == 1 ? "s" : "", open == 1 ? "it" : "them"));
}

static bool show(const request *r, wb_survey *survey, const char *config, wb_error *error) {
    const char *page = r->page ? r->page : "review.html";
    if (!wb_survey_details(survey, error) || !wb_save_review(page, survey, config, error))
        return false;
    bool compiles = tell(survey, WB_BROKEN, error);
    print_tally(survey);
    printf("Wrote %s\n", page);
    return compiles;
}

static bool gather(const request *r, const wb_arguments *arguments, wb_shaders *shaders,
                   wb_error *error) {
    wb_strings more = {0};
    for (size_t i = 0; i < arguments->flags.count; i++)
        if (!bl_starts_with(arguments->flags.items[i], "-fbandlimit-config="))
            wb_strings_add(&more, "%s", arguments->flags.items[i]);
    if (more.count < arguments->flags.count)
        shaders->config = wb_format("%s", config_path(arguments));
    bool ok = arguments->files.count || r->commands.count ||
              wb_fail(error, "no shader and no --commands given; --help shows the usage");
    for (size_t i = 0; ok && i < arguments->files.count; i++)
        ok = wb_add_shader(shaders, NULL, arguments->files.items[i], &more, error);
    for (size_t i = 0; ok && i < r->commands.count; i++)
        ok = wb_add_commands(shaders, r->commands.items[i], &more, error);
    if (!shaders->config) shaders->config = wb_format("%s", config_path(arguments));
    wb_strings_free(&more);
    return ok;
}

static bool review(const request *r, const wb_arguments *arguments, wb_error *error) {
    wb_shaders shaders = {0};
    bl_config config = {0};
    wb_survey survey = {0};
    bool done = gather(r, arguments, &shaders, error) &&
                wb_read_decisions(shaders.config, !r->check, &config, error) &&
                wb_survey_shaders(&shaders, &config, r->tolerance / 100, &survey, error);
    if (done && r->check)
        done = check(&survey, error);
    else if (done && (r->approved.count || r->refused.count))
        done = decide(r, &survey, shaders.config, error);
    else if (done)
        done = show(r, &survey, shaders.config, error);
    wb_survey_free(&survey);
    bl_config_free(&config);
    wb_shaders_free(&shaders);
    return done;
}

static bool examine(const request *r, const wb_arguments *arguments, wb_error *error) {
    int question = wb_read_choice(WB_QUESTIONS, r->question, error);
    return question >= 0 && wb_expect_one_file(arguments, "shader", error) &&
           wb_json_save("-", wb_examine(question, arguments->files.items[0], &arguments->flags),
                        error);
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    const request *r = context;
    bool decides = r->approved.count || r->refused.count;
    if (decides + r->check + (r->choices != NULL) + (r->page != NULL) > 1)
        return wb_fail(error, "give only one of -o, --apply, --check, and --approve or --refuse");
    if (r->tolerance < 0) return wb_fail(error, "--tolerance takes 0 or more");
    if (r->question) return examine(r, arguments, error);
    return r->choices ? apply(r, arguments, error) : review(r, arguments, error);
}

bool wb_review_command(int argc, char **argv, wb_error *error) {
    request r = {.tolerance = 10};
    const wb_syntax syntax = {
        "review [SHADER...] [options]",
        "Writes a page of every shader that the compiler changes in a build, with its reason, its\n"
        "cost and its pictures. Decisions are kept in the file that -fbandlimit-config names, or\n"
        "else in bandlimit.json.",
        &(wb_option_group){"Options", OPTIONS, &r, false},
        1,
        true,
        start};
    return wb_run_command(&syntax, &r, argc, argv, error);
}
