/* What a pattern looks like from far away. See scatter.h for what a pattern is.
 *
 * Every figure that is baked into a shader comes from here, and so from a value that no uniform and
 * no place on the plane can change. */
#ifndef BL_SCENE_FAR_FIELD_H
#define BL_SCENE_FAR_FIELD_H

#include "scene/scatter.h"

enum { BL_FAR_FIELD_POINTS = BL_SCATTER_LANES * (BL_SCATTER_ROUNDS - BL_PAIRED_ROUNDS) };

typedef struct bl_far_field {
    bool is_pattern; /* nothing below holds unless this does */
    bool is_continuous;
    /* A uniform places it along a further axis of its cells. That keeps the mean of noise, and
     * changes its spread. */
    bool is_slice;
    float mean, variance;
    bl_range seen;       /* the least and the greatest value: a little within its true range */
    const float *values; /* at the points of the rounds that are not paired */
    const struct bl_structure *structure; /* once measured */
} bl_far_field;

/* Measured once, and kept with the facts. */
const bl_far_field *bl_far_field_of(const bl_facts *f, bl_ref ref);

/* Of a pattern's variance: weaker structure is lost in the aliasing that it would take to keep it.
 * The measurement's own noise gives 0.02. */
#define BL_LEAST_STRUCTURE 0.08f

/* Stripes that a pattern shows, however fine it is along them. */
typedef struct bl_stripes {
    /* They lie across one phase; or across the sum and the difference of two, as a checkerboard's
     * diagonals do. */
    bl_ref phases[2];
    float strength; /* as a share of the pattern's variance */
} bl_stripes;

/* What still shows of a pattern when a pixel spans many of its periods. */
typedef struct bl_structure {
    bool has_slow_part; /* it swells over many periods, so that no one mean stands for it */
    float grain;        /* periods: over moves of up to this, it keeps a quarter of its variance */
    BL_LIST(bl_stripes) stripes;
} bl_structure;

const bl_structure *bl_structure_of(const bl_facts *f, bl_ref pattern);

enum { BL_MAX_SPANS = 6 };

/* A pattern's values, as shares that are each spread evenly between two knots. */
typedef struct bl_distribution {
    uint32_t count; /* 0 if the pattern rests on one value, or takes too many spans */
    float knots[BL_MAX_SPANS + 1], shares[BL_MAX_SPANS];
} bl_distribution;

bl_distribution bl_distribution_of(const bl_facts *f, bl_ref pattern);

/* An edge whose gap is slope * pattern + something else, as when a tiled disc compares a distance
 * with its radius. */
typedef struct bl_cut_pattern {
    bl_ref pattern; /* 0 if it is no such edge */
    bl_ref slope;
} bl_cut_pattern;

bl_cut_pattern bl_pattern_under(const bl_facts *f, bl_ref edge);

#endif
