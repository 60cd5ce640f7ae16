/* The value at the pixel's centre. With a fade, that serves a pattern that has little detail to
 * lose nearby. */
#include "rules/footprint/fade.h"

static bool matches(const bl_subject *s, bl_ref ref) {
    return bl_is(&s->facts, ref, BL_ROUGH);
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    (void)r;
    return bl_mean(ref);
}

const bl_rule bl_centre_rule = {
    .name = "centre",
    .effect = "kept as it is nearby",
    .share = 1,
    .matches = matches,
    .emit = emit,
    .as_operand = bl_faded_gradient,
};
