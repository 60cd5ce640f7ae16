/* Patterns: values that position reaches only through the coordinates of wraps, cells and waves.
 *
 * Such a value is a closed region. Running it at compile time tells whether it has one far-field
 * mean whatever the uniforms are, and whether it is continuous across its cells, as noise is. */
#ifndef BL_ANALYSIS_SURVEY_H
#define BL_ANALYSIS_SURVEY_H

#include "analysis/facts.h"
#include "ir/evaluate.h"

typedef struct bl_texture {
    bool is_pattern; /* nothing below holds unless this does */
    bool is_continuous;
    float mean, variance;
} bl_texture;

/* Measured once, and kept with the facts. */
const bl_texture *bl_texture_of(const bl_facts *f, bl_ref ref);

/* The pattern that an edge or a smoothstep compares with some level, such as the distance that a
 * tiled disc compares with its radius. 0 if there is none. */
bl_ref bl_pattern_under(const bl_facts *f, bl_ref edge);

enum { BL_SURVEY_LANES = 512, BL_SURVEY_ROUNDS = 6, BL_PAIRED_ROUNDS = 2 };

typedef struct bl_survey_term {
    bl_ref phase, coordinate;
    float period; /* of the phase, along the coordinate */
} bl_survey_term;

typedef struct bl_survey {
    const bl_facts *f;
    bl_ref root;
    BL_LIST(bl_survey_term) terms;
    bool is_skewed; /* a phase may follow several coordinates */
    bl_evaluator evaluator;
} bl_survey;

/* False if `ref` is no closed region. */
bool bl_start_survey(const bl_facts *f, bl_ref ref, bl_survey *survey);
/* The root at scattered points. In the paired rounds, each odd lane is a nudge from the last. */
void bl_survey_round(const bl_survey *survey, uint32_t round, float values[BL_SURVEY_LANES]);
/* For each coordinate, the phase with its longest period. None if they are skewed. */
bl_refs bl_survey_axes(const bl_survey *survey);

#endif
