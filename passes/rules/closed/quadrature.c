/* Lighting on a rippled normal, and any other smooth function of one or two waves.
 *
 * The function is worked out with each wave at its mean and to either side of it, which gives the
 * mean to second order however far the wave has faded. A highlight is too narrow for that, but its
 * exponent is close to a parabola, and the mean of such a lobe has a closed form. */
#include "analysis/causes.h"
#include "analysis/cosine.h"
#include "analysis/linearity.h"
#include "ir/cost.h"
#include "ir/library.h"
#include "rules/footprint/domain.h"
#include "rules/footprint/expansion.h"
#include "rules/footprint/gradient.h"
#include "scene/bias.h"
#include "scene/far_field.h"

#include <math.h>

enum { MAX_WAVES = 2, MAX_COPIED_NODES = 120 };

/* Points this many deviations out match the fourth moment of a sine that has faded. */
#define SIDE 1.22474487f
#define FADED_SIDE (SIDE * 0.70710678f)
#define LEAST_SHININESS 4.0f

typedef struct stencil {
    bl_ref centre, below[MAX_WAVES], above[MAX_WAVES];
    uint32_t count;
} stencil;

/* A function of waves, and the code between. */
typedef struct function {
    bl_ref root;
    bl_refs waves, cone;
    bool is_expanded;
} function;

static bl_ref value_at(bl_rewriter *r, const function *f, uint32_t moved, float by) {
    bl_graph *g = r->g;
    bl_map map = {0};
    for (uint32_t i = 0; i < f->waves.count; i++) {
        bl_ref wave = f->waves.at[i], phase = bl_at(g, wave)->args[0],
               mean = bl_gradient_of(r, phase).mean;
        bl_ref kept = BL_BUILTIN(g, "bl_wave_fade", bl_variance_of(r, phase)).at[0];
        bl_ref spread = BL_BUILTIN(g, "bl_wave_spread", bl_remake(g, wave, &mean), kept).at[0];
        bl_ref setting =
            bl_add(g, bl_gradient_of(r, wave).mean, bl_scale(g, spread, i == moved ? by : 0));
        if (f->is_expanded) return bl_expand(g, f->root, f->cone, wave, setting);
        bl_map_set(g->arena, &map, wave, setting);
    }
    bl_copy_cone(g, f->cone, &map);
    return bl_mapped(&map, f->root);
}

/* What is worked out at each point: of a highlight, only its dot product. */
static bl_ref function_of(const bl_facts *f, bl_ref ref) {
    return bl_is_highlight(f, ref) ? bl_unbounded(f->g, bl_at(f->g, ref)->args[0]) : ref;
}

/* What the stencil gives once the waves have faded altogether; NaN if that is no constant. */
static float far_mean_of(const bl_facts *f, bl_ref ref) {
    bl_refs waves = bl_nearest_causes(f, ref, NULL);
    float values[1 + 2 * MAX_WAVES] = {0}, mean = 0;
    for (uint32_t point = 0; point <= 2 * waves.count; point++) {
        bl_ref settings[MAX_WAVES];
        for (uint32_t i = 0; i < waves.count; i++)
            settings[i] = bl_float(f->g, point == 2 * i + 1   ? FADED_SIDE
                                         : point == 2 * i + 2 ? -FADED_SIDE
                                                              : 0);
        if (!bl_is_float(f->g, bl_given(f, ref, waves.at, settings, waves.count), &values[point]))
            return NAN;
        mean += (values[point] - values[0]) / (2 * SIDE * SIDE);
    }
    return values[0] + mean;
}

/* Three points follow a gentle curve, and miss a spike or a step. A pattern is run to see which it
 * is. Lighting is gentle. Any other curve may be as sharp as a uniform likes. */
static bool is_gentle(const bl_facts *f, bl_ref ref, bl_refs cone) {
    if (bl_far_field_of(f, ref)->is_pattern) return bl_is_far_mean(f, ref, far_mean_of(f, ref));
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(f->g, cone.at[i]);
        bool normalises = n->op == BL_RSQRT && bl_at(f->g, n->args[0])->count == 6;
        bool multiplies = n->op == BL_MUL || n->op == BL_DOT || n->op == BL_MIX;
        if (!normalises && !multiplies && !bl_is_linear(f, cone.at[i]) &&
            !bl_is_lighting(f, cone.at[i]) &&
            !bl_is_far_mean(f, cone.at[i], far_mean_of(f, cone.at[i])))
            return false;
    }
    return true;
}

static bool matches(const bl_subject *s, bl_ref ref) {
    const bl_facts *f = &s->facts;
    if (bl_at(f->g, ref)->type != BL_FLOAT || bl_is_cause(f, ref)) return false;
    bl_refs cone, waves = bl_nearest_causes(f, function_of(f, ref), &cone);
    for (uint32_t i = 0; i < waves.count; i++)
        if (bl_kind_of(f, waves.at[i]) != BL_KIND_WAVE) return false;
    if (!waves.count || waves.count > MAX_WAVES || cone.count > MAX_COPIED_NODES) return false;
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_at(f->g, cone.at[i])->op < BL_SELECT) return false;
    return is_gentle(f, function_of(f, ref), cone);
}

static stencil stencil_of(bl_rewriter *r, const function *f) {
    stencil s = {.centre = value_at(r, f, 0, 0), .count = f->waves.count};
    for (uint32_t i = 0; i < s.count; i++) {
        s.below[i] = value_at(r, f, i, -SIDE);
        s.above[i] = value_at(r, f, i, SIDE);
    }
    return s;
}

static float cost_of(bl_graph *g, const stencil *s) {
    return bl_cost(g, (bl_ref[]){s->below[0], s->centre, s->above[0]}, 3);
}

static stencil cheapest_stencil(bl_rewriter *r, bl_ref ref) {
    function f = {.root = ref};
    f.waves = bl_nearest_causes(r->f, ref, &f.cone);
    stencil copied = stencil_of(r, &f);
    if (f.waves.count > 1) return copied;
    f.is_expanded = true;
    stencil expanded = stencil_of(r, &f);
    return cost_of(r->g, &expanded) < cost_of(r->g, &copied) ? expanded : copied;
}

/* pow(c, n) is exp2 of this, to first order. */
static bl_ref lobe_exponent(bl_graph *g, bl_ref cosine, bl_ref shininess) {
    return bl_mul(g, bl_offset(g, cosine, -1), bl_scale(g, shininess, 1.44269504f));
}

static bl_ref lobe_mean(bl_graph *g, const stencil *s, bl_ref shininess) {
    bl_ref centre = lobe_exponent(g, s->centre, shininess), exponent = centre,
           factor = bl_float(g, 1);
    for (uint32_t i = 0; i < s->count; i++) {
        bl_results widening =
            BL_BUILTIN(g, "bl_lobe_widening", lobe_exponent(g, s->below[i], shininess), centre,
                       lobe_exponent(g, s->above[i], shininess));
        exponent = bl_add(g, exponent, widening.at[0]);
        factor = bl_mul(g, factor, widening.at[1]);
    }
    return bl_mul(g, BL_BUILTIN(g, "bl_lobe_height", exponent, shininess).at[0], factor);
}

/* The formula is for a high power of a cosine, which nothing clamps but at its ends. */
static bl_ref is_a_lobe(const bl_facts *f, bl_ref highlight, const stencil *s) {
    bl_graph *g = f->g;
    const bl_ref *args = bl_at(g, highlight)->args;
    bl_range cosine = bl_range_of(f, args[0]);
    if (cosine.low > 0.1f || cosine.high < 0.99f) return bl_bool(g, false);
    bl_ref is_high = bl_op2(g, BL_LE, bl_float(g, LEAST_SHININESS), args[1]);
    if (bl_range_of(f, function_of(f, highlight)).high < BL_LONGEST_UNIT) return is_high;
    return bl_and(g, is_high, bl_less(g, s->centre, bl_float(g, BL_LONGEST_UNIT)));
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    if (!matches(r->s, ref)) return bl_mean(0);
    stencil s = cheapest_stencil(r, function_of(r->f, ref));
    if (bl_is_highlight(r->f, ref)) {
        bl_only_where(r, is_a_lobe(r->f, ref, &s));
        return bl_mean(lobe_mean(g, &s, bl_at(g, ref)->args[1]));
    }
    bl_ref mean = s.centre;
    for (uint32_t i = 0; i < s.count; i++) {
        bl_ref bend = bl_sub(g, bl_add(g, s.below[i], s.above[i]), bl_scale(g, s.centre, 2));
        mean = bl_add(g, mean, bl_scale(g, bend, 1 / (2 * SIDE * SIDE)));
    }
    if (!bl_is(r->f, ref, BL_RISKY)) return bl_mean(mean);
    mean = bl_number_or_huge(r->f, mean);
    return bl_mean(bl_select(g, bl_branch_on(g, bl_not(g, bl_is_finite(g, mean))), ref, mean));
}

const bl_rule bl_quadrature_rule = {
    .name = "quadrature",
    .effect = "averaged over the waves that it reads",
    .share = 0.3f,
    .matches = matches,
    .emit = emit,
};
