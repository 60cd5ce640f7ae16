#include "rules/footprint/gradient.h"

#include "analysis/causes.h"
#include "analysis/sawtooth.h"
#include "ir/library.h"
#include "rules/footprint/domain.h"
#include "scene/far_field.h"

#include <math.h>

enum { MAX_RADIAL = 3 };

/* Of a value's waves and noise: once more of their variance has faded, a curve of their mean says
 * little of the curve's mean. */
#define MOST_FADED 0.1f
/* Squared periods: past this, a sawtooth's slope takes it far beyond its own range. */
#define NEAR_TEETH 0.03f
#define WHOLE_TEETH 0.1f /* squared periods: past this, little is left of a wave */
#define MOST_TWIST 0.1f  /* squared, of the slope */

static bl_ref slope_of_mean(bl_rewriter *r, bl_ref ref, bl_ref mean, int axis) {
    bl_derivative kind = r->s->settings->fine_derivatives ? BL_FINE : BL_ANY_DERIVATIVE;
    if (bl_is(r->f, ref, BL_MAY_DIE)) mean = bl_number_or_huge(r->f, mean);
    bl_ref slope = bl_derivative_of(r->g, axis ? BL_DDY : BL_DDX, kind, mean);
    return bl_is(r->f, ref, BL_MAY_DIE) ? bl_finite_or(r->g, slope, bl_float(r->g, 0)) : slope;
}

bl_ref bl_screen_slope(bl_rewriter *r, bl_ref ref, int axis) {
    return slope_of_mean(r, ref, ref, axis);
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
static bl_gradient fade_wave(bl_rewriter *r, bl_gradient wave, bl_ref ref) {
    bl_graph *g = r->g;
    bl_require_whole_teeth(r, ref);
    bl_results fade = BL_BUILTIN(g, "bl_wave_fade", bl_variance_of(r, bl_at(g, ref)->args[0]));
    wave.mean = bl_mul(g, wave.mean, fade.at[0]);
    for (int axis = 0; axis < BL_AXES; axis++)
        wave.slope[axis] = bl_mul(g, wave.slope[axis], fade.at[0]);
    wave.residual = fade.at[1];
    return wave;
}

/* A length, or the square of one, as the point that it measures. */
typedef struct bl_radial {
    uint32_t count;
    bool is_squared;
    bl_gradient point[MAX_RADIAL];
} radial;

typedef struct entry {
    bl_distance distance;
    bl_ref holds; /* where that is right */
    bl_ref noise; /* 0; else the residual that it would have if all that it reads had faded */
    bl_ref
        teeth; /* 0; else where a pixel spans little of each sawtooth that its slopes come from */
} entry;

struct bl_gradients {
    bl_map index; /* value -> its place in `known` + 1 */
    BL_LIST(entry) known;
};

static void remember(bl_rewriter *r, bl_ref ref, entry found) {
    bl_arena *arena = r->g->arena;
    if (!r->gradients) r->gradients = BL_NEW(arena, struct bl_gradients, 1);
    for (int axis = 0; axis < BL_AXES; axis++)
        bl_named(r->g, "slope", found.distance.gradient.slope[axis]);
    BL_PUSH(arena, r->gradients->known, found);
    bl_map_set(arena, &r->gradients->index, ref, r->gradients->known.count);
}

void bl_assume_gradient(bl_rewriter *r, bl_ref ref, bl_gradient gradient) {
    remember(r, ref, (entry){.distance.gradient = gradient, .holds = bl_bool(r->g, true)});
}

static bool is_known(const bl_rewriter *r, bl_ref ref) {
    return !bl_is(r->f, ref, BL_VARIES) || (r->gradients && bl_map_get(&r->gradients->index, ref));
}

static entry entry_of(const bl_rewriter *r, bl_ref ref) {
    if (!bl_is(r->f, ref, BL_VARIES))
        return (entry){.distance.gradient = flat(r->g, ref), .holds = bl_bool(r->g, true)};
    return r->gradients->known.at[bl_map_get(&r->gradients->index, ref) - 1];
}

static bl_distance known(const bl_rewriter *r, bl_ref ref) {
    return entry_of(r, ref).distance;
}

bl_gradient bl_hardware_gradient(bl_rewriter *r, bl_ref ref) {
    return bl_measured_gradient(r, ref, ref);
}

bl_gradient bl_measured_gradient(bl_rewriter *r, bl_ref ref, bl_ref mean) {
    bl_gradient y = flat(r->g, mean);
    const bl_node *n = bl_at(r->g, ref);
    if (n->type != BL_FLOAT || !bl_is(r->f, ref, BL_SLOPED)) return y;
    for (int axis = 0; axis < 2 && bl_is(r->f, ref, BL_SPATIAL); axis++)
        y.slope[axis] = n->op == BL_COORD ? bl_float(r->g, n->imm == (uint32_t)axis ? 1 : 0)
                                          : slope_of_mean(r, ref, mean, axis);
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
    /* A loop's results can jump, and the chain rule would multiply what the quad makes of that. */
    bool is_trusted =
        ((r->trusts_quads && bl_is(r->f, ref, BL_CONTINUOUS)) || bl_is(r->f, ref, BL_LOOPED)) &&
        (n->op < BL_ABS || n->op > BL_MAX);
    bool is_smooth = (is_trusted || !bl_is(r->f, ref, BL_ROUGH | BL_KINKED)) &&
                     !bl_is(r->f, ref, BL_PINNED | BL_TIMED) && bl_affine_of(r->f, ref).base == ref;
    return !by_rule.mean && is_smooth ? bl_hardware_gradient(r, ref) : by_rule;
}

static bl_distance from_radial(bl_graph *g, bl_ref mean, radial made) {
    bl_gradient y = flat(g, mean);
    bl_ref k = made.is_squared ? bl_float(g, 2) : reciprocal(g, off_zero(g, mean));
    for (const bl_gradient *p = made.point; p < made.point + made.count; p++) {
        for (int axis = 0; axis < BL_AXES; axis++)
            y.slope[axis] = bl_mad(g, p->mean, p->slope[axis], y.slope[axis]);
        y.residual = bl_mad(g, bl_square(g, p->mean), p->residual, y.residual);
    }
    for (int axis = 0; axis < BL_AXES; axis++) y.slope[axis] = bl_mul(g, y.slope[axis], k);
    y.residual = bl_mul(g, y.residual, bl_square(g, k));
    radial *kept = BL_NEW(g->arena, radial, 1);
    *kept = made;
    return (bl_distance){y, kept};
}

static bool has_same_slopes(const bl_gradient *a, const bl_gradient *b) {
    for (int axis = 0; axis < BL_AXES; axis++)
        if (a->slope[axis] != b->slope[axis]) return false;
    return a->residual == b->residual;
}

static bool is_flat(bl_graph *g, bl_distance d) {
    bl_gradient none = flat(g, 0);
    return has_same_slopes(&d.gradient, &none);
}

/* A bound that does not vary counts as the origin, where the slopes vanish. */
static bool choose_radial(bl_graph *g, bl_ref condition, bl_distance first, bl_distance second,
                          radial *made) {
    const radial *a = first.radial, *b = second.radial;
    bl_ref zero = bl_float(g, 0);
    if ((!a && (!b || !is_flat(g, first))) || (!b && !is_flat(g, second))) return false;
    *made = a ? *a : *b;
    if (a && b && (a->count != b->count || a->is_squared != b->is_squared)) return false;
    for (uint32_t i = 0; i < made->count; i++) {
        if (a && b && !has_same_slopes(&a->point[i], &b->point[i])) return false;
        made->point[i].mean =
            bl_select(g, condition, a ? a->point[i].mean : zero, b ? b->point[i].mean : zero);
    }
    return true;
}

bl_distance bl_choose_distance(bl_graph *g, bl_ref condition, bl_distance a, bl_distance b) {
    bl_ref mean = bl_select(g, condition, a.gradient.mean, b.gradient.mean);
    radial made;
    if (choose_radial(g, condition, a, b, &made)) return from_radial(g, mean, made);
    return (bl_distance){choose(g, mean, condition, &a.gradient, &b.gradient), NULL};
}

static bool find_radial(const bl_rewriter *r, const bl_node *n, const bl_gradient *in,
                        radial *made) {
    bl_graph *g = r->g;
    if (n->type != BL_FLOAT) return false;
    if (n->op == BL_SELECT)
        return choose_radial(g, in[0].mean, known(r, n->args[1]), known(r, n->args[2]), made);
    if (n->op == BL_MIN || n->op == BL_MAX)
        return choose_radial(g, bl_less(g, in[n->op == BL_MAX].mean, in[n->op == BL_MIN].mean),
                             known(r, n->args[0]), known(r, n->args[1]), made);
    const radial *square = n->op == BL_SQRT ? known(r, n->args[0]).radial : NULL;
    if (square && square->is_squared) {
        *made = *square;
        made->is_squared = false;
        return true;
    }
    if (!bl_is_sum_of_squares(n) || n->count > 2 * MAX_RADIAL) return false;
    *made = (radial){.count = n->count / 2, .is_squared = true};
    for (uint32_t i = 0; i < made->count; i++) made->point[i] = in[i];
    return true;
}

/* Whether the value's slopes are the hardware's of its mean, or a uniform multiple of such. */
static bool is_measured(bl_rewriter *r, bl_ref ref) {
    bl_ref base = bl_affine_of(r->f, ref).base;
    if (!is_known(r, base)) return false;
    bl_gradient y = known(r, base).gradient;
    return y.slope[0] == slope_of_mean(r, base, y.mean, 0);
}

/* A sum of octaves takes one derivative, and not one for each. */
static void measure_sum(bl_rewriter *r, bl_ref ref, bl_gradient *y) {
    const bl_node *n = bl_at(r->g, ref);
    if ((n->op != BL_ADD && n->op != BL_SUB) || !bl_is(r->f, ref, BL_HASHED) ||
        !is_measured(r, n->args[0]) || !is_measured(r, n->args[1]))
        return;
    for (int axis = 0; axis < 2; axis++) y->slope[axis] = slope_of_mean(r, ref, y->mean, axis);
}

static bl_distance from_operands(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    bl_gradient in[8] = {{0}};
    radial made;
    for (uint32_t i = 0; i < n->count; i++) in[i] = known(r, n->args[i]).gradient;
    bl_gradient y = chain(r->g, ref, in);
    measure_sum(r, ref, &y);
    if (find_radial(r, n, in, &made)) return from_radial(r->g, y.mean, made);
    return (bl_distance){bl_kind_of(r->f, ref) == BL_KIND_WAVE ? fade_wave(r, y, ref) : y, NULL};
}

/* Whether the operation is as good as linear in what has faded from this operand. A ripple on a
 * coordinate is small beside the coordinate, so their product still is. */
static bool passes_noise(const bl_rewriter *r, const bl_node *n, uint32_t operand) {
    if (n->op == BL_SELECT || n->op == BL_MIX || n->op == BL_ADD || n->op == BL_SUB ||
        n->op == BL_NEG)
        return true;
    if (n->op != BL_MUL && n->op != BL_DOT) return n->op == BL_DIV && !operand;
    bl_ref other = n->args[(operand + n->count / 2) % n->count];
    return !entry_of(r, other).noise || !bl_is(r->f, other, BL_BOUNDED);
}

static bl_ref has_not_faded(bl_graph *g, entry value) {
    return bl_op2(g, BL_LE, value.distance.gradient.residual, bl_scale(g, value.noise, MOST_FADED));
}

/* The value's `noise`. Any that it takes through a curve must not have faded yet. */
static bl_ref follow_noise(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    bl_gradient in[8] = {{0}};
    bool has_noise = false;
    if (bl_kind_of(r->f, ref) == BL_KIND_WAVE) return bl_float(g, 0.5f);
    for (uint32_t i = 0; i < n->count; i++) {
        entry operand = entry_of(r, n->args[i]);
        in[i] = flat(g, operand.distance.gradient.mean);
        if (operand.noise && passes_noise(r, n, i))
            in[i].residual = operand.noise, has_noise = true;
        else if (operand.noise)
            bl_only_where(r, has_not_faded(g, operand));
    }
    return has_noise ? chain(g, ref, in).residual : 0;
}

/* Either may be 0, for no teeth. */
static bl_ref both(bl_graph *g, bl_ref a, bl_ref b) {
    return a && b ? bl_and(g, a, b) : a ? a : b;
}

/* Whether no border of the cause lies within this many variances. */
static bl_ref is_clear_of(bl_rewriter *r, bl_ref cause, float reach) {
    bl_graph *g = r->g;
    bl_ref x = bl_at(g, cause)->args[0], period = bl_period_of(g, cause);
    bl_ref phase = bl_div(g, bl_gradient_of(r, x).mean, period);
    if (bl_at(g, cause)->op == BL_ROUND) phase = bl_offset(g, phase, 0.5f);
    bl_ref to_border = bl_mul(g, bl_sub(g, phase, bl_op1(g, BL_ROUND, phase)), period);
    return bl_less(g, bl_scale(g, bl_variance_of(r, x), reach), bl_square(g, to_border));
}

/* Nothing is known of the range of teeth that turn at zero, so a slope must stay within its own. */
static bl_ref is_resolved(bl_rewriter *r, bl_ref cause) {
    bl_graph *g = r->g;
    if (bl_turns_at_zero(r->f, bl_at(g, cause))) return is_clear_of(r, cause, BL_RAMP_FIT);
    return bl_less(g, bl_variance_of(r, bl_at(g, cause)->args[0]),
                   bl_scale(g, bl_square(g, bl_period_of(g, cause)), NEAR_TEETH));
}

/* A footprint within a loop cannot be had. Noise that the pixels resolve is close to a plane over
 * the quad, and any other pattern could be so by chance. */
static bl_ref is_plane(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    if (!bl_is(r->f, ref, BL_HASHED) || !r->s->settings->fine_derivatives) return bl_bool(g, false);
    bl_ref slopes[] = {bl_screen_slope(r, ref, 0), bl_screen_slope(r, ref, 1)};
    bl_ref twist = bl_derivative_of(g, BL_DDY, BL_FINE, slopes[0]);
    return bl_op2(g, BL_LE, bl_square(g, twist),
                  bl_scale(g, bl_dot(g, slopes, slopes, 2), MOST_TWIST));
}

/* With a `base`, only its own phases count. Without, the hardware has measured `ref`, and would
 * take a jump within the quad for a slope. */
static bl_ref are_resolved(bl_rewriter *r, bl_ref ref, bl_ref base) {
    bl_refs phases = bl_phases_of(r->f, ref);
    bool is_continuous =
        bl_is(r->f, ref, BL_CONTINUOUS) ||
        (!base && bl_is(r->f, ref, BL_HASHED) && bl_far_field_of(r->f, ref)->is_continuous);
    bool may_jump = !base && (!is_continuous || bl_is(r->f, ref, BL_LOOPED));
    bl_ref all = 0;
    for (uint32_t i = 0; i < phases.count; i++) {
        bl_ref cause = phases.at[i];
        const bl_node *n = bl_at(r->g, cause);
        if (n->loops && !base) return is_plane(r, ref);
        bool is_itself = cause == ref && bl_kind_of(r->f, cause) != BL_KIND_WAVE;
        if (n->loops || is_itself || (base && bl_affine_of(r->f, n->args[0]).base != base))
            continue;
        bool jumps = may_jump && bl_kind_of(r->f, cause) != BL_KIND_WAVE;
        if (!jumps && bl_has_few_periods(r->f, cause)) continue;
        all = both(r->g, all, jumps ? is_clear_of(r, cause, BL_RAMP_FIT) : is_resolved(r, cause));
    }
    bl_refs inner = base ? (bl_refs){0} : bl_inner_phases_of(r->f, ref);
    for (uint32_t i = 0; i < inner.count; i++)
        if (!bl_at(r->g, inner.at[i])->loops) all = both(r->g, all, is_resolved(r, inner.at[i]));
    return all;
}

/* A coordinate less anything that it takes from its own cell is a sawtooth. */
static bl_ref follow_teeth(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    if (!bl_is(r->f, ref, BL_SLOPED) || bl_kind_of(r->f, ref) == BL_KIND_WAVE) return 0;
    bl_ref cause = bl_kind_of(r->f, ref) == BL_KIND_WRAP ? ref : 0, all = 0;
    if (n->op == BL_SUB || n->op == BL_ADD) cause = bl_sawtooth_in(r->f, ref).base;
    if (cause) return is_resolved(r, cause);
    for (uint32_t i = 0; i < n->count; i++) {
        bl_ref operand = n->args[i];
        all = both(r->g, all, entry_of(r, operand).teeth);
        if (n->op != BL_SUB || bl_is(r->f, operand, BL_SLOPED) || !bl_is(r->f, operand, BL_WRAPPED))
            continue;
        bl_ref base = bl_affine_of(r->f, n->args[!i]).base;
        bool is_own = bl_kind_of(r->f, operand) == BL_KIND_CELL &&
                      bl_affine_of(r->f, bl_at(r->g, operand)->args[0]).base == base;
        all = both(r->g, all, is_own ? is_resolved(r, operand) : are_resolved(r, operand, base));
    }
    return all;
}

/* Works the value out, unless it needs operands that are not known yet. Those go on the stack. */
static bool work_out(bl_rewriter *r, bl_ref ref, bl_refs *stack) {
    const bl_node *n = bl_at(r->g, ref);
    uint32_t waiting = stack->count;
    r->holds = bl_bool(r->g, true);
    entry found = {.distance.gradient = of_leaf(r, ref)};
    if (found.distance.gradient.mean) {
        if (!bl_equals(r->g, found.distance.gradient.residual, 0)) {
            found.noise = bl_float(r->g, bl_choice_at(r, ref)->far_variance);
            if (bl_far_field_of(r->f, ref)->is_slice) found.teeth = has_not_faded(r->g, found);
        } else if (bl_is(r->f, ref, BL_SLOPED) && bl_is(r->f, ref, BL_WRAPPED)) {
            found.teeth = are_resolved(r, ref, 0);
        }
    } else {
        for (uint32_t i = 0; i < n->count; i++)
            if (!is_known(r, n->args[i])) BL_PUSH(r->g->arena, *stack, n->args[i]);
        if (stack->count > waiting) return false;
        for (uint32_t i = 0; i < n->count; i++) bl_only_where(r, entry_of(r, n->args[i]).holds);
        found.distance = from_operands(r, ref);
        found.noise = follow_noise(r, ref);
        found.teeth = follow_teeth(r, ref);
    }
    found.holds = r->holds;
    remember(r, ref, found);
    return true;
}

bl_distance bl_distance_of(bl_rewriter *r, bl_ref ref) {
    bl_refs stack = {0};
    if (!is_known(r, ref)) BL_PUSH(r->g->arena, stack, ref);
    bl_ref before = r->holds;
    while (stack.count) {
        bl_ref top = stack.at[stack.count - 1];
        if (is_known(r, top) || work_out(r, top, &stack)) stack.count--;
    }
    r->holds = before;
    bl_only_where(r, entry_of(r, ref).holds);
    return known(r, ref);
}

bl_gradient bl_gradient_of(bl_rewriter *r, bl_ref ref) {
    return bl_distance_of(r, ref).gradient;
}

bl_gradient bl_gradient_difference(bl_graph *g, bl_gradient a, bl_gradient b) {
    bl_gradient y = {.mean = bl_sub(g, a.mean, b.mean),
                     .residual = bl_add(g, a.residual, b.residual)};
    for (int axis = 0; axis < BL_AXES; axis++)
        y.slope[axis] = bl_named(g, "slope", bl_sub(g, a.slope[axis], b.slope[axis]));
    return y;
}

/* The shutter is a box, of variance 1/12. The Gaussian that blurs an edge most like it has 1/10. */
static float shutter_variance(const bl_rewriter *r) {
    return r->s->settings->mode == BL_MODE_BOX ? 1 / 12.0f : 1 / 10.0f;
}

bl_ref bl_slope_covariance(bl_rewriter *r, const bl_gradient *a, const bl_gradient *b) {
    bl_graph *g = r->g;
    bl_ref screen = bl_mad(g, a->slope[0], b->slope[0], bl_mul(g, a->slope[1], b->slope[1]));
    bl_named(g, a == b ? "slope_squared" : "covariance", screen);
    return bl_add(g, bl_scale(g, screen, r->s->sigma * r->s->sigma),
                  bl_scale(g, bl_mul(g, a->slope[2], b->slope[2]), shutter_variance(r)));
}

bl_ref bl_gradient_variance(bl_rewriter *r, const bl_gradient *a) {
    return bl_named(r->g, "footprint", bl_add(r->g, bl_slope_covariance(r, a, a), a->residual));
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

void bl_require_wide_teeth(bl_rewriter *r, bl_ref ref) {
    bl_gradient_of(r, ref);
    if (entry_of(r, ref).teeth) bl_only_where(r, entry_of(r, ref).teeth);
}

/* Sawtooths and waves that span many periods of the phase average out as an endless slope would. */
void bl_require_whole_teeth(bl_rewriter *r, bl_ref cause) {
    bl_graph *g = r->g;
    bl_ref phase = bl_at(g, cause)->args[0];
    bl_range range = bl_range_of(r->f, phase);
    float period;
    if (bl_is_float(g, bl_period_of(g, cause), &period) && isfinite(range.high - range.low) &&
        range.high - range.low > 4 * fabsf(period))
        return;
    bl_require_wide_teeth(r, phase);
    entry found = entry_of(r, phase);
    if (!found.noise) return;
    if (bl_is(r->f, phase, BL_BOUNDED)) {
        bool may_cross_its_end =
            bl_kind_of(r->f, cause) != BL_KIND_WAVE && !bl_is(r->f, phase, BL_HASHED);
        bl_only_where(r, may_cross_its_end ? bl_bool(g, false) : has_not_faded(g, found));
    } else if (!bl_is(r->f, phase, BL_HASHED) && !bl_at(g, found.noise)->varies) {
        /* A wave dwells at its crests, so it is like noise only while it swings over little of a
         * period, or once the rest of the phase spans a whole one. */
        bl_ref period2 = bl_square(g, bl_period_of(g, cause));
        bl_ref is_small = bl_less(g, found.noise, bl_scale(g, period2, NEAR_TEETH));
        const bl_gradient *own = &found.distance.gradient;
        bl_ref is_lost =
            bl_less(g, bl_scale(g, period2, WHOLE_TEETH), bl_slope_covariance(r, own, own));
        is_lost = bl_and(g, is_lost, bl_bool(g, !bl_turns_at_zero(r->f, bl_at(g, cause))));
        bl_only_where(r, bl_or(g, is_small, bl_or(g, has_not_faded(g, found), is_lost)));
    }
}
