/* A disc that is not much larger than the footprint: a star, a rivet, a polka dot far away.
 *
 * Its rim is then no straight edge. The disc is taken for a round lump of the same area and spread,
 * whose convolution with the footprint is a stretched lump. */
#include "analysis/causes.h"
#include "ir/library.h"
#include "rules/footprint/coverage.h"
#include "rules/footprint/gradient.h"
#include "rules/footprint/room.h"

enum { MAX_DEPTH = 5 };

#define FAR_AWAY 1e6f
#define LEAST_RADIUS 1e-9f
/* A lump's radius, squared, for each unit of its variance. It has 7% of its light beyond. */
#define LUMP_FIT 4.0f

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

/* How far the gap falls over a unit of distance. */
static bl_ref fall_of(const disc *d, const bl_node *edge) {
    return bl_sub(d->f->g, gap_at(d, edge, 0), gap_at(d, edge, 1));
}

static bl_ref rim_of(const disc *d, const bl_node *edge) {
    return bl_div(d->f->g, gap_at(d, edge, 0), fall_of(d, edge));
}

/* The area, over pi. A soft rim adds to it, as its outer half is the longer. */
static bl_ref squared_radius(const disc *d, const bl_node *edge) {
    bl_graph *g = d->f->g;
    bl_ref rim = bl_max(g, rim_of(d, edge), bl_float(g, LEAST_RADIUS));
    if (bl_at(g, d->distance)->op != BL_SQRT) return rim;
    if (edge->op != BL_SMOOTHSTEP) return bl_square(g, rim);
    bl_ref width = bl_div(g, bl_sub(g, edge->args[1], edge->args[0]), fall_of(d, edge));
    return bl_add(g, bl_square(g, rim), bl_scale(g, bl_square(g, width), 0.05f));
}

/* A squared distance bends too much across a small disc to be taken for a straight slope. */
static bl_ref near_squared_rim(bl_rewriter *r, const disc *d, bl_ref ref) {
    bl_graph *g = r->g;
    bl_ref zero = bl_float(g, 0), radius2 = squared_radius(d, bl_at(g, ref));
    bl_ref square = bl_max(g, bl_gradient_of(r, d->distance).mean, bl_float(g, 1e-20f));
    bl_ref gap = bl_sub(g, bl_op1(g, BL_SQRT, radius2), bl_op1(g, BL_SQRT, square));
    bl_gradient level = {radius2, {zero, zero, zero}, zero};
    bl_ref variance = bl_within_room(r, d->distance, &level, bl_variance_of(r, d->distance), zero);
    bl_ref share =
        BL_BUILTIN(g, "bl_edge_coverage", gap, bl_div(g, variance, bl_scale(g, square, 4))).at[0];
    bl_ref mean = bl_lerp(g, value_at(d, ref, FAR_AWAY), value_at(d, ref, 0), share);
    return bl_select(g, bl_moves(g, variance, zero), mean, bl_as_number(g, ref));
}

/* The share of the footprint's variance over which the lump can spread and stay in its cell. The
 * next cell draws a disc of its own, and none of this one. */
static bl_ref share_in_cell(bl_rewriter *r, const bl_ref point[2], const bl_ref variances[2],
                            bl_ref radius2) {
    bl_graph *g = r->g;
    bl_ref room = 0, zero = bl_float(g, 0);
    for (int i = 0; i < 2; i++) {
        bl_ref own = bl_is(r->f, point[i], BL_BROKEN) ? bl_room_of(r, point[i], zero) : 0;
        room = room && own ? bl_min(g, room, own) : own ? own : room;
    }
    if (!room) return bl_float(g, 1);
    bl_ref most =
        bl_sub(g, bl_scale(g, bl_square(g, room), 1 / LUMP_FIT), bl_scale(g, radius2, 0.25f));
    bl_ref widest = bl_offset(g, bl_max(g, variances[0], variances[1]), 1e-30f);
    return bl_clamp(g, bl_div(g, bl_max(g, most, zero), widest), 0, 1);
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
    bl_ref variances[] = {bl_gradient_variance(r, &x), bl_gradient_variance(r, &y)};
    bl_ref radius2 = squared_radius(&d, n), kept = share_in_cell(r, point, variances, radius2);
    bl_results spot = BL_BUILTIN(g, "bl_spot", x.mean, y.mean, bl_mul(g, variances[0], kept),
                                 bl_mul(g, variances[1], kept),
                                 bl_mul(g, bl_slope_covariance(r, &x, &y), kept), radius2);
    bl_ref lump = bl_lerp(g, value_at(&d, ref, FAR_AWAY), value_at(&d, ref, 0), spot.at[0]);
    bool is_squared = bl_at(g, d.distance)->op != BL_SQRT && n->op != BL_SMOOTHSTEP;
    bl_ref near = is_squared ? near_squared_rim(r, &d, ref) : bl_edge_mean(r, ref);
    /* With a scale of zero, or a level that dwarfs it, there is no rim. */
    bl_only_where(r, bl_less(g, bl_abs(g, gap_at(&d, n, 0)),
                             bl_scale(g, bl_abs(g, fall_of(&d, n)), FAR_AWAY / 2)));
    return bl_mean(bl_lerp(g, near, lump, spot.at[1]));
}

const bl_rule bl_spot_rule = {
    .name = "spot",
    .finding = "small disc",
    .effect = "spread over the footprint",
    .share = 0.2f,
    .matches = matches,
    .emit = emit,
};
