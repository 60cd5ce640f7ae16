/* Values that filtering would spoil: those that are already filtered, and those that are meant to
 * differ from one pixel to the next. */
#ifndef BL_ANALYSIS_HELD_H
#define BL_ANALYSIS_HELD_H

#include "analysis/facts.h"

/* Why a value that varies must be held, or BL_KIND_ORDINARY. Its operands have their facts. */
bl_kind bl_held_kind(const bl_facts *f, bl_ref ref);

#endif
