/* Tuning: a genetic search for the plans that trade error against cost best.
 *
 * tuning.c prepares the views and runs the stages. seeds.c starts the search, breed.c makes each
 * new genome, trial.c compiles and measures it, front.c ranks it, and finals.c tests the best on
 * what they were not trained on. */
#ifndef WB_TUNE_TUNING_H
#define WB_TUNE_TUNING_H

#include "measure/rival.h"
#include "support/cache.h"
#include "tune/genome.h"
#include "tune/views.h"

typedef enum wb_cost_source {
    WB_COST_TIME,
    WB_COST_MODEL,
    WB_COST_RADEON,
    WB_COST_WAVE
} wb_cost_source;

typedef struct wb_tune_request {
    double budget;
    bool cpu_time;       /* the budget is the process's CPU time, not the wall clock's */
    unsigned candidates; /* 0; else the search stops after this many, and has no budget */
    unsigned seed, views, truth_samples;
    wb_cost_source cost;
    const char *earlier; /* NULL; else a plan file whose points are seeds */
    bool one_geometry;
    wb_variety variety;
} wb_tune_request;

/* The plane, the sphere and the hyperboloid. */
enum { WB_GEOMETRIES = 3 };

typedef struct wb_result {
    double cost, error; /* NaN if not measured */
} wb_result;

typedef struct wb_candidate {
    wb_genome genome; /* a rival has none */
    const char *origin;
    wb_bytes spirv;
    wb_program *program; /* NULL, unless it is likely to be drawn again */
    double model_cost, preparation_seconds;
    double cost, error; /* the error is that of the training views */
    double first_view_error;
    bool is_estimate; /* the error comes from the first view alone */

    /* From the finals: */
    bool tested, rejected;
    double held_out;
    size_t nan_pixels;
    wb_result on[WB_GEOMETRIES]; /* on each as it is given, untrained */
} wb_candidate;

typedef struct wb_candidates {
    wb_candidate **items;
    size_t count;
} wb_candidates;

/* Seconds on the budget's clock. */
typedef struct wb_spending {
    double truth, compiling, device, drawing, total;
} wb_spending;

typedef struct wb_tuning {
    const wb_tune_request *request;
    wb_gpu *gpu, *radeon;
    wb_set training, held_out;
    wb_set geometries[WB_GEOMETRIES]; /* empty unless the scene is one of them */
    wb_genetics genetics;
    bl_options *options;
    double max_cost; /* from -fbandlimit-max-cost */

    wb_candidates all; /* owns them */
    json_t *seen;      /* the hash of each one's code -> its place in `all` */
    wb_candidates seeds;
    wb_candidates front;                    /* by rising cost; the first is the plain shader */
    wb_candidate *plain, *usual, *baseline; /* the last: the rule of earlier work, everywhere */
    wb_strings rule_flags;                  /* which the origins of some seeds point to */
    wb_candidate rivals[WB_RIVAL_COUNT];    /* the first is unused, since it is the plain shader */

    uint64_t random;
    unsigned generations, rejections;
    double started, frame_seconds;
    wb_spending spent;
    wb_error *error;
} wb_tuning;

/* The search's options, for a command's wb_syntax. Sets their defaults. */
wb_option_group wb_tune_options(wb_tune_request *request);
const char *wb_cost_source_name(wb_cost_source source);
const char *wb_geometry_name(size_t geometry);

/* Tunes the shader at `path`. `flags` and `settings` are as for wb_setup_create. Free the tuning
 * either way. */
bool wb_tune(bl_compiler *compiler, const char *path, const wb_strings *flags,
             const wb_strings *settings, const wb_tune_request *request, wb_tuning *tuning,
             wb_error *error);
void wb_tuning_free(wb_tuning *tuning);

/* Seconds on the budget's clock since the tuning began. */
double wb_elapsed(const wb_tuning *t);

static inline void wb_candidates_add(wb_candidates *list, wb_candidate *candidate) {
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the list holds pointers */
    *WB_APPEND(list->items, list->count) = candidate;
}

#endif
