/* Each pixel's probe is pushed outwards and turned a little, so that the four surround the quad's
 * kernels, and those of all quads together still cover the screen evenly. Where they agree, the
 * plane through them gives the value at each centre. */
#include "rules/samples/pinwheel.h"

#include "analysis/brightness.h"
#include "rules/footprint/gradient.h"
#include "rules/samples/proximity.h"
#include "rules/samples/quad.h"

#include <math.h>

/* A probe lies at OUT * (x, y) + TURN * (-y, x) from the quad's centre, for sides x and y. */
#define OUT 0.9f
#define TURN (-0.15f)
#define PUSH (OUT - 0.5f)
#define AREA (OUT * OUT + TURN * TURN)
#define CONTRAST 0.025f /* between two probes: 6 steps of an 8-bit target */

static bl_ref weighted(bl_graph *g, const bl_ref pair[2], float first, float second) {
    return bl_add(g, bl_scale(g, pair[0], first), bl_scale(g, pair[1], second));
}

bl_map bl_take_probe(bl_rewriter *r, const bl_region *region) {
    bl_graph *g = r->g;
    bl_ref sides[] = {bl_quad_side(r, 0), bl_quad_side(r, 1)};
    bl_region probed = *region;
    probed.drift[0] = weighted(g, sides, PUSH, -TURN);
    probed.drift[1] = weighted(g, sides, TURN, PUSH);
    return bl_copy_region(r, &probed, (bl_ref[]){probed.drift[0], probed.drift[1], bl_float(g, 0)});
}

bl_probed_plane bl_plane_through(bl_rewriter *r, bl_ref probed) {
    bl_graph *g = r->g;
    const float along = (PUSH * OUT + TURN * TURN) / (2 * AREA), across = TURN / (4 * AREA);
    bl_ref sides[] = {bl_quad_side(r, 0), bl_quad_side(r, 1)};
    bl_ref back[] = {weighted(g, sides, -along, across), weighted(g, sides, -across, -along)};
    bl_probed_plane plane = {.centre = probed};
    for (int axis = 0; axis < 2; axis++) {
        plane.step[axis] = bl_screen_slope(r, probed, axis);
        plane.centre = bl_mad(g, plane.step[axis], back[axis], plane.centre);
    }
    plane.slope[0] = weighted(g, plane.step, OUT / (2 * AREA), -TURN / (2 * AREA));
    plane.slope[1] = weighted(g, plane.step, TURN / (2 * AREA), OUT / (2 * AREA));
    return plane;
}

bl_demand bl_demand_of_probes(bl_rewriter *r, const bl_region *region, const bl_map *probe) {
    bl_graph *g = r->g;
    bl_demand demand = {.flat = bl_region_values(r, region, probe), .is_pooled = true};
    bl_ref steepest = 0;
    for (int axis = 0; axis < 2; axis++)
        demand.slopes[axis] = BL_NEW(g->arena, bl_ref, region->value_count);
    for (uint32_t k = 0; k < region->value_count; k++) {
        /* A squeezed colour bends at 0 and 1, and the plane is that of the colour itself. */
        bl_overshoot sides = {0};
        bl_ref colour =
            k < region->roots.count ? bl_before_squeeze(g, region->roots.at[k], &sides) : 0;
        bl_probed_plane plane = bl_plane_through(
            r, sides.below || sides.above ? bl_mapped(probe, colour) : demand.flat[k]);
        for (int axis = 0; axis < 2; axis++) {
            bl_ref step = bl_abs(g, plane.step[axis]);
            steepest = steepest ? bl_max(g, steepest, step) : step;
            demand.slopes[axis][k] = plane.slope[axis];
        }
        bool is_positive = colour && bl_range_of(r->f, colour).low >= 0;
        demand.flat[k] = bl_squeeze(
            g, is_positive ? bl_max(g, plane.centre, bl_float(g, 0)) : plane.centre, sides);
    }
    bl_ref differs = bl_less(g, bl_float(g, CONTRAST), steepest);
    demand.wanted = bl_any_in_quad(
        r, bl_or(g, differs, bl_is_near_a_hairline(r, region, probe, 2 * sqrtf(AREA))));
    return demand;
}
