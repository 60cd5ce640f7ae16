#include "measure/comparison.h"

#include "measure/denoise.h"
#include "measure/resolved.h"
#include "measure/timing.h"
#include "measure/wave.h"

#include <math.h>

enum { PLAIN = 0, FOUR_SAMPLES = 2, LAST_RIVAL = WB_RIVAL_COUNT - 1, ESTIMATE_ROUNDS = 2 };

static const double LEAST_ALIASING = 0.005;

typedef struct measurement {
    wb_renderer *renderer;
    const wb_setup *setup;
    const wb_method *method;
    wb_comparison *result;
    wb_program *ours, *rivals[WB_RIVAL_COUNT], *shifted;
    wb_bytes rival_code[WB_RIVAL_COUNT];
    wb_error *error;
} measurement;

wb_option_group wb_method_options(wb_method *method) {
    static const wb_option options[] = {
        {"--truth-samples", "N", "how many shifted frames the truth averages (2048)", wb_read_count,
         offsetof(wb_method, truth_samples)},
        {"--no-timing", NULL, "leave out frame times, and keep what is the same on every run",
         wb_read_switch, offsetof(wb_method, no_timing)},
        {"--against", "FILE", "measure this GLSL or SPIR-V too, such as a hand fix", wb_read_list,
         offsetof(wb_method, against)},
        {0}};
    *method = (wb_method){.truth_samples = WB_TRUTH_SAMPLES};
    return (wb_option_group){.title = "Method", .options = options, .target = method};
}

static bool build_rival(measurement *c, size_t k) {
    if (c->rivals[k]) return true;
    if (!wb_compile_rival(c->setup, 1u << k, &c->rival_code[k], c->error)) return false;
    /* Only the plain picture's alpha is read. */
    c->rivals[k] =
        (k == PLAIN ? wb_program_create : wb_program_create_draft)(c->renderer, &c->rival_code[k]);
    return true;
}

static bool draw_and_score(measurement *c, wb_program *program, wb_score *score) {
    const wb_image *truth = &c->result->truth.image;
    if (!wb_render(program, score->by_coverage ? WB_TARGET_COVERAGE : WB_TARGET_FLOAT,
                   &score->picture, c->error))
        return false;
    if (program == c->ours)
        c->result->denoise_seconds = wb_denoise(&score->picture, c->method->denoise);
    score->error = wb_rms_error(&score->picture, truth);
    score->pattern = wb_quad_pattern(&score->picture, truth);
    score->nan_pixels = wb_count_nans(&score->picture, truth);
    const wb_image *plain = &c->result->rivals[PLAIN].picture;
    score->largest_change = wb_largest_change(&score->picture, plain);
    score->breach = wb_find_breach(&score->picture, plain, truth);
    score->faults = wb_find_faults(&score->picture, plain, truth);
    return true;
}

/* A rival's figures are cached, which spares the device compiling it for a float target. */
static bool score_rival(measurement *c, size_t k, bool needs_picture) {
    wb_score *score = &c->result->rivals[k];
    if (score->picture.pixels) return true;
    if (!build_rival(c, k)) return false;
    wb_key key = c->result->truth.key;
    wb_key_add_text(&key, "score 3");
    wb_key_add(&key, c->rival_code[k].data, c->rival_code[k].size);
    double figures[9];
    if (!needs_picture && wb_cache_load_exactly(key, figures, sizeof figures)) {
        score->error = figures[0];
        score->pattern = figures[1];
        score->nan_pixels = (size_t)figures[2];
        score->largest_change = figures[3];
        score->breach = (wb_breach){(size_t)figures[4], figures[5]};
        score->faults = (wb_faults){(size_t)figures[6], (size_t)figures[7], figures[8] != 0};
        return true;
    }
    if (!draw_and_score(c, c->rivals[k], score)) return false;
    wb_cache_store(key,
                   (double[]){score->error, score->pattern, (double)score->nan_pixels,
                              score->largest_change, (double)score->breach.pixels,
                              score->breach.excess, (double)score->faults.stained,
                              (double)score->faults.shifted, score->faults.wrong},
                   sizeof figures);
    return true;
}

/* Times ours and the plain shader, together with the rivals from `first` to `last`. */
static bool race(measurement *c, size_t first, size_t last, unsigned rounds) {
    wb_program *programs[WB_RIVAL_COUNT + 1] = {c->ours};
    wb_score *scores[WB_RIVAL_COUNT + 1] = {&c->result->ours};
    size_t count = 1;
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++) {
        c->result->rivals[k].cost = c->result->rivals[k].seconds = NAN;
        if (k != PLAIN && (k < first || k > last)) continue;
        if (!build_rival(c, k)) return false;
        programs[count] = c->rivals[k];
        scores[count++] = &c->result->rivals[k];
    }
    double seconds[WB_RIVAL_COUNT + 1];
    if (!wb_time_programs(programs, count, rounds, seconds, c->error)) return false;
    if (c->result->unchanged) seconds[0] = seconds[1] = fmin(seconds[0], seconds[1]);
    seconds[0] += c->result->denoise_seconds;
    for (size_t i = 0; i < count; i++) {
        scores[i]->seconds = seconds[i];
        scores[i]->cost = seconds[i] / seconds[1];
    }
    return true;
}

/* Short races climb to the first rival that costs as much as we do. The full race then has that
 * one and the one before, and is run again with more if they turn out not to enclose our cost. */
static bool race_nearest(measurement *c) {
    const wb_score *ours = &c->result->ours, *rivals = c->result->rivals;
    size_t last = 0;
    do {
        last++;
        if (!race(c, last, last, ESTIMATE_ROUNDS)) return false;
    } while (last < LAST_RIVAL && rivals[last].cost < ours->cost);
    for (size_t first = last - 1;;) {
        if (!race(c, first, last, WB_TIMING_ROUNDS)) return false;
        if (last < LAST_RIVAL && rivals[last].cost < ours->cost)
            last++;
        else if (first > PLAIN && rivals[first].cost > ours->cost)
            first--;
        else
            return true;
    }
}

static bool measure_costs(measurement *c) {
    if (c->method->no_timing) return true;
    if (c->method->all_rivals) return race(c, PLAIN, LAST_RIVAL, WB_TIMING_ROUNDS);
    return c->result->aliased ? race_nearest(c) : race(c, PLAIN, PLAIN, WB_TIMING_ROUNDS);
}

static bool count_waves(measurement *c, const wb_bytes *spirv, wb_score *score) {
    if (!wb_measure_waves(c->renderer, c->result->truth.key, spirv, &score->operations, c->error))
        return false;
    score->wave_cost = score->operations / c->result->rivals[PLAIN].operations;
    return true;
}

static bool measure_rival(measurement *c, size_t k) {
    wb_score *rival = &c->result->rivals[k];
    return !isnan(rival->wave_cost) ||
           (score_rival(c, k, false) && count_waves(c, &c->rival_code[k], rival));
}

static bool score_resolved(measurement *c, size_t k) {
    double *error = &c->result->resolved[k];
    wb_key key = c->result->truth.key;
    wb_key_add_text(&key, "resolved 1");
    wb_key_add(&key, &k, sizeof k);
    if (!isnan(*error) || wb_cache_load_exactly(key, error, sizeof *error)) return true;
    if (!c->shifted && !(c->shifted = wb_create_shifted(c->renderer, c->error))) return false;
    wb_image picture;
    bool drawn = wb_render_resolved(c->renderer, c->shifted, 1u << k, &picture, c->error);
    if (drawn) *error = wb_rms_error(&picture, &c->result->truth.image);
    if (drawn) wb_cache_store(key, error, sizeof *error);
    wb_image_free(&picture);
    return drawn;
}

/* A resolved frame costs its samples. Draws only the two on either side of the cost. */
static bool resolve_at(measurement *c, double cost, double *error) {
    if (isnan(cost) || !wb_can_resolve(c->setup)) return true;
    size_t above = 0;
    while (above < LAST_RIVAL && (1u << above) < cost) above++;
    size_t below = above ? above - 1 : 0;
    if (!score_resolved(c, below) || !score_resolved(c, above)) return false;
    const wb_point points[] = {{1u << below, c->result->resolved[below]},
                               {1u << above, c->result->resolved[above]}};
    *error = wb_rival_error_at(points, WB_COUNT(points), cost);
    return true;
}

static bool measure_leads(measurement *c) {
    wb_comparison *result = c->result;
    for (size_t k = 0; c->method->all_rivals && wb_can_resolve(c->setup) && k < WB_RIVAL_COUNT; k++)
        if (!score_resolved(c, k)) return false;
    if (result->aliased && !resolve_at(c, result->ours.cost, &result->resolved_error)) return false;
    result->lead = result->resolved_error / result->ours.error;
    return true;
}

/* Measures only the rivals up to the first that costs as much. */
static bool measure_wave_gain(measurement *c, const wb_bytes *spirv, wb_score *score) {
    if (!measure_rival(c, PLAIN) || !count_waves(c, spirv, score)) return false;
    if (!c->result->aliased) return true;
    wb_point points[WB_RIVAL_COUNT];
    size_t count = 0;
    do {
        if (!measure_rival(c, count)) return false;
        const wb_score *rival = &c->result->rivals[count];
        points[count] = (wb_point){rival->wave_cost, rival->error};
    } while (points[count++].cost < score->wave_cost && count < WB_RIVAL_COUNT);
    score->wave_rival_error = wb_rival_error_at(points, count, score->wave_cost);
    score->wave_gain = score->wave_rival_error / score->error;
    if (!resolve_at(c, score->wave_cost, &score->wave_resolved_error)) return false;
    score->wave_lead = score->wave_resolved_error / score->error;
    return true;
}

static bool measure_rivals(measurement *c) {
    wb_comparison *result = c->result;
    wb_point points[WB_RIVAL_COUNT];
    double nearest = INFINITY;
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++) {
        wb_score *rival = &result->rivals[k];
        bool wanted = c->method->all_rivals || k == FOUR_SAMPLES || !isnan(rival->cost);
        if (wanted && !measure_rival(c, k)) return false;
        points[k] = (wb_point){rival->cost, rival->error};
        double apart = fabs(log(rival->wave_cost / result->ours.wave_cost));
        if (k == PLAIN || !(apart < nearest)) continue;
        nearest = apart;
        result->shown = k;
    }
    if (result->aliased || c->method->all_rivals)
        result->rival_error = wb_rival_error_at(points, WB_RIVAL_COUNT, result->ours.cost);
    if (result->aliased) result->gain = result->rival_error / result->ours.error;
    return !c->method->pictures || score_rival(c, result->shown, true);
}

static bool measure_errors(measurement *c) {
    wb_comparison *result = c->result;
    if (!wb_find_truth(c->renderer, c->method->truth_samples, &result->truth, c->error))
        return false;
    if (wb_count_measured(&result->truth.image) == 0)
        return wb_fail(
            c->error,
            "%s: there is nothing to measure: no pixel is wholly covered by a "
            "finite colour. Check the scene, the camera and the uniforms with 'bandlimit "
            "render'",
            c->setup->path);
    if (!score_rival(c, PLAIN, true) || !draw_and_score(c, c->ours, &result->ours)) return false;
    double plain = result->rivals[PLAIN].error;
    result->aliased = plain >= LEAST_ALIASING;
    result->never_worse = result->ours.error <= 1.02 * plain + 0.002 && !result->ours.faults.wrong;
    result->harmless = result->never_worse && !result->ours.breach.pixels &&
                       result->ours.nan_pixels <= result->rivals[PLAIN].nan_pixels;
    return true;
}

static bool measure_radeon(measurement *c, const wb_bytes *spirv, wb_score *score) {
    wb_gpu *radeon = c->method->radeon;
    return !radeon ||
           wb_measure_radeon(radeon, c->setup->compiler, spirv, &score->radeon, c->error);
}

static wb_score unmeasured(unsigned samples) {
    return (wb_score){.samples = samples,
                      .error = NAN,
                      .pattern = NAN,
                      .flicker = NAN,
                      .cost = NAN,
                      .seconds = NAN,
                      .operations = NAN,
                      .wave_cost = NAN,
                      .wave_rival_error = NAN,
                      .wave_gain = NAN,
                      .wave_resolved_error = NAN,
                      .wave_lead = NAN};
}

static bool measure_other(measurement *c, const char *path) {
    wb_score *score = WB_APPEND(c->result->others, c->result->other_count);
    *score = unmeasured(0);
    score->path = path;
    wb_bytes spirv;
    if (!wb_setup_compile_other(c->setup, path, &spirv, c->error)) return false;
    wb_program *program = wb_program_create(c->renderer, &spirv);
    bool measured = draw_and_score(c, program, score) &&
                    (c->method->no_costs ||
                     (measure_wave_gain(c, &spirv, score) && measure_radeon(c, &spirv, score)));
    if (measured)
        score->apart =
            wb_rms_apart(&score->picture, &c->result->ours.picture, &c->result->truth.image);
    wb_program_destroy(program);
    wb_bytes_free(&spirv);
    return measured;
}

/* A cut-out that is blended is measured with alpha to coverage too. */
static bool measure_coverage(measurement *c, const wb_bytes *ours) {
    wb_score *score = &c->result->coverage;
    if (!wb_discards_to_alpha(c->setup) || c->setup->scene.blend != WB_BLEND_STRAIGHT) return true;
    score->by_coverage = true;
    return draw_and_score(c, c->ours, score) && measure_wave_gain(c, ours, score);
}

static bool measure_gains(measurement *c, const wb_bytes *ours) {
    wb_comparison *result = c->result;
    return measure_wave_gain(c, ours, &result->ours) && measure_costs(c) && measure_rivals(c) &&
           measure_leads(c) && measure_radeon(c, ours, &result->ours) &&
           measure_radeon(c, &c->setup->plain, result->rivals) && measure_coverage(c, ours);
}

bool wb_compare(wb_renderer *renderer, const wb_bytes *ours, const wb_method *method,
                wb_comparison *comparison, wb_error *error) {
    measurement c = {renderer, wb_renderer_setup(renderer), method, comparison, .error = error};
    *comparison = (wb_comparison){.ours = unmeasured(0),
                                  .coverage = unmeasured(0),
                                  .shown = FOUR_SAMPLES,
                                  .estimate = {NAN, NAN},
                                  .rival_error = NAN,
                                  .rival_flicker = NAN,
                                  .wave_rival_flicker = NAN,
                                  .gain = NAN,
                                  .resolved_error = NAN,
                                  .lead = NAN};
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++) {
        comparison->rivals[k] = unmeasured(1u << k);
        comparison->resolved[k] = NAN;
    }
    const wb_bytes *plain = &c.setup->plain;
    comparison->unchanged = wb_bytes_equal(ours, plain);
    c.ours = wb_program_create(renderer, ours);
    bool measured = measure_errors(&c) && (method->no_costs || measure_gains(&c, ours));
    for (size_t i = 0; measured && i < method->against.count; i++)
        measured = measure_other(&c, method->against.items[i]);
    if (measured && !comparison->unchanged && !method->no_costs)
        wb_setup_estimate_cost(c.setup, comparison->estimate);
    wb_program_destroy(c.ours);
    wb_program_destroy(c.shifted);
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++) {
        wb_program_destroy(c.rivals[k]);
        wb_bytes_free(&c.rival_code[k]);
    }
    return measured;
}

void wb_comparison_free(wb_comparison *comparison) {
    wb_image_free(&comparison->truth.image);
    wb_image_free(&comparison->ours.picture);
    wb_image_free(&comparison->coverage.picture);
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++) wb_image_free(&comparison->rivals[k].picture);
    for (size_t i = 0; i < comparison->other_count; i++)
        wb_image_free(&comparison->others[i].picture);
    free(comparison->others);
}
