#include "analysis/cosine.h"

#include "ir/build.h"

#include <math.h>
#include <string.h>

enum { REFLECTION_DEPTH = 4 };

static bool is_dot_of_two(const bl_node *n) {
    return n->op == BL_DOT && n->count == 6 && !bl_is_sum_of_squares(n);
}

static bl_vector operand_of(const bl_node *dot, size_t side) {
    const bl_ref *at = dot->args + 3 * side;
    return (bl_vector){{at[0], at[1], at[2]}};
}

static bool are_equal(bl_vector a, bl_vector b) {
    return !memcmp(&a, &b, sizeof a);
}

/* x, if `ref` is x over a square root, give or take its sign; else 0. */
static bl_ref over_root(const bl_graph *g, bl_ref ref, bl_ref *square) {
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_NEG) n = bl_at(g, n->args[0]);
    for (uint32_t i = n->op == BL_DIV; (n->op == BL_MUL || n->op == BL_DIV) && i < 2; i++) {
        const bl_node *root = bl_at(g, n->args[i]);
        if (root->op != (n->op == BL_MUL ? BL_RSQRT : BL_SQRT)) continue;
        *square = root->args[0];
        return n->args[1 - i];
    }
    return 0;
}

/* A component of a unit vector, as it was before it was normalised; 0 for any other value. */
static bl_ref unnormalised(const bl_graph *g, bl_ref ref) {
    bl_ref square = 0, x = over_root(g, ref, &square);
    const bl_node *n = bl_at(g, square);
    if (n->op == BL_MAX || n->op == BL_ADD) /* a guard against a length of zero */
        n = bl_at(g, n->args[bl_at(g, n->args[0])->op != BL_DOT]);
    return x && bl_is_sum_of_squares(n) ? x : 0;
}

/* A component may have folded away, so any will do. */
static bool has_component(const bl_graph *g, bl_vector v, bool (*is)(const bl_graph *, bl_ref)) {
    return is(g, v.at[0]) || is(g, v.at[1]) || is(g, v.at[2]);
}

static bool is_unit(const bl_graph *g, bl_ref ref) {
    return unnormalised(g, ref) != 0;
}

static bool is_halfway(const bl_graph *g, bl_ref ref) {
    const bl_node *sum = bl_at(g, unnormalised(g, ref));
    return (sum->op == BL_ADD || sum->op == BL_SUB) &&
           (is_unit(g, sum->args[0]) || is_unit(g, sum->args[1]));
}

static bool scales_a_dot(const bl_graph *g, bl_ref ref, int depth) {
    const bl_node *n = bl_at(g, ref);
    if (is_dot_of_two(n)) return true;
    for (uint32_t i = 0; depth && (n->op == BL_MUL || n->op == BL_NEG) && i < n->count; i++)
        if (scales_a_dot(g, n->args[i], depth - 1)) return true;
    return false;
}

/* i - 2 dot(n, i) n */
static bool is_mirrored(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, is_unit(g, ref) ? unnormalised(g, ref) : ref);
    if (n->op == BL_NEG) n = bl_at(g, n->args[0]);
    return (n->op == BL_ADD || n->op == BL_SUB) && (scales_a_dot(g, n->args[0], REFLECTION_DEPTH) ||
                                                    scales_a_dot(g, n->args[1], REFLECTION_DEPTH));
}

static bool varies(const bl_graph *g, bl_vector v) {
    return bl_at(g, v.at[0])->varies || bl_at(g, v.at[1])->varies || bl_at(g, v.at[2])->varies;
}

/* How much a direction looks like the one that turns with the surface. */
static int likeness(const bl_facts *f, bl_vector v) {
    bool loops = false, is_data = false;
    for (int i = 0; i < 3; i++) {
        loops |= bl_at(f->g, v.at[i])->loops != 0;
        is_data |= bl_is(f, v.at[i], BL_DATA);
    }
    return 16 * varies(f->g, v) + 8 * has_component(f->g, v, is_mirrored) - 4 * loops +
           2 * is_data - has_component(f->g, v, is_halfway);
}

static bool from_dot(const bl_facts *f, const bl_node *dot, bl_cosine *c) {
    const bl_graph *g = f->g;
    bool second = likeness(f, operand_of(dot, 1)) > likeness(f, operand_of(dot, 0));
    c->normal = operand_of(dot, second);
    c->axis = operand_of(dot, !second);
    c->kind = has_component(g, c->axis, is_halfway)      ? BL_AXIS_HALFWAY
              : has_component(g, c->normal, is_mirrored) ? BL_AXIS_MIRRORED
                                                         : BL_AXIS_UNKNOWN;
    if (!c->kind && has_component(g, c->normal, is_halfway) && !varies(g, c->axis)) return false;
    return c->kind || has_component(g, c->normal, is_unit) || has_component(g, c->axis, is_unit);
}

static bool from_sum(bl_graph *g, bl_ref ref, bl_cosine *c) {
    bl_ref square = 0;
    const bl_node *sum = bl_at(g, over_root(g, ref, &square));
    if (sum->op != BL_ADD) return false;
    const bl_node *a = bl_at(g, sum->args[0]), *b = bl_at(g, sum->args[1]);
    for (size_t i = 0; is_dot_of_two(a) && is_dot_of_two(b) && i < 4; i++) {
        c->normal = operand_of(a, i / 2);
        if (!are_equal(c->normal, operand_of(b, i % 2))) continue;
        bl_vector l = operand_of(a, 1 - i / 2), v = operand_of(b, 1 - i % 2);
        for (int k = 0; k < 3; k++)
            c->axis.at[k] = bl_mul(g, bl_add(g, l.at[k], v.at[k]), bl_op1(g, BL_RSQRT, square));
        c->kind = BL_AXIS_HALFWAY;
        return has_component(g, l, is_unit) || has_component(g, v, is_unit);
    }
    return false;
}

bool bl_cosine_of(const bl_facts *f, bl_ref ref, bl_cosine *cosine) {
    *cosine = (bl_cosine){.value = ref, .top = 1};
    for (float bound = 0;;) {
        const bl_node *n = bl_at(f->g, ref);
        bool is_bound = n->op == BL_MIN || n->op == BL_MAX;
        bool is_first = is_bound && bl_is_float(f->g, n->args[0], &bound);
        if (n->op != BL_ABS && !is_first && !(is_bound && bl_is_float(f->g, n->args[1], &bound)))
            return is_dot_of_two(n) ? from_dot(f, n, cosine) : from_sum(f->g, ref, cosine);
        if (is_bound && (n->op == BL_MIN ? bound < 0.99f : bound > 0.5f)) return false;
        if (n->op == BL_MIN) cosine->top = fminf(cosine->top, bound);
        cosine->is_folded |= n->op == BL_ABS;
        ref = n->args[is_first];
    }
}

bl_vector bl_before_normalising(bl_graph *g, bl_vector unit, bl_ref *squared_length) {
    bl_vector front = unit, raw = unit;
    const bl_node *first = bl_at(g, unit.at[0]);
    *squared_length = bl_float(g, 1);
    for (int i = 0; first->op == BL_SELECT && i < 3; i++) {
        const bl_node *n = bl_at(g, unit.at[i]);
        if (n->op != BL_SELECT || n->args[0] != first->args[0] ||
            n->args[1] != bl_neg(g, n->args[2]))
            return unit;
        front.at[i] = n->args[bl_at(g, first->args[1])->op == BL_NEG ? 2 : 1];
    }
    bl_ref square = 0;
    for (int i = 0; i < 3; i++) {
        raw.at[i] = over_root(g, front.at[i], &square);
        if (!raw.at[i] || bl_at(g, front.at[i])->op == BL_NEG) return front;
    }
    if (square != bl_dot(g, raw.at, raw.at, 3)) return front;
    *squared_length = square;
    return raw;
}

bool bl_is_squared_sine(bl_graph *g, bl_ref ref, const bl_cosine *cosine) {
    const bl_node *n = bl_at(g, ref);
    const bl_ref *a = cosine->normal.at, *b = cosine->axis.at;
    if (n->count != 6 || !bl_is_sum_of_squares(n)) return false;
    for (int i = 0; i < 3; i++) {
        bl_ref x = bl_mul(g, a[(i + 1) % 3], b[(i + 2) % 3]);
        bl_ref y = bl_mul(g, a[(i + 2) % 3], b[(i + 1) % 3]);
        if (n->args[i] != bl_sub(g, x, y) && n->args[i] != bl_sub(g, y, x)) return false;
    }
    return true;
}
