/* Sites: the values that a plan file can name.
 *
 * A site's key is a hash of its whole expression, so it survives any edit but one to something
 * that the value reads. Distinct values can still hash alike, as two nameless inputs do. Such
 * twins are numbered, as in "09f3c2a871be.2/3", and lose their keys when their number changes. */
#ifndef BL_PLAN_SITES_H
#define BL_PLAN_SITES_H

#include "plan/apply.h"

typedef struct bl_site {
    bl_ref ref;
    const char *key;
    bool is_twin;
    bool is_governed; /* by a pragma or a flag, which a plan does not override */
} bl_site;

typedef BL_LIST(bl_site) bl_sites;

/* Operands first. Screening does not change them. */
bl_sites bl_find_sites(const bl_task *task);

/* The JSON of -fbandlimit-sites. `outcome` is what came of `plan`. */
const char *bl_describe_sites(const bl_task *task, const bl_plan *plan, const bl_outcome *outcome);

#endif
