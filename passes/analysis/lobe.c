#include "analysis/lobe.h"

#include "ir/arithmetic.h"
#include "ir/build.h"
#include "ir/evaluate.h"
#include "ir/lookup.h"

#include <math.h>

enum { MAX_NEARBY = 40, MAX_ROUGHNESS_NODES = 96, GLOSSY_TRIALS = 4, TRIALS = 36 };

/* Two values of s, small enough for any lobe to have its shape and large enough for floats. */
#define NEAR (1.0f / 64)
#define FAR (1.0f / 16)
/* Below this, 1 - c * c is all rounding. */
#define LEAST_WIDTH 1e-7f

static bool is_arithmetic(const bl_graph *g, bl_ref ref) {
    return bl_at(g, ref)->op >= BL_SELECT;
}

static bool contains(const bl_ref *refs, uint32_t count, bl_ref ref) {
    for (uint32_t i = 0; i < count; i++)
        if (refs[i] == ref) return true;
    return false;
}

/* The varying values that a value reads, nearest first, as far as dot products. */
typedef struct nearby {
    bl_ref at[MAX_NEARBY];
    uint32_t count;
} nearby;

static nearby find_nearby(const bl_graph *g, bl_ref ref) {
    nearby list = {{ref}, 1};
    for (uint32_t i = 0; i < list.count; i++) {
        const bl_node *n = bl_at(g, list.at[i]);
        if (n->op == BL_DOT || !is_arithmetic(g, list.at[i])) continue;
        for (uint32_t k = 0; k < n->count && list.count < MAX_NEARBY; k++)
            if (bl_at(g, n->args[k])->varies && !contains(list.at, list.count, n->args[k]))
                list.at[list.count++] = n->args[k];
    }
    return list;
}

typedef struct tracing {
    const nearby *list;
    const bl_lobe *lobe;
} tracing;

static bool ends_path(const void *context, bl_ref ref) {
    const tracing *t = context;
    return ref == t->lobe->cosine.value || ref == t->lobe->sine ||
           !contains(t->list->at, t->list->count, ref);
}

static bool is_on_path(const bl_lobe *lobe, bl_ref ref) {
    return ref == lobe->cosine.value || ref == lobe->sine ||
           contains(lobe->path.at, lobe->path.count, ref);
}

/* Fills in the path, and returns the coefficients: whatever else the path reads. */
static bl_refs trace(bl_graph *g, const nearby *list, bl_lobe *lobe) {
    for (uint32_t i = 0; i < list->count; i++)
        if (bl_is_squared_sine(g, list->at[i], &lobe->cosine)) lobe->sine = list->at[i];
    bl_refs cone = bl_cone(g, &lobe->value, 1, ends_path, &(tracing){list, lobe}), others = {0};
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(g, cone.at[i]);
        bool is_on = false;
        for (uint32_t k = 0; k < n->count; k++) is_on |= is_on_path(lobe, n->args[k]);
        if (!is_on) continue;
        BL_PUSH(g->arena, lobe->path, cone.at[i]);
        for (uint32_t k = 0; k < n->count; k++)
            if (!is_on_path(lobe, n->args[k])) BL_PUSH(g->arena, others, n->args[k]);
    }
    return others;
}

static bl_ref given(bl_graph *g, const bl_lobe *lobe, bl_ref ref, bl_ref cosine) {
    bl_map map = {0};
    bl_map_set(g->arena, &map, lobe->cosine.value, cosine);
    if (lobe->sine) bl_map_set(g->arena, &map, lobe->sine, bl_complement(g, bl_square(g, cosine)));
    bl_copy_cone(g, lobe->path, &map);
    return bl_mapped(&map, ref);
}

bl_ref bl_lobe_at(bl_graph *g, const bl_lobe *lobe, bl_ref cosine) {
    return given(g, lobe, lobe->value, cosine);
}

bl_ref bl_lobe_denominator(bl_graph *g, const bl_lobe *lobe) {
    if (lobe->is_canonical) return lobe->value;
    bl_ref c = lobe->cosine.value;
    return bl_add(g, lobe->width,
                  bl_complement(g, bl_mul(g, c, lobe->is_gaussian ? bl_abs(g, c) : c)));
}

bl_ref bl_lobe_with(bl_graph *g, const bl_lobe *lobe, bl_ref denominator) {
    if (lobe->is_canonical) return denominator;
    return bl_mul(g, lobe->value, bl_div(g, denominator, bl_lobe_denominator(g, lobe)));
}

/* A roughness that reads the directions, a derivative or a mapped normal's length is not the
 * material's own. */
static bool are_material(const bl_facts *f, bl_refs coefficients, const bl_cosine *c) {
    bl_refs cone = bl_cone(f->g, coefficients.at, coefficients.count, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++) {
        bl_ref ref = cone.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (n->varies && (contains(c->normal.at, 3, ref) || n->op == BL_DDX || n->op == BL_DDY ||
                          (bl_is_sum_of_squares(n) && bl_is(f, ref, BL_DATA))))
            return false;
    }
    return true;
}

static bool is_unknown(const void *graph, bl_ref ref) {
    const bl_node *n = bl_at(graph, ref);
    return n->op != BL_CONST && (!is_arithmetic(graph, ref) || n->type != BL_FLOAT);
}

/* A made-up material. The first trials are glossy, and the others have each channel at 0 or 1.
 * An odd trial has every switch the other way than the one before. */
static float setting_of(const bl_graph *g, bl_ref ref, uint32_t trial) {
    const bl_node *n = bl_at(g, ref);
    float random = bl_random(n->hash, trial / 2);
    if (trial < GLOSSY_TRIALS && n->type != BL_BOOL) return 0.3f + 0.1f * random;
    bool is_channel = n->op == BL_PART && bl_lookup_of(g, n->args[0], NULL);
    return is_channel || n->type == BL_BOOL ? (float)((random < 0.5f) == trial % 2) : NAN;
}

/* NaN where it has no value, or reads a uniform of which the trial knows nothing. */
static float value_in(bl_graph *g, bl_ref ref, uint32_t trial) {
    bl_refs cone = bl_cone(g, &ref, 1, is_unknown, g);
    bl_map map = {0};
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(g, cone.at[i]);
        for (uint32_t k = 0; k < n->count; k++) {
            bl_type type = bl_at(g, n->args[k])->type;
            if (!is_unknown(g, n->args[k])) continue;
            float setting = setting_of(g, n->args[k], trial);
            if (isnan(setting)) return NAN;
            bl_ref constant = type == BL_FLOAT  ? bl_float(g, setting)
                              : type == BL_BOOL ? bl_bool(g, setting > 0)
                                                : bl_int(g, 1);
            bl_map_set(g->arena, &map, n->args[k], constant);
        }
    }
    bl_copy_cone(g, cone, &map);
    float value = NAN;
    if (is_unknown(g, ref)) return setting_of(g, ref, trial);
    bl_is_float(g, bl_mapped(&map, ref), &value);
    return value;
}

static bl_ref cosine_at(bl_graph *g, float s) {
    return bl_float(g, sqrtf(1 - s));
}

/* What should be linear in s: a long-tailed lobe itself, and the logarithm of a Gaussian one. */
static bl_ref profile(bl_graph *g, const bl_lobe *lobe, bl_ref cosine) {
    const bl_node *n = bl_at(g, lobe->value);
    if (!lobe->is_gaussian) return bl_lobe_at(g, lobe, cosine);
    bl_ref x = given(g, lobe, n->args[0], cosine);
    if (n->op == BL_POW) return bl_mul(g, n->args[1], bl_op1(g, BL_LOG, x));
    return n->op == BL_EXP2 ? bl_scale(g, x, 0.6931472f) : x;
}

static bool is_close(float value, float target, float tolerance) {
    return fabsf(value - target) <= tolerance * fabsf(target);
}

/* Fills in the width. */
static bool has_shape(bl_graph *g, bl_lobe *lobe, uint32_t trial) {
    bl_ref peak = profile(g, lobe, bl_float(g, 1)), near = profile(g, lobe, cosine_at(g, NEAR));
    float at_peak = value_in(g, peak, trial), rise = value_in(g, near, trial) - at_peak;
    float at_far = value_in(g, profile(g, lobe, cosine_at(g, FAR)), trial);
    if (!is_close((at_far - at_peak) / rise, FAR / NEAR, 0.08f)) return false;
    if (lobe->is_gaussian) {
        lobe->width = bl_div(g, bl_float(g, NEAR), bl_sub(g, peak, near));
        return rise < 0 && (bl_at(g, lobe->value)->op != BL_POW || at_peak == 0);
    }
    float behind = value_in(g, profile(g, lobe, bl_neg(g, cosine_at(g, FAR))), trial);
    lobe->is_canonical = bl_equals(g, profile(g, lobe, bl_float(g, 0)), 1) &&
                         is_close(rise, NEAR * (1 - at_peak), 0.002f);
    lobe->width = profile(g, lobe, bl_float(g, lobe->cosine.top));
    if (!lobe->is_canonical)
        lobe->width = bl_div(g, bl_scale(g, lobe->width, NEAR), bl_sub(g, near, peak));
    return at_peak / rise >= 0 && is_close(behind, at_far, 1e-4f);
}

static bool is_always_wide(bl_graph *g, bl_ref width) {
    for (uint32_t trial = GLOSSY_TRIALS; trial < TRIALS; trial++) {
        /* As its inverse, since an exponent of 0 has no width. */
        const bl_node *n = bl_at(g, width);
        bool is_wide = n->op == BL_DIV ? value_in(g, n->args[0], trial) >=
                                             BL_WIDE_LOBE * value_in(g, n->args[1], trial)
                                       : value_in(g, width, trial) >= BL_WIDE_LOBE;
        if (!is_wide) return false;
    }
    return true;
}

/* Powers of a cosine also make rims, spot lights and suns. Without a halfway or a mirrored
 * direction, only a constant high one between two directions that vary is taken for a highlight. */
static bool is_highlight(const bl_graph *g, const bl_lobe *lobe) {
    const bl_ref *axis = lobe->cosine.axis.at;
    if (!lobe->is_gaussian || lobe->cosine.kind) return true;
    return bl_is_float(g, lobe->width, NULL) &&
           (bl_at(g, axis[0])->varies || bl_at(g, axis[1])->varies);
}

typedef struct allowance {
    const bl_graph *g;
    uint32_t *nodes;
} allowance;

static bool is_unknown_or_spent(const void *context, bl_ref ref) {
    const allowance *a = context;
    return is_unknown(a->g, ref) || ++*a->nodes > MAX_ROUGHNESS_NODES;
}

/* Each trial copies the coefficients. A roughness is a few operations; a ray marcher's scene is
 * not. */
static bool are_short(bl_graph *g, bl_refs coefficients) {
    uint32_t nodes = 0;
    bl_cone(g, coefficients.at, coefficients.count, is_unknown_or_spent, &(allowance){g, &nodes});
    return nodes <= MAX_ROUGHNESS_NODES;
}

static bool is_lobe(const bl_facts *f, const nearby *list, bl_lobe *lobe) {
    bl_graph *g = f->g;
    const bl_node *n = bl_at(g, lobe->value);
    bl_refs coefficients = trace(g, list, lobe);
    if (!is_on_path(lobe, lobe->value) || (n->op == BL_POW && is_on_path(lobe, n->args[1])))
        return false;
    if (!are_short(g, coefficients)) return false;
    uint32_t trial = 0;
    while (trial < GLOSSY_TRIALS && !has_shape(g, lobe, trial)) trial++;
    if (trial == GLOSSY_TRIALS || is_always_wide(g, lobe->width) || !is_highlight(g, lobe) ||
        !are_material(f, coefficients, &lobe->cosine))
        return false;
    lobe->width = bl_max(g, lobe->width, bl_float(g, LEAST_WIDTH));
    lobe->use = bl_highlight_use_of(f, lobe->value, !lobe->is_gaussian);
    return lobe->use != BL_USE_OTHER;
}

bool bl_lobe_of(const bl_facts *f, bl_ref ref, bl_lobe *lobe) {
    bl_op op = bl_at(f->g, ref)->op;
    bool is_gaussian = op == BL_POW || op == BL_EXP || op == BL_EXP2;
    if (!is_gaussian && op != BL_ADD && op != BL_SUB && op != BL_MIX) return false;
    nearby list = find_nearby(f->g, ref);
    for (uint32_t i = 1; i < list.count; i++) {
        *lobe = (bl_lobe){.value = ref, .is_gaussian = is_gaussian};
        if (bl_cosine_of(f, list.at[i], &lobe->cosine) &&
            !bl_is(f, lobe->cosine.normal.at[0], BL_ROUGH) && is_lobe(f, &list, lobe))
            return true;
    }
    return false;
}
