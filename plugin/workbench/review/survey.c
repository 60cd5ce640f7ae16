#include "review/survey.h"

#include "platform/copies.h"
#include "platform/files.h"
#include "platform/relative.h"
#include "scene/compile.h"
#include "support/progress.h"

#include <string.h>

enum { SECONDS_TO_COMPILE = 600, SECONDS_FOR_A_DETAIL = 60 };

const char *wb_standing_name(wb_standing standing) {
    static const char *const names[] = {"unchanged", "broken",   "new",
                                        "dearer",    "approved", "refused"};
    return names[standing];
}

json_t *wb_answer(const wb_finding *finding, const char *question, const char *key) {
    return json_object_get(json_object_get(finding->answers, question), key);
}

json_t *wb_cost_of(const wb_finding *finding) {
    return json_object_get(wb_answer(finding, "change", "filtered"), "cost");
}

/* ---- Asking ---- */

typedef struct query {
    wb_finding *finding;
    const char *question;
    wb_strings words;
} query;

typedef struct batch {
    query *queries;
    size_t count, answered;
    wb_progress progress;
} batch;

static void add_query(batch *b, wb_finding *finding, const char *question) {
    query *q = WB_APPEND(b->queries, b->count);
    *q = (query){finding, question, wb_split("review --examine", " ")};
    wb_strings_add(&q->words, "%s", question);
    wb_strings_extend(&q->words, &finding->flags);
    wb_strings_add(&q->words, "--");
    wb_strings_add(&q->words, "%s", finding->path);
}

/* A driver may print before the answer does, or crash after it. */
static void hear(void *user, size_t index, const char *output, const char *failure) {
    batch *b = user;
    const char *start = bl_starts_with(output, "{\n") ? output : strstr(output, "\n{\n");
    json_t *answer = start ? json_loads(start, JSON_DISABLE_EOF_CHECK, NULL) : NULL;
    if (!answer)
        answer = json_pack("{ss+}", "failure", "its process ", failure ? failure : "said nothing");
    json_object_set_new(b->queries[index].finding->answers, b->queries[index].question, answer);
    wb_progress_update(&b->progress, (double)++b->answered / (double)b->count);
}

static bool ask(batch *b, const char *label, unsigned seconds, wb_error *error) {
    bl_copy *copies = wb_alloc(b->count + 1, sizeof *copies);
    for (size_t i = 0; i < b->count; i++) {
        const query *q = &b->queries[i];
        copies[i] = (bl_copy){q->finding->folder, q->words.items, q->words.count};
    }
    b->progress = wb_progress_begin(label);
    const char *failure = bl_run_copies(copies, b->count, seconds, hear, b);
    wb_progress_end(&b->progress);
    for (size_t i = 0; i < b->count; i++) wb_strings_free(&b->queries[i].words);
    free(b->queries);
    free(copies);
    return !failure || wb_fail(error, "cannot start the processes of a review: %s", failure);
}

/* ---- The list ---- */

static void free_finding(wb_finding *finding) {
    free(finding->shader);
    free(finding->permutation);
    wb_strings_free(&finding->flags);
    json_decref(finding->answers);
}

/* `config_path` is whole, since the compiler may run in another folder. */
static bool describe(const wb_permutation *p, const bl_config *config, const char *config_path,
                     wb_finding *finding) {
    char *path = wb_permutation_path(p);
    *finding = (wb_finding){.shader = bl_path_from(config_path, path, true),
                            .permutation = wb_permutation_name(p),
                            .folder = p->folder,
                            .path = p->path,
                            .answers = json_object()};
    free(path);
    if (!finding->shader) return false;
    wb_strings_extend(&finding->flags, &p->flags);
    const char *mode = wb_flag_value(&p->flags, "-fbandlimit="), *flag;
    bl_buffer more = {0};
    if (!mode || strcmp(mode, "off") != 0)
        bl_config_flags(config, config_path, finding->shader, &more);
    for (size_t i = 0; (flag = bl_strings_at(&more, i)); i++)
        wb_strings_add(&finding->flags, "%s", flag);
    bool is_complete = !more.failed;
    bl_strings_free(&more);
    return is_complete;
}

static int compare_findings(const void *left, const void *right) {
    const wb_finding *a = left, *b = right;
    int order = strcmp(a->shader, b->shader);
    if (!order) order = strcmp(a->permutation, b->permutation);
    for (size_t i = 0; !order && i < a->flags.count && i < b->flags.count; i++)
        order = strcmp(a->flags.items[i], b->flags.items[i]);
    return order ? order : (a->flags.count > b->flags.count) - (a->flags.count < b->flags.count);
}

static void sort_without_repeats(wb_survey *survey) {
    qsort(survey->findings, survey->count, sizeof *survey->findings, compare_findings);
    size_t kept = 0;
    for (size_t i = 0; i < survey->count; i++) {
        if (kept && !compare_findings(&survey->findings[kept - 1], &survey->findings[i]))
            free_finding(&survey->findings[i]);
        else
            survey->findings[kept++] = survey->findings[i];
    }
    survey->count = kept;
}

static bool list_findings(const wb_shaders *shaders, const bl_config *config, wb_survey *survey,
                          wb_error *error) {
    char *config_path = bl_full_path(shaders->config);
    if (!config_path) return wb_fail(error, "the folder of '%s' is not there", shaders->config);
    survey->findings = wb_alloc(shaders->count, sizeof *survey->findings);
    bool ok = true;
    for (size_t i = 0; ok && i < shaders->count; i++)
        ok = describe(&shaders->items[i], config, config_path, &survey->findings[survey->count++]);
    free(config_path);
    if (ok) sort_without_repeats(survey);
    return ok || wb_fail(error, "out of memory");
}

/* ---- Standings ---- */

static json_t *member_named(const json_t *object, const char *name) {
    json_t *key = bl_json_string(name), *member = json_object_get(object, json_string_value(key));
    json_decref(key);
    return member;
}

/* An entry with no costs was written by hand, and approves its file at any. */
static wb_standing judge(wb_finding *f, const bl_config *config, double tolerance) {
    if (wb_answer(f, "change", "failure")) return WB_BROKEN;
    if (!wb_cost_of(f)) return WB_UNCHANGED;
    bl_verdict verdict = bl_config_verdict(config, f->shader);
    if (verdict != BL_APPROVED) return verdict == BL_REFUSED ? WB_REFUSED : WB_NEW;
    const json_t *entry = member_named(json_object_get(config->root, "shaders"), f->shader);
    const json_t *costs = json_object_get(entry, "costs");
    if (!costs) return WB_APPROVED;
    f->approved_cost = member_named(costs, f->permutation);
    if (!f->approved_cost) return WB_NEW;
    for (size_t end = 0; end < 2; end++)
        if (json_number_value(json_array_get(wb_cost_of(f), end)) >
            json_number_value(json_array_get(f->approved_cost, end)) * (1 + tolerance))
            return WB_DEARER;
    return WB_APPROVED;
}

bool wb_survey_shaders(const wb_shaders *shaders, const bl_config *config, double tolerance,
                       wb_survey *survey, wb_error *error) {
    *survey = (wb_survey){0};
    if (!list_findings(shaders, config, survey, error)) return false;
    batch b = {0};
    for (size_t i = 0; i < survey->count; i++) add_query(&b, &survey->findings[i], "change");
    if (!ask(&b, "Compiling", SECONDS_TO_COMPILE, error)) return false;
    for (wb_finding *f = survey->findings; f < survey->findings + survey->count; f++) {
        f->standing = judge(f, config, tolerance);
        survey->tally[f->standing]++;
    }
    return true;
}

bool wb_survey_details(wb_survey *survey, wb_error *error) {
    static const char *const questions[] = {"pictures", "report", "cycles"};
    batch b = {0};
    for (wb_finding *f = survey->findings; f < survey->findings + survey->count; f++)
        for (size_t i = 0; wb_changes(f) && i < WB_COUNT(questions); i++)
            add_query(&b, f, questions[i]);
    return ask(&b, "Measuring and drawing", SECONDS_FOR_A_DETAIL, error);
}

void wb_survey_free(wb_survey *survey) {
    for (size_t i = 0; i < survey->count; i++) free_finding(&survey->findings[i]);
    free(survey->findings);
}
