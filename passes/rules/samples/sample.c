#include "rules/samples/sample.h"

#include "sampling/quad.h"

/* A driver's compile time grows faster than the code does, and fastest with copies of a loop: LLVM
 * takes many minutes over two dozen in a row. */
bool bl_is_worth_unrolling(const bl_region *region, unsigned count) {
    enum { MAX_UNROLLED_NODES = 2400, MAX_COPIES = 16, MAX_COPIES_OF_A_LOOP = 4, MAX_LOOPS = 12 };
    return count <= (region->loop_count ? MAX_COPIES_OF_A_LOOP : MAX_COPIES) &&
           region->loop_count * count <= MAX_LOOPS &&
           (region->cone.count + 4 * region->inputs.count) * count <= MAX_UNROLLED_NODES;
}

/* The quad's patterns are fitted to the default kernel, and to a still picture. */
static bool can_share(const bl_rewriter *r, const bl_region *region, unsigned count) {
    const bl_settings *settings = r->s->settings;
    const bl_quad_pattern *pattern = bl_quad_pattern_for(count);
    return pattern && pattern->count == count && settings->fine_derivatives &&
           settings->pattern == BL_PATTERN_QUAD && settings->filter == BL_FILTER_GAUSSIAN &&
           settings->sigma == 0.5f && !r->s->time && !region->uses_quad && !region->is_own;
}

void bl_rule_sample(bl_rewriter *r, bl_refs roots, const bl_choice *choice, bl_moments *moments) {
    bl_graph *g = r->g;
    bl_region region = bl_region_of(r, roots);
    const bl_ref *means = can_share(r, &region, choice->samples)
                              ? bl_average_shared(r, region, choice)
                              : bl_average_unshared(r, &region, choice);
    const bl_ref *square = means + roots.count;
    for (uint32_t i = 0; i < roots.count; i++) {
        moments[i] = (bl_moments){means[i], bl_float(g, 0)};
        if (r->demand[roots.at[i]] & BL_VARIANCE_READ)
            moments[i].variance =
                bl_max(g, bl_sub(g, *square++, bl_square(g, means[i])), bl_float(g, 0));
    }
}
