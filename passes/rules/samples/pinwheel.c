/* Each pixel's probe is pushed outwards and turned a little, so that the four surround the quad's
 * kernels, and those of all quads together still cover the screen evenly. Where they agree, the
 * plane through them gives the value at each centre. */
#include "rules/samples/pinwheel.h"

#include "rules/footprint/gradient.h"
#include "rules/samples/proximity.h"
#include "rules/samples/quad.h"

#include <math.h>

/* A probe lies at OUT * (x, y) + TURN * (-y, x) from the quad's centre, for sides x and y. */
#define OUT 0.9f
#define TURN (-0.15f)
#define CONTRAST 0.025f /* between two probes: 6 steps of an 8-bit target */

static bl_ref weighted(bl_graph *g, const bl_ref pair[2], float first, float second) {
    return bl_add(g, bl_scale(g, pair[0], first), bl_scale(g, pair[1], second));
}

bl_demand bl_probe_by_pinwheel(bl_rewriter *r, const bl_region *region) {
    bl_graph *g = r->g;
    const float push = OUT - 0.5f, area = OUT * OUT + TURN * TURN;
    const float along = (push * OUT + TURN * TURN) / (2 * area), across = TURN / (4 * area);
    bl_ref sides[] = {bl_quad_side(r, 0), bl_quad_side(r, 1)}, steepest = 0;
    bl_ref offset[] = {weighted(g, sides, push, -TURN), weighted(g, sides, TURN, push),
                       bl_float(g, 0)};
    bl_ref back[] = {weighted(g, sides, -along, across), weighted(g, sides, -across, -along)};
    bl_region probed = *region;
    for (int axis = 0; axis < 2; axis++) probed.drift[axis] = offset[axis];
    bl_map copy = bl_copy_region(r, &probed, offset);
    bl_ref *values = bl_region_values(r, region, &copy);
    bl_demand demand = {.flat = values, .is_pooled = true};
    for (int axis = 0; axis < 2; axis++)
        demand.slopes[axis] = BL_NEW(g->arena, bl_ref, region->value_count);
    for (uint32_t k = 0; k < region->value_count; k++) {
        bl_ref probe = values[k];
        for (int axis = 0; axis < 2; axis++) {
            bl_ref step = bl_screen_slope(r, probe, axis);
            values[k] = bl_mad(g, step, back[axis], values[k]);
            demand.slopes[axis][k] = bl_scale(g, step, 1 / (2 * OUT));
            steepest = steepest ? bl_max(g, steepest, bl_abs(g, step)) : bl_abs(g, step);
        }
        if (k < region->roots.count && bl_range_of(r->f, region->roots.at[k]).low >= 0)
            values[k] = bl_max(g, values[k], bl_float(g, 0));
    }
    bl_ref differs = bl_less(g, bl_float(g, CONTRAST), steepest);
    demand.wanted = bl_any_in_quad(
        r, bl_or(g, differs, bl_is_near_a_hairline(r, region, &copy, 2 * sqrtf(area))));
    return demand;
}
