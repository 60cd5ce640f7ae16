/* The paper's crossover and its mutations of runs and subtrees, with more that suit rules that
 * look through their operands. Under such a rule the genes upstream have no effect, so a mutation
 * there first exposes them, and a vector's components, which are sites of their own, usually
 * change together. */
#include "tune/breed.h"

#include <math.h>
#include <string.h>

/* The counts for which samples are shared within the quad. */
static const unsigned SAMPLE_COUNTS[] = {2, 3, 4, 5, 6, 8, 12, 16, 24, 32};

double wb_random(wb_tuning *t) {
    t->random = t->random * 6364136223846793005u + 1442695040888963407u;
    return (double)(t->random >> 32) / 4294967296.0;
}

size_t wb_random_below(wb_tuning *t, size_t count) {
    return (size_t)(wb_random(t) * (double)count);
}

static bool chance(wb_tuning *t, double probability) {
    return wb_random(t) < probability;
}

/* ---- Genes ---- */

wb_gene wb_sampling_gene(wb_genetics *genetics, unsigned samples, bool adaptive) {
    wb_gene gene = WB_GENE_NONE;
    wb_find_rules(genetics, "samples", NULL, 0, &gene);
    gene = wb_gene_with(genetics, gene, "samples", json_integer(samples));
    return wb_gene_with(genetics, gene, "adaptive", adaptive ? json_true() : NULL);
}

static json_t *rounded(double value) {
    if (value == 0) return json_real(0);
    double unit = pow(10, floor(log10(fabs(value))) - 2);
    return json_real(round(value / unit) * unit);
}

static wb_gene scale_fade(wb_genetics *g, wb_gene gene, double factor) {
    double rate = factor * wb_gene_setting(g, gene, "fade_rate");
    if (rate > 0) return wb_gene_with(g, gene, "fade_rate", rounded(rate));
    return wb_gene_with_fade_of(g, gene, WB_GENE_NONE);
}

void wb_scale_fades(wb_genetics *genetics, wb_genome *genome, double factor) {
    for (size_t i = 0; i < genetics->count; i++)
        if (wb_gene_setting(genetics, genome->genes[i], "fade_rate") > 0)
            genome->genes[i] = scale_fade(genetics, genome->genes[i], factor);
}

void wb_set_sample_count(wb_genetics *genetics, wb_genome *genome, unsigned samples) {
    for (wb_gene *gene = genome->genes; gene < genome->genes + genetics->count; gene++) {
        if (!wb_gene_has(genetics, *gene, "samples")) continue;
        double slower = fmax(wb_gene_setting(genetics, *gene, "samples"), 4) / fmax(samples, 4);
        if (slower != 1) *gene = scale_fade(genetics, *gene, slower);
        *gene = wb_gene_with(genetics, *gene, "samples", json_integer(samples));
    }
}

void wb_set_adaptive(wb_genetics *genetics, wb_genome *genome, bool adaptive) {
    for (wb_gene *gene = genome->genes; gene < genome->genes + genetics->count; gene++) {
        if (!wb_gene_has(genetics, *gene, "samples")) continue;
        *gene = wb_gene_with(genetics, *gene, "adaptive", adaptive ? json_true() : NULL);
        if (!adaptive) *gene = wb_gene_with(genetics, *gene, "contrast", NULL);
        if (!adaptive) *gene = wb_gene_with(genetics, *gene, "corners", NULL);
    }
}

/* Sites that are sampled alike share their samples, so a new one mostly copies another. */
static wb_gene random_sampling(wb_tuning *t, const wb_genome *genome) {
    wb_genetics *g = &t->genetics;
    if (chance(t, 0.7))
        for (size_t i = g->count; i-- > 0;)
            if (genome->read[i] && wb_gene_has(g, genome->genes[i], "samples"))
                return wb_gene_with_fade_of(g, genome->genes[i], WB_GENE_NONE);
    double skewed = pow(wb_random(t), 2);
    size_t counts = WB_COUNT(SAMPLE_COUNTS);
    return wb_sampling_gene(g, SAMPLE_COUNTS[(size_t)(skewed * (double)counts)], chance(t, 0.3));
}

/* WB_GENE_NONE if there is no such rule. */
static wb_gene random_rule(wb_tuning *t, const char *trait, const wb_site *site) {
    wb_gene gene = WB_GENE_NONE;
    size_t count = wb_find_rules(&t->genetics, trait, site, 0, &gene);
    wb_find_rules(&t->genetics, trait, site, wb_random_below(t, count), &gene);
    return gene;
}

static wb_gene random_moment_rule(wb_tuning *t) {
    static const char *const correlations[] = {"sampled", "affine"};
    wb_gene gene = random_rule(t, chance(t, 0.33) ? "correlated" : "moments", NULL);
    if (!wb_gene_has(&t->genetics, gene, "correlated") || chance(t, 0.6)) return gene;
    const char *correlation = correlations[wb_random_below(t, WB_COUNT(correlations))];
    return wb_gene_with(&t->genetics, gene, "correlation", json_string(correlation));
}

static wb_gene random_gene(wb_tuning *t, const wb_genome *genome, const wb_site *site) {
    if (!site->is_rough || chance(t, 0.12)) return random_moment_rule(t);
    wb_gene closed = random_rule(t, "closed", site);
    if (closed != WB_GENE_NONE && chance(t, 0.6)) return closed;
    return chance(t, 0.35) ? random_sampling(t, genome) : random_rule(t, NULL, site);
}

/* ---- Choosing sites ---- */

typedef double weigher(const wb_genetics *g, const wb_genome *genome, size_t site);

/* The count of sites if none has any weight. */
static size_t pick_site(wb_tuning *t, const wb_genome *genome, weigher *weigh) {
    const wb_genetics *g = &t->genetics;
    size_t picked = g->count;
    double total = 0;
    for (size_t i = 0; i < g->count; i++) {
        double weight = g->sites[i].is_governed ? 0 : weigh(g, genome, i);
        total += weight;
        if (weight > 0 && chance(t, weight / total)) picked = i;
    }
    return picked;
}

static double by_effect(const wb_genetics *g, const wb_genome *genome, size_t i) {
    if (!genome->read[i]) return 0;
    if (!g->sites[i].is_rough) return 0.1;
    return wb_gene_has(g, genome->genes[i], "looks_through") || g->sites[i].is_source ? 5 : 1;
}

static double if_hidden(const wb_genetics *g, const wb_genome *genome, size_t i) {
    return genome->read[i] || !g->sites[i].is_rough ? 0 : g->sites[i].is_source ? 5 : 1;
}

static double if_sampled(const wb_genetics *g, const wb_genome *genome, size_t i) {
    return genome->read[i] && wb_gene_has(g, genome->genes[i], "samples");
}

static double if_fading(const wb_genetics *g, const wb_genome *genome, size_t i) {
    return genome->read[i] && wb_gene_setting(g, genome->genes[i], "fade_rate") > 0;
}

static double if_could_fade(const wb_genetics *g, const wb_genome *genome, size_t i) {
    const wb_site *site = &g->sites[i];
    bool could = site->is_periodic && !isnan(site->low) && if_fading(g, genome, i) == 0;
    return could ? by_effect(g, genome, i) : 0;
}

static bool are_siblings(const wb_site *a, const wb_site *b) {
    if (a->is_output && b->is_output) return true;
    return a->line == b->line && a->depth == b->depth && !strcmp(a->operation, b->operation) &&
           !strcmp(a->file, b->file);
}

/* A new set: the site, mostly with its siblings. */
static bool *select_around(wb_tuning *t, size_t site) {
    const wb_genetics *g = &t->genetics;
    bool *selected = wb_alloc(g->count, sizeof *selected), widely = chance(t, 0.75);
    for (size_t i = 0; i < g->count; i++)
        selected[i] = i == site || (widely && are_siblings(&g->sites[site], &g->sites[i]));
    return selected;
}

static void select_upstream(const wb_genetics *g, bool *selected) {
    for (size_t i = g->count; i-- > 0;)
        for (size_t k = 0; selected[i] && k < g->sites[i].operand_count; k++)
            selected[g->sites[i].operands[k]] = true;
}

/* Makes the selected sites read. Each rule that looked through them moves up to its operands,
 * until it is left only on the branches that do not lead from them. */
static void expose(wb_genetics *g, wb_genome *genome, const bool *selected) {
    bool *below = wb_alloc(g->count, sizeof *below);
    bool *reached = wb_duplicate(genome->read, g->count * sizeof *reached);
    for (size_t i = 0; i < g->count; i++)
        for (size_t k = 0; k < g->sites[i].operand_count; k++)
            below[i] |= selected[g->sites[i].operands[k]] || below[g->sites[i].operands[k]];
    for (size_t i = g->count; i-- > 0;) {
        wb_gene gene = genome->genes[i];
        if (!below[i] || selected[i] || !reached[i] || !wb_gene_has(g, gene, "looks_through"))
            continue;
        genome->genes[i] = wb_gene_with_fade_of(g, WB_GENE_NONE, gene);
        gene = wb_gene_with_fade_of(g, gene, WB_GENE_NONE);
        for (size_t k = 0; k < g->sites[i].operand_count; k++) {
            size_t operand = g->sites[i].operands[k];
            if (!reached[operand]) genome->genes[operand] = gene;
            reached[operand] = true;
        }
    }
    free(reached);
    free(below);
}

/* Keeps each site's fade. Frees the set. */
static void assign(wb_genetics *g, wb_genome *genome, bool *selected, wb_gene gene) {
    for (size_t i = 0; i < g->count; i++)
        if (selected[i]) genome->genes[i] = wb_gene_with_fade_of(g, gene, genome->genes[i]);
    free(selected);
}

/* ---- Mutations ---- */

static void change_rule(wb_tuning *t, wb_genome *genome, size_t site) {
    wb_gene gene = random_gene(t, genome, &t->genetics.sites[site]);
    bool *selected = select_around(t, site);
    if (!genome->read[site]) expose(&t->genetics, genome, selected);
    assign(&t->genetics, genome, selected, gene);
}

static void change_run(wb_tuning *t, wb_genome *genome, size_t site) {
    bool *selected = wb_alloc(t->genetics.count, sizeof *selected);
    size_t length = (size_t)2 << wb_random_below(t, 2);
    for (size_t i = 0; i < length && i <= site; i++) selected[site - i] = true;
    assign(&t->genetics, genome, selected, random_gene(t, genome, &t->genetics.sites[site]));
}

static void change_subtree(wb_tuning *t, wb_genome *genome, size_t site) {
    bool *selected = select_around(t, site);
    expose(&t->genetics, genome, selected);
    select_upstream(&t->genetics, selected);
    assign(&t->genetics, genome, selected, random_moment_rule(t));
}

/* Takes the sampling off the site's last operation, and leaves it on the operands. */
static void sample_earlier(wb_tuning *t, wb_genome *genome, size_t site) {
    const wb_genetics *g = &t->genetics;
    bool *sites = select_around(t, site), *operands = wb_alloc(g->count, sizeof *operands);
    for (size_t i = 0; i < g->count; i++)
        for (size_t k = 0; sites[i] && k < g->sites[i].operand_count; k++)
            operands[g->sites[i].operands[k]] = true;
    expose(&t->genetics, genome, operands);
    free(operands);
    free(sites);
}

static void change_sample_count(wb_tuning *t, wb_genome *genome, size_t site) {
    double samples = wb_gene_setting(&t->genetics, genome->genes[site], "samples");
    size_t at = 0, last = WB_COUNT(SAMPLE_COUNTS) - 1, step = 1 + wb_random_below(t, 2);
    while (at < last && SAMPLE_COUNTS[at] < samples) at++;
    bool more = at == 0 || (at < last && chance(t, 0.45));
    at = more ? (at + step < last ? at + step : last) : at - (step < at ? step : at);
    wb_set_sample_count(&t->genetics, genome, SAMPLE_COUNTS[at]);
}

static void toggle_adaptive(wb_tuning *t, wb_genome *genome, size_t site) {
    bool was = wb_gene_setting(&t->genetics, genome->genes[site], "adaptive") > 0;
    wb_set_adaptive(&t->genetics, genome, !was);
}

static void change_fade_rate(wb_tuning *t, wb_genome *genome, size_t site) {
    double factor = chance(t, 0.15) ? 0 : pow(2, 2 * wb_random(t) - 1);
    bool *selected = select_around(t, site), everywhere = chance(t, 0.3);
    for (size_t i = 0; i < t->genetics.count; i++)
        if ((everywhere || selected[i]) && if_fading(&t->genetics, genome, i) > 0)
            genome->genes[i] = scale_fade(&t->genetics, genome->genes[i], factor);
    free(selected);
}

static void change_far_mean(wb_tuning *t, wb_genome *genome, size_t site) {
    wb_genetics *g = &t->genetics;
    double factor = pow(1.25, 2 * wb_random(t) - 1);
    bool *selected = select_around(t, site);
    for (size_t i = 0; i < g->count; i++) {
        if (!selected[i] || if_fading(g, genome, i) == 0) continue;
        double mean = wb_gene_setting(g, genome->genes[i], "far_mean");
        genome->genes[i] = wb_gene_with(g, genome->genes[i], "far_mean", rounded(factor * mean));
    }
    free(selected);
}

/* Starts from the middle of the site's range, for later mutations to refine. */
static void add_fade(wb_tuning *t, wb_genome *genome, size_t site) {
    wb_genetics *g = &t->genetics;
    wb_gene gene = wb_gene_with(g, genome->genes[site], "fade_rate", rounded(0.3 + wb_random(t)));
    double middle = (g->sites[site].low + g->sites[site].high) / 2;
    genome->genes[site] = wb_gene_with(g, gene, "far_mean", rounded(middle));
}

static const struct {
    double weight;
    weigher *where;
    void (*apply)(wb_tuning *t, wb_genome *genome, size_t site);
} MUTATIONS[] = {{7, by_effect, change_rule},       {4, if_hidden, change_rule},
                 {1, by_effect, change_run},        {1, by_effect, change_subtree},
                 {2, if_sampled, sample_earlier},   {3, if_sampled, change_sample_count},
                 {1, if_sampled, toggle_adaptive},  {3, if_fading, change_fade_rate},
                 {1.5, if_fading, change_far_mean}, {0.5, if_could_fade, add_fade}};

void wb_mutate(wb_tuning *t, wb_genome *genome) {
    size_t mutation = 0, site = t->genetics.count;
    double total = 0;
    for (size_t i = 0; i < WB_COUNT(MUTATIONS); i++) {
        size_t picked = pick_site(t, genome, MUTATIONS[i].where);
        if (picked == t->genetics.count) continue;
        total += MUTATIONS[i].weight;
        if (!chance(t, MUTATIONS[i].weight / total)) continue;
        mutation = i;
        site = picked;
    }
    if (site < t->genetics.count) MUTATIONS[mutation].apply(t, genome, site);
}

/* ---- Crossover ---- */

/* Either the genes up to a point, or a subtree. Both cut at a site that matters to `other`. */
void wb_cross(wb_tuning *t, wb_genome *genome, const wb_genome *other) {
    wb_genetics *g = &t->genetics;
    size_t cut = pick_site(t, other, by_effect);
    if (cut == g->count) return;
    bool *selected = select_around(t, cut);
    if (chance(t, 0.35)) {
        for (size_t i = 0; i < g->count; i++) selected[i] = i <= cut;
    } else {
        expose(g, genome, selected);
        select_upstream(g, selected);
    }
    for (size_t i = 0; i < g->count; i++)
        if (selected[i] && other->read[i]) genome->genes[i] = other->genes[i];
    free(selected);
}
