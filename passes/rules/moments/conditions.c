/* Comparisons, logic and selects. A condition's mean is the share of the pixel in which it holds.
 *
 * Conditions count as independent, unless they compare one value with uniform bounds. Those are
 * intervals of that value's quantiles, which makes a band (a < x && x < b) and a chain of ifs
 * exact. */
#include "rules/moments/parts.h"

enum { LONGEST_CHAIN = 32 };

static bl_moments of_share(bl_graph *g, bl_ref p) {
    return (bl_moments){p, bl_mul(g, p, bl_complement(g, p))};
}

static bool is_filtered(bl_rewriter *r, bl_ref condition) {
    return bl_at(r->g, bl_moments_of(r, condition).mean)->type == BL_FLOAT;
}

static bool compares_whole_numbers(const bl_rewriter *r, const bl_node *n) {
    return bl_is(r->f, n->args[0], BL_WHOLE) && bl_is(r->f, n->args[1], BL_WHOLE);
}

/* The moments of `high` - `low`, for the comparison `ref`. */
static bl_moments gap_of(bl_rewriter *r, bl_ref ref, bl_ref low, bl_ref high) {
    bool is_whole = compares_whole_numbers(r, bl_at(r->g, ref));
    bl_moments a = is_whole ? bl_moments_of(r, high) : bl_lump_of(r, ref, high);
    bl_moments b = is_whole ? bl_moments_of(r, low) : bl_lump_of(r, ref, low);
    return bl_as_moments(BL_BUILTIN(r->g, "bl_sub_moments", a.mean, a.variance, b.mean, b.variance,
                                    bl_covariance(r, ref, high, low, a, b)));
}

/* P(gap >= least) */
static bl_ref share_from(bl_rewriter *r, bl_ref ref, bl_moments gap, float least) {
    return BL_FILTER(r, ref, "step", bl_offset(r->g, gap.mean, -least), gap.variance).mean;
}

/* P(a < b) */
static bl_ref share_below(bl_rewriter *r, bl_ref ref, bl_ref a, bl_ref b) {
    bl_graph *g = r->g;
    bl_range low = bl_range_of(r->f, a), high = bl_range_of(r->f, b);
    if (low.high < high.low) return bl_float(g, 1);
    if (low.low >= high.high) return bl_float(g, 0);
    bl_ref pulse = bl_pulse_share(r, ref, a, b);
    if (pulse) return pulse;
    pulse = bl_pulse_share(r, ref, b, a);
    if (pulse) return bl_complement(g, pulse);
    bl_moments gap = gap_of(r, ref, a, b);
    if (compares_whole_numbers(r, bl_at(g, ref))) return share_from(r, ref, gap, 0.5f);
    /* A gap that is never negative, as in 0 < max(x, 0), has the kernel's other half at zero. */
    if (low.high == high.low)
        return bl_max(g, BL_FILTER(r, ref, "sign", gap.mean, gap.variance).mean, bl_float(g, 0));
    return bl_complement(g, share_from(r, ref, (bl_moments){bl_neg(g, gap.mean), gap.variance}, 0));
}

/* Floats that are not whole are equal over no area, or else at the centre too. */
static bl_moments equality(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    if (!compares_whole_numbers(r, n)) return (bl_moments){ref, bl_float(g, 0)};
    bl_moments gap = gap_of(r, ref, n->args[0], n->args[1]);
    return of_share(g, bl_sub(g, share_from(r, ref, gap, -0.5f), share_from(r, ref, gap, 0.5f)));
}

static bl_moments comparison(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    bl_ref a = n->args[0], b = n->args[1];
    bl_ref p =
        n->op == BL_LT ? share_below(r, ref, a, b) : bl_complement(g, share_below(r, ref, b, a));
    if (!bl_is(r->f, a, BL_RISKY) && !bl_is(r->f, b, BL_RISKY)) return of_share(g, p);
    bl_ref x = bl_moments_of(r, a).mean, y = bl_moments_of(r, b).mean;
    bl_ref is_number = bl_less(g, bl_abs(g, bl_sub(g, x, y)), bl_float(g, 1e30f));
    return of_share(g, bl_select(g, is_number, p, bl_indicator(g, bl_op2(g, n->op, x, y))));
}

/* A condition that holds on one side of a quantile of `value`. */
typedef struct cut {
    bl_ref value; /* 0 if the condition is of no such form */
    bl_ref quantile;
    bool holds_below;
} cut;

static cut cut_of(bl_rewriter *r, bl_ref condition) {
    const bl_node *n = bl_at(r->g, condition);
    if (!bl_is_open(r, condition) || !is_filtered(r, condition)) return (cut){0};
    if (n->op == BL_NOT) {
        cut inner = cut_of(r, n->args[0]);
        inner.holds_below = !inner.holds_below;
        return inner;
    }
    if (n->op != BL_LT && n->op != BL_LE) return (cut){0};
    bool below = bl_is(r->f, n->args[0], BL_VARIES);
    if (below == bl_is(r->f, n->args[1], BL_VARIES)) return (cut){0};
    bl_ref p = bl_coverage_of(r, condition);
    return (cut){n->args[!below], below ? p : bl_complement(r->g, p), below};
}

static bl_moments logic(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    cut a = cut_of(r, n->args[0]), b = cut_of(r, n->args[1]);
    if (!a.value || a.value != b.value) return bl_on_means(r, ref);
    bl_ref p = bl_coverage_of(r, n->args[0]), q = bl_coverage_of(r, n->args[1]);
    bl_ref sum = bl_add(g, p, q);
    bl_ref both = a.holds_below == b.holds_below ? bl_min(g, p, q)
                                                 : bl_max(g, bl_offset(g, sum, -1), bl_float(g, 0));
    return of_share(g, n->op == BL_AND ? both : bl_sub(g, sum, both));
}

bl_moments bl_condition_moments(bl_rewriter *r, bl_ref ref) {
    switch (bl_at(r->g, ref)->op) {
    case BL_EQ: return equality(r, ref);
    case BL_LT:
    case BL_LE: return comparison(r, ref);
    case BL_AND:
    case BL_OR: return logic(r, ref);
    default: return bl_on_means(r, ref);
    }
}

/* A blend shows a side where the shader never took it, and where it may not be a number. */
static bl_moments safe_side(bl_rewriter *r, bl_ref side, bl_moments m, bl_moments other) {
    bl_graph *g = r->g;
    if (!bl_is(r->f, side, BL_RISKY)) return m;
    return (bl_moments){bl_finite_or(g, m.mean, other.mean),
                        bl_finite_or(g, m.variance, bl_float(g, 0))};
}

static bl_moments mixture(bl_rewriter *r, bl_ref select, bl_ref p, const bl_moments sides[2]) {
    const bl_ref *args = bl_at(r->g, select)->args;
    bl_moments a = safe_side(r, args[1], sides[0], sides[1]);
    bl_moments b = safe_side(r, args[2], sides[1], a);
    return bl_as_moments(
        BL_BUILTIN(r->g, "bl_select_moments", p, a.mean, a.variance, b.mean, b.variance));
}

static bool continues_chain(bl_rewriter *r, bl_ref ref, bl_ref value) {
    const bl_node *n = bl_at(r->g, ref);
    return n->op == BL_SELECT && bl_is_open(r, ref) && cut_of(r, n->args[0]).value == value;
}

/* A select on a cut, given that the cut's value lies between two of its quantiles. Following only
 * one side of each select keeps the work linear. */
static bl_moments chain(bl_rewriter *r, bl_ref ref, bl_ref from, bl_ref to, int depth) {
    bl_graph *g = r->g;
    const bl_ref *args = bl_at(g, ref)->args;
    cut c = cut_of(r, args[0]);
    bl_ref at = depth ? bl_min(g, bl_max(g, c.quantile, from), to) : c.quantile;
    bl_ref share = c.holds_below ? bl_sub(g, at, from) : bl_sub(g, to, at);
    bl_ref p = bl_div(g, share, bl_max(g, bl_sub(g, to, from), bl_float(g, 1e-20f)));
    bl_moments sides[] = {bl_moments_of(r, args[1]), bl_moments_of(r, args[2])};
    for (int side = 0; side < 2 && depth < LONGEST_CHAIN; side++) {
        if (!continues_chain(r, args[1 + side], c.value)) continue;
        bool is_below = c.holds_below == (side == 0);
        sides[side] = chain(r, args[1 + side], is_below ? from : at, is_below ? at : to, depth + 1);
        break;
    }
    return mixture(r, ref, depth ? p : bl_coverage_of(r, args[0]), sides);
}

bl_moments bl_choice_moments(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_ref *args = bl_at(g, ref)->args;
    bl_ref condition = bl_moments_of(r, args[0]).mean;
    bl_moments sides[] = {bl_moments_of(r, args[1]), bl_moments_of(r, args[2])};
    if (!is_filtered(r, args[0]))
        return (bl_moments){bl_select(g, condition, sides[0].mean, sides[1].mean),
                            bl_select(g, condition, sides[0].variance, sides[1].variance)};
    if (bl_equals(g, args[1], 1) && bl_equals(g, args[2], 0)) return of_share(g, condition);
    if (cut_of(r, args[0]).value) return chain(r, ref, bl_float(g, 0), bl_float(g, 1), 0);
    return mixture(r, ref, condition, sides);
}
