#include "tune/results.h"

#include "plot.h"
#include "report/figures.h"
#include "tune/front.h"
#include "tune/plan_text.h"
#include "tune/trial.h"

#include <math.h>
#include <string.h>

const wb_candidate *wb_chosen_point(const wb_tuning *t) {
    return wb_front_at(t->front, t->usual->cost);
}

const wb_candidate *wb_best_point(const wb_tuning *t) {
    const wb_candidate *best = t->plain;
    for (size_t i = 1; i < t->front.count; i++)
        if (wb_gain_of(t, t->front.items[i], true) > wb_gain_of(t, best, true))
            best = t->front.items[i];
    return best;
}

double wb_share(double error, double plain) {
    return plain >= 0.005 ? error / plain : NAN;
}

/* ---- The plan file ---- */

static json_t *error_json(double error) {
    return wb_json_figure(round(error * 1e6) / 1e6);
}

static json_t *figures_json(const wb_tuning *t, const wb_candidate *c) {
    json_t *geometries = NULL;
    for (size_t i = 0; i < WB_GEOMETRIES; i++) {
        if (!t->geometries[i].count) continue;
        if (!geometries) geometries = json_object();
        json_object_set_new(geometries, wb_geometry_name(i), error_json(c->on[i].error));
    }
    return json_pack("{sf so so so* ss}", "cost", c->cost, "error", error_json(c->error),
                     "held_out_error", error_json(c->held_out), "error_on", geometries, "origin",
                     c->origin);
}

static json_t *notes_json(const wb_tuning *t) {
    const wb_setup *setup = t->training.setup;
    json_t *flags = json_array();
    for (size_t i = 0; i < setup->flags.count; i++)
        json_array_append_new(flags, wb_json_text(setup->flags.items[i]));
    json_t *search = json_pack(
        "{so so ss si sI}", "scene", wb_json_text(bl_file_name(wb_scene_name(&setup->scene))),
        "device", wb_json_text(wb_gpu_name(t->gpu)), "cost", wb_cost_source_name(t->request->cost),
        "seed", (int)t->request->seed, "candidates", (json_int_t)t->all.count);
    return json_pack("{so so so sf}", "shader", wb_json_text(bl_file_name(setup->path)), "flags",
                     flags, "search", search, "default_cost", wb_chosen_point(t)->cost);
}

bool wb_save_plan(const char *path, wb_tuning *t, wb_error *error) {
    json_t *notes = notes_json(t), *figures = json_array();
    wb_plan_point *points = wb_alloc(t->front.count, sizeof *points);
    for (size_t i = 0; i < t->front.count; i++) {
        const wb_candidate *c = t->front.items[i];
        json_array_append_new(figures, figures_json(t, c));
        points[i] =
            (wb_plan_point){json_array_get(figures, i), &c->genome, wb_needs_only_read_genes(t, c)};
    }
    char *text = wb_plan_text(&t->genetics, notes, points, t->front.count);
    bool saved = wb_write_file(path, text, strlen(text), error);
    free(text);
    free(points);
    json_decref(figures);
    json_decref(notes);
    return saved;
}

/* ---- The plot ---- */

typedef struct curve {
    double *costs, *errors;
    size_t count;
} curve;

static void extend(curve *line, const wb_candidate *c) {
    line->costs = wb_grow(line->costs, line->count, sizeof(double));
    line->costs[line->count] = c->cost;
    *WB_APPEND(line->errors, line->count) = c->held_out;
}

bool wb_save_front_plot(const char *path, const wb_tuning *t, wb_error *error) {
    enum { FRONT, RIVAL, USUAL, BASELINE, PLAIN, CURVES };
    const char *const names[CURVES] = {"tuned", "supersampling", "default plan",
                                       t->baseline ? t->baseline->origin : "", "plain"};
    curve curves[CURVES] = {0};
    for (size_t i = 0; i < t->front.count; i++) extend(&curves[FRONT], t->front.items[i]);
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++)
        extend(&curves[RIVAL], k ? &t->rivals[k] : t->plain);
    extend(&curves[USUAL], t->usual);
    if (t->baseline) extend(&curves[BASELINE], t->baseline);
    extend(&curves[PLAIN], t->plain);
    plot_series series[CURVES];
    for (size_t i = 0; i < CURVES; i++)
        series[i] = (plot_series){names[i], curves[i].costs, curves[i].errors, curves[i].count,
                                  .style = i <= RIVAL ? PLOT_LINE_AND_POINTS : PLOT_POINTS};
    const plot chart = {.title = bl_file_name(t->training.setup->path),
                        .x = {.label = "cost, as a multiple of the plain shader's", .log = true},
                        .y = {.label = "error on the held-out views", .log = true},
                        .series = series,
                        .series_count = CURVES};
    bool saved = plot_write(path, &chart, 1, error);
    for (size_t i = 0; i < CURVES; i++) {
        free(curves[i].costs);
        free(curves[i].errors);
    }
    return saved;
}

/* ---- The table ---- */

static bool is_elsewhere(const wb_tuning *t, size_t geometry) {
    return t->geometries[geometry].count && t->geometries[geometry].setup != t->training.setup;
}

static void print_row(FILE *out, const wb_tuning *t, const wb_candidate *c, char mark) {
    double share = wb_share(c->held_out, t->plain->held_out);
    fprintf(out, "%c %7s %8.4f %9.4f %6s %6s", mark, wb_show(c->cost, 2, "x").text, c->error,
            c->held_out, wb_show(share, 2, "").text,
            wb_show(isnan(share) ? NAN : wb_gain_of(t, c, true), 2, "").text);
    for (size_t i = 0; i < WB_GEOMETRIES; i++) {
        double there = c->tested ? wb_share(c->on[i].error, t->plain->on[i].error) : NAN;
        if (is_elsewhere(t, i)) fprintf(out, " %11s", wb_show(there, 2, "").text);
    }
    fprintf(out, "  %s\n", c->origin);
}

static void print_spending(FILE *out, const wb_tuning *t) {
    const wb_spending *s = &t->spent;
    fprintf(out,
            "%zu plans in %u generations and %.0f s: %.0f for the truth, %.0f compiling, %.0f in "
            "the device's compiler, %.0f drawing.\n",
            t->all.count, t->generations, s->total, s->truth, s->compiling, s->device, s->drawing);
    if (t->rejections)
        fprintf(out, "%u were dropped from the front for a NaN, or for being worse than plain.\n",
                t->rejections);
}

void wb_print_front(FILE *out, const wb_tuning *t) {
    const wb_setup *setup = t->training.setup;
    char *device = wb_describe_device(t->gpu);
    fprintf(out, "%s: %s, %ux%u, cost by %s\nDrawn by %s\n\n", setup->path,
            wb_scene_name(&setup->scene), setup->scene.width, setup->scene.height,
            wb_cost_source_name(t->request->cost), device);
    free(device);
    fprintf(out, "  %7s %8s %9s %6s %6s", "cost", "trained", "held out", "share", "gain");
    for (size_t i = 0; i < WB_GEOMETRIES; i++)
        if (is_elsewhere(t, i)) fprintf(out, " %11s", wb_geometry_name(i));
    fputs("  from\n", out);
    for (size_t i = 0; i < t->front.count; i++)
        print_row(out, t, t->front.items[i], t->front.items[i] == wb_chosen_point(t) ? '*' : ' ');
    fputs("\nFor comparison:\n", out);
    print_row(out, t, t->usual, ' ');
    if (t->baseline) print_row(out, t, t->baseline, ' ');
    fputs("\n* is used unless -fbandlimit-max-cost picks another.\n", out);
    print_spending(out, t);
}
