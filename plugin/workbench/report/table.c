#include "report/table.h"

#include <math.h>
#include <string.h>

enum column {
    PLAIN,
    OURS,
    SHARE,
    COST,
    RIVAL,
    GAIN,
    FLICKER,
    FOUR,
    VERDICT,
    NANS,
    PATTERN,
    CYCLES,
    REGISTERS,
    SPILLS,
    COLUMNS
};

static const wb_figure TITLES[COLUMNS] = {
    {" Plain"},   {"  Ours"},      {"Share"}, {"  Cost"}, {" Rival"}, {" Gain"},     {"Flicker"},
    {"Rival, 4"}, {"Never worse"}, {"NaN"},   {"   2x2"}, {"Radeon"}, {"Registers"}, {"Spills"}};

static const char MEANS[] = "geometric mean";

static void include(wb_mean *mean, double value) {
    if (!isfinite(value) || value <= 0) return;
    mean->log_sum += log(value);
    mean->count++;
}

static double mean_of(wb_mean mean) {
    return mean.count ? exp(mean.log_sum / mean.count) : NAN;
}

static double radeon_ratio(const wb_comparison *c) {
    return c->rivals->radeon.cycles ? (double)c->ours.radeon.cycles / c->rivals->radeon.cycles
                                    : NAN;
}

void wb_totals_add(wb_totals *totals, const wb_comparison *c) {
    if (totals->cases++ == 0) totals->least_gain = totals->most_cost = NAN;
    totals->aliased += c->aliased;
    totals->never_worse += c->never_worse;
    totals->nan_pixels += c->ours.nan_pixels;
    totals->least_gain = fmin(totals->least_gain, c->gain);
    totals->most_cost = fmax(totals->most_cost, c->ours.cost);
    if (c->aliased) include(&totals->share, c->ours.error / c->rivals->error);
    include(&totals->cost, c->ours.cost);
    include(&totals->gain, c->gain);
    include(&totals->flicker, c->ours.flicker / c->rival_flicker);
    include(&totals->radeon, radeon_ratio(c));
}

json_t *wb_totals_json(const wb_totals *t) {
    return json_pack(
        "{si si si si sI so so so so so so so}", "measured", (int)t->cases, "failed",
        (int)t->failed, "aliased", (int)t->aliased, "never_worse", (int)t->never_worse,
        "nan_pixels", (json_int_t)t->nan_pixels, "share", wb_json_figure(mean_of(t->share)), "cost",
        wb_json_figure(mean_of(t->cost)), "gain", wb_json_figure(mean_of(t->gain)), "flicker",
        wb_json_figure(mean_of(t->flicker)), "radeon", wb_json_figure(mean_of(t->radeon)),
        "least_gain", wb_json_figure(t->gain.count ? t->least_gain : NAN), "most_cost",
        wb_json_figure(t->cost.count ? t->most_cost : NAN));
}

static int name_width(int width) {
    return width > (int)strlen(MEANS) ? width : (int)strlen(MEANS);
}

static void print_cells(int width, const char *name, const wb_figure *cells) {
    printf("| %-*s |", name_width(width), name);
    for (size_t i = 0; i < COLUMNS; i++)
        printf(" %*s |", (int)strlen(TITLES[i].text), cells[i].text);
    putchar('\n');
    fflush(stdout);
}

void wb_print_table_head(int width) {
    print_cells(width, "Case", TITLES);
    putchar('|');
    for (int i = 0; i < name_width(width) + 2; i++) putchar('-');
    for (size_t i = 0; i < COLUMNS; i++)
        printf("|%.*s:", (int)strlen(TITLES[i].text) + 1, "----------------");
    puts("|");
}

void wb_print_table_row(int width, const char *name, const wb_comparison *c) {
    const wb_score *ours = &c->ours, *plain = c->rivals;
    bool radeon = ours->radeon.cycles > 0;
    const wb_figure cells[COLUMNS] = {
        [PLAIN] = wb_show(plain->error, 4, ""),
        [OURS] = wb_show(ours->error, 4, ""),
        [SHARE] = wb_show(c->aliased ? ours->error / plain->error : NAN, 2, ""),
        [COST] = wb_show(ours->cost, 2, "x"),
        [RIVAL] = wb_show(c->rival_error, 4, ""),
        [GAIN] = wb_show(c->gain, 2, ""),
        [FLICKER] = wb_show(c->ours.flicker / c->rival_flicker, 2, ""),
        [FOUR] = wb_show(c->rivals[2].error, 4, ""),
        [VERDICT] = c->unchanged     ? (wb_figure){"unchanged"}
                    : c->never_worse ? (wb_figure){"yes"}
                                     : (wb_figure){"NO"},
        [NANS] = wb_show((double)ours->nan_pixels, 0, ""),
        [PATTERN] = wb_show(ours->pattern, 4, ""),
        [CYCLES] = wb_show(radeon_ratio(c), 2, "x"),
        [REGISTERS] = wb_show(radeon ? (double)ours->radeon.registers : NAN, 0, ""),
        [SPILLS] = wb_show(radeon ? (double)ours->radeon.spills : NAN, 0, "")};
    print_cells(width, name, cells);
}

void wb_print_table_foot(int width, const wb_totals *t) {
    const wb_figure cells[COLUMNS] = {[SHARE] = wb_show(mean_of(t->share), 2, ""),
                                      [COST] = wb_show(mean_of(t->cost), 2, "x"),
                                      [GAIN] = wb_show(mean_of(t->gain), 2, ""),
                                      [FLICKER] = wb_show(mean_of(t->flicker), 2, ""),
                                      [CYCLES] = wb_show(mean_of(t->radeon), 2, "x")};
    print_cells(width, MEANS, cells);
    printf("\nNever worse: %u of %u. Aliased: %u. NaN pixels: %zu.", t->never_worse, t->cases,
           t->aliased, t->nan_pixels);
    if (t->gain.count) printf(" Lowest gain: %.2f.", t->least_gain);
    if (t->cost.count) printf(" Highest cost: %.2fx.", t->most_cost);
    putchar('\n');
}
