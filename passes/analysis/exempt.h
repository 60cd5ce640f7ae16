/* Values that filtering would spoil: those that are already filtered, and those that are meant to
 * differ from one pixel to the next. */
#ifndef BL_ANALYSIS_EXEMPT_H
#define BL_ANALYSIS_EXEMPT_H

#include "analysis/facts.h"

/* Why a value that varies must be exempt, or BL_KIND_ORDINARY. Its operands have their facts. */
bl_kind bl_exempt_kind(const bl_facts *f, bl_ref ref);

#endif
