/* Patterns: values that position reaches only through the coordinates of wraps, cells and waves.
 *
 * Such a value is a closed region. Running it at compile time tells whether it has one far-field
 * mean whatever the uniforms are, and whether it is continuous across its cells, as noise is. */
#ifndef BL_ANALYSIS_FAR_FIELD_H
#define BL_ANALYSIS_FAR_FIELD_H

#include "analysis/facts.h"
#include "ir/evaluate.h"

typedef struct bl_far_field {
    bool is_pattern; /* nothing below holds unless this does */
    bool is_continuous;
    float mean, variance;
    float low; /* the least value that was seen */
} bl_far_field;

/* Measured once, and kept with the facts. */
const bl_far_field *bl_far_field_of(const bl_facts *f, bl_ref ref);

/* The pattern that an edge or a smoothstep compares with some level, such as the distance that a
 * tiled disc compares with its radius. 0 if there is none. */
bl_ref bl_pattern_under(const bl_facts *f, bl_ref edge);

enum { BL_SCATTER_LANES = 512, BL_SCATTER_ROUNDS = 6, BL_PAIRED_ROUNDS = 2 };

typedef struct bl_scatter_term {
    bl_ref phase, coordinate;
    float period; /* of the phase, along the coordinate */
} bl_scatter_term;

typedef struct bl_scatter {
    const bl_facts *f;
    bl_ref root;
    BL_LIST(bl_scatter_term) terms;
    bool is_skewed; /* a phase may follow several coordinates */
    bl_evaluator evaluator;
} bl_scatter;

/* False if `ref` is no closed region. */
bool bl_start_scatter(const bl_facts *f, bl_ref ref, bl_scatter *scatter);
/* The root at scattered points. In the paired rounds, each odd lane is a nudge from the last. */
void bl_scatter_round(const bl_scatter *scatter, uint32_t round, float values[BL_SCATTER_LANES]);
/* For each coordinate, the phase with its longest period. None if they are skewed. */
bl_refs bl_scatter_axes(const bl_scatter *scatter);

#endif
