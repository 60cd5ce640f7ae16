/* A disc that is not much larger than the footprint: a star, a rivet, a polka dot far away.
 *
 * Its rim is then no straight edge. The disc is taken for a round lump of the same area and spread,
 * whose convolution with the footprint is a stretched lump. */
#include "analysis/causes.h"
#include "ir/library.h"
#include "rules/footprint/coverage.h"
#include "rules/footprint/gradient.h"

enum { MAX_DEPTH = 5 };

#define FAR_AWAY 1e6f

static bl_ref squared_value(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    return n->op == BL_MUL && n->args[0] == n->args[1] ? n->args[0] : 0;
}

/* Whether `ref` is the length of a point on a plane, or its square, in vectors or in scalars. */
static bool is_distance(const bl_graph *g, bl_ref ref, bl_ref point[2]) {
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_SQRT) n = bl_at(g, n->args[0]);
    bool is_dot = n->count == 4 && bl_is_sum_of_squares(n);
    if (!is_dot && n->op != BL_ADD) return false;
    for (int i = 0; i < 2; i++) point[i] = is_dot ? n->args[i] : squared_value(g, n->args[i]);
    return point[0] && point[1];
}

/* A length on a plane, or its square, in which `ref` is linear. */
static bl_ref find_distance(const bl_facts *f, bl_ref ref, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    if (!bl_is(f, ref, BL_SLOPED)) return 0;
    if (is_distance(f->g, ref, (bl_ref[2]){0})) return ref;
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

/* A squared distance bends too much across a small disc to be taken for a straight slope. */
static bl_ref within_squared_rim(bl_rewriter *r, const disc *d, const bl_node *edge) {
    bl_graph *g = r->g;
    bl_ref square = bl_max(g, bl_gradient_of(r, d->distance).mean, bl_float(g, 1e-20f));
    bl_ref gap = bl_sub(g, bl_op1(g, BL_SQRT, squared_radius(d, edge)), bl_op1(g, BL_SQRT, square));
    bl_ref variance = bl_div(g, bl_variance_of(r, d->distance), bl_scale(g, square, 4));
    return BL_BUILTIN(g, "bl_edge_coverage", gap, variance).at[0];
}

/* The distance that the edge cuts, or 0. */
static bl_ref distance_under(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool cuts = n->op == BL_LT || n->op == BL_LE || n->op == BL_SIGN || n->op == BL_SMOOTHSTEP;
    bl_ref distance = 0;
    if (!cuts || !bl_is_cause(f, ref)) return 0;
    for (uint32_t i = n->op == BL_SMOOTHSTEP ? 2 : 0; i < n->count && !distance; i++)
        distance = find_distance(f, n->args[i], MAX_DEPTH);
    return distance;
}

static bool matches(const bl_subject *s, bl_ref ref) {
    return bl_is(&s->facts, ref, BL_SWITCH) && distance_under(&s->facts, ref);
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    disc d = {r->f, distance_under(r->f, ref)};
    bl_ref point[2] = {0};
    if (!d.distance || !is_distance(g, d.distance, point)) return bl_mean(0);
    bl_gradient x = bl_gradient_of(r, point[0]), y = bl_gradient_of(r, point[1]);
    bl_results spot = BL_BUILTIN(g, "bl_spot", x.mean, y.mean, bl_gradient_variance(r, &x),
                                 bl_gradient_variance(r, &y), bl_slope_covariance(r, &x, &y),
                                 squared_radius(&d, n));
    bl_ref outside = value_at(&d, ref, FAR_AWAY), inside = value_at(&d, ref, 0);
    bool is_squared = bl_at(g, d.distance)->op != BL_SQRT && n->op != BL_SMOOTHSTEP;
    bl_ref near = is_squared ? bl_lerp(g, outside, inside, within_squared_rim(r, &d, n))
                             : bl_edge_mean(r, ref);
    return bl_mean(bl_lerp(g, near, bl_lerp(g, outside, inside, spot.at[0]), spot.at[1]));
}

const bl_rule bl_spot_rule = {
    .name = "spot",
    .finding = "small disc",
    .effect = "spread over the footprint",
    .share = 0.2f,
    .matches = matches,
    .emit = emit,
};
