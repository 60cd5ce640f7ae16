#include "scene/probe.h"

#include "ir/build.h"
#include "ir/cost.h"
#include "sampling/samples.h"

#include <math.h>

enum { SAMPLES = 24, FEW_EVERY = 4 };

#define LARGEST_PHASE 30000.0f

static bool is_exempt(const void *probe, bl_ref ref) {
    return bl_is_exempt(((const bl_probe *)probe)->f, ref);
}

static void place(const bl_probe *p, const bl_plane *planes, bl_type type, bl_pixel_sample at,
                  bl_scalar *lanes) {
    for (uint32_t k = 0; k < p->pixels; k++)
        lanes[k] = bl_plane_at(planes[k / 4], type, at.x + 0.5f + (float)(k & 1),
                               at.y + 0.5f + (float)(k >> 1 & 1), at.time);
}

static bl_plane *planes_of(const bl_probe *p, bl_ref leaf) {
    bl_plane *planes = BL_NEW(p->g->arena, bl_plane, p->pixels / 4);
    for (uint32_t i = 0; i < p->pixels / 4; i++)
        planes[i] = bl_plane_of(p->scene, leaf, p->views[i]);
    return planes;
}

static void fill(const void *probe, bl_ref leaf, bl_scalar *lanes) {
    const bl_probe *p = probe;
    place(p, planes_of(p, leaf), bl_at(p->g, leaf)->type, (bl_pixel_sample){0}, lanes);
}

/* A crossing falls anywhere within its quad, and on whole pixels as gl_FragCoord must be. */
static bl_view view_of_crossing(bl_view view, uint32_t index) {
    view.x = floorf(view.x - bl_random(2, index)), view.y = floorf(view.y - bl_random(3, index));
    return view;
}

static void choose_views(bl_probe *p, const bl_crossings *crossings) {
    bl_graph *g = p->g;
    uint32_t quads = p->scene->quads, found = crossings ? crossings->views.count : 0;
    uint32_t on_jumps = found < quads / 2 ? found : quads / 2;
    uint32_t missed = crossings ? crossings->misses.count : 0;
    uint32_t on_misses = missed < quads / 8 ? missed : quads / 8, steered = on_jumps + on_misses;
    bl_refs leaves = bl_evaluator_create(g, p->roots.at, p->roots.count, (bl_evaluation){0}).leaves;
    p->pixels = 4 * quads, p->random_pixels = 4 * (quads - steered);
    p->views = BL_NEW(g->arena, bl_view, quads);
    for (uint32_t i = 0; i < quads; i++) {
        uint32_t nth = quads - 1 - i;
        p->views[i] = (bl_view){.seed = i, .level = i % BL_LEVELS, .zoom = 1};
        if (nth < on_jumps)
            p->views[i] = crossings->views.at[nth * found / on_jumps];
        else if (nth < steered)
            p->views[i] = crossings->misses.at[(nth - on_jumps) * missed / on_misses];
        p->views[i] = bl_settled_view(p->scene, leaves, p->views[i]);
        if (nth < steered) p->views[i] = view_of_crossing(p->views[i], i);
    }
}

static void accumulate(float *restrict sums, const bl_scalar *lanes, bl_type type, float weight,
                       uint32_t count) {
    if (type == BL_FLOAT)
        for (uint32_t k = 0; k < count; k++) sums[k] += weight * lanes[k].f;
    else
        for (uint32_t k = 0; k < count; k++) sums[k] += weight * (float)lanes[k].i;
}

static void widen_bounds(bl_probe *p, bl_ref root) {
    const bl_scalar *lanes = bl_lanes(&p->centre, root);
    if (!p->low[root]) {
        p->low[root] = BL_NEW(p->g->arena, float, p->pixels / 4);
        p->high[root] = BL_NEW(p->g->arena, float, p->pixels / 4);
        for (uint32_t i = 0; i < p->pixels / 4; i++)
            p->low[root][i] = INFINITY, p->high[root][i] = -INFINITY;
    }
    for (uint32_t k = 0; k < p->pixels; k++) {
        if (lanes[k].f < p->low[root][k / 4]) p->low[root][k / 4] = lanes[k].f;
        if (lanes[k].f > p->high[root][k / 4]) p->high[root][k / 4] = lanes[k].f;
    }
}

static void add_sample(bl_probe *p, uint32_t nth) {
    for (uint32_t i = 0; i < p->centre.order.count; i++) {
        bl_ref ref = p->centre.order.at[i];
        const bl_node *n = bl_at(p->g, ref);
        if (!bl_is(p->f, ref, BL_ROUGH) || n->loops || (n->type != BL_FLOAT && n->type != BL_BOOL))
            continue;
        if (!nth)
            p->truth[ref] = BL_NEW(p->g->arena, float, p->pixels),
            p->few[ref] = BL_NEW(p->g->arena, float, p->pixels);
        accumulate(p->truth[ref], bl_lanes(&p->centre, ref), n->type, 1.0f / SAMPLES, p->pixels);
        if (nth % FEW_EVERY == 1)
            accumulate(p->few[ref], bl_lanes(&p->centre, ref), n->type, (float)FEW_EVERY / SAMPLES,
                       p->pixels);
    }
    for (uint32_t i = 0; i < p->roots.count; i++) widen_bounds(p, p->roots.at[i]);
}

/* A made-up scene can take a phase to where a float has no fraction left. Such pixels, and those
 * where the shader gives no number, say nothing about a rule: their truth is NaN. */
static void drop_imprecise(bl_probe *p) {
    const bl_facts *f = p->f;
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        bool repeats = bl_kind_of(f, ref) == BL_KIND_WRAP || bl_kind_of(f, ref) == BL_KIND_WAVE;
        for (uint32_t a = 0; p->truth[ref] && a < n->count; a++) {
            const float *inherited = p->truth[n->args[a]];
            const bl_scalar *phase = repeats && !a ? bl_lanes(&p->centre, n->args[a]) : NULL;
            bool is_side = n->op == BL_SELECT && a;
            for (uint32_t k = 0; k < p->pixels; k++)
                if ((phase && fabsf(phase[k].f) > LARGEST_PHASE) ||
                    (inherited && !is_side && isnan(inherited[k])))
                    p->truth[ref][k] = NAN;
        }
    }
}

static void take_samples(bl_probe *p, float sigma) {
    bl_refs leaves = p->centre.leaves;
    bl_plane **planes = BL_NEW(p->g->arena, bl_plane *, leaves.count);
    bl_pixel_sample samples[SAMPLES + 1] = {{0}}; /* the last is the centre again */
    bl_unshared_lattice(SAMPLES, sigma, samples);
    for (uint32_t i = 0; i < leaves.count; i++) planes[i] = planes_of(p, leaves.at[i]);
    for (uint32_t j = 0; j <= SAMPLES; j++) {
        for (uint32_t i = 0; i < leaves.count; i++)
            if (bl_is(p->f, leaves.at[i], BL_VARIES))
                place(p, planes[i], BL_FLOAT, samples[j], bl_lanes(&p->centre, leaves.at[i]));
        bl_evaluate(&p->centre, BL_HOLD_LAST_RUN);
        if (j < SAMPLES) add_sample(p, j);
    }
    for (uint32_t i = 0; i < p->roots.count; i++) widen_bounds(p, p->roots.at[i]);
    drop_imprecise(p);
}

bool bl_is_any_loop_cut_short(const bl_probe *p) {
    bl_graph *g = p->g;
    for (uint32_t i = 0; i < p->centre.order.count; i++) {
        bl_ref ref = p->centre.order.at[i];
        if (bl_at(g, ref)->op != BL_LOOP || !bl_is(p->f, ref, BL_LOOPED)) continue;
        uint32_t limit = bl_turn_limit(p->scene->max_turns, bl_loop_of(g, ref).depth), cut = 0;
        for (uint32_t k = 0; k < p->pixels; k++) cut += bl_lanes(&p->centre, ref)[k].u >= limit;
        if (cut > p->pixels / 8 && bl_counted_turns(g, ref) != (float)limit) return true;
    }
    return false;
}

bool bl_is_seldom_seen(const bl_probe *p, bl_ref ref) {
    return bl_is_highlight(p->f, ref);
}

bl_probe *bl_probe_create(bl_scene *scene, const bl_crossings *crossings, float sigma) {
    const bl_facts *f = scene->f;
    bl_arena *arena = f->g->arena;
    bl_probe *p = BL_NEW(arena, bl_probe, 1);
    *p = (bl_probe){.g = f->g,
                    .f = f,
                    .roots = scene->roots,
                    .scene = scene,
                    .truth = BL_NEW(arena, float *, f->count),
                    .few = BL_NEW(arena, float *, f->count),
                    .low = BL_NEW(arena, float *, f->count),
                    .high = BL_NEW(arena, float *, f->count)};
    choose_views(p, crossings);
    p->centre =
        bl_evaluator_create(p->g, p->roots.at, p->roots.count,
                            (bl_evaluation){p->pixels, p->scene->max_turns, .holds = is_exempt,
                                            .fill = fill, .context = p});
    bl_evaluate(&p->centre, BL_HOLD_NOTHING);
    if (crossings) take_samples(p, sigma);
    return p;
}

const float *bl_probe_values(bl_probe *p, bl_ref ref) {
    return &bl_evaluate_also(&p->centre, bl_as_number(p->g, ref))->f;
}
