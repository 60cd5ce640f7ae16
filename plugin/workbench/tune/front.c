#include "tune/front.h"

#include "tune/trial.h"

#include <math.h>
#include <string.h>

/* An error that an 8-bit target cannot show, which keeps ratios of errors finite. */
static const double UNSEEN = 1e-4;
/* As from a point that has 7% less error than the one before, and costs 7% less than the next. */
static const double LEAST_CONTRIBUTION = 0.005;

bool wb_candidates_have(wb_candidates list, const wb_candidate *candidate) {
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i] == candidate) return true;
    return false;
}

/* The cheapest with an error below `limit`; of equals, the first. */
static wb_candidate *cheapest_below(wb_candidates candidates, double limit) {
    wb_candidate *best = NULL;
    for (size_t i = 0; i < candidates.count; i++) {
        wb_candidate *c = candidates.items[i];
        if (c->rejected || !(c->error < limit)) continue;
        if (!best || c->cost < best->cost || (c->cost == best->cost && c->error < best->error))
            best = c;
    }
    return best;
}

wb_candidates wb_front_of(wb_candidates candidates) {
    wb_candidates front = {0};
    for (wb_candidate *c = cheapest_below(candidates, INFINITY); c;
         c = cheapest_below(candidates, c->error))
        wb_candidates_add(&front, c);
    return front;
}

/* The area of a log-log plot that only this point dominates. The last reaches to twice its cost. */
static double contribution(wb_candidates front, size_t i) {
    const wb_candidate *c = front.items[i];
    double next_cost = i + 1 < front.count ? front.items[i + 1]->cost : 2 * c->cost;
    return log(next_cost / c->cost) *
           log((front.items[i - 1]->error + UNSEEN) / (c->error + UNSEEN));
}

wb_candidates wb_thin_front(wb_candidates front, size_t most) {
    wb_candidates kept = {0};
    for (size_t i = 0; i < front.count; i++) wb_candidates_add(&kept, front.items[i]);
    while (kept.count > 1) {
        size_t least = 1;
        for (size_t i = 2; i < kept.count; i++)
            if (contribution(kept, i) < contribution(kept, least)) least = i;
        if (kept.count <= most && contribution(kept, least) >= LEAST_CONTRIBUTION) break;
        kept.count--;
        for (size_t i = least; i < kept.count; i++) kept.items[i] = kept.items[i + 1];
    }
    return kept;
}

wb_candidate *wb_front_at(wb_candidates front, double cost) {
    wb_candidate *best = front.items[0];
    for (size_t i = 1; i < front.count; i++)
        if (front.items[i]->cost <= cost && front.items[i]->error < best->error)
            best = front.items[i];
    return best;
}

double wb_front_error_at(wb_candidates front, double cost) {
    return wb_front_at(front, cost)->error;
}

void wb_admit(wb_tuning *t, wb_candidate *candidate) {
    candidate->rejected = candidate->cost > t->max_cost;
    wb_candidates field = t->front;
    wb_candidates_add(&field, candidate);
    t->front = wb_front_of(field);
    for (size_t i = 0; i < field.count; i++)
        if (t->usual && field.items[i] != t->usual && !wb_candidates_have(t->front, field.items[i]))
            wb_release_program(field.items[i]);
    free(field.items);
}

double wb_gain_of(const wb_tuning *t, const wb_candidate *candidate, bool held_out) {
    wb_point points[WB_RIVAL_COUNT];
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++) {
        const wb_candidate *rival = k ? &t->rivals[k] : t->plain;
        points[k] = (wb_point){rival->cost, held_out ? rival->held_out : rival->error};
    }
    double error = held_out ? candidate->held_out : candidate->error;
    return (wb_rival_error_at(points, WB_RIVAL_COUNT, candidate->cost) + UNSEEN) / (error + UNSEEN);
}
