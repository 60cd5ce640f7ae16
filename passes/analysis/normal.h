/* Where a highlight's normal comes from, which decides whether it is known across the pixel. */
#ifndef BL_ANALYSIS_NORMAL_H
#define BL_ANALYSIS_NORMAL_H

#include "analysis/cosine.h"

typedef enum bl_normal_kind {
    BL_NORMAL_OTHER, /* flat, procedural, parallax-mapped, or from a G-buffer */
    BL_NORMAL_MESH,  /* interpolated, so its derivatives describe it */
    BL_NORMAL_MAP    /* from a few lookups at interpolated coordinates */
} bl_normal_kind;

typedef struct bl_normal {
    bl_normal_kind kind;
    bl_refs lookups;
    bool has_frame; /* it reads the mesh too, and not only through its lookups */
    bool is_shared; /* by several lights */
} bl_normal;

bl_normal bl_normal_of(const bl_facts *f, const bl_cosine *cosine);

#endif
