/* Everything that a user can ask of the pass. */
#ifndef BL_RULES_CONTRACT_SETTINGS_H
#define BL_RULES_CONTRACT_SETTINGS_H

#include "ir/target.h"
#include "sampling/kinds.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The rules that flags and pragmas can name. */
typedef enum bl_mode {
    BL_MODE_AUTO,
    BL_MODE_OFF,
    BL_MODE_GAUSSIAN,
    BL_MODE_DORN,
    BL_MODE_BOX,
    BL_MODE_TENT,
    BL_MODE_SAMPLE
} bl_mode;

/* How the adaptive Gaussian rule estimates the correlation of two operands. */
typedef enum bl_correlation {
    BL_CORRELATION_ZERO,
    BL_CORRELATION_SAMPLED, /* one constant per operation, measured at compile time */
    BL_CORRELATION_AFFINE   /* from the operands' screen gradients */
} bl_correlation;

typedef enum bl_quality { BL_QUALITY_FAST, BL_QUALITY_BALANCED, BL_QUALITY_BEST } bl_quality;

/* How the target blends, which decides how colours of unequal alpha are averaged. */
typedef enum bl_alpha {
    BL_ALPHA_AUTO, /* unknown: an edge that could leave a ring stays hard */
    BL_ALPHA_STRAIGHT,
    BL_ALPHA_PREMULTIPLIED,
    BL_ALPHA_OPAQUE
} bl_alpha;

/* How colours beyond 0 and 1 are averaged. */
typedef enum bl_output_range {
    BL_OUTPUT_AUTO, /* so that they keep their brightness on any target */
    BL_OUTPUT_HDR,  /* as they are */
    BL_OUTPUT_UNORM /* clamped */
} bl_output_range;

/* The source lines that a pragma governs, with the functions that they call. Where scopes nest,
 * the one that starts last wins. */
typedef struct bl_scope {
    const char *file; /* as the module's OpString has it */
    uint32_t first_line, last_line;
    bl_mode mode;
} bl_scope;

enum { BL_MAX_SAMPLES = 256 };

/* Pointers are borrowed for the length of the call. */
typedef struct bl_settings {
    bl_mode mode;               /* auto */
    bl_correlation correlation; /* zero */
    bl_quality quality;         /* balanced */
    float sigma;                /* 0.5 px; 0 leaves the picture as it is */
    unsigned samples;           /* 0: chosen by quality */
    float max_cost;             /* 0: no limit; else a multiple of the plain shader's cost */
    bl_alpha alpha;             /* auto */
    bool draws_a_colour;        /* false; true if the dialect has no other use for an output */
    bool discard_to_alpha;      /* false; true turns a discard's edge into coverage */
    bl_output_range output;     /* auto */
    bool fine_derivatives;      /* true; without them, samples are not shared */
    bool subgroup_votes;        /* false; true lets a whole wave decide to take samples */
    bool keep_helpers;          /* false; true leaves builtins as named functions, for text */
    bl_target_traits target;    /* SPIR-V */

    bl_pattern pattern;       /* quad */
    bl_filter filter;         /* gaussian */
    const char *seed_uniform; /* NULL; else a uniform whose value reshuffles random patterns */
    float adaptive_threshold; /* 0: no contrast test; else the contrast that asks for more */
    const char *time_uniform; /* NULL; else the uniform to blur over, such as "frame.time" */
    float shutter;            /* the exposure, in that uniform's unit */

    const char *const *nearest; /* the names of the samplers that are nearest-filtered */
    size_t nearest_count;

    const bl_scope *scopes;
    size_t scope_count;
    const char *plan_name; /* for messages */
    const char *plan;      /* NULL; else the contents of a plan file */
    size_t plan_size;

    bool report;  /* false; true fills in the output's report */
    bool trace;   /* false; true puts the planner's trace before that report */
    bool summary; /* false; true fills in the output's summary */
    bool sites;   /* false; true fills in the output's sites */
} bl_settings;

/* The defaults named above. */
bl_settings bl_default_settings(void);

#endif
