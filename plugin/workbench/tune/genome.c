#include "tune/genome.h"

#include "platform/paths.h"
#include "support/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { FLOAT_DIGITS = 9 };

static bool lists(const json_t *list, const char *word) {
    for (size_t i = 0; i < json_array_size(list); i++)
        if (strcmp(json_string_value(json_array_get(list, i)), word) == 0) return true;
    return false;
}

static bool has_flag(const json_t *site, const char *flag) {
    return lists(json_object_get(site, "flags"), flag);
}

static const char *text_in(const json_t *object, const char *name) {
    const char *text = json_string_value(json_object_get(object, name));
    return text ? text : "";
}

static void read_operands(const wb_site *sites, const json_t *operands, wb_site *site) {
    site->operand_count = json_array_size(operands);
    site->operands = wb_alloc(site->operand_count, sizeof *site->operands);
    for (size_t i = 0; i < site->operand_count; i++) {
        site->operands[i] = (size_t)json_integer_value(json_array_get(operands, i));
        unsigned depth = sites[site->operands[i]].depth + 1;
        if (depth > site->depth) site->depth = depth;
    }
}

static wb_site read_site(const wb_site *sites, const json_t *entry) {
    const json_t *range = json_object_get(entry, "range");
    wb_site site = {.key = text_in(entry, "key"),
                    .operation = text_in(entry, "operation"),
                    .file = bl_file_name(text_in(entry, "file")),
                    .rules = json_object_get(entry, "rules"),
                    .line = (unsigned)json_integer_value(json_object_get(entry, "line")),
                    .is_output = has_flag(entry, "output"),
                    .is_governed = has_flag(entry, "governed"),
                    .is_boolean = has_flag(entry, "boolean"),
                    .is_rough = has_flag(entry, "rough"),
                    .is_periodic = has_flag(entry, "periodic"),
                    .is_source = *text_in(entry, "kind") != '\0',
                    .low = range ? json_number_value(json_array_get(range, 0)) : NAN,
                    .high = range ? json_number_value(json_array_get(range, 1)) : NAN};
    read_operands(sites, json_object_get(entry, "operands"), &site);
    return site;
}

static wb_gene intern(wb_genetics *g, json_t *choice);

wb_genetics wb_genetics_create(json_t *listing) {
    const json_t *entries = json_object_get(listing, "sites");
    wb_genetics g = {NULL,         json_array_size(entries), listing, json_object(), json_array(),
                     json_object()};
    g.sites = wb_alloc(g.count, sizeof *g.sites);
    for (size_t i = 0; i < g.count; i++)
        g.sites[i] = read_site(g.sites, json_array_get(entries, i));
    const json_t *rules = json_object_get(listing, "rules");
    for (size_t i = 0; i < json_array_size(rules); i++) {
        const json_t *rule = json_array_get(rules, i);
        json_object_set(g.traits, text_in(rule, "name"), json_object_get(rule, "traits"));
        intern(&g, json_pack("{ss}", "rule", text_in(rule, "name")));
    }
    return g;
}

void wb_genetics_free(wb_genetics *genetics) {
    for (size_t i = 0; i < genetics->count; i++) free(genetics->sites[i].operands);
    free(genetics->sites);
    json_decref(genetics->listing);
    json_decref(genetics->traits);
    json_decref(genetics->choices);
    json_decref(genetics->genes);
    *genetics = (wb_genetics){0};
}

/* ---- Genes ---- */

/* The number with the fewest digits that the compiler reads as the same float. */
static double shortest(double number) {
    for (int digits = 1; digits < FLOAT_DIGITS; digits++) {
        char text[32];
        snprintf(text, sizeof text, "%.*g", digits, number);
        double shorter = strtod(text, NULL);
        if ((float)shorter == (float)number) return shorter;
    }
    return number;
}

/* Takes over `choice`. */
static wb_gene intern(wb_genetics *g, json_t *choice) {
    for (void *at = json_object_iter(choice); at; at = json_object_iter_next(choice, at)) {
        json_t *value = json_object_iter_value(at);
        if (json_is_real(value)) json_real_set(value, shortest(json_real_value(value)));
    }
    char *text = json_dumps(choice, JSON_SORT_KEYS);
    if (!json_object_get(g->genes, text)) {
        json_object_set_new(g->genes, text, json_integer((json_int_t)json_array_size(g->choices)));
        json_array_append(g->choices, choice);
    }
    wb_gene gene = (wb_gene)json_integer_value(json_object_get(g->genes, text));
    free(text);
    json_decref(choice);
    return gene;
}

const json_t *wb_choice_of(const wb_genetics *genetics, wb_gene gene) {
    return json_array_get(genetics->choices, gene);
}

static bool is_of_kind(const wb_genetics *genetics, wb_gene gene, const char *trait) {
    static const char *const kinds[] = {"closed", "samples", "moments", "substitute"};
    for (size_t i = 0; !trait && i < WB_COUNT(kinds); i++)
        if (wb_gene_has(genetics, gene, kinds[i])) return false;
    return !trait || wb_gene_has(genetics, gene, trait);
}

/* The first genes are the listing's rules, with no settings. */
size_t wb_find_rules(const wb_genetics *genetics, const char *trait, const wb_site *site,
                     size_t place, wb_gene *gene) {
    size_t count = 0;
    for (wb_gene rule = 0; rule < json_object_size(genetics->traits); rule++) {
        bool fits = !site || lists(site->rules, wb_rule_name(genetics, rule));
        if (fits && is_of_kind(genetics, rule, trait) && count++ == place) *gene = rule;
    }
    return count;
}

wb_gene wb_gene_with(wb_genetics *genetics, wb_gene gene, const char *name, json_t *value) {
    json_t *choice = json_deep_copy(wb_choice_of(genetics, gene));
    if (value)
        json_object_set_new(choice, name, value);
    else
        json_object_del(choice, name);
    return intern(genetics, choice);
}

wb_gene wb_gene_with_fade_of(wb_genetics *genetics, wb_gene gene, wb_gene fading) {
    static const char *const settings[] = {"fade_rate", "far_mean", "far_variance", "harmonics",
                                           "fades_operand"};
    for (size_t i = 0; i < WB_COUNT(settings); i++) {
        json_t *value = json_object_get(wb_choice_of(genetics, fading), settings[i]);
        gene = wb_gene_with(genetics, gene, settings[i], json_deep_copy(value));
    }
    return gene;
}

const char *wb_rule_name(const wb_genetics *genetics, wb_gene gene) {
    return text_in(wb_choice_of(genetics, gene), "rule");
}

bool wb_gene_has(const wb_genetics *genetics, wb_gene gene, const char *trait) {
    return lists(json_object_get(genetics->traits, wb_rule_name(genetics, gene)), trait);
}

double wb_gene_setting(const wb_genetics *genetics, wb_gene gene, const char *name) {
    const json_t *value = json_object_get(wb_choice_of(genetics, gene), name);
    return json_is_true(value) ? 1 : json_number_value(value);
}

/* ---- Genomes ---- */

wb_genome wb_genome_create(const wb_genetics *genetics) {
    return (wb_genome){wb_alloc(genetics->count, sizeof(wb_gene)),
                       wb_alloc(genetics->count, sizeof(bool))};
}

wb_genome wb_genome_of(wb_genetics *genetics, const json_t *listing) {
    wb_genome genome = wb_genome_create(genetics);
    const json_t *entries = json_object_get(listing, "sites");
    json_t *by_key = json_object();
    for (size_t i = 0; i < json_array_size(entries); i++)
        json_object_set(by_key, text_in(json_array_get(entries, i), "key"),
                        json_array_get(entries, i));
    for (size_t i = 0; i < genetics->count; i++) {
        const json_t *entry = json_object_get(by_key, genetics->sites[i].key);
        if (!entry) continue;
        genome.genes[i] = intern(genetics, json_deep_copy(json_object_get(entry, "choice")));
        genome.read[i] = has_flag(entry, "read");
    }
    json_decref(by_key);
    return genome;
}

wb_genome wb_genome_copy(const wb_genetics *genetics, const wb_genome *genome) {
    return (wb_genome){wb_duplicate(genome->genes, genetics->count * sizeof(wb_gene)),
                       wb_duplicate(genome->read, genetics->count * sizeof(bool))};
}

void wb_genome_free(wb_genome *genome) {
    free(genome->genes);
    free(genome->read);
    *genome = (wb_genome){0};
}
