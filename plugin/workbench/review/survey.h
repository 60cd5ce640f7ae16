/* What the compiler does to each shader of a build, and how that stands with the team's decisions.
 */
#ifndef WB_REVIEW_SURVEY_H
#define WB_REVIEW_SURVEY_H

#include "base/config.h"
#include "review/shaders.h"

typedef enum wb_standing {
    WB_UNCHANGED,
    WB_BROKEN, /* it does not compile */
    WB_NEW,    /* it changes, and nobody has decided on it */
    WB_DEARER, /* than when it was approved */
    WB_APPROVED,
    WB_REFUSED,
    WB_STANDINGS
} wb_standing;

typedef struct wb_finding {
    char *shader;      /* as the config file names it */
    char *permutation; /* likewise */
    char *folder, *path;
    wb_strings flags; /* the build's, and then the config file's */
    json_t *answers;  /* by question: see review/examine.h */
    wb_standing standing;
    json_t *approved_cost; /* borrowed from the config; or NULL */
} wb_finding;

typedef struct wb_survey {
    wb_finding *findings; /* sorted by name */
    size_t count;
    size_t tally[WB_STANDINGS];
} wb_survey;

/* Compiles every shader as if it were approved. It is dearer once its cost has grown by the share
 * `tolerance`. Free the survey either way. */
bool wb_survey_shaders(const wb_shaders *shaders, const bl_config *config, double tolerance,
                       wb_survey *survey, wb_error *error);
/* Asks the other questions of those that change. */
bool wb_survey_details(wb_survey *survey, wb_error *error);
void wb_survey_free(wb_survey *survey);

static inline bool wb_changes(const wb_finding *finding) {
    return finding->standing >= WB_NEW;
}

const char *wb_standing_name(wb_standing standing);
/* A member of an answer, borrowed; or NULL. */
json_t *wb_answer(const wb_finding *finding, const char *question, const char *key);
/* The compiler's estimate for one that changes: the least and the most, as multiples of plain. */
json_t *wb_cost_of(const wb_finding *finding);

#endif
