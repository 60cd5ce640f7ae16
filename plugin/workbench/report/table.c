#include "report/table.h"

#include <math.h>
#include <string.h>

enum column {
    PLAIN,
    OURS,
    SHARE,
    WAVE_COST,
    ESTIMATE,
    RIVAL,
    WAVE_GAIN,
    RESOLVED,
    WAVE_LEAD,
    OTHER,
    OTHER_COST,
    PLAIN_FRAME,
    FRAME,
    TIME,
    TIME_GAIN,
    TIME_LEAD,
    FLICKER,
    FOUR,
    VERDICT,
    CHANGE,
    PATTERN,
    CYCLES,
    REGISTERS,
    SPILLS,
    COLUMNS
};

static const wb_figure TITLES[COLUMNS] = {
    {" Plain"},       {"  Ours"},    {"Share"},     {"Wave cost"},   {"   Estimate"},
    {" Rival"},       {" Gain"},     {"Resolved"},  {" Lead"},       {" Other"},
    {"Its cost"},     {"Plain, ms"}, {"Ours, ms"},  {"  Time"},      {"Gain in time"},
    {"Lead in time"}, {"Flicker"},   {"Rival, 4"},  {"Never worse"}, {"Change"},
    {"   2x2"},       {"Radeon"},    {"Registers"}, {"Spills"}};

static const char MEANS[] = "geometric mean";

void wb_mean_add(wb_mean *mean, double value) {
    if (!isfinite(value) || value <= 0) return;
    mean->log_sum += log(value);
    mean->count++;
}

double wb_mean_of(wb_mean mean) {
    return mean.count ? exp(mean.log_sum / mean.count) : NAN;
}

static double radeon_ratio(const wb_comparison *c) {
    return c->rivals->radeon.cycles ? (double)c->ours.radeon.cycles / c->rivals->radeon.cycles
                                    : NAN;
}

void wb_totals_add(wb_totals *totals, const wb_comparison *c) {
    if (totals->cases++ == 0)
        totals->least_gain = totals->most_cost = totals->least_wave_gain = totals->most_wave_cost =
            NAN;
    totals->aliased += c->aliased;
    totals->never_worse += c->never_worse;
    totals->harmless += c->harmless;
    totals->wrong += c->ours.faults.wrong;
    totals->nan_pixels += c->ours.nan_pixels;
    totals->least_gain = fmin(totals->least_gain, c->gain);
    totals->most_cost = fmax(totals->most_cost, c->ours.cost);
    totals->least_wave_gain = fmin(totals->least_wave_gain, c->ours.wave_gain);
    totals->most_wave_cost = fmax(totals->most_wave_cost, c->ours.wave_cost);
    wb_mean_add(&totals->wave_cost, c->ours.wave_cost);
    wb_mean_add(&totals->wave_gain, c->ours.wave_gain);
    wb_mean_add(&totals->wave_lead, c->ours.wave_lead);
    wb_mean_add(&totals->lead, c->lead);
    if (c->aliased) wb_mean_add(&totals->share, c->ours.error / c->rivals->error);
    wb_mean_add(&totals->cost, c->ours.cost);
    wb_mean_add(&totals->gain, c->gain);
    wb_mean_add(&totals->wave_flicker, c->ours.flicker / c->wave_rival_flicker);
    wb_mean_add(&totals->flicker, c->ours.flicker / c->rival_flicker);
    wb_mean_add(&totals->radeon, radeon_ratio(c));
}

json_t *wb_totals_json(const wb_totals *t) {
    json_t *json = json_pack("{si si si si si si sI}", "measured", (int)t->cases, "failed",
                             (int)t->failed, "aliased", (int)t->aliased, "never_worse",
                             (int)t->never_worse, "harmless", (int)t->harmless, "wrong",
                             (int)t->wrong, "nan_pixels", (json_int_t)t->nan_pixels);
    wb_json_set_figure(json, "share", wb_mean_of(t->share));
    wb_json_set_figure(json, "wave_cost", wb_mean_of(t->wave_cost));
    wb_json_set_figure(json, "wave_gain", wb_mean_of(t->wave_gain));
    wb_json_set_figure(json, "wave_lead", wb_mean_of(t->wave_lead));
    wb_json_set_figure(json, "wave_flicker", wb_mean_of(t->wave_flicker));
    wb_json_set_figure(json, "cost", wb_mean_of(t->cost));
    wb_json_set_figure(json, "gain", wb_mean_of(t->gain));
    wb_json_set_figure(json, "lead", wb_mean_of(t->lead));
    wb_json_set_figure(json, "flicker", wb_mean_of(t->flicker));
    wb_json_set_figure(json, "radeon", wb_mean_of(t->radeon));
    wb_json_set_figure(json, "least_wave_gain", t->cases ? t->least_wave_gain : NAN);
    wb_json_set_figure(json, "most_wave_cost", t->cases ? t->most_wave_cost : NAN);
    wb_json_set_figure(json, "least_gain", t->cases ? t->least_gain : NAN);
    wb_json_set_figure(json, "most_cost", t->cases ? t->most_cost : NAN);
    return json;
}

static int name_width(wb_table table) {
    return table.name_width > (int)strlen(MEANS) ? table.name_width : (int)strlen(MEANS);
}

static bool is_shown(wb_table table, size_t column) {
    if (column == OTHER || column == OTHER_COST) return table.others;
    if (column >= PLAIN_FRAME && column <= TIME_LEAD) return table.timed;
    return column == FLICKER ? table.flicker : column < CYCLES || table.radeon;
}

static void print_cells(wb_table table, const char *name, const wb_figure *cells) {
    printf("| %-*s |", name_width(table), name);
    for (size_t i = 0; i < COLUMNS; i++)
        if (is_shown(table, i)) printf(" %*s |", (int)strlen(TITLES[i].text), cells[i].text);
    putchar('\n');
    fflush(stdout);
}

void wb_print_table_head(wb_table table) {
    print_cells(table, "Case", TITLES);
    putchar('|');
    for (int i = 0; i < name_width(table) + 2; i++) putchar('-');
    for (size_t i = 0; i < COLUMNS; i++)
        if (is_shown(table, i))
            printf("|%.*s:", (int)strlen(TITLES[i].text) + 1, "----------------");
    puts("|");
}

static wb_figure verdict(const wb_comparison *c) {
    if (c->unchanged) return (wb_figure){"unchanged"};
    if (c->harmless) return (wb_figure){"yes"};
    if (c->ours.faults.wrong) return (wb_figure){"NO: wrong"};
    if (!c->never_worse) return (wb_figure){"NO: error"};
    return c->ours.breach.pixels ? (wb_figure){"NO: range"} : (wb_figure){"NO: NaN"};
}

static wb_figure show_other(const wb_score *other) {
    if (other && other->faults.wrong) return (wb_figure){"wrong"};
    return wb_show(other ? other->error : NAN, 4, "");
}

void wb_print_table_row(wb_table table, const char *name, const wb_comparison *c) {
    const wb_score *ours = &c->ours, *plain = c->rivals;
    const wb_figure cells[COLUMNS] = {
        [PLAIN] = wb_show(plain->error, 4, ""),
        [OURS] = wb_show(ours->error, 4, ""),
        [SHARE] = wb_show(c->aliased ? ours->error / plain->error : NAN, 2, ""),
        [WAVE_COST] = wb_show(ours->wave_cost, 2, "x"),
        [ESTIMATE] = wb_show_estimate(c),
        [RIVAL] = wb_show(ours->wave_rival_error, 4, ""),
        [WAVE_GAIN] = wb_show(ours->wave_gain, 2, ""),
        [RESOLVED] = wb_show(ours->wave_resolved_error, 4, ""),
        [WAVE_LEAD] = wb_show(ours->wave_lead, 2, ""),
        [OTHER] = show_other(c->others),
        [OTHER_COST] = wb_show(c->others ? c->others->wave_cost : NAN, 2, "x"),
        [PLAIN_FRAME] = wb_show(1e3 * plain->seconds, 3, ""),
        [FRAME] = wb_show(1e3 * ours->seconds, 3, ""),
        [TIME] = wb_show(ours->cost, 2, "x"),
        [TIME_GAIN] = wb_show(c->gain, 2, ""),
        [TIME_LEAD] = wb_show(c->lead, 2, ""),
        [FLICKER] = wb_show(c->ours.flicker / c->wave_rival_flicker, 2, ""),
        [FOUR] = wb_show(c->rivals[2].error, 4, ""),
        [VERDICT] = verdict(c),
        [CHANGE] = wb_show(ours->largest_change, 2, ""),
        [PATTERN] = wb_show(ours->pattern, 4, ""),
        [CYCLES] = wb_show(radeon_ratio(c), 2, "x"),
        [REGISTERS] = wb_show(ours->radeon.registers, 0, ""),
        [SPILLS] = wb_show(ours->radeon.spills, 0, "")};
    print_cells(table, name, cells);
}

void wb_print_table_foot(wb_table table, const wb_totals *t) {
    const wb_figure cells[COLUMNS] = {[SHARE] = wb_show(wb_mean_of(t->share), 2, ""),
                                      [WAVE_COST] = wb_show(wb_mean_of(t->wave_cost), 2, "x"),
                                      [WAVE_GAIN] = wb_show(wb_mean_of(t->wave_gain), 2, ""),
                                      [WAVE_LEAD] = wb_show(wb_mean_of(t->wave_lead), 2, ""),
                                      [TIME] = wb_show(wb_mean_of(t->cost), 2, "x"),
                                      [TIME_GAIN] = wb_show(wb_mean_of(t->gain), 2, ""),
                                      [TIME_LEAD] = wb_show(wb_mean_of(t->lead), 2, ""),
                                      [FLICKER] = wb_show(wb_mean_of(t->wave_flicker), 2, ""),
                                      [CYCLES] = wb_show(wb_mean_of(t->radeon), 2, "x")};
    print_cells(table, MEANS, cells);
    printf("\nNever worse: %u of %u. Wrong pictures: %u. Aliased: %u. NaN pixels: %zu.",
           t->harmless, t->cases, t->wrong, t->aliased, t->nan_pixels);
    if (t->wave_gain.count) printf(" Lowest gain: %.2f.", t->least_wave_gain);
    if (t->wave_cost.count) printf(" Highest wave cost: %.2fx.", t->most_wave_cost);
    putchar('\n');
}
