#include "rules/footprint/gradient.h"

#include "ir/library.h"

bl_ref bl_screen_slope(bl_rewriter *r, bl_ref ref, int axis) {
    bl_derivative kind = r->s->settings->fine_derivatives ? BL_FINE : BL_ANY_DERIVATIVE;
    bl_ref slope = bl_derivative_of(r->g, axis ? BL_DDY : BL_DDX, kind, ref);
    return bl_is(r->f, ref, BL_MAY_DIE) ? bl_finite_or(r->g, slope, bl_float(r->g, 0)) : slope;
}

static bl_ref reciprocal(bl_graph *g, bl_ref a) {
    return bl_div(g, bl_float(g, 1), a);
}

static bl_ref off_zero(bl_graph *g, bl_ref a) {
    return bl_max(g, a, bl_float(g, 1e-12f));
}

static bl_ref unary_partial(bl_graph *g, bl_op op, bl_ref x, bl_ref y) {
    bl_ref one = bl_float(g, 1), zero = bl_float(g, 0);
    switch (op) {
    case BL_NEG: return bl_float(g, -1);
    case BL_FRACT: return one;
    case BL_ABS: return bl_select(g, bl_less(g, x, zero), bl_float(g, -1), one);
    case BL_SQRT: return bl_div(g, bl_float(g, 0.5f), off_zero(g, y));
    case BL_RSQRT: return bl_scale(g, bl_mul(g, bl_square(g, y), y), -0.5f);
    case BL_EXP: return y;
    case BL_EXP2: return bl_scale(g, y, 0.69314718f);
    case BL_LOG: return reciprocal(g, x);
    case BL_LOG2: return bl_div(g, bl_float(g, 1.44269504f), x);
    case BL_TANH: return bl_complement(g, bl_square(g, y));
    case BL_SIN: return bl_op1(g, BL_COS, x);
    case BL_COS: return bl_neg(g, bl_op1(g, BL_SIN, x));
    case BL_TAN: return bl_mad(g, y, y, one);
    case BL_ASIN: return bl_op1(g, BL_RSQRT, off_zero(g, bl_complement(g, bl_square(g, x))));
    case BL_ACOS: return bl_neg(g, unary_partial(g, BL_ASIN, x, y));
    case BL_ATAN: return reciprocal(g, bl_mad(g, x, x, one));
    default: return zero;
    }
}

static bl_ref smoothstep_partial(bl_graph *g, const bl_ref *x, uint32_t i) {
    bl_ref width = bl_sub(g, x[1], x[0]),
           t = bl_clamp(g, bl_div(g, bl_sub(g, x[2], x[0]), width), 0, 1);
    bl_ref slope = bl_div(g, bl_scale(g, bl_mul(g, t, bl_complement(g, t)), 6), width);
    return i == 2 ? slope : bl_mul(g, slope, i ? bl_neg(g, t) : bl_offset(g, t, -1));
}

/* The derivative of y = op(x...) in its operand `i`. */
static bl_ref partial(bl_graph *g, const bl_node *n, const bl_ref *x, bl_ref y, uint32_t i) {
    switch (n->op) {
    case BL_ADD: return bl_float(g, 1);
    case BL_SUB: return bl_float(g, i ? -1 : 1);
    case BL_MUL: return x[1 - i];
    case BL_DIV: return bl_mul(g, reciprocal(g, x[1]), i ? bl_neg(g, y) : bl_float(g, 1));
    case BL_MOD: return i ? bl_div(g, bl_sub(g, y, x[0]), x[1]) : bl_float(g, 1);
    case BL_MIX: return i == 2 ? bl_sub(g, x[1], x[0]) : i ? x[2] : bl_complement(g, x[2]);
    case BL_DOT: return x[(i + n->count / 2) % n->count];
    case BL_SMOOTHSTEP: return smoothstep_partial(g, x, i);
    case BL_POW:
        return bl_mul(
            g, y, i ? bl_op1(g, BL_LOG, off_zero(g, x[0])) : bl_div(g, x[1], off_zero(g, x[0])));
    case BL_ATAN2: return bl_div(g, i ? bl_neg(g, x[0]) : x[1], off_zero(g, bl_dot(g, x, x, 2)));
    default: return n->count == 1 ? unary_partial(g, n->op, x[0], y) : bl_float(g, 0);
    }
}

static bl_gradient flat(bl_graph *g, bl_ref mean) {
    bl_ref zero = bl_float(g, 0);
    return (bl_gradient){mean, {zero, zero, zero}, zero};
}

static bl_gradient choose(bl_graph *g, bl_ref mean, bl_ref condition, const bl_gradient *a,
                          const bl_gradient *b) {
    bl_gradient y = {.mean = mean, .residual = bl_select(g, condition, a->residual, b->residual)};
    for (int axis = 0; axis < BL_AXES; axis++)
        y.slope[axis] = bl_select(g, condition, a->slope[axis], b->slope[axis]);
    return y;
}

static bl_gradient chain(bl_graph *g, bl_ref ref, const bl_gradient *in) {
    const bl_node *n = bl_at(g, ref);
    bl_ref x[8] = {0};
    for (uint32_t i = 0; i < n->count; i++) x[i] = in[i].mean;
    bl_gradient y = flat(g, bl_remake(g, ref, x));
    if (n->type != BL_FLOAT) return y;
    if (n->op == BL_SELECT) return choose(g, y.mean, x[0], &in[1], &in[2]);
    if (n->op == BL_MIN || n->op == BL_MAX)
        return choose(g, y.mean, bl_less(g, x[n->op == BL_MAX], x[n->op == BL_MIN]), &in[0],
                      &in[1]);
    for (uint32_t i = 0; i < n->count; i++) {
        uint32_t twin = (i + n->count / 2) % n->count;
        bool is_square = (n->op == BL_MUL || n->op == BL_DOT) && n->args[i] == n->args[twin];
        if (is_square && twin < i) continue;
        bl_ref k = bl_scale(g, partial(g, n, x, y.mean, i), is_square ? 2 : 1);
        for (int axis = 0; axis < BL_AXES; axis++)
            y.slope[axis] = bl_mad(g, k, in[i].slope[axis], y.slope[axis]);
        y.residual = bl_mad(g, bl_square(g, k), in[i].residual, y.residual);
    }
    return y;
}

/* The best linear fit to a wave over the footprint; the rest of its variance becomes noise. */
static bl_gradient fade_wave(bl_rewriter *r, bl_gradient wave, bl_ref phase) {
    bl_graph *g = r->g;
    bl_results fade = BL_BUILTIN(g, "bl_wave_fade", bl_variance_of(r, phase));
    wave.mean = bl_mul(g, wave.mean, fade.at[0]);
    for (int axis = 0; axis < BL_AXES; axis++)
        wave.slope[axis] = bl_mul(g, wave.slope[axis], fade.at[0]);
    wave.residual = fade.at[1];
    return wave;
}

struct bl_gradients {
    bl_map index; /* value -> its place in `known` + 1 */
    BL_LIST(bl_gradient) known;
};

void bl_assume_gradient(bl_rewriter *r, bl_ref ref, bl_gradient gradient) {
    bl_arena *arena = r->g->arena;
    if (!r->gradients) r->gradients = BL_NEW(arena, struct bl_gradients, 1);
    BL_PUSH(arena, r->gradients->known, gradient);
    bl_map_set(arena, &r->gradients->index, ref, r->gradients->known.count);
}

static bool is_known(const bl_rewriter *r, bl_ref ref) {
    return !bl_is(r->f, ref, BL_VARIES) || (r->gradients && bl_map_get(&r->gradients->index, ref));
}

static bl_gradient known(const bl_rewriter *r, bl_ref ref) {
    if (!bl_is(r->f, ref, BL_VARIES)) return flat(r->g, ref);
    return r->gradients->known.at[bl_map_get(&r->gradients->index, ref) - 1];
}

bl_gradient bl_hardware_gradient(bl_rewriter *r, bl_ref ref) {
    bl_gradient y = flat(r->g, ref);
    const bl_node *n = bl_at(r->g, ref);
    if (n->type != BL_FLOAT || !bl_is(r->f, ref, BL_SLOPED)) return y;
    for (int axis = 0; axis < 2 && bl_is(r->f, ref, BL_SPATIAL); axis++)
        y.slope[axis] = n->op == BL_COORD ? bl_float(r->g, n->imm == (uint32_t)axis ? 1 : 0)
                                          : bl_screen_slope(r, ref, axis);
    if (ref == r->s->time) y.slope[2] = bl_float(r->g, r->s->settings->shutter);
    return y;
}

/* The gradient of a value that needs none of its operands'; else a mean of 0. A lookup or a loop
 * has no formula, so the hardware's slopes must do. */
static bl_gradient of_leaf(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    const bl_rule *rule = bl_choice_at(r, ref)->rule;
    if (n->op < BL_SELECT && n->op != BL_TABLE) return bl_hardware_gradient(r, ref);
    bl_gradient by_rule = rule && rule->as_operand ? rule->as_operand(r, ref) : (bl_gradient){0};
    bool is_trusted =
        r->trusts_quads && bl_is(r->f, ref, BL_CONTINUOUS) && (n->op < BL_ABS || n->op > BL_MAX);
    bool is_smooth = (is_trusted || !bl_is(r->f, ref, BL_ROUGH | BL_KINKED)) &&
                     !bl_is(r->f, ref, BL_PINNED | BL_TIMED) && bl_affine_of(r->f, ref).base == ref;
    return !by_rule.mean && is_smooth ? bl_hardware_gradient(r, ref) : by_rule;
}

static bl_gradient from_operands(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    bl_gradient in[8] = {{0}};
    for (uint32_t i = 0; i < n->count; i++) in[i] = known(r, n->args[i]);
    bl_gradient y = chain(r->g, ref, in);
    return bl_kind_of(r->f, ref) == BL_KIND_WAVE ? fade_wave(r, y, n->args[0]) : y;
}

bl_gradient bl_gradient_of(bl_rewriter *r, bl_ref ref) {
    bl_refs stack = {0};
    if (!is_known(r, ref)) BL_PUSH(r->g->arena, stack, ref);
    while (stack.count) {
        bl_ref top = stack.at[stack.count - 1];
        const bl_node *n = bl_at(r->g, top);
        uint32_t waiting = stack.count;
        bl_gradient leaf = is_known(r, top) ? known(r, top) : of_leaf(r, top);
        for (uint32_t i = 0; !leaf.mean && i < n->count; i++)
            if (!is_known(r, n->args[i])) BL_PUSH(r->g->arena, stack, n->args[i]);
        if (stack.count > waiting) continue;
        if (!is_known(r, top)) bl_assume_gradient(r, top, leaf.mean ? leaf : from_operands(r, top));
        stack.count--;
    }
    return known(r, ref);
}

bl_gradient bl_gradient_difference(bl_graph *g, bl_gradient a, bl_gradient b) {
    bl_gradient y = {.mean = bl_sub(g, a.mean, b.mean),
                     .residual = bl_add(g, a.residual, b.residual)};
    for (int axis = 0; axis < BL_AXES; axis++)
        y.slope[axis] = bl_sub(g, a.slope[axis], b.slope[axis]);
    return y;
}

/* The shutter is a box, of variance 1/12. The Gaussian that blurs an edge most like it has 1/10. */
static float shutter_variance(const bl_rewriter *r) {
    return r->s->settings->mode == BL_MODE_BOX ? 1 / 12.0f : 1 / 10.0f;
}

bl_ref bl_slope_covariance(bl_rewriter *r, const bl_gradient *a, const bl_gradient *b) {
    bl_graph *g = r->g;
    bl_ref screen = bl_mad(g, a->slope[0], b->slope[0], bl_mul(g, a->slope[1], b->slope[1]));
    return bl_add(g, bl_scale(g, screen, r->s->sigma * r->s->sigma),
                  bl_scale(g, bl_mul(g, a->slope[2], b->slope[2]), shutter_variance(r)));
}

bl_ref bl_gradient_variance(bl_rewriter *r, const bl_gradient *a) {
    return bl_add(r->g, bl_slope_covariance(r, a, a), a->residual);
}

/* Multiples of one coordinate share the work, and so do the pieces of a wrapped or folded one. */
bl_ref bl_variance_of(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_ref scale = bl_float(g, 1);
    for (;;) {
        bl_affine form = bl_affine_of(r->f, ref);
        const bl_node *n = bl_at(g, form.base);
        scale = bl_mul(g, scale, form.scale);
        ref = form.base;
        bool keeps_slope = n->op == BL_FRACT || n->op == BL_ABS ||
                           (n->op == BL_MOD && !bl_is(r->f, n->args[1], BL_VARIES));
        if (!keeps_slope || !bl_is(r->f, ref, BL_SLOPED)) break;
        ref = n->args[0];
    }
    bl_gradient base = bl_gradient_of(r, ref);
    return bl_mul(g, bl_gradient_variance(r, &base), bl_square(g, scale));
}
