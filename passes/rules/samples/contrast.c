/* The contrast test. A few probes of the region are compared with its value at the centre, and
 * more samples are wanted if |A - B| / (|A| + |B|) is over the threshold for any of them.
 *
 * The pixels of a quad pool their probes: each takes its centre and two more, turned by its place
 * in the quad, and one pixel's yes counts for all. Those twelve points surround all four kernels,
 * and are spaced so that a line half a pixel wide seldom slips between them at any angle. The test
 * takes derivatives, and so runs once, before the branch that it decides. */
#include "rules/samples/contrast.h"

#include "rules/footprint/gradient.h"
#include "rules/samples/quad.h"

typedef struct probe {
    float x, y; /* sigmas */
    float time; /* shutters */
} probe;

/* For the pixel at (-0.5, -0.5) from the quad's centre. */
static const probe POOLED[] = {{-1.28f, 0.72f, -0.45f}, {-1.92f, -1.26f, 0.28f}};
/* For a pixel that cannot read its neighbours. */
static const probe ALONE[] = {
    {2.2f, 0.7f, -0.45f}, {-0.7f, 2.2f, 0.3f}, {-2.2f, -0.7f, 0.45f}, {0.7f, -2.2f, -0.17f}};

static bl_ref *take_probe(bl_rewriter *r, const bl_region *region, probe p) {
    bl_graph *g = r->g;
    float x = p.x * r->s->sigma, y = p.y * r->s->sigma;
    bl_ref offset[] = {bl_float(g, x), bl_float(g, y), bl_float(g, p.time)};
    if (r->s->settings->fine_derivatives) {
        bl_ref across = bl_quad_side(r, 0), down = bl_quad_side(r, 1);
        offset[0] = bl_sub(g, bl_scale(g, down, (y - x) / 2), bl_scale(g, across, (x + y) / 2));
        offset[1] = bl_sub(g, bl_scale(g, across, (x - y) / 2), bl_scale(g, down, (x + y) / 2));
        offset[2] =
            bl_mul(g, bl_mad(g, across, bl_float(g, 0.8f), bl_scale(g, down, 0.25f)), offset[2]);
    }
    return bl_region_at(r, region, offset);
}

/* A and B are the highest and the lowest probe, and a length is the sum over the roots. A step to a
 * neighbour's centre stands in for A - B where it is larger. `seen` starts with the centre. */
static bl_ref is_over_threshold(bl_rewriter *r, const bl_region *region, bl_ref *const *seen,
                                size_t count) {
    bl_graph *g = r->g;
    bl_ref apart = bl_float(g, 0), together = apart;
    for (uint32_t k = 0; k < region->roots.count; k++) {
        bl_ref high = seen[0][k], low = high;
        for (size_t i = 1; i < count; i++) {
            high = bl_max(g, high, seen[i][k]);
            low = bl_min(g, low, seen[i][k]);
        }
        bl_ref gap = bl_sub(g, high, low);
        for (int axis = 0; axis < 2 && r->s->settings->fine_derivatives; axis++)
            gap = bl_max(g, gap, bl_abs(g, bl_screen_slope(r, seen[0][k], axis)));
        apart = bl_add(g, apart, gap);
        together = bl_add(g, together, bl_add(g, bl_abs(g, high), bl_abs(g, low)));
    }
    return bl_less(g, bl_scale(g, together, r->s->settings->adaptive_threshold), apart);
}

bl_ref bl_has_contrast(bl_rewriter *r, const bl_region *region) {
    bool pools = r->s->settings->fine_derivatives;
    size_t count = pools ? sizeof POOLED / sizeof *POOLED : sizeof ALONE / sizeof *ALONE;
    bl_ref *seen[1 + sizeof ALONE / sizeof *ALONE];
    seen[0] = bl_region_at_centre(r, region);
    for (size_t i = 0; i < count; i++)
        seen[1 + i] = take_probe(r, region, pools ? POOLED[i] : ALONE[i]);
    bl_ref over = is_over_threshold(r, region, seen, 1 + count);
    return pools ? bl_any_in_quad(r, over) : over;
}
