#include "intent/field.h"

#include "analysis/uses.h"
#include "ir/build.h"
#include "ir/lookup.h"
#include "scene/point.h"

#include <math.h>

enum { MAX_DEPTH = 8, MEDIAN_DEPTH = 4 };

/* A wider ramp is a curve of contrast, or a glow. In the field's range, from end to end. */
#define WIDEST_EDGE 0.4f
/* A distance field has its outline within this of one half. */
#define LEVEL_SPREAD 0.26f
/* What a softness or an outline's width is taken to be, when it is a uniform or a derivative. */
#define SMALL 0.01f

/* The lookup whose channels alone make up a tree of min and max, or 0. */
static bl_ref lookup_under(const bl_graph *g, bl_ref ref, int depth) {
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_PART) return n->varies && bl_lookup_of(g, n->args[0], NULL) ? n->args[0] : 0;
    if (!depth || (n->op != BL_MIN && n->op != BL_MAX)) return 0;
    bl_ref lookup = lookup_under(g, n->args[0], depth - 1);
    return lookup == lookup_under(g, n->args[1], depth - 1) ? lookup : 0;
}

static bl_ref with_channels(bl_graph *g, bl_ref tree, const bl_ref channels[4]) {
    const bl_node *n = bl_at(g, tree);
    if (n->op == BL_PART) return channels[n->imm];
    bl_ref first = with_channels(g, n->args[0], channels);
    return bl_op2(g, n->op, first, with_channels(g, n->args[1], channels));
}

/* A tree of min and max is known by what it makes of zeros and ones. */
static bool is_median(bl_graph *g, bl_ref tree) {
    for (unsigned bits = 0; bits < 16; bits++) {
        bl_ref channels[4];
        for (unsigned i = 0; i < 4; i++) channels[i] = bl_float(g, (float)(bits >> i & 1));
        bool most_are_set = (bits & 1) + (bits >> 1 & 1) + (bits >> 2 & 1) >= 2;
        if (!bl_equals(g, with_channels(g, tree, channels), most_are_set)) return false;
    }
    return true;
}

/* The field that `ref` is linear in, or 0. */
static bl_ref field_under(bl_graph *g, bl_ref ref, int depth) {
    const bl_node *n = bl_at(g, ref);
    if (lookup_under(g, ref, MEDIAN_DEPTH)) return n->op == BL_PART || is_median(g, ref) ? ref : 0;
    if (!depth || !n->varies || n->op < BL_ADD || n->op > BL_NEG) return 0;
    bl_ref first = field_under(g, n->args[0], depth - 1);
    bl_ref second = n->count > 1 ? field_under(g, n->args[1], depth - 1) : 0;
    if (first) return second ? 0 : first;
    return n->op == BL_DIV ? 0 : second;
}

static bool is_derivative(const bl_node *n) {
    return n->op == BL_DDX || n->op == BL_DDY;
}

typedef struct walk {
    const bl_graph *g;
    bl_ref field;
} walk;

static bool is_given(const void *context, bl_ref ref) {
    const walk *w = context;
    return ref == w->field || !bl_at(w->g, ref)->varies || is_derivative(bl_at(w->g, ref));
}

/* What `ref` reads that varies, short of the field and of derivatives. */
static bl_refs between(bl_graph *g, bl_ref ref, bl_ref field) {
    return bl_cone(g, &ref, 1, is_given, &(walk){g, field});
}

bl_ref bl_gap_at(bl_graph *g, const bl_field_edge *edge, bl_ref field) {
    bl_map map = {0};
    bl_map_set(g->arena, &map, edge->field, field);
    bl_copy_cone(g, between(g, edge->gap, edge->field), &map);
    return bl_mapped(&map, edge->gap);
}

bl_ref bl_field_from(bl_graph *g, const bl_field_edge *edge, bl_ref lookup) {
    bl_ref channels[4];
    for (uint32_t i = 0; i < 4; i++) channels[i] = bl_lookup_channel(g, lookup, i);
    return with_channels(g, edge->field, channels);
}

/* The ends of a smoothstep, as a middle and a half-width. Most are written that way. */
static void find_ends(bl_graph *g, const bl_ref *args, bl_ref *middle, bl_ref *half_width) {
    const bl_node *from = bl_at(g, args[0]), *to = bl_at(g, args[1]);
    *middle = bl_scale(g, bl_add(g, args[0], args[1]), 0.5f);
    *half_width = bl_scale(g, bl_sub(g, args[1], args[0]), 0.5f);
    if (from->op == BL_NEG && from->args[0] == args[1])
        *middle = bl_float(g, 0), *half_width = args[1];
    if (from->op == BL_SUB && args[1] == bl_add(g, from->args[0], from->args[1]))
        *middle = from->args[0], *half_width = from->args[1];
    if (to->op == BL_SUB && args[0] == bl_add(g, to->args[0], to->args[1]))
        *middle = to->args[0], *half_width = bl_neg(g, to->args[1]);
}

static bool find_shape(bl_graph *g, bl_field_edge *edge) {
    const bl_node *n = bl_at(g, edge->ref);
    bl_ref x, middle;
    bl_range bounds;
    if (n->op == BL_LT || n->op == BL_LE) {
        x = n->args[1], middle = n->args[0], edge->half_width = bl_float(g, 0);
    } else if (n->op == BL_SMOOTHSTEP) {
        x = n->args[2];
        find_ends(g, n->args, &middle, &edge->half_width);
    } else if (bl_is_clamp(g, edge->ref, &x, &bounds)) {
        edge->low = bounds.low, edge->high = bounds.high, edge->is_linear = true;
        middle = bl_float(g, (bounds.low + bounds.high) / 2);
        edge->half_width = bl_float(g, (bounds.high - bounds.low) / 2);
    } else {
        return false;
    }
    edge->gap = bl_sub(g, x, middle);
    return true;
}

bool bl_field_edge_of(const bl_facts *f, bl_ref ref, bl_field_edge *edge) {
    bl_graph *g = f->g;
    *edge = (bl_field_edge){.ref = ref, .high = 1, .has_fixed_level = true};
    if (!bl_is(f, ref, BL_DATA) || bl_at(g, ref)->loops || !find_shape(g, edge)) return false;
    edge->field = field_under(g, edge->gap, MAX_DEPTH);
    if (!edge->field) return false;
    edge->lookup = lookup_under(g, edge->field, MEDIAN_DEPTH);
    edge->is_median = bl_at(g, edge->field)->op != BL_PART;
    bl_refs others = between(g, edge->gap, edge->field);
    for (uint32_t i = 0; i < others.count; i++)
        edge->has_fixed_level &= bl_at(g, others.at[i])->op >= BL_SELECT;
    others = between(g, ref, edge->field);
    for (uint32_t i = 0; i < others.count; i++)
        for (uint32_t k = 0; k < bl_at(g, others.at[i])->count; k++)
            edge->follows_slope |= is_derivative(bl_at(g, bl_at(g, others.at[i])->args[k]));
    bl_lookup l;
    bl_lookup_of(g, edge->lookup, &l);
    return l.kind != BL_RECIPE_FETCH && !bl_at(g, l.guard)->varies &&
           bl_is_lone_picture(f, edge->lookup);
}

static bool is_logic(const bl_node *n) {
    return n->op >= BL_AND && n->op <= BL_NOT;
}

static bool is_not_logic(const void *g, bl_ref ref) {
    return !is_logic(bl_at(g, ref));
}

bl_refs bl_tests_of(bl_graph *g, bl_ref select) {
    const bl_node *n = bl_at(g, select);
    bl_refs tests = {0};
    if (n->op != BL_SELECT || n->type != BL_FLOAT || n->loops) return tests;
    bl_refs logic = bl_cone(g, n->args, 1, is_not_logic, g);
    if (!logic.count) BL_PUSH(g->arena, tests, n->args[0]);
    for (uint32_t i = 0; i < logic.count; i++)
        for (uint32_t k = 0; k < bl_at(g, logic.at[i])->count; k++) {
            bl_ref operand = bl_at(g, logic.at[i])->args[k];
            if (is_not_logic(g, operand)) BL_PUSH(g->arena, tests, operand);
        }
    return tests;
}

static bool is_sum(const bl_node *n) {
    return n->op == BL_ADD || n->op == BL_SUB;
}

static bool looks_like_an_outline(bl_graph *g, const bl_field_edge *edge) {
    const bl_node *n = bl_at(g, edge->ref);
    float gap[2];
    for (int i = 0; i < 2; i++)
        gap[i] = bl_value_where_all_are(g, bl_gap_at(g, edge, bl_float(g, (float)i)), SMALL);
    bool is_about_a_uniform =
        n->op == BL_SMOOTHSTEP && is_sum(bl_at(g, n->args[0])) && is_sum(bl_at(g, n->args[1]));
    return is_about_a_uniform || fabsf(gap[0] / (gap[0] - gap[1]) - 0.5f) < LEVEL_SPREAD;
}

static bool is_wide(bl_graph *g, const bl_field_edge *edge) {
    bl_ref at_zero = bl_gap_at(g, edge, bl_float(g, 0));
    bl_ref rise = bl_sub(g, bl_gap_at(g, edge, bl_float(g, 1)), at_zero);
    float half_width;
    return bl_is_float(g, bl_div(g, edge->half_width, rise), &half_width) &&
           2 * fabsf(half_width) > WIDEST_EDGE;
}

/* A texture that lies on the screen, or in register with another, is an image or a material's map.
 */
static bool has_own_coordinates(const bl_facts *f, bl_ref lookup) {
    bl_lookup own;
    bl_lookup_of(f->g, lookup, &own);
    return !bl_is_read_by_another(f, lookup, own.coordinates[0]) &&
           bl_at(f->g, bl_affine_of(f, own.coordinates[0]).base)->op != BL_COORD &&
           !bl_is(f, own.coordinates[0], BL_DATA) && !bl_is(f, own.coordinates[1], BL_DATA);
}

/* What is worked out from the lookup, on its way to an edge. */
enum { RAW = 1, WIDTH = 2, TEST = 4 };

static unsigned pass_on(const bl_node *n, unsigned operands) {
    if (operands && is_derivative(n)) return WIDTH;
    if (operands & TEST && n->op == BL_SELECT && n->type == BL_FLOAT)
        return operands & ~(unsigned)TEST;
    return operands;
}

static bool is_only_cut(const bl_facts *f, bl_refs roots, const bl_field_edge *edge,
                        bool *has_outline) {
    bl_graph *g = f->g;
    bl_map states = {0};
    bl_map_set(g->arena, &states, edge->lookup, RAW);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(g, ref);
        unsigned operands = 0;
        for (uint32_t k = 0; k < n->count; k++) operands |= bl_map_get(&states, n->args[k]);
        bl_field_edge other;
        if (operands & RAW && bl_field_edge_of(f, ref, &other) && other.lookup == edge->lookup) {
            *has_outline |=
                other.has_fixed_level && !is_wide(g, &other) && looks_like_an_outline(g, &other);
            if (n->type == BL_BOOL) bl_map_set(g->arena, &states, ref, TEST);
            continue;
        }
        unsigned state = pass_on(n, operands);
        if (state & TEST && !is_logic(n)) return false;
        if (state) bl_map_set(g->arena, &states, ref, state);
    }
    for (uint32_t i = 0; i < roots.count; i++)
        if (bl_map_get(&states, roots.at[i])) return false;
    return true;
}

bool bl_is_distance_field(const bl_facts *f, bl_refs roots, const bl_field_edge *edge) {
    bool has_outline = false;
    if (is_wide(f->g, edge) || !is_only_cut(f, roots, edge, &has_outline)) return false;
    return edge->is_median ||
           (has_outline && edge->has_fixed_level && has_own_coordinates(f, edge->lookup));
}
