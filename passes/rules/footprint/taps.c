#include "rules/footprint/taps.h"

#include "ir/lookup.h"
#include "rules/footprint/gradient.h"

static bool is_unbroken(const void *facts, bl_ref ref) {
    return !bl_is(facts, ref, BL_BROKEN);
}

bl_refs bl_from_jumps_to(const bl_facts *f, bl_ref ref) {
    return bl_cone(f->g, &ref, 1, is_unbroken, f);
}

/* The chain rule starts only at the jumps, so that elsewhere the slopes are the hardware's own. */
bl_slopes bl_unwrapped_slopes(const bl_rewriter *r, bl_ref coordinate) {
    bl_rewriter own = bl_rewriter_for(r->s, r->plan);
    bl_refs broken = bl_from_jumps_to(r->f, coordinate);
    if (!broken.count) {
        bl_ref along_x = bl_screen_slope(&own, coordinate, 0);
        return (bl_slopes){{along_x, bl_screen_slope(&own, coordinate, 1)}};
    }
    for (uint32_t i = 0; i < broken.count; i++) {
        const bl_node *n = bl_at(r->g, broken.at[i]);
        for (uint32_t k = 0; k < n->count; k++)
            if (is_unbroken(r->f, n->args[k]))
                bl_assume_gradient(&own, n->args[k], bl_hardware_gradient(&own, n->args[k]));
    }
    bl_gradient gradient = bl_gradient_of(&own, coordinate);
    return (bl_slopes){{gradient.slope[0], gradient.slope[1]}};
}

bl_ref bl_shift_over(bl_graph *g, bl_slopes slopes, float x, float y) {
    const bl_ref offset[] = {bl_float(g, x), bl_float(g, y)};
    return bl_named(g, "shift", bl_dot(g, slopes.along, offset, 2));
}

bl_ref bl_tap(bl_graph *g, bl_ref lookup, const bl_ref position[2], const bl_slopes slopes[2]) {
    bl_lookup l;
    bl_lookup_of(g, lookup, &l);
    bl_ref layer = l.coordinate_count > 2 ? l.coordinates[2] : 0;
    bl_ref tap = bl_lookup_at(g, lookup, (bl_ref[]){position[0], position[1], layer});
    if (l.kind != BL_RECIPE_IMPLICIT) return tap;
    return bl_lookup_with_gradients(g, tap, (bl_ref[]){slopes[0].along[0], slopes[1].along[0]},
                                    (bl_ref[]){slopes[0].along[1], slopes[1].along[1]});
}
