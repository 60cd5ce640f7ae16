/* Whether every target draws the same picture.
 *
 * Targets differ in what they can do. Those with fine derivatives share samples within the quad,
 * and the others place theirs elsewhere; Shadertoy's y runs with the rows on OpenGL, and against
 * them on the rest. Either changes the sampling noise by far more than any fault worth finding. So
 * like is compared with like, in rounds. */
#ifndef WB_APIS_AGREEMENT_H
#define WB_APIS_AGREEMENT_H

#include "apis/targets.h"

enum { WB_MOST_COLUMNS = WB_API_COUNT + 8 };

typedef enum wb_round {
    WB_ROUND_COMMON, /* every target, compiled to ESSL's abilities */
    WB_ROUND_OWN,    /* those that can do more, as they are by default */
    WB_ROUND_PLAIN,  /* every target unfiltered; drawn only where a pair exceeds the tolerance */
    WB_ROUND_COUNT
} wb_round;

typedef struct wb_api_request {
    bool chosen[WB_API_COUNT];
    const char *code_paths[WB_API_COUNT]; /* NULL; else text to draw in place of the emitted */
    wb_strings captures;                  /* "FILE" or "FILE,PLAIN_FILE" */
    double tolerance;
} wb_api_request;

/* A target, or after them a capture. */
typedef struct wb_column {
    char *name, *ran_on;
    char *failure;                     /* NULL; else why it could not be drawn */
    wb_image pictures[WB_ROUND_COUNT]; /* empty where it takes no part */
    wb_round shipped;                  /* the round that has its default code */
} wb_column;

typedef struct wb_pair {
    wb_round round;
    size_t first, second;
    double difference, plain; /* RMS; the plain shader's is NaN unless it was drawn */
    bool agrees;
} wb_pair;

typedef struct wb_agreement {
    wb_column columns[WB_MOST_COLUMNS];
    wb_pair *pairs; /* in order of rounds */
    size_t column_count, pair_count;
    double tolerance;
    double between_rounds; /* SPIR-V against itself, or NaN if one round is all there is */
    bool agrees;           /* whether every column was drawn and every pair agrees */
} wb_agreement;

/* A target that cannot be drawn is no failure of this call. Free the agreement either way. */
bool wb_check_agreement(wb_renderer *renderer, const wb_api_request *request,
                        wb_agreement *agreement, wb_error *error);
void wb_agreement_free(wb_agreement *agreement);

#endif
