/* Sites: the values that a plan file can name.
 *
 * A site's key is a hash of its whole expression, so it survives any edit but one to something
 * that the value reads. Distinct values can still hash alike, as two nameless inputs do. Such
 * twins are numbered, as in "09f3c2a871be.2/3", and lose their keys when their number changes. */
#ifndef BL_PLAN_SITES_H
#define BL_PLAN_SITES_H

#include "plan/plan.h"

typedef struct bl_site {
    bl_ref ref;
    const char *key;
    bool is_twin;
    bool is_governed; /* by a pragma or a flag, which a plan does not override */
} bl_site;

typedef BL_LIST(bl_site) bl_sites;

/* Operands first. */
bl_sites bl_find_sites(const bl_subject *s);

/* The JSON of -fbandlimit-sites. `applied` and `means` are what the rewriter made of `plan`. */
const char *bl_describe_sites(const bl_subject *s, const bl_plan *plan, const uint8_t *applied,
                              bl_refs means);

#endif
