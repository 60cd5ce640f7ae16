/* The search starts from the planner's plans, from variations of its default, and from each rule
 * by itself. */
#include "tune/breed.h"
#include "tune/front.h"
#include "tune/search.h"
#include "tune/trial.h"

#include <limits.h>
#include <string.h>

static const char *const PLANNED[][3] = {
    {"-fbandlimit-quality=fast"}, {"-fbandlimit-quality=best"}, {"-fbandlimit-quality=balanced"},
    {"-fbandlimit-max-cost=1.5"}, {"-fbandlimit-max-cost=2"},   {"-fbandlimit-max-cost=3"}};
static const unsigned SEED_SAMPLES[] = {8, 16, 2, 4};

typedef struct sowing {
    wb_tuning *t;
    wb_progress *progress;
    bool failed;
} sowing;

static bool may_sow(sowing *s) {
    return !s->failed && wb_may_go_on(s->t, s->progress);
}

static wb_candidate *sow(sowing *s, wb_genome genome, const char *origin) {
    wb_candidate *c;
    s->failed |= !wb_try_genome(s->t, genome, origin, &c);
    if (c && !wb_candidates_have(s->t->seeds, c)) wb_candidates_add(&s->t->seeds, c);
    return c;
}

/* A rule that the compiler cannot apply to this shader gives no seed. */
static wb_candidate *sow_flags(sowing *s, const char *const *flags, const char *origin) {
    wb_genome genome;
    return wb_genome_from_flags(s->t, flags, &genome) ? sow(s, genome, origin) : NULL;
}

static wb_candidate *sow_everywhere(sowing *s, wb_gene rule, const char *other_flag) {
    wb_strings *flags = &s->t->rule_flags;
    wb_strings_add(flags, "-fbandlimit=%s", wb_rule_name(&s->t->genetics, rule));
    const char *flag = flags->items[flags->count - 1];
    return sow_flags(s, (const char *[]){flag, other_flag, NULL}, flag);
}

/* Each point goes through the compiler, which fits it to the shader as it now is. */
static void sow_earlier_point(sowing *s, const json_t *point) {
    char *plan = wb_format("-fbandlimit-plan=%s", s->t->request->earlier);
    char *limit =
        wb_format("-fbandlimit-max-cost=%.9g", json_number_value(json_object_get(point, "cost")));
    wb_genome genome;
    s->failed = !wb_genome_from_flags(s->t, (const char *[]){plan, limit, NULL}, &genome);
    if (!s->failed) sow(s, genome, "earlier plan");
    free(limit);
    free(plan);
}

static void sow_earlier_plan(sowing *s) {
    json_t *plan = wb_json_load(s->t->request->earlier, "plan", INT_MAX, s->t->error);
    const json_t *points = json_object_get(plan, "points");
    s->failed |= !plan;
    for (size_t i = 0; i < json_array_size(points) && !s->failed; i++)
        sow_earlier_point(s, json_array_get(points, i));
    json_decref(plan);
}

static wb_genome copy_of_default(const sowing *s) {
    return wb_genome_copy(&s->t->genetics, &s->t->usual->genome);
}

static void sow_resampled(sowing *s, const wb_candidate *base, unsigned samples) {
    wb_genome genome = wb_genome_copy(&s->t->genetics, &base->genome);
    wb_set_sample_count(&s->t->genetics, &genome, samples);
    sow(s, genome, "a seed, resampled");
}

static void sow_adaptive(sowing *s, bool adaptive) {
    wb_genome genome = copy_of_default(s);
    wb_set_adaptive(&s->t->genetics, &genome, adaptive);
    sow(s, genome, "a seed, resampled");
}

static void sow_refaded(sowing *s, double factor) {
    wb_genome genome = copy_of_default(s);
    wb_scale_fades(&s->t->genetics, &genome, factor);
    sow(s, genome, "default plan, with other fades");
}

/* Each output keeps the fade that the default gives it. */
static void sow_sampled(sowing *s, unsigned samples, bool adaptive) {
    wb_genetics *g = &s->t->genetics;
    wb_genome genome = wb_genome_create(g);
    wb_gene gene = wb_sampling_gene(g, samples, adaptive);
    for (size_t i = 0; i < g->count; i++)
        if (g->sites[i].is_output)
            genome.genes[i] = wb_gene_with_fade_of(g, gene, s->t->usual->genome.genes[i]);
    sow(s, genome, "sampled outputs");
}

static void sow_closed_forms(sowing *s) {
    wb_genetics *g = &s->t->genetics;
    wb_genome genome = wb_genome_create(g);
    for (size_t i = 0; i < g->count; i++)
        if (g->sites[i].is_source) wb_find_rules(g, "closed", &g->sites[i], 0, &genome.genes[i]);
    sow(s, genome, "closed forms");
}

static bool takes_samples(const wb_tuning *t, const wb_candidate *c) {
    for (size_t i = 0; i < t->genetics.count; i++)
        if (c->genome.read[i] && wb_gene_has(&t->genetics, c->genome.genes[i], "samples"))
            return true;
    return false;
}

/* Sample counts vary on the first seed that takes any: the default, unless that is analytic. */
static void sow_variations(sowing *s) {
    static const double fade_factors[] = {0.7, 1.4, 0};
    const wb_candidate *sampled = NULL;
    for (size_t i = s->t->seeds.count; i-- > 0;)
        if (takes_samples(s->t, s->t->seeds.items[i])) sampled = s->t->seeds.items[i];
    for (size_t i = 0; sampled && i < WB_COUNT(SEED_SAMPLES) && may_sow(s); i++)
        sow_resampled(s, sampled, SEED_SAMPLES[i]);
    if (may_sow(s)) sow_adaptive(s, true);
    if (may_sow(s)) sow_adaptive(s, false);
    if (may_sow(s)) sow_sampled(s, 4, false);
    if (may_sow(s)) sow_sampled(s, 12, true);
    for (size_t i = 0; i < WB_COUNT(fade_factors) && may_sow(s); i++)
        sow_refaded(s, fade_factors[i]);
}

bool wb_sow(wb_tuning *t, wb_progress *progress) {
    sowing s = {t, progress, false};
    t->usual = sow(&s, wb_genome_of(&t->genetics, t->genetics.listing), "default plan");
    if (s.failed) return false;
    if (!t->usual) return wb_fail(t->error, "%s takes no plan", t->training.setup->path);
    wb_gene rule = WB_GENE_NONE;
    if (wb_find_rules(&t->genetics, "baseline", NULL, 0, &rule))
        t->baseline = sow_everywhere(&s, rule, NULL);
    if (t->request->earlier && !s.failed) sow_earlier_plan(&s);
    for (size_t i = 0; i < WB_COUNT(PLANNED) && may_sow(&s); i++)
        sow_flags(&s, PLANNED[i], PLANNED[i][0]);
    if (may_sow(&s)) sow_closed_forms(&s);
    sow_variations(&s);
    for (size_t i = 0; i < wb_find_rules(&t->genetics, "mode", NULL, i, &rule) && may_sow(&s);
         i++) {
        sow_everywhere(&s, rule, NULL);
        if (wb_gene_has(&t->genetics, rule, "correlated") && may_sow(&s))
            sow_everywhere(&s, rule, "-fbandlimit-correlation=affine");
    }
    return !s.failed;
}
