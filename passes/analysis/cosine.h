/* Whether a value is the cosine between two directions, and which of them turns with the surface.
 */
#ifndef BL_ANALYSIS_COSINE_H
#define BL_ANALYSIS_COSINE_H

#include "analysis/facts.h"

/* A cosine is below this, if its directions are of unit length but for rounding. */
#define BL_LONGEST_UNIT 1.002f

typedef struct bl_vector {
    bl_ref at[3];
} bl_vector;

typedef enum bl_axis_kind {
    BL_AXIS_UNKNOWN, /* the two directions could be any, in either order */
    BL_AXIS_HALFWAY, /* the normal, and the normalised sum of two directions */
    BL_AXIS_MIRRORED /* a direction reflected in the normal, and another */
} bl_axis_kind;

typedef struct bl_cosine {
    bl_ref value;   /* with whatever constant bounds or abs the shader puts on it */
    float top;      /* the most that those let it be */
    bool is_folded; /* it is under an abs */
    bl_vector normal, axis;
    bl_axis_kind kind;
} bl_cosine;

/* The forms are dot(n, h) and (dot(n, l) + dot(n, v)) / |l + v|. One of the directions must be seen
 * to be of unit length. */
bool bl_cosine_of(const bl_facts *f, bl_ref ref, bl_cosine *cosine);

/* The vector that `unit` was normalised from, with its squared length; `unit` itself and 1 if none.
 * Turning it over for the back of a surface is left out too. */
bl_vector bl_before_normalising(bl_graph *g, bl_vector unit, bl_ref *squared_length);

/* Whether `ref` is the squared length of the two directions' cross product. */
bool bl_is_squared_sine(bl_graph *g, bl_ref ref, const bl_cosine *cosine);

#endif
