#include "intent/grid.h"

#include "analysis/causes.h"
#include "intent/names.h"
#include "ir/build.h"

#include <math.h>

#define WINDOW_WORDS                                                                               \
    "res resolution screensize viewport viewportsize outputsize rendersize windowsize "

/* Tiles, in pixels. No shape fits in the first, and no dither matrix is larger than the second. */
enum { SMALL_TILE = 4, LARGEST_MATRIX = 8 };
enum { MAX_TILINGS = 32 };

/* Periods to a pixel. Two-dimensional sequences such as R2 step by at least the golden section. */
#define FAST_ON_TWO_AXES 0.38f
#define FAST_ON_ONE_AXIS 0.5f

typedef struct tiling {
    float rate[2]; /* periods to a pixel */
    bl_ref unit;
} tiling;

typedef struct finder {
    const bl_facts *f;
    bl_grid_form *forms;
    tiling tilings[MAX_TILINGS];
    uint32_t count;
    /* Bits of tilings. */
    uint32_t small, matrices, large;
    uint32_t with_cells; /* their tiles are numbered */
    uint32_t sliding;
    uint32_t curved; /* the place within a tile goes into a length, a product or a ramp */
    uint32_t drawn;  /* it goes into anything but a test along one axis */
} finder;

float bl_steepness(const bl_grid_form *form) {
    return fmaxf(fabsf(form->slope[0]), fabsf(form->slope[1]));
}

static bool is_sloped(const bl_grid_form *form) {
    return form->shape == BL_GRID_LINEAR || form->shape == BL_GRID_DISTANCE;
}

static bool is_on_one_axis(const float slope[2]) {
    return slope[0] == 0 || slope[1] == 0;
}

/* The unit that a uniform can be, or 0. */
static bl_ref as_unit(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_S2F || n->op == BL_U2F) return as_unit(g, n->args[0]);
    if (n->varies || n->op != BL_PART) return 0;
    return bl_has_word(bl_source_name(g, ref), WINDOW_WORDS) ? BL_WINDOW : ref;
}

/* ---- Arithmetic ---- */

static bl_grid_form scaled(bl_grid_form form, float factor) {
    float low = form.range.low * factor, high = form.range.high * factor;
    form.slope[0] *= factor, form.slope[1] *= factor;
    form.range = (bl_range){fminf(low, high), fmaxf(low, high)};
    return form;
}

static bl_grid_form with_unit(bl_grid_form form, bl_ref unit) {
    form.unit = unit;
    form.range = (bl_range){-INFINITY, INFINITY};
    return form;
}

static bl_grid_form product(const finder *s, bl_ref value, bl_ref factor, bool divides) {
    const bl_graph *g = s->f->g;
    const bl_node *by = bl_at(g, factor);
    bl_grid_form form = s->forms[value];
    bl_ref unit = as_unit(g, factor);
    float constant;
    if (bl_is_float(g, factor, &constant) && constant != 0)
        return scaled(form, divides ? 1 / constant : constant);
    if (by->op == BL_DIV && bl_equals(g, by->args[0], 1))
        return product(s, value, by->args[1], !divides);
    if (unit && form.unit == (divides ? 0 : unit)) return with_unit(form, divides ? unit : 0);
    return (bl_grid_form){0};
}

static bool can_combine(const finder *s, bl_ref ref) {
    return s->forms[ref].shape || !bl_at(s->f->g, ref)->varies;
}

/* A varying that is taken from gl_FragCoord is a place in pixels too. */
static bool is_offset_in_pixels(const bl_grid_form *a, const bl_grid_form *b) {
    return !a->unit && b->unit == BL_WINDOW && bl_steepness(a) == 1 && bl_steepness(b) == 1;
}

/* A sum, unless `bends`. */
static bl_grid_form combined(bl_grid_form a, bl_grid_form b, bool bends) {
    if (is_sloped(&a) && is_sloped(&b) && a.unit != b.unit) {
        if (!is_offset_in_pixels(&a, &b) && !is_offset_in_pixels(&b, &a)) return (bl_grid_form){0};
        a.unit = 0;
        bends = true;
    }
    bends |= a.shape == BL_GRID_DISTANCE || b.shape == BL_GRID_DISTANCE;
    bl_grid_form sum = {.shape = bends ? BL_GRID_DISTANCE : BL_GRID_LINEAR,
                        .unit = is_sloped(&a) ? a.unit : b.unit,
                        .slides = a.slides || b.slides,
                        .is_folded = a.is_folded || b.is_folded,
                        .range = {a.range.low + b.range.low, a.range.high + b.range.high},
                        .tilings = a.tilings | b.tilings};
    for (int k = 0; k < 2; k++)
        sum.slope[k] =
            bends ? fmaxf(fabsf(a.slope[k]), fabsf(b.slope[k])) : a.slope[k] + b.slope[k];
    return sum;
}

/* A dot product with constants, or else the length that is the root of a sum of squares. */
static bl_grid_form of_dot(const finder *s, const bl_node *dot, bool is_length) {
    bl_grid_form sum = {0};
    for (uint32_t i = 0, half = dot->count / 2; i < half; i++) {
        bl_ref x = dot->args[i], factor = dot->args[half + i];
        if (bl_is_float(s->f->g, x, NULL)) x = factor, factor = dot->args[i];
        float constant = 1;
        if (!can_combine(s, x) || (!is_length && !bl_is_float(s->f->g, factor, &constant)))
            return (bl_grid_form){0};
        if (constant == 0) continue;
        sum = combined(sum, scaled(s->forms[x], constant), is_length);
        if (!sum.shape) break;
    }
    return sum;
}

static bl_grid_form folded(const finder *s, bl_ref ref, bl_grid_form form) {
    form.is_folded = true;
    form.range = bl_range_of(s->f, ref);
    return form;
}

/* ---- Tilings ---- */

static bool is_whole(float x) {
    return x == 0 || (fabsf(x) > 0.5f && fabsf(x - roundf(x)) < 0.002f);
}

static bool repeats_after(const float rate[2], float pixels) {
    return is_whole(rate[0] * pixels) && is_whole(rate[1] * pixels);
}

/* The whole number of pixels after which it repeats along both axes, or 0. */
static float tile_size(const float rate[2]) {
    for (int size = 1; size <= LARGEST_MATRIX; size++)
        if (repeats_after(rate, (float)size)) return (float)size;
    float period = 1 / (is_on_one_axis(rate) ? rate[0] + rate[1] : fminf(rate[0], rate[1]));
    return is_whole(period) && repeats_after(rate, period) ? period : 0;
}

static uint32_t bit_of(finder *s, tiling t) {
    uint32_t i = 0;
    for (; i < s->count; i++) {
        const tiling *known = &s->tilings[i];
        if (known->unit == t.unit && fabsf(known->rate[0] - t.rate[0]) <= 1e-4f * t.rate[0] &&
            fabsf(known->rate[1] - t.rate[1]) <= 1e-4f * t.rate[1])
            break;
    }
    if (i == MAX_TILINGS) return 0;
    if (i == s->count) s->tilings[s->count++] = t;
    return 1u << i;
}

/* The bit of the tiling that a wrap, a cell or a wave of `x` makes, or 0 if it is none. */
static uint32_t tiling_of(finder *s, bl_ref ref, const bl_grid_form *x) {
    bl_graph *g = s->f->g;
    bl_op op = bl_at(g, ref)->op;
    bl_ref period = bl_period_of(g, ref);
    float length = 1;
    tiling t = {.unit = x->unit};
    if (!bl_is_float(g, period, &length)) {
        t.unit = as_unit(g, period);
        if (x->unit || !t.unit) return 0;
    }
    if (t.unit == BL_WINDOW || length <= 0) return 0;
    for (int k = 0; k < 2; k++) t.rate[k] = fabsf(x->slope[k]) / length;
    bool is_straight = is_on_one_axis(t.rate);
    bool is_fast =
        fmaxf(t.rate[0], t.rate[1]) >= (is_straight ? FAST_ON_ONE_AXIS : FAST_ON_TWO_AXES);
    /* Several tiles to a uniform's length are a part of the window, unless a block holds them. */
    if (t.unit && !x->tilings && fmaxf(t.rate[0], t.rate[1]) > 1) return 0;
    float size = tile_size(t.rate);
    bool is_small = !t.unit && size > 0 && size <= SMALL_TILE;
    if (op == BL_SIN || op == BL_COS ? !is_small : size == 0 && (!is_fast || t.unit)) return 0;
    uint32_t bit = bit_of(s, t);
    if (is_small || (is_fast && !t.unit))
        s->small |= bit;
    else if (!t.unit && size <= LARGEST_MATRIX)
        s->matrices |= bit;
    else if (is_straight)
        s->large |= bit;
    if (x->slides) s->sliding |= bit;
    return bit;
}

static bl_grid_form repeated(finder *s, bl_ref ref) {
    const bl_node *n = bl_at(s->f->g, ref);
    bl_grid_form form = s->forms[n->args[0]];
    uint32_t bit = form.shape == BL_GRID_LINEAR ? tiling_of(s, ref, &form) : 0;
    if (!bit || n->op == BL_SIN || n->op == BL_COS) return (bl_grid_form){.own = bit};
    form.own = bit, form.tilings |= bit;
    form.is_folded = false;
    form.range = (bl_range){0, bl_range_of(s->f, ref).high};
    if (n->op == BL_FRACT || n->op == BL_MOD) return form;
    s->with_cells |= bit;
    return (bl_grid_form){.shape = BL_GRID_STEPPED,
                          .slides = form.slides,
                          .range = bl_range_of(s->f, ref),
                          .tilings = form.tilings,
                          .own = bit};
}

/* ---- Each value ---- */

static bl_grid_form of_sloped_operands(finder *s, bl_ref ref) {
    const bl_graph *g = s->f->g;
    const bl_node *n = bl_at(g, ref);
    bl_ref a = n->args[0], b = n->args[n->count > 1];
    bool are_known = can_combine(s, a) && can_combine(s, b);
    switch (n->op) {
    case BL_NEG: return scaled(s->forms[a], -1);
    case BL_ADD:
    case BL_SUB:
        if (!are_known) break;
        return combined(s->forms[a], scaled(s->forms[b], n->op == BL_ADD ? 1 : -1), false);
    case BL_MUL: return bl_at(g, a)->varies ? product(s, a, b, false) : product(s, b, a, false);
    case BL_DIV: return product(s, a, b, true);
    case BL_DOT: return of_dot(s, n, false);
    case BL_ABS: return folded(s, ref, s->forms[a]);
    case BL_MIN:
    case BL_MAX:
        if (!are_known) break;
        return folded(s, ref, combined(s->forms[a], s->forms[b], true));
    default: break;
    }
    return (bl_grid_form){0};
}

static bool is_repeat(bl_op op) {
    return (op >= BL_FLOOR && op <= BL_MOD) || op == BL_F2S || op == BL_F2U || op == BL_SIN ||
           op == BL_COS;
}

static bl_grid_form of_uniform(const finder *s, bl_ref ref) {
    const bl_node *n = bl_at(s->f->g, ref);
    bl_grid_form form = {.range = bl_range_of(s->f, ref)};
    form.slides = n->op != BL_CONST && n->op < BL_SELECT && as_unit(s->f->g, ref) != BL_WINDOW;
    for (uint32_t k = 0; n->op >= BL_SELECT && k < n->count; k++)
        form.slides |= s->forms[n->args[k]].slides;
    form.slides &= !bl_is(s->f, ref, BL_WHOLE);
    return form;
}

static bl_grid_form form_of(finder *s, bl_ref ref) {
    const bl_graph *g = s->f->g;
    const bl_node *n = bl_at(g, ref);
    if (!n->varies) return of_uniform(s, ref);
    if ((n->op == BL_COORD || n->op == BL_INPUT) && n->imm < 2)
        return (bl_grid_form){.shape = BL_GRID_LINEAR,
                              .slope = {n->imm ? 0.0f : 1.0f, n->imm ? 1.0f : 0.0f},
                              .unit = n->op == BL_INPUT ? BL_WINDOW : 0,
                              .range = bl_range_of(s->f, ref)};
    if (n->op < BL_SELECT) return (bl_grid_form){0};
    if (n->op == BL_SQRT && bl_is_sum_of_squares(bl_at(g, n->args[0])))
        return folded(s, ref, of_dot(s, bl_at(g, n->args[0]), true));
    bl_grid_form steps = {.shape = BL_GRID_STEPPED, .range = bl_range_of(s->f, ref)};
    bool has_slope = false;
    for (uint32_t k = 0; k < n->count; k++) {
        has_slope |= is_sloped(&s->forms[n->args[k]]);
        steps.tilings |= s->forms[n->args[k]].tilings;
        if (!can_combine(s, n->args[k])) steps.shape = BL_OFF_GRID;
    }
    if (!has_slope) return steps.shape ? steps : (bl_grid_form){0};
    if (is_repeat(n->op)) return repeated(s, ref);
    bl_grid_form form = of_sloped_operands(s, ref);
    form.own = 0;
    return is_sloped(&form) && bl_steepness(&form) > 0 ? form : (bl_grid_form){0};
}

/* What `ref` does with the places within tiles that it reads. */
static void note_uses(finder *s, bl_ref ref) {
    const bl_node *n = bl_at(s->f->g, ref);
    const bl_grid_form *form = &s->forms[ref];
    uint32_t read = 0, sloped = 0;
    bool is_straight = true;
    for (uint32_t k = 0; k < n->count; k++) {
        const bl_grid_form *operand = &s->forms[n->args[k]];
        sloped += bl_is(s->f, n->args[k], BL_SLOPED);
        if (!is_sloped(operand)) continue;
        read |= operand->tilings;
        is_straight &= is_on_one_axis(operand->slope);
    }
    bool is_test = (n->op == BL_LT || n->op == BL_LE) && sloped == 1 && is_straight;
    if (!is_test && n->op != BL_EQ && (!form->shape || form->shape == BL_GRID_DISTANCE))
        s->drawn |= read;
    bool multiplies = (n->op == BL_MUL || n->op == BL_DOT) && sloped > 1 && !form->shape;
    if (multiplies || n->op == BL_SMOOTHSTEP || n->op == BL_ATAN2) s->curved |= read;
}

bl_grid bl_find_grid(const bl_facts *f) {
    finder s = {.f = f, .forms = BL_NEW(f->g->arena, bl_grid_form, f->count)};
    for (uint32_t i = 0; i < f->order.count; i++) {
        s.forms[f->order.at[i]] = form_of(&s, f->order.at[i]);
        note_uses(&s, f->order.at[i]);
    }
    /* The finest octaves of noise are as small as a dither, and have both cells and curves. */
    return (bl_grid){.forms = s.forms,
                     .dithers = (s.small & ~(s.curved & s.with_cells)) | (s.matrices & ~s.curved),
                     .blocks = s.large & ~s.drawn & ~s.sliding};
}
