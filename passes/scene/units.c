/* The graph is run once on a few points at each of many scales, all inputs alike. A cause's gap
 * differs between the points by more and more as the scale grows, and that response gives its size.
 */
#include "scene/units.h"

#include "analysis/causes.h"
#include "ir/build.h"
#include "ir/evaluate.h"

#include <math.h>

enum { SCALES = 22, POINTS = 4, MAX_VARYINGS = 32 };

#define SMALLEST (-22.0f) /* log2 of the first scale */
#define STEP 2.5f         /* octaves between scales */
/* Across a screen: the periods of the nearest view of a pattern, and of the farthest. */
#define FEWEST_PERIODS 0.33f
#define MOST_PERIODS 2700.0f
/* Of its own size: a gap that changes this much over some scale has its shape at that scale. */
#define SHAPED 0.15f
#define SHAPE_OCTAVES 3.5f /* from the nearest view of a lone shape to the farthest */

typedef struct gauge {
    bl_ref gap;
    uint32_t varyings; /* those that it reads, as bits */
    bool repeats;      /* the gap is in periods */
    bool has_period;   /* it is a loop's result, and a period is lost within the loop */
} gauge;

typedef BL_LIST(gauge) gauges;

typedef struct filler {
    const bl_graph *g;
    bl_typical *typical;
    const void *context;
    uint32_t *streams; /* how many inputs have been filled */
    const bl_units *units;
} filler;

static void fill(const void *context, bl_ref leaf, bl_scalar *lanes) {
    const filler *by = context;
    bool is_input = bl_at(by->g, leaf)->op == BL_INPUT;
    uint32_t stream = *by->streams += is_input;
    float unit = is_input ? bl_unit_of(by->g, by->units, leaf) : 1;
    for (uint32_t k = 0; k < SCALES * POINTS; k++) {
        uint32_t scale = k / POINTS;
        float place = ((float)((k + stream / 2) * (2 * stream + 1) % POINTS) + 0.5f) / POINTS;
        lanes[k] = is_input
                       ? (bl_scalar){.f = unit * place * bl_exp2f(SMALLEST + STEP * (float)scale)}
                       : by->typical(by->context, leaf);
    }
}

/* An edge within a pattern's cell goes by that cell. */
static gauge gauge_of(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool is_wrapped = bl_is(f, ref, BL_WRAPPED);
    if (n->loops) return (gauge){0};
    if (bl_kind_of(f, ref) == BL_KIND_CHAOS ||
        (n->op == BL_LOOP_OUT && n->type != BL_HANDLE && bl_is(f, ref, BL_LOOPED))) {
        bl_ref value = n->type == BL_INT ? bl_op1(f->g, BL_S2F, ref) : bl_as_number(f->g, ref);
        return (gauge){.gap = value, .has_period = is_wrapped};
    }
    if (bl_kind_of(f, ref) == BL_KIND_WAVE)
        return (gauge){.gap = bl_div(f->g, n->args[0], bl_period_of(f->g, ref)), .repeats = true};
    bl_gap gap = bl_gap_of(f, ref);
    return is_wrapped && !gap.repeats ? (gauge){0}
                                      : (gauge){.gap = gap.value, .repeats = gap.repeats};
}

static uint32_t number_of(const bl_graph *g, const bl_units *units, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    return n->op == BL_INPUT ? bl_map_get(&units->numbers, n->args[0]) : 0;
}

static gauges find_gauges(const bl_facts *f, bl_units *units) {
    bl_arena *arena = f->g->arena;
    uint32_t *reads = BL_NEW(arena, uint32_t, f->count);
    gauges found = {0};
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (n->op == BL_INPUT && !bl_map_get(&units->numbers, n->args[0]) &&
            units->numbers.count < MAX_VARYINGS)
            bl_map_set(arena, &units->numbers, n->args[0], units->numbers.count + 1);
        uint32_t number = number_of(f->g, units, ref);
        if (number) reads[ref] = 1u << (number - 1);
        for (uint32_t k = 0; k < n->count && !bl_is_exempt(f, ref); k++)
            reads[ref] |= reads[n->args[k]];
        gauge made = reads[ref] ? gauge_of(f, ref) : (gauge){0};
        made.varyings = reads[ref];
        if (made.gap) BL_PUSH(arena, found, made);
        units->place_causes |= reads[ref] && bl_is(f, ref, BL_ROUGH);
    }
    return found;
}

/* What the shader first divides each varying by, on the way to a cause. All else is measured in
 * those, so a picture that is written in another unit gets the very same scene. */
static void find_own_units(const bl_facts *f, bl_units *units) {
    units->own = BL_NEW(f->g->arena, float, units->numbers.count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (!bl_is(f, ref, BL_FEEDS_CAUSE) && !bl_is_cause(f, ref)) continue;
        if (bl_fixed_affine_of(f, ref).base != ref) continue;
        for (uint32_t k = 0; k < n->count; k++) {
            bl_affine form = bl_fixed_affine_of(f, n->args[k]);
            uint32_t number = number_of(f->g, units, form.base);
            float scale;
            if (number && units->own[number - 1] == 0 && bl_is_float(f->g, form.scale, &scale))
                units->own[number - 1] = 1 / fabsf(scale);
        }
    }
}

/* The spread of the gap at each scale: as it is, or over the gap's own size. */
static void find_response(const bl_scalar *lanes, bool is_relative, float response[SCALES]) {
    for (const bl_scalar *at = lanes; at < lanes + (size_t)SCALES * POINTS; at += POINTS) {
        float low = INFINITY, high = -INFINITY;
        for (int k = 0; k < POINTS; k++) low = fminf(low, at[k].f), high = fmaxf(high, at[k].f);
        float spread = (high - low) / (is_relative ? fmaxf(fabsf(low), fabsf(high)) : 1);
        *response++ = isfinite(spread) ? spread : 0;
    }
}

/* The log2 of the least scale with this response. NaN if none has it, or even the smallest does. */
static float scale_with(const float response[SCALES], float wanted) {
    for (int i = 0; i < SCALES && response[0] < wanted; i++) {
        if (response[i] < wanted) continue;
        float before = bl_log2f(fmaxf(response[i - 1], response[i] / 256));
        float along = (bl_log2f(wanted) - before) / (bl_log2f(response[i]) - before);
        return SMALLEST + STEP * ((float)i - 1 + fmaxf(along, 0));
    }
    return NAN;
}

/* Either end is NaN if the cause looks the same at every scale, as an angle does. */
static bl_range extent_for(const gauge *of, const bl_scalar *lanes) {
    float response[SCALES];
    find_response(lanes, !of->repeats, response);
    float nearest = scale_with(response, of->repeats ? FEWEST_PERIODS : SHAPED);
    float farthest = of->repeats      ? scale_with(response, MOST_PERIODS)
                     : of->has_period ? nearest + bl_log2f(MOST_PERIODS / FEWEST_PERIODS)
                                      : NAN;
    return (bl_range){nearest, fmaxf(farthest, nearest + SHAPE_OCTAVES)};
}

const bl_units *bl_find_units(const bl_facts *f, uint32_t max_turns, bl_typical *typical,
                              const void *context) {
    bl_graph *g = f->g;
    bl_units *units = BL_NEW(g->arena, bl_units, 1);
    gauges all = find_gauges(f, units);
    find_own_units(f, units);
    bl_refs gaps = {0};
    units->extents = BL_NEW(g->arena, bl_range, units->numbers.count);
    for (uint32_t k = 0; k < units->numbers.count; k++) units->extents[k] = (bl_range){NAN, NAN};
    for (uint32_t i = 0; i < all.count; i++) BL_PUSH(g->arena, gaps, all.at[i].gap);
    filler by = {
        .g = g, .typical = typical, .context = context, .streams = &(uint32_t){0}, .units = units};
    bl_evaluator e = bl_evaluator_create(
        g, gaps.at, gaps.count,
        (bl_evaluation){SCALES * POINTS, max_turns, .fill = fill, .context = &by});
    bl_evaluate(&e, BL_HOLD_NOTHING);
    for (uint32_t i = 0; i < all.count; i++) {
        bl_range own = extent_for(&all.at[i], bl_lanes(&e, all.at[i].gap));
        for (uint32_t k = 0; k < units->numbers.count && !isnan(own.low); k++) {
            bl_range *extent = &units->extents[k];
            if (all.at[i].varyings >> k & 1)
                *extent = (bl_range){fminf(extent->low, own.low), fmaxf(extent->high, own.high)};
        }
    }
    return units;
}

float bl_unit_of(const bl_graph *g, const bl_units *units, bl_ref input) {
    uint32_t number = number_of(g, units, input);
    return number && isnormal(units->own[number - 1]) ? units->own[number - 1] : 1;
}

bl_range bl_extent_of(const bl_graph *g, const bl_units *units, bl_ref input) {
    uint32_t number = number_of(g, units, input);
    if (number && !isnan(units->extents[number - 1].low)) return units->extents[number - 1];
    return (bl_range){-2, 1};
}
