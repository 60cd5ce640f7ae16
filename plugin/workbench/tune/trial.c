#include "tune/trial.h"

#include "tune/front.h"
#include "tune/plan_text.h"
#include "vulkan/radeon.h"

#include <math.h>
#include <string.h>

enum { FIRST_ROUNDS = 1, CLOSER_ROUNDS = 3 };

/* A candidate is measured closely only while it is within this factor of the front's error at a
 * cost this much lower than its own. */
static const double HOPEFUL_ERROR = 1.15, HOPEFUL_COST = 1.15;
/* The plain shader alone costs 1. */
static const double LEAST_COST = 1.01, MOST_MODEL_COST = 64;

/* ---- Compiling ---- */

/* NULL if the pass did not get as far as listing the sites. */
static json_t *listing_of(const bl_result *result) {
    return json_loads(bl_result_text(result, BL_TEXT_SITES), 0, NULL);
}

/* NULL if it does not compile. */
static bl_result *compile_genome(wb_tuning *t, const wb_genome *genome, bool only_read) {
    const wb_setup *setup = t->training.setup;
    json_t *figures = json_pack("{si si}", "cost", 1, "error", 0);
    char *plan = wb_plan_text(&t->genetics, NULL, &(wb_plan_point){figures, genome, only_read}, 1);
    bl_result *result = NULL;
    if (bl_options_set_plan(t->options, "<candidate>", plan, strlen(plan)) == BL_OK)
        result = bl_compile(setup->compiler, t->options, setup->path, setup->source.data,
                            setup->source.size);
    free(plan);
    json_decref(figures);
    if (!result || bl_result_status(result) == BL_OK) return result;
    bl_result_destroy(result);
    return NULL;
}

static json_t *list_sites(wb_tuning *t, const char *const *flags) {
    const char *more[8] = {"--emit=spv", "-fbandlimit-sites"};
    for (size_t i = 0; flags[i] && i + 3 < WB_COUNT(more); i++) more[i + 2] = flags[i];
    bl_result *result = wb_setup_compile(t->training.setup, more, t->error);
    if (!result) return NULL;
    json_t *listing = listing_of(result);
    if (!listing)
        wb_set_error(t->error, "%s: there is nothing to tune, since it is not filtered\n%s",
                     t->training.setup->path, bl_result_text(result, BL_TEXT_DIAGNOSTICS));
    bl_result_destroy(result);
    return listing;
}

bool wb_genome_from_flags(wb_tuning *t, const char *const *flags, wb_genome *genome) {
    double start = wb_elapsed(t);
    json_t *listing = list_sites(t, flags);
    t->spent.compiling += wb_elapsed(t) - start;
    if (!listing) return false;
    *genome = wb_genome_of(&t->genetics, listing);
    json_decref(listing);
    return true;
}

static bool compile(wb_tuning *t, const wb_genome *genome, wb_candidate *c) {
    double start = wb_elapsed(t);
    bl_result *result = compile_genome(t, genome, false);
    json_t *listing = result ? listing_of(result) : NULL;
    wb_take_code(result, &c->spirv);
    t->spent.compiling += wb_elapsed(t) - start;
    if (!listing) return false;
    c->genome = wb_genome_of(&t->genetics, listing);
    c->model_cost = json_number_value(json_object_get(listing, "cost")) /
                    fmax(json_number_value(json_object_get(listing, "plain_cost")), 1);
    json_decref(listing);
    return true;
}

bool wb_needs_only_read_genes(wb_tuning *t, const wb_candidate *candidate) {
    wb_bytes code;
    bool same = wb_take_code(compile_genome(t, &candidate->genome, true), &code) &&
                wb_bytes_equal(&code, &candidate->spirv);
    wb_bytes_free(&code);
    return same;
}

/* ---- Costs ---- */

wb_program *wb_program_of(wb_tuning *t, wb_candidate *candidate) {
    if (!candidate->program)
        candidate->program = wb_program_create_draft(t->training.renderer, &candidate->spirv);
    return candidate->program;
}

void wb_release_program(wb_candidate *candidate) {
    wb_program_destroy(candidate->program);
    candidate->program = NULL;
}

/* They take turns, and each keeps its fastest frame. A program that has not drawn yet needs a
 * round to warm up. */
static bool time_frames(wb_tuning *t, const wb_set *set, wb_candidates field, unsigned rounds,
                        double *seconds) {
    bool is_home = set->renderer == t->training.renderer;
    wb_program **programs = wb_alloc(field.count, sizeof(wb_program *));
    for (size_t i = 0; i < field.count; i++)
        programs[i] = is_home ? wb_program_of(t, field.items[i])
                              : wb_program_create_draft(set->renderer, &field.items[i]->spirv);
    bool timed = true;
    for (size_t turn = 0; timed && turn < rounds * field.count; turn++) {
        double frame = 0, *fastest = &seconds[turn % field.count];
        timed = wb_time_frame(programs[turn % field.count], &frame, t->error);
        if (turn < field.count || frame < *fastest) *fastest = frame;
    }
    for (size_t i = 0; !is_home && i < field.count; i++) wb_program_destroy(programs[i]);
    free(programs);
    return timed;
}

static bool count_cycles(wb_tuning *t, const wb_set *set, wb_candidates field, double *cycles) {
    for (size_t i = 0; i < field.count; i++) {
        wb_radeon_cost cost;
        if (!wb_measure_radeon(t->radeon, set->setup->compiler, &field.items[i]->spirv, &cost,
                               t->error))
            return false;
        cycles[i] = fmax(cost.cycles, 1);
    }
    return true;
}

bool wb_measure_costs(wb_tuning *t, const wb_set *set, wb_candidates candidates, unsigned rounds,
                      double *costs) {
    wb_candidates field = {0};
    wb_candidates_add(&field, t->plain);
    for (size_t i = 0; i < candidates.count; i++) wb_candidates_add(&field, candidates.items[i]);
    double *amounts = wb_alloc(field.count, sizeof *amounts);
    for (size_t i = 0; i < field.count; i++) amounts[i] = i ? field.items[i]->model_cost : 1;
    wb_cost_source source = t->request->cost;
    bool measured = source == WB_COST_TIME     ? time_frames(t, set, field, rounds, amounts)
                    : source == WB_COST_RADEON ? count_cycles(t, set, field, amounts)
                                               : true;
    for (size_t i = 0; measured && source == WB_COST_WAVE && i < field.count; i++)
        measured = wb_count_view(set, &field.items[i]->spirv, &amounts[i], t->error);
    for (size_t i = 1; i < field.count; i++) {
        double cost = round(100 * amounts[i] / amounts[0]) / 100;
        costs[i - 1] = field.items[i] == t->plain ? 1 : fmax(cost, LEAST_COST);
    }
    free(amounts);
    free(field.items);
    return measured;
}

static bool measure_cost(wb_tuning *t, wb_candidate *c, unsigned rounds) {
    return wb_measure_costs(t, &t->training, (wb_candidates){&c, 1}, rounds, &c->cost);
}

/* ---- Errors ---- */

static bool judge_first_view(wb_tuning *t, wb_candidate *c) {
    double start = wb_elapsed(t);
    wb_verdict verdict;
    if (!wb_judge_view(&t->training, 0, wb_program_of(t, c), WB_TARGET_RGBA8, &verdict, t->error))
        return false;
    c->first_view_error = c->error = verdict.error;
    c->preparation_seconds = wb_elapsed(t) - start;
    t->spent.device += c->preparation_seconds;
    return true;
}

bool wb_judge_other_views(wb_tuning *t, wb_candidate *c) {
    c->is_estimate = false;
    double sum = c->first_view_error * c->first_view_error;
    for (size_t i = 1; i < t->training.count; i++) {
        wb_verdict verdict;
        if (!wb_judge_view(&t->training, i, wb_program_of(t, c), WB_TARGET_RGBA8, &verdict,
                           t->error))
            return false;
        sum += verdict.error * verdict.error;
    }
    c->error = sqrt(sum / (double)t->training.count);
    return true;
}

static bool is_hopeful(const wb_tuning *t, const wb_candidate *c, double margin) {
    return c->error <= margin * wb_front_error_at(t->front, c->cost / HOPEFUL_COST);
}

/* Looks closer in steps, and stops once the candidate cannot reach the front. Until the other
 * views are drawn, their errors are taken to be in the plain shader's proportion. */
static bool measure(wb_tuning *t, wb_candidate *c) {
    if (!judge_first_view(t, c)) return false;
    double start = wb_elapsed(t);
    const wb_candidate *plain = t->plain;
    c->is_estimate = true;
    if (plain->first_view_error > 0) c->error *= plain->error / plain->first_view_error;
    bool measured = measure_cost(t, c, FIRST_ROUNDS);
    if (measured && is_hopeful(t, c, HOPEFUL_ERROR)) {
        measured = wb_judge_other_views(t, c) &&
                   (!is_hopeful(t, c, 1) || measure_cost(t, c, CLOSER_ROUNDS));
    }
    t->spent.drawing += wb_elapsed(t) - start;
    return measured;
}

/* ---- Trials ---- */

static char *name_of_code(const wb_bytes *spirv) {
    wb_key key = {0};
    wb_key_add(&key, spirv->data, spirv->size);
    return wb_format("%llx-%llx", (unsigned long long)key.low, (unsigned long long)key.high);
}

/* Takes over the candidate's parts, and gives the one with its code. */
static wb_candidate *enter(wb_tuning *t, wb_candidate *c) {
    char *name = name_of_code(&c->spirv);
    json_t *place = json_object_get(t->seen, name);
    if (!place) json_object_set_new(t->seen, name, json_integer((json_int_t)t->all.count));
    free(name);
    if (place) {
        wb_genome_free(&c->genome);
        wb_bytes_free(&c->spirv);
        return t->all.items[json_integer_value(place)];
    }
    wb_candidate *kept = wb_duplicate(c, sizeof *c);
    wb_candidates_add(&t->all, kept);
    return kept;
}

bool wb_try_genome(wb_tuning *t, wb_genome genome, const char *origin, wb_candidate **candidate) {
    wb_candidate c = {.origin = origin, .held_out = NAN};
    bool usable = compile(t, &genome, &c) && (!t->usual || c.model_cost <= MOST_MODEL_COST);
    wb_genome_free(&genome);
    *candidate = NULL;
    if (!usable) {
        wb_genome_free(&c.genome);
        wb_bytes_free(&c.spirv);
        return true;
    }
    size_t known = t->all.count;
    *candidate = enter(t, &c);
    if (t->all.count == known) return true;
    if (!measure(t, *candidate)) return false;
    wb_admit(t, *candidate);
    return true;
}

static bool measure_plain(wb_tuning *t) {
    wb_candidate c = {.origin = "plain", .cost = 1};
    wb_genome none = wb_genome_create(&t->genetics);
    bool compiled = compile(t, &none, &c);
    wb_genome_free(&none);
    t->plain = enter(t, &c);
    if (!compiled) return wb_fail(t->error, "%s takes no plan", t->training.setup->path);
    if (!judge_first_view(t, t->plain) || !wb_judge_other_views(t, t->plain)) return false;
    wb_candidates_add(&t->front, t->plain);
    return wb_time_frame(t->plain->program, &t->frame_seconds, t->error);
}

/* The device can take minutes over a large shader unrolled, and longer with each doubling. Rivals
 * that the budget cannot afford are left unmeasured, and their errors are extrapolated. */
static bool can_afford_rival(const wb_tuning *t, size_t k) {
    const wb_candidate *last = &t->rivals[k - 1];
    return k == 1 || t->request->candidates ||
           (last->spirv.data && last->preparation_seconds < t->request->budget / 25);
}

static bool measure_rival(wb_tuning *t, size_t k) {
    wb_candidate *rival = &t->rivals[k];
    rival->cost = rival->error = rival->held_out = NAN;
    if (!can_afford_rival(t, k)) return true;
    rival->model_cost = 1u << k;
    return wb_compile_rival(t->training.setup, 1u << k, &rival->spirv, t->error) &&
           judge_first_view(t, rival) && wb_judge_other_views(t, rival) &&
           measure_cost(t, rival, FIRST_ROUNDS);
}

bool wb_begin_trials(wb_tuning *t) {
    json_t *listing = list_sites(t, (const char *[]){NULL});
    if (!listing) return false;
    t->genetics = wb_genetics_create(listing);
    t->seen = json_object();
    const wb_setup *setup = t->training.setup;
    t->options =
        wb_fragment_options(setup->path, &setup->flags,
                            (const char *[]){"--emit=spv", "-fbandlimit-sites", NULL}, t->error);
    bool ready = t->options && measure_plain(t);
    for (size_t k = 1; ready && k < WB_RIVAL_COUNT; k++) ready = measure_rival(t, k);
    return ready;
}
