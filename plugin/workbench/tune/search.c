/* The generations, in the paper's proportions: of 40, a quarter are the elite, a fifth come from
 * crossover, a fifth from crossover with a seed, and the rest from mutation. Parents win a
 * tournament of four. */
#include "tune/search.h"

#include "tune/breed.h"
#include "tune/front.h"
#include "tune/trial.h"

#include <math.h>

enum { POPULATION = 40, ELITE = 10, CROSSED = 8, CROSSED_WITH_SEED = 8, TOURNAMENT = 4 };
/* How often a child is bred again when its code is not new. */
enum { ATTEMPTS = 4, MOST_BARREN_GENERATIONS = 2 };

bool wb_may_go_on(wb_tuning *t, wb_progress *progress) {
    const wb_tune_request *r = t->request;
    double elapsed = wb_elapsed(t);
    wb_progress_update(progress, r->candidates ? (double)t->all.count / r->candidates
                                               : fmin(elapsed / r->budget, 1));
    if (bl_is_interrupted()) return false;
    return r->candidates ? t->all.count < r->candidates
                         : elapsed + wb_finals_seconds(t) < r->budget;
}

/* Lower is better. It is mostly how far the candidate lies behind the front, and leans a little
 * to the part of the front that gains most over supersampling, and to children quick to try. */
static double handicap(const wb_tuning *t, const wb_candidate *c) {
    double lag = (c->error + 1e-4) / (wb_front_error_at(t->front, c->cost) + 1e-4);
    return log(lag) - 0.25 * log(wb_gain_of(t, c, false)) + 0.1 * log(c->cost) +
           (c->rejected ? 1 : 0);
}

static const wb_candidate *hold_tournament(wb_tuning *t, wb_candidates population) {
    const wb_candidate *winner = population.items[wb_random_below(t, population.count)];
    for (size_t i = 1; i < TOURNAMENT; i++) {
        const wb_candidate *c = population.items[wb_random_below(t, population.count)];
        if (handicap(t, c) < handicap(t, winner)) winner = c;
    }
    return winner;
}

static bool differs_where_read(const wb_tuning *t, const wb_genome *child,
                               const wb_genome *parent) {
    for (size_t i = 0; i < t->genetics.count; i++)
        if (parent->read[i] && child->genes[i] != parent->genes[i]) return true;
    return false;
}

/* A child that is sure to have a parent's code is mutated, which spares compiling it. */
static wb_genome breed(wb_tuning *t, wb_candidates population, size_t slot) {
    const wb_genome *parent = &hold_tournament(t, population)->genome, *other = parent;
    wb_genome child = wb_genome_copy(&t->genetics, parent);
    if (slot < CROSSED)
        other = &hold_tournament(t, population)->genome;
    else if (slot < CROSSED + CROSSED_WITH_SEED)
        other = &t->seeds.items[wb_random_below(t, t->seeds.count)]->genome;
    if (other != parent) wb_cross(t, &child, other);
    for (size_t i = 0; i < ATTEMPTS; i++)
        if (!differs_where_read(t, &child, parent) || !differs_where_read(t, &child, other))
            wb_mutate(t, &child);
    return child;
}

static bool add_child(wb_tuning *t, wb_candidates population, size_t slot,
                      wb_candidates *children) {
    size_t known = t->all.count;
    for (size_t i = 0; i < ATTEMPTS && t->all.count == known; i++) {
        wb_candidate *child;
        if (!wb_try_genome(t, breed(t, population, slot), "search", &child)) return false;
        if (t->all.count > known) wb_candidates_add(children, child);
    }
    return true;
}

/* The slots take turns among the three ways of breeding, so a generation that is cut short has
 * some of each. */
static bool run_generation(wb_tuning *t, wb_candidates *children, wb_progress *progress) {
    enum { SLOTS = POPULATION - ELITE, STRIDE = 11 };
    wb_candidates population = wb_thin_front(t->front, ELITE);
    for (size_t i = 0; i < children->count; i++) wb_candidates_add(&population, children->items[i]);
    free(children->items);
    *children = (wb_candidates){0};
    bool running = true;
    for (size_t i = 0; running && i < SLOTS && wb_may_go_on(t, progress); i++)
        running = add_child(t, population, i * STRIDE % SLOTS, children);
    free(population.items);
    t->generations++;
    return running;
}

bool wb_evolve(wb_tuning *t, wb_progress *progress) {
    wb_candidates children = {0};
    for (size_t i = 0; i < t->seeds.count; i++) wb_candidates_add(&children, t->seeds.items[i]);
    bool running = true;
    for (unsigned barren = 0;
         running && barren < MOST_BARREN_GENERATIONS && wb_may_go_on(t, progress);) {
        running = run_generation(t, &children, progress);
        barren = children.count ? 0 : barren + 1;
    }
    free(children.items);
    return running;
}
