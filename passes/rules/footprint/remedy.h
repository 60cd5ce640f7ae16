/* What a self-filtered pattern still lacks, found by running it at compile time from near to far,
 * against the mean of many samples. Footprints are in periods per pixel. */
#ifndef BL_RULES_FOOTPRINT_REMEDY_H
#define BL_RULES_FOOTPRINT_REMEDY_H

#include "intent/self_filtered.h"

/* The squared footprints at which a fade starts, and over which samples take the pattern's place.
 */
#define BL_FADE_FROM (0.18f * 0.18f)
#define BL_SAMPLES_FROM (0.06f * 0.06f)
#define BL_SAMPLES_BY (0.1f * 0.1f)

enum { BL_MOST_REMEDY_SAMPLES = 6 };

typedef struct bl_remedy {
    bool is_needed;
    float gain;       /* on the author's derivatives; 1 unless the ramps are far too narrow */
    float rate, mean; /* of a fade, if the rate is not 0 */
    unsigned samples; /* else this many, in the far field */
} bl_remedy;

bl_remedy bl_remedy_for(const bl_facts *f, const bl_self_filtered *pattern, float sigma);

#endif
