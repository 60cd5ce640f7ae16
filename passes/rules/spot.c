/* A disc that is not much larger than the footprint: a star, a rivet, a polka dot far away.
 *
 * Its rim is then no straight edge. The disc is taken for a round lump of the same area and spread,
 * whose convolution with the footprint is a stretched lump. */
#include "analysis/pattern.h"
#include "ir/library.h"
#include "rules/idioms.h"
#include "rules/linear.h"

enum { MAX_DEPTH = 5 };

#define FAR_AWAY 1e6f

static bool is_squared_length(const bl_node *n) {
    return n->op == BL_DOT && n->count == 4 && n->args[0] == n->args[2] && n->args[1] == n->args[3];
}

static bool is_distance(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    return is_squared_length(n->op == BL_SQRT ? bl_at(g, n->args[0]) : n);
}

/* A length on a plane, or its square, in which `ref` is linear. */
static bl_ref find_distance(const bl_facts *f, bl_ref ref, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    if (!bl_is(f, ref, BL_SLOPED)) return 0;
    if (is_distance(f->g, ref)) return ref;
    if (!depth || n->op < BL_ADD || n->op > BL_NEG) return 0;
    for (uint32_t i = 0; i < n->count; i++) {
        bool scales = n->op == BL_MUL || n->op == BL_DIV;
        if (scales && (bl_is(f, n->args[1 - i], BL_SLOPED) || (n->op == BL_DIV && i))) continue;
        bl_ref found = find_distance(f, n->args[i], depth - 1);
        if (found) return found;
    }
    return 0;
}

typedef struct disc {
    const bl_facts *f;
    bl_ref distance;
} disc;

static bl_ref value_at(const disc *d, bl_ref ref, float distance) {
    bl_graph *g = d->f->g;
    bl_ref setting = bl_float(g, distance), value = bl_given(d->f, ref, &d->distance, &setting, 1);
    return bl_as_number(g, value);
}

/* What passes through zero at the rim. */
static bl_ref gap_at(const disc *d, const bl_node *edge, float distance) {
    bl_graph *g = d->f->g;
    bl_ref x[3] = {0};
    for (uint32_t i = 0; i < edge->count; i++) x[i] = value_at(d, edge->args[i], distance);
    if (edge->op == BL_SMOOTHSTEP) return bl_sub(g, x[2], bl_scale(g, bl_add(g, x[0], x[1]), 0.5f));
    return edge->op == BL_SIGN ? x[0] : bl_sub(g, x[0], x[1]);
}

/* The area, over pi. A soft rim adds to it, as its outer half is the longer. */
static bl_ref squared_radius(const disc *d, const bl_node *edge) {
    bl_graph *g = d->f->g;
    bl_ref centre = gap_at(d, edge, 0), fall = bl_sub(g, centre, gap_at(d, edge, 1));
    bl_ref rim = bl_max(g, bl_div(g, centre, fall), bl_float(g, 1e-9f));
    if (bl_at(g, d->distance)->op != BL_SQRT) return rim;
    if (edge->op != BL_SMOOTHSTEP) return bl_square(g, rim);
    bl_ref width = bl_div(g, bl_sub(g, edge->args[1], edge->args[0]), fall);
    return bl_add(g, bl_square(g, rim), bl_scale(g, bl_square(g, width), 0.05f));
}

bl_ref bl_spot_mean(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    disc d = {r->f, 0};
    if (n->op != BL_LT && n->op != BL_LE && n->op != BL_SIGN && n->op != BL_SMOOTHSTEP) return 0;
    for (uint32_t i = n->op == BL_SMOOTHSTEP ? 2 : 0; i < n->count && !d.distance; i++)
        d.distance = find_distance(r->f, n->args[i], MAX_DEPTH);
    if (!d.distance) return 0;
    const bl_node *dot = bl_at(g, d.distance);
    if (dot->op == BL_SQRT) dot = bl_at(g, dot->args[0]);
    bl_linear x = bl_linear_of(r, dot->args[0]), y = bl_linear_of(r, dot->args[1]);
    bl_results spot = BL_BUILTIN(g, "bl_spot", x.mean, y.mean, bl_linear_variance(r, &x),
                                 bl_linear_variance(r, &y), bl_slope_covariance(r, &x, &y),
                                 squared_radius(&d, n));
    bl_ref lump = bl_lerp(g, value_at(&d, ref, FAR_AWAY), value_at(&d, ref, 0), spot.at[0]);
    return bl_lerp(g, bl_edge_mean(r, ref), lump, spot.at[1]);
}
