/* What the files of the per-operation rules share. */
#ifndef BL_RULES_MOMENTS_PARTS_H
#define BL_RULES_MOMENTS_PARTS_H

#include "ir/library.h"
#include "rules/footprint/blend.h"

/* Which of the four rules the value has; BL_MODE_AUTO if none. */
static inline bl_mode bl_kernel_at(const bl_rewriter *r, bl_ref ref) {
    const bl_choice *choice = bl_choice_at(r, ref);
    return bl_is_of_family(choice, BL_BY_REQUEST) ? choice->rule->mode : BL_MODE_AUTO;
}

/* Whether a rule may look through this value, to the moments of its operands. */
static inline bool bl_is_open(const bl_rewriter *r, bl_ref ref) {
    return bl_is(r->f, ref, BL_VARIES) && bl_kernel_at(r, ref) && bl_at(r->g, ref)->op >= BL_SELECT;
}

static inline bl_moments bl_as_moments(bl_results results) {
    return (bl_moments){results.at[0], results.at[1]};
}

/* The builtin bl_STEM_moments, or its box or tent form if that is the rule of `ref`. */
#define BL_FILTER(r, ref, stem, ...)                                                               \
    bl_as_moments(BL_BUILTIN((r)->g, bl_kernel_form(r, ref, stem), __VA_ARGS__))
static inline const char *bl_kernel_form(const bl_rewriter *r, bl_ref ref, const char *stem) {
    bl_mode rule = bl_kernel_at(r, ref);
    const char *kernel = rule == BL_MODE_BOX ? "_box" : rule == BL_MODE_TENT ? "_tent" : "";
    return bl_format(r->g->arena, "bl_%s%s_moments", stem, kernel);
}

/* correlation.c: the covariance of two operands of `ref`, given their moments. */
bl_ref bl_covariance(bl_rewriter *r, bl_ref ref, bl_ref a, bl_ref b, bl_moments of_a,
                     bl_moments of_b);

/* arithmetic.c: sums, products and blends, which are linear in each operand. */
bool bl_is_multilinear(const bl_rewriter *r, bl_ref ref);
/* `means` gives the means of the operands and of theirs, so that a matrix product stays whole. */
bl_moments bl_arithmetic_moments(bl_rewriter *r, bl_ref ref, const bl_moments *operands,
                                 const bl_map *means);

/* wraps.c: fract, mod, floor and their like. */
bool bl_is_wrap_or_cell(const bl_rewriter *r, bl_ref ref);
bl_moments bl_wrap_moments(bl_rewriter *r, bl_ref ref);
/* The moments that a nonlinear operation should read: near a wrap, those of the centre's side. */
bl_moments bl_lump_of(bl_rewriter *r, bl_ref reader, bl_ref ref);
/* The share of the pixel in which `value` < `bound`, if that is a pulse train; else 0. */
bl_ref bl_pulse_share(bl_rewriter *r, bl_ref reader, bl_ref value, bl_ref bound);

/* functions.c: the other functions of floats. The mean is 0 if there is no closed form. */
bl_moments bl_function_moments(bl_rewriter *r, bl_ref ref);
/* The mean is 0 unless the value is a component of a normalized vector. */
bl_moments bl_direction_moments(bl_rewriter *r, bl_ref ref);

/* conditions.c: comparisons and logic; selects. */
bl_moments bl_condition_moments(bl_rewriter *r, bl_ref ref);
bl_moments bl_choice_moments(bl_rewriter *r, bl_ref ref);

#endif
