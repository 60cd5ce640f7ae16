#include "rules/samples/hit.h"

#include "ir/cost.h"
#include "rules/samples/pinwheel.h"
#include "rules/samples/quad.h"

enum { MAX_RESULTS = 6 };

#define DEAREST_SHADING 0.15f  /* of the region's cost */
#define INWARDS 0.3f           /* pixels on each axis: where the second ray goes */
#define LARGEST_MISS 0.08f     /* of the step between probes */
#define MARCHING_NOISE 0.0002f /* of the value: a march stops short by about this much */

typedef struct after_marches {
    const bl_facts *f;
    bl_map region;
} after_marches;

/* Of a loop that ends when the pixel says so. */
static bool is_result_of_a_march(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    return n->op == BL_LOOP_OUT && !n->loops &&
           bl_is(f, bl_loop_of(f->g, n->args[0]).again, BL_VARIES);
}

static bool is_not_shading(const void *context, bl_ref ref) {
    const after_marches *a = context;
    return !bl_map_get(&a->region, ref) || is_result_of_a_march(a->f, ref);
}

static float guessed_turns(const void *graph, bl_ref loop) {
    enum { OF_A_MARCH = 16 };
    float counted = bl_counted_turns(graph, loop);
    return counted > 0 && counted < OF_A_MARCH ? counted : OF_A_MARCH;
}

static float cost_of(bl_graph *g, bl_refs cone) {
    float total = 0;
    for (uint32_t i = 0; i < cone.count; i++)
        if (!bl_at(g, cone.at[i])->loops) total += bl_whole_cost(g, cone.at[i], guessed_turns, g);
    return total;
}

static bl_refs results_read_by(const bl_facts *f, const bl_region *shading) {
    bl_refs results = {0};
    bl_map seen = {0};
    for (uint32_t i = 0; i < shading->cone.count + shading->roots.count; i++) {
        const bl_node *n = i < shading->cone.count ? bl_at(f->g, shading->cone.at[i]) : NULL;
        for (uint32_t k = 0; k < (n ? n->count : 1); k++) {
            bl_ref ref = n ? n->args[k] : shading->roots.at[i - shading->cone.count];
            if (!is_result_of_a_march(f, ref) || bl_map_get(&seen, ref)) continue;
            bl_map_set(f->g->arena, &seen, ref, 1);
            BL_PUSH(f->g->arena, results, ref);
        }
    }
    return results;
}

/* The second ray of each pixel, which checks the plane through the first ones. */
typedef struct witness {
    bl_ref offset[BL_AXES];
    bl_map copy;
} witness;

static bl_ref as_float(bl_graph *g, bl_ref value) {
    return bl_at(g, value)->type == BL_INT ? bl_op1(g, BL_S2F, value) : bl_as_number(g, value);
}

/* Adds the result to the shading's inputs, and gives the condition that it is off its plane. */
static bl_ref take_as_input(bl_rewriter *r, bl_region *shading, bl_ref result, bl_ref probed,
                            const witness *w) {
    bl_graph *g = r->g;
    bl_ref zero = bl_float(g, 0), seen = as_float(g, bl_mapped(&w->copy, result));
    bl_probed_plane plane = bl_plane_through(r, as_float(g, probed));
    bl_ref step = bl_max(g, bl_abs(g, plane.step[0]), bl_abs(g, plane.step[1]));
    bl_ref expected = bl_add(g, plane.centre, bl_dot(g, plane.slope, w->offset, 2));
    bl_ref miss = bl_abs(g, bl_sub(g, seen, expected));
    if (bl_at(g, result)->type != BL_FLOAT) {
        BL_PUSH(g->arena, shading->inputs,
                (bl_region_input){.node = result, .centre = probed, .slope = {zero, zero, zero}});
        return bl_less(g, zero, bl_add(g, step, miss));
    }
    BL_PUSH(g->arena, shading->inputs,
            (bl_region_input){.node = result,
                              .centre = plane.centre,
                              .slope = {plane.slope[0], plane.slope[1], zero}});
    bl_ref allowed =
        bl_mad(g, step, bl_float(g, LARGEST_MISS), bl_scale(g, bl_abs(g, probed), MARCHING_NOISE));
    return bl_not(g, bl_op2(g, BL_LE, miss, allowed));
}

const bl_shortcut *bl_shortcut_to_hit(bl_rewriter *r, const bl_region *region, const bl_map *probe,
                                      const bl_demand *demand) {
    bl_graph *g = r->g;
    after_marches a = {r->f, {0}};
    for (uint32_t i = 0; i < region->cone.count; i++)
        bl_map_set(g->arena, &a.region, region->cone.at[i], 1);
    bl_region shading = {.roots = region->roots,
                         .cone =
                             bl_cone(g, region->roots.at, region->roots.count, is_not_shading, &a),
                         .value_count = region->value_count,
                         .is_risky = region->is_risky};
    bool has_pattern = false;
    for (uint32_t i = 0; i < shading.cone.count; i++)
        has_pattern |= bl_repeats(r->f, shading.cone.at[i]);
    bl_refs results = results_read_by(r->f, &shading);
    if (!has_pattern || !results.count || results.count > MAX_RESULTS ||
        cost_of(g, shading.cone) > DEAREST_SHADING * cost_of(g, region->cone))
        return NULL;
    for (uint32_t i = 0; i < region->inputs.count; i++)
        BL_PUSH(g->arena, shading.inputs, region->inputs.at[i]);
    witness w = {.offset = {bl_scale(g, bl_quad_side(r, 0), -INWARDS),
                            bl_scale(g, bl_quad_side(r, 1), -INWARDS), bl_float(g, 0)}};
    w.copy = bl_copy_region(r, region, w.offset);
    bl_ref is_rough = bl_bool(g, false);
    for (uint32_t i = 0; i < results.count; i++) {
        if (bl_at(g, results.at[i])->type == BL_HANDLE) return NULL;
        is_rough =
            bl_or(g, is_rough,
                  take_as_input(r, &shading, results.at[i], bl_mapped(probe, results.at[i]), &w));
    }
    is_rough = bl_where_wanted(g, demand, is_rough, bl_bool(g, false));
    bl_shortcut *shortcut = BL_NEW(g->arena, bl_shortcut, 1);
    *shortcut = (bl_shortcut){shading, bl_not(g, bl_any_in_quad(r, is_rough))};
    return shortcut;
}
