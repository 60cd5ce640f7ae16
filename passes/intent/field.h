/* Edges on a field: a value from a texture, cut at some level by a comparison, a smoothstep or a
 * steep clamp. The field is one channel of a lookup, or the median of three. */
#ifndef BL_INTENT_FIELD_H
#define BL_INTENT_FIELD_H

#include "analysis/facts.h"

typedef struct bl_field_edge {
    bl_ref ref, field, lookup;
    bool is_median;
    /* The gap is linear in the field, and zero in the middle of the edge. The edge rises from `low`
     * to `high` as the gap goes from minus the half-width to plus it. */
    bl_ref gap, half_width;
    float low, high;
    bool is_linear;       /* the rise is straight; else it is a smoothstep */
    bool follows_slope;   /* its width comes from a derivative */
    bool has_fixed_level; /* besides the field, it reads only uniforms and derivatives */
} bl_field_edge;

/* Whether `ref` is such an edge. A comparison counts as rising from 0 to 1. */
bool bl_field_edge_of(const bl_facts *f, bl_ref ref, bl_field_edge *edge);
/* The gap where the field has another value, and all else is as it is. */
bl_ref bl_gap_at(bl_graph *g, const bl_field_edge *edge, bl_ref field);
/* The field as another lookup gives it. */
bl_ref bl_field_from(bl_graph *g, const bl_field_edge *edge, bl_ref lookup);

/* The comparisons that a select's condition is made of. */
bl_refs bl_tests_of(bl_graph *g, bl_ref select);

/* Whether the shader treats the edge's texture as a distance field: it only cuts it, at a level
 * that such a field could have, and only shows the result. */
bool bl_is_distance_field(const bl_facts *f, bl_refs roots, const bl_field_edge *edge);

#endif
