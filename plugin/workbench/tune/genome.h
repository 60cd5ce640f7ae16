/* What the search varies. A genome has one gene for each of the shader's sites, as the compiler
 * lists them, and a gene stands for one choice: a rule with its settings. Choices stay in the
 * compiler's JSON, so a setting that the search does not know is still carried into the plan.
 *
 * No rule is known by name. The listing says which rules fit each site, and gives each its traits:
 *   looks_through  works from the smooth values upstream, whatever its operands' rules
 *   closed         an exact form for a cause of aliasing
 *   samples        takes the settings "samples" and "adaptive"
 *   moments        carries a mean and a variance; if also `correlated`, takes "correlation"
 *   mode           -fbandlimit=NAME applies it everywhere; if also `baseline`, it is earlier work
 *   substitute     is added by the compiler, and never assigned */
#ifndef WB_TUNE_GENOME_H
#define WB_TUNE_GENOME_H

#include "support/json.h"

#include <stdint.h>

typedef uint32_t wb_gene;

enum { WB_GENE_NONE }; /* the listing's first rule, which leaves a value as it is */

typedef struct wb_site {
    const char *key, *operation, *file; /* the file has no folder */
    unsigned line;
    unsigned depth; /* the longest chain of sites that leads to it */
    size_t *operands, operand_count;
    bool is_output, is_governed, is_boolean, is_rough, is_periodic, is_source;
    const json_t *rules; /* the names of those that fit */
    double low, high;    /* NaN if it has no known range */
} wb_site;

typedef struct wb_genetics {
    wb_site *sites; /* operands first */
    size_t count;
    json_t *listing;
    json_t *traits;          /* by a rule's name */
    json_t *choices, *genes; /* by gene; and the reverse, by a choice's text */
} wb_genetics;

typedef struct wb_genome {
    wb_gene *genes;
    bool *read; /* whether each gene had an effect when the genome was last compiled */
} wb_genome;

/* Takes over `listing`, from -fbandlimit-sites. */
wb_genetics wb_genetics_create(json_t *listing);
void wb_genetics_free(wb_genetics *genetics);

/* The choices in another listing of the same shader, for the sites that both have. */
wb_genome wb_genome_of(wb_genetics *genetics, const json_t *listing);
/* WB_GENE_NONE everywhere. */
wb_genome wb_genome_create(const wb_genetics *genetics);
wb_genome wb_genome_copy(const wb_genetics *genetics, const wb_genome *genome);
void wb_genome_free(wb_genome *genome);

/* The rules that have a trait, or for NULL those with none of closed, samples, moments and
 * substitute. With a site, only those that fit it. Gives their count, and in `gene` the one at
 * `place`, if there is one. */
size_t wb_find_rules(const wb_genetics *genetics, const char *trait, const wb_site *site,
                     size_t place, wb_gene *gene);
/* The gene with one setting changed. Takes over `value`; NULL removes the setting. */
wb_gene wb_gene_with(wb_genetics *genetics, wb_gene gene, const char *name, json_t *value);
/* The rule and sampling of one gene, with the fade of another. */
wb_gene wb_gene_with_fade_of(wb_genetics *genetics, wb_gene gene, wb_gene fading);

const json_t *wb_choice_of(const wb_genetics *genetics, wb_gene gene);
const char *wb_rule_name(const wb_genetics *genetics, wb_gene gene);
bool wb_gene_has(const wb_genetics *genetics, wb_gene gene, const char *trait);
/* 0 for a setting that the gene lacks, and 1 for one that is true. */
double wb_gene_setting(const wb_genetics *genetics, wb_gene gene, const char *name);

#endif
