/* Every guess at what the author means, in one table.
 *
 * A guess can only leave something alone: a value, an output or the whole shader. A bad one leaves
 * aliasing, and never changes the picture. To add one, write its test beside those of its kind, add
 * a row with the reason that the report gives, and give tests/cases/test_intent.py a shader that it
 * finds and one that it must not. */
#ifndef BL_INTENT_TABLE_H
#define BL_INTENT_TABLE_H

#include "intent/clues.h"

/* Why something is left alone, for the report. */
typedef struct bl_reason {
    const char *text; /* NULL if it is not */
    bl_place place;
} bl_reason;

/* For bl_analysis_options: the guesses that hold even where a rule is asked for. */
const bl_exemption *bl_exemption_of(const bl_facts *f, bl_ref ref);
/* The same where none is. An edge on noise then stays a cause, so that the noise can fade. */
const bl_exemption *bl_default_exemption_of(const bl_facts *f, bl_ref ref);

bl_clues bl_gather_clues(const bl_facts *f, bl_brief brief);

bl_reason bl_why_spare_shader(const bl_clues *c);
bl_reason bl_why_spare_output(const bl_clues *c, const bl_output *output);
/* By reference, among the values that are `is_screened` and no kinks. The first row wins. */
const bl_exemption *const *bl_exempt_values(const bl_clues *c, const bool *is_screened);

#endif
