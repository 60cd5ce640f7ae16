#include "review/page.h"

#include "support/html.h"

#include <math.h>

/* Under this, no pixel of an 8-bit target differs. */
#define VISIBLE (1 / 255.0)
/* Errors that are nearer than this are within the noise of so few frames. */
#define ERROR_MARGIN 1.05

typedef struct card {
    const wb_finding *finding;
    json_t *doubts;
    double urgency; /* in doublings of cost, which is what a doubt's weight is in too */
} card;

/* Of the plain shader or of ours; NaN if it was not measured. */
static double figure(const wb_finding *f, const char *question, bool is_ours, const char *key) {
    const json_t *value =
        json_object_get(wb_answer(f, question, is_ours ? "bandlimited" : "plain"), key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static double growth(const wb_finding *f, const char *question, const char *key) {
    return figure(f, question, true, key) - figure(f, question, false, key);
}

static card card_for(const wb_finding *f) {
    card c = {f, json_array(), 0};
    if (!wb_changes(f)) return c;
    const json_t *change = wb_answer(f, "pictures", "largest_change");
    bool shows = json_number_value(change) >= VISIBLE;
    double error = figure(f, "pictures", false, "error");
    const struct {
        bool holds;
        double weight;
        const char *text;
    } doubts[] = {
        {json_is_true(wb_answer(f, "pictures", "is_wrong")), 4, "the picture is wrong"},
        {growth(f, "pictures", "nans") > 0, 4, "some pixels become NaN"},
        {shows && figure(f, "pictures", true, "error") > ERROR_MARGIN * error + VISIBLE / 10, 3,
         "more error than plain"},
        {growth(f, "cycles", "spills") > 0, 3, "spills registers"},
        {change && !shows, 1, "no effect in this scene"},
        {!change, 1, "cannot be drawn"},
    };
    for (size_t i = 0; i < WB_COUNT(doubts); i++) {
        if (!doubts[i].holds) continue;
        json_array_append_new(c.doubts, json_string(doubts[i].text));
        c.urgency += doubts[i].weight;
    }
    double factor = figure(f, "cycles", true, "cycles") / figure(f, "cycles", false, "cycles");
    if (!isfinite(factor)) factor = json_number_value(json_array_get(wb_cost_of(f), 1));
    c.urgency += log2(fmax(factor, 1));
    return c;
}

static int group_of(const card *c) {
    return c->finding->standing == WB_BROKEN ? 0 : c->finding->standing <= WB_DEARER ? 1 : 2;
}

/* Ties keep the order of the names. */
static int compare_cards(const void *left, const void *right) {
    const card *a = left, *b = right;
    if (group_of(a) != group_of(b)) return group_of(a) - group_of(b);
    if (a->urgency != b->urgency) return a->urgency > b->urgency ? -1 : 1;
    return a->finding < b->finding ? -1 : 1;
}

/* Answers arrive in any order, and the page has them in one. */
static json_t *card_json(const card *c) {
    const wb_finding *f = c->finding;
    char *flags = wb_strings_join(&f->flags, " ");
    json_t *json = json_pack(
        "{so so so ss sO? so sO? sO? sO? sO?}", "shader", bl_json_string(f->shader), "permutation",
        bl_json_string(f->permutation), "flags", bl_json_string(flags), "standing",
        wb_standing_name(f->standing), "approved_cost", f->approved_cost, "doubts", c->doubts,
        "change", json_object_get(f->answers, "change"), "report",
        json_object_get(f->answers, "report"), "cycles", json_object_get(f->answers, "cycles"),
        "pictures", json_object_get(f->answers, "pictures"));
    free(flags);
    return json;
}

bool wb_save_review(const char *path, const wb_survey *survey, const char *config,
                    wb_error *error) {
    card *cards = wb_alloc(survey->count, sizeof *cards);
    size_t count = 0;
    for (size_t i = 0; i < survey->count; i++)
        if (survey->findings[i].standing != WB_UNCHANGED)
            cards[count++] = card_for(&survey->findings[i]);
    qsort(cards, count, sizeof *cards, compare_cards);
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) json_array_append_new(list, card_json(&cards[i]));
    free(cards);
    json_t *data =
        json_pack("{si so sI so}", "version", BL_CONFIG_VERSION, "config", bl_json_string(config),
                  "unchanged", (json_int_t)survey->tally[WB_UNCHANGED], "shaders", list);
    return wb_save_html(path, "review.html", data, error);
}
