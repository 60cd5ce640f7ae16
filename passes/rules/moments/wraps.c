/* fract, mod, floor and their like.
 *
 * Next to its jump, a wrapped value is two lumps at the ends of its range, and its mean lies
 * between them where it never is. That mean is right for sums and products, but any other function
 * of it would paint the middle of the tile along its border. Yang and Barnes cut a narrow kernel
 * off at the jump for every reader. Here only nonlinear readers get the one lump on the centre's
 * side, so a jump that reaches the colour directly is still filtered. */
#include "rules/moments/parts.h"

/* Half-widths of a tent, in periods, between which one lump gives way to the true moments. */
#define NARROW 0.25f
#define WIDE 0.5f
enum { MAX_DEPTH = 12 };

/* fract(x) may be spelled x - floor(x). */
static bl_op wrap_op(const bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref), *last = bl_at(r->g, n->count ? n->args[n->count - 1] : 0);
    bool is_fract = n->op == BL_SUB && last->op == BL_FLOOR && last->args[0] == n->args[0];
    return is_fract ? BL_FRACT : n->op;
}

bool bl_is_wrap_or_cell(const bl_rewriter *r, bl_ref ref) {
    return wrap_op(r, ref) >= BL_FLOOR && wrap_op(r, ref) <= BL_MOD;
}

static bool is_wrap(const bl_rewriter *r, bl_ref ref) {
    return wrap_op(r, ref) == BL_FRACT || wrap_op(r, ref) == BL_MOD;
}

static bl_ref period_of(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    return n->op == BL_MOD ? bl_moments_of(r, n->args[1]).mean : bl_float(r->g, 1);
}

/* A whole number sits exactly on a jump, so it stands for the middle of its unit. */
static bl_moments whole_mod(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_moments x = bl_moments_of(r, bl_at(g, ref)->args[0]);
    bl_ref period = period_of(r, ref), half = bl_scale(g, bl_op1(g, BL_SIGN, period), 0.5f);
    bl_moments m = BL_FILTER(r, ref, "mod", bl_add(g, x.mean, half), x.variance, period);
    bl_ref last = bl_sub(g, period, bl_op1(g, BL_SIGN, period)), zero = bl_float(g, 0);
    bl_ref mean = bl_max(g, bl_sub(g, m.mean, half), bl_min(g, last, zero));
    return (bl_moments){bl_min(g, mean, bl_max(g, last, zero)), m.variance};
}

static bl_moments filter(bl_rewriter *r, bl_ref ref, bl_moments x) {
    bl_op op = wrap_op(r, ref);
    if (op == BL_MOD) return BL_FILTER(r, ref, "mod", x.mean, x.variance, period_of(r, ref));
    const char *stem = op == BL_FRACT   ? "fract"
                       : op == BL_FLOOR ? "floor"
                       : op == BL_TRUNC ? "trunc"
                                        : "round";
    return BL_FILTER(r, ref, stem, x.mean, x.variance);
}

bl_moments bl_wrap_moments(bl_rewriter *r, bl_ref ref) {
    bl_ref operand = bl_at(r->g, ref)->args[0];
    if (wrap_op(r, ref) == BL_MOD && bl_is(r->f, ref, BL_WHOLE)) return whole_mod(r, ref);
    if (wrap_op(r, ref) != BL_MOD && bl_is(r->f, operand, BL_WHOLE))
        return bl_moments_of(r, is_wrap(r, ref) ? bl_float(r->g, 0) : operand);
    return filter(r, ref, bl_lump_of(r, ref, operand));
}

/* `x` is the operand's lump. */
static bl_moments one_side(bl_rewriter *r, bl_ref ref, bl_moments x) {
    bl_graph *g = r->g;
    bl_op op = wrap_op(r, ref);
    bl_ref period = period_of(r, ref);
    bl_ref plain = op == BL_MOD ? bl_op2(g, op, x.mean, period) : bl_op1(g, op, x.mean);
    bl_ref reach = bl_div(g, bl_op1(g, BL_SQRT, bl_scale(g, x.variance, 6)), bl_abs(g, period));
    bl_ref t = bl_clamp(g, bl_scale(g, bl_offset(g, reach, -NARROW), 1 / (WIDE - NARROW)), 0, 1);
    bl_ref narrow = is_wrap(r, ref) ? x.variance : bl_float(g, 0);
    bl_moments wide = bl_moments_of(r, ref);
    return (bl_moments){bl_lerp(g, plain, wide.mean, t),
                        bl_mad(g, narrow, bl_complement(g, t), bl_mul(g, wide.variance, t))};
}

typedef struct lumps {
    bl_rewriter *r;
    bl_map means, variances;
    bl_map operands; /* the means that arithmetic has read, lumps or not */
} lumps;

static bl_moments find_lump(lumps *found, bl_ref ref, int depth);

/* The value's own moments, unless some operand's lump differs from the operand's. */
static bl_moments through_arithmetic(lumps *found, bl_ref ref, int depth) {
    bl_rewriter *r = found->r;
    const bl_node *n = bl_at(r->g, ref);
    bl_moments operands[8] = {{0}};
    bool differs = false;
    for (uint32_t i = 0; i < n->count; i++) {
        operands[i] = find_lump(found, n->args[i], depth + 1);
        bl_map_set(r->g->arena, &found->operands, n->args[i], operands[i].mean);
        differs |= operands[i].mean != bl_moments_of(r, n->args[i]).mean;
    }
    bool may_divide_by_zero = n->op == BL_DIV && bl_is(r->f, n->args[1], BL_VARIES);
    if (!differs || may_divide_by_zero) return bl_moments_of(r, ref);
    return bl_arithmetic_moments(r, ref, operands, &found->operands);
}

static bl_moments find_lump(lumps *found, bl_ref ref, int depth) {
    bl_rewriter *r = found->r;
    bl_moments m = {bl_map_get(&found->means, ref), bl_map_get(&found->variances, ref)};
    if (m.mean) return m;
    m = bl_moments_of(r, ref);
    if (depth == MAX_DEPTH || !bl_is_open(r, ref) || !bl_is(r->f, ref, BL_WRAPPED)) return m;
    if (bl_is_wrap_or_cell(r, ref))
        m = one_side(r, ref, find_lump(found, bl_at(r->g, ref)->args[0], depth + 1));
    else if (bl_is_multilinear(r, ref))
        m = through_arithmetic(found, ref, depth);
    bl_map_set(r->g->arena, &found->means, ref, m.mean);
    bl_map_set(r->g->arena, &found->variances, ref, m.variance);
    return m;
}

bl_moments bl_lump_of(bl_rewriter *r, bl_ref reader, bl_ref ref) {
    if (bl_kernel_at(r, reader) == BL_MODE_DORN) return bl_moments_of(r, ref);
    return find_lump(&(lumps){.r = r}, ref, 0);
}

bl_ref bl_pulse_share(bl_rewriter *r, bl_ref reader, bl_ref value, bl_ref bound) {
    bl_graph *g = r->g;
    bl_affine form = bl_affine_of(r->f, value);
    if (bl_kernel_at(r, reader) == BL_MODE_DORN || bl_is(r->f, bound, BL_VARIES) ||
        !bl_is_open(r, form.base) || !is_wrap(r, form.base) || !bl_is(r->f, form.base, BL_SLOPED))
        return 0;
    bl_ref period = period_of(r, form.base), height = bl_mul(g, form.scale, period);
    bl_moments x = bl_lump_of(r, reader, bl_at(g, form.base)->args[0]);
    bl_ref duty = bl_div(g, bl_sub(g, bound, form.offset), height);
    bl_ref low = BL_FILTER(r, reader, "pulse", bl_div(g, x.mean, period),
                           bl_div(g, x.variance, bl_square(g, period)), duty)
                     .mean;
    return bl_select(g, bl_less(g, height, bl_float(g, 0)), bl_complement(g, low), low);
}
