/* The finals. A point is rejected if it gives a NaN or is worse than the plain shader, on the
 * held-out views or on another geometry, and what lay behind it then moves up. The costs of the
 * rest are measured again in one race, since a search keeps whatever was timed luckily. */
#include "tune/front.h"
#include "tune/search.h"
#include "tune/trial.h"

#include <math.h>

enum { MOST_POINTS = 12, MOST_HEATS = 4, RACE_ROUNDS = 8, GEOMETRY_ROUNDS = 5 };

static size_t other_geometries(const wb_tuning *t) {
    size_t count = 0;
    for (size_t i = 0; i < WB_GEOMETRIES; i++)
        count += t->geometries[i].count && t->geometries[i].setup != t->training.setup;
    return count;
}

double wb_finals_seconds(const wb_tuning *t) {
    wb_candidates front = wb_thin_front(t->front, MOST_POINTS);
    double pipelines = 1 + (double)other_geometries(t), preparation = 0, frames = 0;
    for (size_t i = 0; i < front.count; i++) {
        preparation += front.items[i]->preparation_seconds;
        frames += front.items[i]->cost;
    }
    for (size_t k = 1; k < WB_RIVAL_COUNT; k++)
        if (t->rivals[k].spirv.data) frames += t->rivals[k].cost;
    free(front.items);
    double rounds = t->request->cost == WB_COST_TIME ? RACE_ROUNDS + 2 * pipelines : pipelines;
    return 1.2 * (pipelines * preparation + rounds * frames * t->frame_seconds);
}

static bool is_worse(double error, double plain) {
    return error > 1.02 * plain + 0.002;
}

static bool test_on_geometry(wb_tuning *t, wb_candidate *c, size_t geometry) {
    const wb_set *set = &t->geometries[geometry];
    c->on[geometry] = (wb_result){NAN, NAN};
    if (!set->count) return true;
    bool is_home = set->renderer == t->training.renderer;
    wb_program *program =
        is_home ? wb_program_of(t, c) : wb_program_create_draft(set->renderer, &c->spirv);
    wb_verdict verdict;
    bool drawn = wb_judge_set(set, program, WB_TARGET_RGBA8, &verdict, t->error);
    if (!is_home) wb_program_destroy(program);
    c->on[geometry].error = verdict.error;
    c->rejected |= is_worse(verdict.error, t->plain->on[geometry].error);
    return drawn;
}

static bool test(wb_tuning *t, wb_candidate *c) {
    if (c->tested) return true;
    c->tested = true;
    if (c->is_estimate && !wb_judge_other_views(t, c)) return false;
    wb_verdict verdict;
    if (!wb_judge_set(&t->held_out, wb_program_of(t, c), WB_TARGET_FLOAT, &verdict, t->error))
        return false;
    c->held_out = verdict.error;
    c->nan_pixels = verdict.nan_pixels;
    c->rejected |=
        c->nan_pixels > t->plain->nan_pixels || is_worse(c->held_out, t->plain->held_out);
    for (size_t i = 0; i < WB_GEOMETRIES; i++)
        if (!test_on_geometry(t, c, i)) return false;
    return true;
}

static void replace_front(wb_tuning *t, wb_candidates front) {
    free(t->front.items);
    t->front = front;
}

static bool run_heats(wb_tuning *t) {
    if (!test(t, t->plain) || !test(t, t->usual)) return false;
    for (size_t heat = 0; heat < MOST_HEATS; heat++) {
        wb_candidates whole = wb_front_of(t->all);
        replace_front(t, wb_thin_front(whole, MOST_POINTS));
        free(whole.items);
        unsigned before = t->rejections;
        for (size_t i = 0; i < t->front.count; i++) {
            if (!test(t, t->front.items[i])) return false;
            t->rejections += t->front.items[i]->rejected;
        }
        if (t->rejections == before) break;
    }
    return true;
}

static bool judge_held_out(wb_tuning *t, wb_candidate *c) {
    if (c->tested) return true;
    if (c->is_estimate && !wb_judge_other_views(t, c)) return false;
    wb_verdict verdict;
    bool drawn =
        wb_judge_set(&t->held_out, wb_program_of(t, c), WB_TARGET_RGBA8, &verdict, t->error);
    c->held_out = verdict.error;
    return drawn;
}

static bool race(wb_tuning *t) {
    wb_candidates field = {0};
    for (size_t i = 1; i < t->front.count; i++) wb_candidates_add(&field, t->front.items[i]);
    if (!wb_candidates_have(t->front, t->usual)) wb_candidates_add(&field, t->usual);
    if (t->baseline && !wb_candidates_have(field, t->baseline))
        wb_candidates_add(&field, t->baseline);
    for (size_t k = 1; k < WB_RIVAL_COUNT; k++)
        if (t->rivals[k].spirv.data) wb_candidates_add(&field, &t->rivals[k]);
    double *costs = wb_alloc(field.count, sizeof *costs);
    bool measured = wb_measure_costs(t, &t->training, field, RACE_ROUNDS, costs);
    for (size_t i = 0; measured && i < field.count; i++) {
        field.items[i]->cost = costs[i];
        measured = judge_held_out(t, field.items[i]);
    }
    free(costs);
    free(field.items);
    return measured;
}

/* The default plan stays unless a point is as good in every figure. */
static void keep_default(wb_tuning *t) {
    wb_candidate *usual = t->usual;
    size_t place = 0;
    for (size_t i = 0; i < t->front.count; i++) {
        const wb_candidate *c = t->front.items[i];
        if (c->cost > usual->cost) break;
        if (c->error <= usual->error && c->held_out <= usual->held_out) return;
        place = i + 1;
    }
    if (usual->rejected) return;
    wb_candidates_add(&t->front, usual);
    for (size_t i = t->front.count - 1; i > place; i--) t->front.items[i] = t->front.items[i - 1];
    t->front.items[place] = usual;
}

/* Only the point that a build gets by default has its cost measured on the other geometries. */
static bool time_on_geometries(wb_tuning *t) {
    wb_candidate *c = wb_front_at(t->front, t->usual->cost);
    for (size_t i = 0; i < WB_GEOMETRIES; i++) {
        const wb_set *set = &t->geometries[i];
        if (set->setup == t->training.setup)
            c->on[i].cost = c->cost;
        else if (set->count &&
                 !wb_measure_costs(t, set, (wb_candidates){&c, 1}, GEOMETRY_ROUNDS, &c->on[i].cost))
            return false;
    }
    return true;
}

bool wb_hold_finals(wb_tuning *t) {
    if (!run_heats(t) || !race(t)) return false;
    if (!wb_candidates_have(t->front, t->usual)) wb_candidates_add(&t->front, t->usual);
    for (size_t i = 0; i < t->front.count; i++)
        t->front.items[i]->rejected |= t->front.items[i]->cost > t->max_cost;
    replace_front(t, wb_front_of(t->front));
    replace_front(t, wb_thin_front(t->front, MOST_POINTS));
    keep_default(t);
    return time_on_geometries(t);
}
