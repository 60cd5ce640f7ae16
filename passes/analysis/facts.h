/* How each value behaves across a pixel, from dataflow alone.
 *
 * A value is rough when it reads a cause of aliasing: a jump, a wave or a steep ramp of something
 * that varies. Whatever varies and is not rough is smooth, and its hardware derivative describes
 * it. An exempt value must keep what it has at the pixel's centre, and counts as not varying. */
#ifndef BL_ANALYSIS_FACTS_H
#define BL_ANALYSIS_FACTS_H

#include "analysis/range.h"

enum {
    BL_VARIES = 1 << 0,   /* within the pixel or the shutter; else it is uniform */
    BL_SLOPED = 1 << 1,   /* varies otherwise than by jumps; else it is constant per cell */
    BL_ROUGH = 1 << 2,    /* reads a cause */
    BL_BROKEN = 1 << 3,   /* reads a cause that jumps */
    BL_KINKED = 1 << 4,   /* reads an abs, min or max of something that varies */
    BL_HASHED = 1 << 5,   /* reads a hash of a cell */
    BL_PINNED = 1 << 6,   /* reads an exempt value that differs from pixel to pixel */
    BL_WIDTH = 1 << 7,    /* reads one of the shader's own derivatives */
    BL_LOOPED = 1 << 8,   /* reads a loop that has a cause in it */
    BL_SPATIAL = 1 << 9,  /* varies with position */
    BL_TIMED = 1 << 10,   /* varies over the shutter */
    BL_WRAPPED = 1 << 11, /* reads a wrap, a cell or a wave, and so has a period */
    BL_RISKY = 1 << 12,   /* reads something that could be NaN or infinite */
    BL_CURVED =
        1 << 13, /* reads a power, an exponential or a loop, which a slope describes badly */
    BL_SCREEN = 1 << 14,  /* reads gl_FragCoord */
    BL_LISTED = 1 << 15,  /* reads an array of uniforms by the counter of a loop */
    BL_DATA = 1 << 16,    /* reads a lookup whose texture may change within the pixel */
    BL_MAY_DIE = 1 << 17, /* may be a number here, and none in the next pixel */
    BL_INHERITED = (1 << 18) - 1,

    BL_WHOLE = 1 << 18,        /* a whole number */
    BL_BOUNDED = 1 << 19,      /* position reaches it only through wraps and waves */
    BL_PIXEL = 1 << 20,        /* gl_FragCoord's x or y, moved by something uniform at most */
    BL_PER_WIDTH = 1 << 21,    /* uniform, and divided by a derivative */
    BL_FEEDS_CAUSE = 1 << 22,  /* a cause reads it, directly or not */
    BL_SWITCH = 1 << 23,       /* rough, and at one of two values nearly everywhere */
    BL_SWITCHED = 1 << 24,     /* a switch, or maths or logic on one with no cause in between */
    BL_FEEDS_FILTER = 1 << 25, /* an edge that the shader filters itself reads it */
    BL_FACTOR = 1 << 26,       /* a product reads it, directly or through a max */
    BL_SENSITIVE = 1 << 27,    /* a lobe or an equality reads it, which magnifies any error */
    BL_CONTINUOUS = 1 << 28    /* it reads no jump, or none that does not cancel */
};

/* What a value is in itself. */
typedef enum bl_kind {
    BL_KIND_ORDINARY,
    BL_KIND_EDGE,     /* a comparison, or sign */
    BL_KIND_RAMP,     /* smoothstep, or a steep clamp */
    BL_KIND_WRAP,     /* fract, mod */
    BL_KIND_CELL,     /* floor and its like */
    BL_KIND_WAVE,     /* sin, cos */
    BL_KIND_SPIKE,    /* a pole: tan, or a division by an abs */
    BL_KIND_CHAOS,    /* where an iterated map reaches a very high degree, or very many folds */
    BL_KIND_SEAM,     /* atan(y, x) */
    BL_KIND_HASH,     /* of a cell; not a cause, since its cell is one */
    BL_KIND_KINK,     /* a comparison whose choices agree where it flips: no cause either */
    BL_KIND_FILTERED, /* exempt, like the rest: its width comes from a derivative */
    BL_KIND_DITHER,   /* a function of the pixel itself, or noise with no cells */
    BL_KIND_DERIVATIVE,
    BL_KIND_OFF,    /* by pragma */
    BL_KIND_LOOKUP, /* it is data, and never a smooth value */
    BL_KIND_MEANT   /* for any other reason in intent/table.c */
} bl_kind;

/* Why a value is exempt. The report says "finding: left alone, as reason". */
typedef struct bl_exemption {
    bl_kind kind;
    const char *finding, *reason;
} bl_exemption;

typedef struct bl_facts {
    bl_graph *g;
    bl_refs order;  /* every node that the roots read, operands first */
    uint32_t count; /* nodes made since have no facts */
    uint32_t *flags;
    uint8_t *kinds;
    const bl_exemption **exemptions; /* NULL for a value that no guess exempts */
    uint8_t *folds; /* how many times over it has been folded by an abs or a length */
    bl_range *ranges;
    float *degrees; /* as a rational function of inputs, and of whatever is not one */
    struct bl_far_field **far_fields; /* once measured */
    struct bl_spectrum **spectra;     /* the same */
} bl_facts;

typedef struct bl_analysis_options {
    bl_ref time;       /* 0; else the uniform that varies over the shutter */
    uint8_t off_scope; /* the scope in which causes are exempt */
    /* NULL; else it is asked of each value that varies, once its operands have their facts. */
    const bl_exemption *(*exemption_of)(const bl_facts *f, bl_ref ref);
    /* By reference; each may be NULL. See intent/screening.h. */
    const bl_exemption *const *exemptions;
    const bool *is_screened; /* such a lookup is exempt */
    const uint8_t *kinds;    /* overrides a value's own, unless it is BL_KIND_ORDINARY */
    const bool *is_continuous;
} bl_analysis_options;

bl_facts bl_analyse(bl_graph *g, const bl_ref *roots, uint32_t count, bl_analysis_options options);

/* Whether the value has any of these flags. */
static inline bool bl_is(const bl_facts *f, bl_ref ref, unsigned flags) {
    return ref < f->count && f->flags[ref] & flags;
}
static inline bl_kind bl_kind_of(const bl_facts *f, bl_ref ref) {
    return ref < f->count ? (bl_kind)f->kinds[ref] : BL_KIND_ORDINARY;
}
static inline bool bl_is_cause(const bl_facts *f, bl_ref ref) {
    return bl_kind_of(f, ref) >= BL_KIND_EDGE && bl_kind_of(f, ref) <= BL_KIND_SEAM;
}
static inline bool bl_is_exempt(const bl_facts *f, bl_ref ref) {
    return bl_kind_of(f, ref) >= BL_KIND_FILTERED;
}
/* A wrap, a cell or a wave. */
static inline bool bl_repeats(const bl_facts *f, bl_ref ref) {
    return bl_kind_of(f, ref) >= BL_KIND_WRAP && bl_kind_of(f, ref) <= BL_KIND_WAVE;
}
uint32_t bl_rough_operands(const bl_facts *f, bl_ref ref);
/* A float that is close to linear over the pixel. */
bool bl_is_smooth(const bl_facts *f, bl_ref ref);
bl_range bl_range_of(const bl_facts *f, bl_ref ref);

/* value = scale * base + offset, through as many steps as have only one operand that varies. */
typedef struct bl_affine {
    bl_ref base, scale, offset;
} bl_affine;
bl_affine bl_affine_of(const bl_facts *f, bl_ref ref);
/* The same, as far as the scale is a constant. */
bl_affine bl_fixed_affine_of(const bl_facts *f, bl_ref ref);

/* The value under any constant bounds on `ref`. */
bl_ref bl_unbounded(const bl_graph *g, bl_ref ref);

/* Whether `ref` is a dot product, clamped or not, to a high power. */
bool bl_is_highlight(const bl_facts *f, bl_ref ref);

/* Whether it is the dot product of a vector with itself. */
bool bl_is_sum_of_squares(const bl_node *n);

/* Whether `ref` compares a dot product in three dimensions with zero, and that dot product also
 * scales the light, which has therefore faded by the edge. */
bool bl_is_terminator(const bl_facts *f, bl_ref ref);

/* Whether `ref` is clamp(x, low, high) with constant bounds. */
bool bl_is_clamp(const bl_graph *g, bl_ref ref, bl_ref *x, bl_range *bounds);

#endif
