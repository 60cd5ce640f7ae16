#include "intent/self_filtered.h"

#include "analysis/causes.h"
#include "analysis/uses.h"
#include "ir/build.h"

enum { MAX_DEPTH = 40, MAX_NODES = 96, MAX_VISITS = 400 };

typedef enum sort {
    UNSORTED,
    FIXED,    /* uniform */
    CELL,     /* a sum of multiples of cells' numbers */
    PERIODIC, /* repeats, or is a derivative of a coordinate */
    OTHER
} sort;

typedef struct sorter {
    const bl_facts *f;
    bl_map sorts;
} sorter;

static bool is_derivative(const bl_node *n) {
    return n->op == BL_DDX || n->op == BL_DDY;
}

static bool is_wrap(const bl_node *n) {
    return n->op == BL_FRACT || n->op == BL_MOD || n->op == BL_SIN || n->op == BL_COS;
}

static bool is_rounding(const bl_node *n) {
    return n->op == BL_FLOOR || n->op == BL_ROUND;
}

/* A phase that a derivative has moved belongs to an integral over the pixel, which is a whole
 * filter. */
static bool is_coordinate(const bl_facts *f, bl_ref ref) {
    return bl_is(f, ref, BL_SLOPED) && !bl_is(f, ref, BL_PINNED | BL_WIDTH | BL_HASHED | BL_LOOPED);
}

static sort sort_of(sorter *s, bl_ref ref, int depth);

static sort sort_by_operands(sorter *s, const bl_node *n, int depth) {
    unsigned present = 0;
    bool has_coordinate = false;
    for (uint32_t i = 0; i < n->count; i++) {
        sort operand = sort_of(s, n->args[i], depth - 1);
        if (operand == OTHER && !is_coordinate(s->f, n->args[i])) return OTHER;
        has_coordinate |= operand == OTHER;
        if (operand != FIXED) present |= 1u << operand;
    }
    bool is_linear = (n->op >= BL_ADD && n->op <= BL_NEG) || n->op == BL_IADD || n->op == BL_F2S;
    if (present == 1u << PERIODIC) return PERIODIC;
    if (present == (1u << OTHER | 1u << CELL))
        return n->op == BL_SUB || n->op == BL_ADD ? PERIODIC : OTHER;
    if (present == 1u << CELL)
        return is_wrap(n) || n->op == BL_IAND || n->op == BL_SMOD ? PERIODIC
               : is_linear                                        ? CELL
                                                                  : OTHER;
    if (!has_coordinate || present != 1u << OTHER) return OTHER;
    return is_wrap(n) || is_derivative(n) ? PERIODIC : is_rounding(n) ? CELL : OTHER;
}

static sort sort_of(sorter *s, bl_ref ref, int depth) {
    const bl_node *n = bl_at(s->f->g, ref);
    sort found = (sort)bl_map_get(&s->sorts, ref);
    if (found) return found;
    bool is_plain = n->op >= BL_SELECT || is_derivative(n);
    bool is_excluded = n->loops || bl_is(s->f, ref, BL_DATA | BL_HASHED) ||
                       bl_kind_of(s->f, ref) == BL_KIND_DITHER ||
                       bl_kind_of(s->f, ref) == BL_KIND_OFF;
    found = !n->varies ? FIXED
            : !is_plain || is_excluded || !depth || s->sorts.count > MAX_VISITS
                ? OTHER
                : sort_by_operands(s, n, depth);
    bl_map_set(s->f->g->arena, &s->sorts, ref, found);
    return found;
}

static bool is_outside(const void *context, bl_ref ref) {
    sort found = (sort)bl_map_get(&((const sorter *)context)->sorts, ref);
    return found != CELL && found != PERIODIC;
}

/* The one operand that varies, if the node only scales or shifts it; else 0. */
static bl_ref scaled_operand(const bl_graph *g, const bl_node *n) {
    uint32_t at = 0, varying = 0;
    if (n->op < BL_ADD || n->op > BL_MIX) return 0;
    for (uint32_t i = 0; i < n->count; i++)
        if (bl_at(g, n->args[i])->varies) at = i, varying++;
    return varying != 1 || (n->op == BL_DIV && at) ? 0 : n->args[at];
}

static bl_ref unscaled(const bl_graph *g, bl_ref ref) {
    for (bl_ref inner; (inner = scaled_operand(g, bl_at(g, ref)));) ref = inner;
    return ref;
}

static bool add_phase(const bl_facts *f, bl_self_filtered *p, bl_ref phase) {
    bl_graph *g = f->g;
    bl_affine form = bl_affine_of(f, bl_at(g, phase)->args[0]);
    bl_ref period = bl_abs(g, bl_div(g, bl_period_of(g, phase), form.scale));
    uint32_t axis = 0;
    while (axis < p->axes && p->coordinates[axis] != form.base) axis++;
    if (axis == BL_PATTERN_AXES || bl_at(g, period)->varies) return false;
    p->periods[axis] = axis < p->axes ? bl_min(g, p->periods[axis], period) : period;
    p->coordinates[axis] = form.base;
    p->axes += axis == p->axes;
    return true;
}

static bool is_axis(const bl_facts *f, const bl_self_filtered *p, bl_ref ref) {
    for (uint32_t axis = 0; axis < p->axes; axis++)
        if (p->coordinates[axis] == bl_affine_of(f, ref).base) return true;
    return false;
}

/* A wider or a faded ramp would pass such a level elsewhere. */
static bool cuts_a_ramp(const bl_facts *f, bl_ref ref) {
    if (bl_at(f->g, ref)->type != BL_BOOL || !bl_is(f, ref, BL_PINNED)) return false;
    bl_refs cone = bl_cone(f->g, &ref, 1, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++)
        if (is_derivative(bl_at(f->g, cone.at[i]))) return true;
    return false;
}

static bool find_axes(sorter *s, bl_self_filtered *p) {
    bl_graph *g = s->f->g;
    bool has_edge = false, has_width = false;
    for (uint32_t i = 0; i < p->cone.count; i++) {
        const bl_node *n = bl_at(g, p->cone.at[i]);
        if (cuts_a_ramp(s->f, p->cone.at[i])) return false;
        has_edge |= n->op == BL_SMOOTHSTEP || n->op == BL_DIV;
        has_width |= is_derivative(n);
        bool is_phase = (is_wrap(n) || is_rounding(n)) && sort_of(s, n->args[0], 0) == OTHER;
        if (is_phase && !add_phase(s->f, p, p->cone.at[i])) return false;
    }
    for (uint32_t i = 0; i < p->cone.count; i++) {
        const bl_node *n = bl_at(g, p->cone.at[i]);
        for (uint32_t k = 0; k < n->count; k++) {
            sort operand = sort_of(s, n->args[k], 0);
            if (operand == OTHER && !is_axis(s->f, p, n->args[k])) return false;
            p->has_settings |= operand == FIXED && bl_at(g, n->args[k])->op != BL_CONST;
        }
    }
    return has_edge && has_width && p->axes;
}

static bool is_only_a_width(const bl_facts *f, bl_ref ref) {
    return bl_is(f, ref, BL_WIDTH) && !bl_is(f, ref, BL_VARIES | BL_PINNED);
}

/* Whether something that does not repeat reads the pattern, and nothing after it fades it by a
 * derivative, cuts it at a level or adds it to its cell. */
static bool is_whole(sorter *s, bl_refs roots, bl_self_filtered *p) {
    const bl_facts *f = s->f;
    bl_map later = {0}, within = {0};
    bool is_read = false;
    for (uint32_t i = 0; i < p->cone.count; i++) bl_map_set(f->g->arena, &within, p->cone.at[i], 1);
    bl_map_set(f->g->arena, &later, p->root, 1);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        p->has_twin |= is_rounding(n) && !bl_map_get(&within, ref) && is_axis(f, p, n->args[0]);
        bool is_later = false, has_width = false;
        for (uint32_t k = 0; k < n->count; k++) {
            is_later |= bl_map_get(&later, n->args[k]) != 0;
            has_width |= is_only_a_width(f, n->args[k]);
            is_read |= bl_map_get(&later, n->args[k]) && unscaled(f->g, n->args[k]) == p->root &&
                       sort_of(s, ref, MAX_DEPTH) != PERIODIC;
        }
        if (is_later && (has_width || cuts_a_ramp(f, ref))) return false;
        if (is_later) bl_map_set(f->g->arena, &later, ref, 1);
    }
    for (uint32_t i = 0; i < roots.count; i++) is_read |= unscaled(f->g, roots.at[i]) == p->root;
    return is_read;
}

bool bl_find_self_filtered(const bl_facts *f, bl_refs roots, bl_ref ref, bl_self_filtered *p) {
    sorter s = {f, {0}};
    const bl_node *n = bl_at(f->g, ref);
    *p = (bl_self_filtered){.root = ref};
    if (!bl_is(f, ref, BL_PINNED) || n->type != BL_FLOAT || scaled_operand(f->g, n) ||
        sort_of(&s, ref, MAX_DEPTH) != PERIODIC)
        return false;
    p->cone = bl_cone(f->g, &ref, 1, is_outside, &s);
    return p->cone.count <= MAX_NODES && find_axes(&s, p) && is_whole(&s, roots, p) &&
           !(bl_uses_of(f, ref) & BL_USED_AS_DATA);
}

bl_ref bl_pattern_with(const bl_facts *f, const bl_self_filtered *p, bl_ref gain,
                       const bl_ref *shifts) {
    bl_graph *g = f->g;
    bl_map map = {0}, within = {0};
    for (uint32_t i = 0; i < p->cone.count; i++) {
        bl_ref ref = p->cone.at[i];
        const bl_node *n = bl_at(g, ref);
        bool is_of_coordinate = is_derivative(n) && !bl_map_get(&within, n->args[0]);
        for (uint32_t k = 0; shifts && k < n->count; k++) {
            bl_affine form = bl_affine_of(f, n->args[k]);
            for (uint32_t axis = 0; axis < p->axes && !bl_map_get(&within, n->args[k]); axis++)
                if (form.base == p->coordinates[axis])
                    bl_map_set(g->arena, &map, n->args[k],
                               bl_mad(g, shifts[axis], form.scale, n->args[k]));
        }
        bl_ref copy = is_of_coordinate ? ref : bl_remake_mapped(g, ref, &map);
        bl_map_set(g->arena, &map, ref, is_derivative(n) ? bl_mul(g, copy, gain) : copy);
        bl_map_set(g->arena, &within, ref, 1);
    }
    return bl_mapped(&map, p->root);
}
