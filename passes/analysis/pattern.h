/* Patterns: values that position reaches only through the coordinates of wraps, cells and waves.
 *
 * Such a value is a closed region. Running it at compile time tells whether it has one far-field
 * mean whatever the uniforms are, and whether it is continuous across its cells, as noise is. */
#ifndef BL_ANALYSIS_PATTERN_H
#define BL_ANALYSIS_PATTERN_H

#include "analysis/facts.h"

/* The outermost wraps, cells and waves of unbounded coordinates that `ref` reads. */
bl_refs bl_phases_of(const bl_facts *f, bl_ref ref);
/* The period of such a source's operand. */
bl_ref bl_period_of(bl_graph *g, bl_ref source);

typedef struct bl_texture {
    bool is_pattern; /* nothing below holds unless this does */
    bool is_continuous;
    float mean, variance;
} bl_texture;

bl_texture bl_measure_pattern(const bl_facts *f, bl_ref ref);

/* The sources that `ref` reads with no other source in between. */
bl_refs bl_nearest_sources(const bl_facts *f, bl_ref ref, bl_refs *between);

#endif
