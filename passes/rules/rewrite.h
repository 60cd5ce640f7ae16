/* The rewriter: applies a plan, and gives the mean of each root over the pixel. */
#ifndef BL_RULES_REWRITE_H
#define BL_RULES_REWRITE_H

#include "rules/contract/rewriter.h"

/* Afterwards, a value's rule has had an effect only if the value is a key of `r->demand`. */
bl_refs bl_rewrite(bl_rewriter *r, bl_refs roots);

/* `values`, with the plan's substitutes in place of the values that they are for. */
bl_refs bl_substitute(bl_rewriter *r, bl_refs values);

#endif
