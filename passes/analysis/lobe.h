/* Whether a value is a highlight's lobe that may be narrow.
 *
 * A lobe is found by what it does as its cosine c falls from 1, and not by its formula. With
 * s = 1 - c * c, it is one of two shapes near its peak:
 *
 *   long-tailed   in proportion to width + s, and the shader divides by its square: GGX
 *   Gaussian      in proportion to exp(-s / width): Beckmann, Blinn-Phong, Phong, spherical
 * Gaussians
 *
 * The value is the first that has the shape, so how the shader goes on from there does not matter.
 * A lobe whose width the shader widens itself, from derivatives or a normal's length, is none. */
#ifndef BL_ANALYSIS_LOBE_H
#define BL_ANALYSIS_LOBE_H

#include "analysis/cosine.h"
#include "analysis/highlight_use.h"

/* A lobe this wide is left as it is: a GGX roughness of 0.42, or an exponent of 64. */
#define BL_WIDE_LOBE 0.03f

typedef struct bl_lobe {
    bl_ref value;
    bl_cosine cosine;
    bl_ref width; /* a squared angle: GGX's alpha squared, or 2 over an exponent */
    bool is_gaussian;
    bool is_canonical; /* long-tailed, and exactly width + s (1 - width) */
    bl_highlight_use use;

    bl_refs path; /* what lies between the cosine and the value, operands first */
    bl_ref sine;  /* 0; else a value on the way that equals s */
} bl_lobe;

bool bl_lobe_of(const bl_facts *f, bl_ref ref, bl_lobe *lobe);

/* The value as it would be at another cosine. */
bl_ref bl_lobe_at(bl_graph *g, const bl_lobe *lobe, bl_ref cosine);
/* width + s. A Gaussian lobe has no twin behind it, so there s goes on to 2. */
bl_ref bl_lobe_denominator(bl_graph *g, const bl_lobe *lobe);
/* A long-tailed lobe's value, with another denominator in place of that. */
bl_ref bl_lobe_with(bl_graph *g, const bl_lobe *lobe, bl_ref denominator);

#endif
