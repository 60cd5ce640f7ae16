/* Node construction with simplification. Only rewrites that round the same are made, since a hash
 * turns the last bit of its input into a different picture. */
#include "ir/build.h"

#include "ir/arithmetic.h"

#include <math.h>

bl_ref bl_float(bl_graph *g, float value) {
    return bl_intern(g, BL_CONST, BL_FLOAT, (bl_scalar){.f = value == 0 ? 0 : value}.u, NULL, 0);
}

bl_ref bl_int(bl_graph *g, uint32_t value) {
    return bl_intern(g, BL_CONST, BL_INT, value, NULL, 0);
}

bl_ref bl_bool(bl_graph *g, bool value) {
    return bl_intern(g, BL_CONST, BL_BOOL, value, NULL, 0);
}

bool bl_is_float(const bl_graph *g, bl_ref ref, float *value) {
    const bl_node *n = bl_at(g, ref);
    if (n->op != BL_CONST || n->type != BL_FLOAT) return false;
    if (value) *value = (bl_scalar){.u = n->imm}.f;
    return true;
}

bool bl_equals(const bl_graph *g, bl_ref ref, float value) {
    const bl_node *n = bl_at(g, ref);
    bl_scalar bits = {.u = n->imm};
    return n->op == BL_CONST && (n->type == BL_FLOAT ? bits.f : (float)bits.i) == value;
}

bl_ref bl_op1(bl_graph *g, bl_op op, bl_ref a) {
    return bl_make(g, op, bl_op_about(op)->type, 0, &a, 1);
}

bl_ref bl_op2(bl_graph *g, bl_op op, bl_ref a, bl_ref b) {
    return bl_make(g, op, bl_op_about(op)->type, 0, (bl_ref[]){a, b}, 2);
}

bl_ref bl_op3(bl_graph *g, bl_op op, bl_ref a, bl_ref b, bl_ref c) {
    return bl_make(g, op, bl_op_about(op)->type, 0, (bl_ref[]){a, b, c}, 3);
}

bl_ref bl_select(bl_graph *g, bl_ref condition, bl_ref if_true, bl_ref if_false) {
    bl_type type = bl_at(g, if_true ? if_true : if_false)->type;
    return bl_make(g, BL_SELECT, type, 0, (bl_ref[]){condition, if_true, if_false}, 3);
}

bl_ref bl_dot(bl_graph *g, const bl_ref *a, const bl_ref *b, uint32_t count) {
    bl_ref args[8] = {0};
    if (count == 1) return bl_mul(g, a[0], b[0]);
    for (uint32_t i = 0; i < count; i++) args[i] = a[i], args[count + i] = b[i];
    return bl_make(g, BL_DOT, BL_FLOAT, 0, args, 2 * count);
}

bl_ref bl_derivative_of(bl_graph *g, bl_op axis, bl_derivative kind, bl_ref value) {
    return bl_make(g, axis, BL_FLOAT, kind, &value, 1);
}

static bool is_negation(const bl_graph *g, bl_ref a, bl_ref b) {
    const bl_node *x = bl_at(g, a), *y = bl_at(g, b);
    return (x->op == BL_NOT && x->args[0] == b) || (y->op == BL_NOT && y->args[0] == a);
}

/* What a select's side comes to, given how its condition went. */
static bl_ref given(const bl_graph *g, bl_ref side, bl_ref condition, bool holds) {
    const bl_node *n = bl_at(g, side);
    return n->op == BL_SELECT && n->args[0] == condition ? n->args[holds ? 1 : 2] : side;
}

/* A promise of a branch would be lost in a joint condition. */
static bool can_merge(const bl_graph *g, bl_ref condition, const bl_node *side) {
    return side->op == BL_SELECT && bl_at(g, condition)->op != BL_BRANCH &&
           bl_at(g, side->args[0])->op != BL_BRANCH;
}

static bl_ref make_select(bl_graph *g, bl_type type, const bl_ref *args) {
    bl_ref c = args[0], a = given(g, args[1], c, true), b = given(g, args[2], c, false);
    if (bl_at(g, b)->op == BL_UNDEF || a == b || bl_equals(g, c, 1)) return a;
    if (bl_at(g, a)->op == BL_UNDEF || bl_equals(g, c, 0)) return b;
    if (bl_at(g, c)->op == BL_NOT) return bl_select(g, bl_at(g, c)->args[0], b, a);
    if (type == BL_BOOL) {
        if (a == c || bl_equals(g, a, 1)) return bl_or(g, c, b);
        if (b == c || bl_equals(g, b, 0)) return bl_and(g, c, a);
        if (bl_equals(g, a, 0)) return bl_and(g, bl_not(g, c), b);
        if (bl_equals(g, b, 1)) return bl_or(g, bl_not(g, c), a);
    }
    const bl_node *inner = bl_at(g, a), *other = bl_at(g, b);
    for (int side = 1; side <= 2; side++) {
        if (can_merge(g, c, inner) && inner->args[3 - side] == b)
            return bl_select(g,
                             bl_and(g, c, side == 1 ? inner->args[0] : bl_not(g, inner->args[0])),
                             inner->args[side], b);
        if (can_merge(g, c, other) && other->args[side] == a)
            return bl_select(g, bl_or(g, c, side == 1 ? other->args[0] : bl_not(g, other->args[0])),
                             a, other->args[3 - side]);
    }
    return bl_intern(g, BL_SELECT, type, 0, (bl_ref[]){c, a, b}, 3);
}

static bl_ref simplify_logic(bl_graph *g, bl_op op, bl_ref a, bl_ref b) {
    float absorbing = op == BL_OR ? 1.0f : 0.0f;
    if (a == b || bl_equals(g, b, 1 - absorbing) || bl_equals(g, a, absorbing)) return a;
    if (bl_equals(g, a, 1 - absorbing) || bl_equals(g, b, absorbing)) return b;
    return is_negation(g, a, b) ? bl_bool(g, op == BL_OR) : 0;
}

/* A commuting operation has its constant second by now. */
static bl_ref simplify(bl_graph *g, bl_op op, const bl_ref *args, uint32_t count) {
    bl_ref a = args[0], b = count > 1 ? args[1] : 0;
    const bl_node *x = bl_at(g, a);
    switch (op) {
    case BL_ADD:
    case BL_IADD:
    case BL_ISUB:
    case BL_SHR:
    case BL_SHL: return bl_equals(g, b, 0) ? a : 0;
    case BL_SUB:
        if (a == b) return bl_float(g, 0);
        if (bl_at(g, b)->op == BL_FLOOR && bl_at(g, b)->args[0] == a) return bl_op1(g, BL_FRACT, a);
        return bl_equals(g, b, 0) ? a : bl_equals(g, a, 0) ? bl_neg(g, b) : 0;
    case BL_MUL:
    case BL_IMUL:
        if (op == BL_MUL && bl_equals(g, b, -1)) return bl_neg(g, a);
        return bl_equals(g, b, 1) ? a : bl_equals(g, b, 0) ? b : 0;
    case BL_DIV: return bl_equals(g, b, 1) || bl_equals(g, a, 0) ? a : 0;
    case BL_POW: return bl_equals(g, b, 1) ? a : bl_equals(g, b, 2) ? bl_square(g, a) : 0;
    case BL_NEG:
    case BL_NOT: return x->op == op ? x->args[0] : 0;
    case BL_ABS: return x->op == BL_ABS ? a : x->op == BL_NEG ? bl_abs(g, x->args[0]) : 0;
    case BL_MIN:
    case BL_MAX: return a == b ? a : 0;
    case BL_MIX: return a == b || bl_equals(g, args[2], 0) ? a : bl_equals(g, args[2], 1) ? b : 0;
    case BL_AND:
    case BL_OR: return simplify_logic(g, op, a, b);
    default: return 0;
    }
}

/* A constant that is not finite is left to the driver, as no text target can spell it. */
static bl_ref fold(bl_graph *g, bl_op op, bl_type type, const bl_ref *args, uint32_t count) {
    bl_scalar values[8], result;
    const bl_scalar *operands[8];
    for (uint32_t i = 0; i < count; i++) {
        if (bl_at(g, args[i])->op != BL_CONST) return 0;
        values[i].u = bl_at(g, args[i])->imm;
        operands[i] = &values[i];
    }
    bl_compute(op, operands, count, &result, 1);
    if (type == BL_FLOAT) return isfinite(result.f) ? bl_float(g, result.f) : 0;
    return bl_intern(g, BL_CONST, type, result.u, NULL, 0);
}

static bool is_choice_of_constants(const bl_graph *g, bl_ref ref, int depth) {
    const bl_node *n = bl_at(g, ref);
    if (n->op != BL_SELECT) return n->op == BL_CONST;
    return depth > 0 && is_choice_of_constants(g, n->args[1], depth - 1) &&
           is_choice_of_constants(g, n->args[2], depth - 1);
}

static bool is_indicator(const bl_graph *g, const bl_node *n) {
    return n->op == BL_SELECT && ((bl_equals(g, n->args[1], 1) && bl_equals(g, n->args[2], 0)) ||
                                  (bl_equals(g, n->args[1], 0) && bl_equals(g, n->args[2], 1)));
}

/* Moves an operation into both sides of a select, where it costs nothing there. What follows a jump
 * is then worked out on each side of it, and a step, a ternary and an if come to the same thing. */
static bl_ref distribute(bl_graph *g, bl_op op, const bl_ref *args, uint32_t count) {
    enum { MAX_DEPTH = 8 };
    uint32_t constants = 0;
    for (uint32_t i = 0; i < count; i++) constants += bl_at(g, args[i])->op == BL_CONST;
    for (uint32_t i = 0; i < count && count <= 3; i++) {
        const bl_node *n = bl_at(g, args[i]);
        bool combines = (op == BL_MIN || op == BL_MAX) && is_indicator(g, bl_at(g, args[!i]));
        bool switches =
            (op == BL_MUL || (op == BL_MIX && i == 2) || combines) && is_indicator(g, n);
        bool folds = n->op == BL_SELECT && constants + 1 == count &&
                     is_choice_of_constants(g, args[i], MAX_DEPTH);
        if (!switches && !folds) continue;
        bl_ref sides[2], operands[3] = {args[0], args[1], args[2]};
        for (int side = 0; side < 2; side++) {
            operands[i] = n->args[1 + side];
            sides[side] = bl_make(g, op, bl_op_about(op)->type, 0, operands, count);
        }
        bl_ref select = bl_select(g, n->args[0], sides[0], sides[1]);
        if (op == BL_MUL) bl_map_set(g->arena, &g->factors, select, args[i]);
        if (op == BL_MUL || op == BL_MIX) bl_map_set(g->arena, &g->unbranched, select, 1);
        return select;
    }
    return 0;
}

/* A rule's (x * a) * b is x * (a * b). */
static bl_ref gather_factors(bl_graph *g, bl_ref product, bl_ref factor) {
    const bl_node *n = bl_at(g, product);
    float a, b;
    if (n->op != BL_MUL || n->is_own || !bl_is_float(g, n->args[1], &a) ||
        !bl_is_float(g, factor, &b) || b == -1)
        return 0;
    return isnormal(a * b) ? bl_scale(g, n->args[0], a * b) : 0;
}

/* A rule's product with a constant, as its two factors. Any other value has the factor 1. */
static bl_ref without_factor(const bl_graph *g, bl_ref ref, float *factor) {
    const bl_node *n = bl_at(g, ref);
    *factor = 1;
    return n->op == BL_MUL && !n->is_own && bl_is_float(g, n->args[1], factor) ? n->args[0] : ref;
}

/* Constant factors move outwards, where they meet and fuse:
 *
 *   (x * a) * (y * b)  ->  (x * y) * (a * b)
 *   (x * a) + (y * a)  ->  (x + y) * a
 */
static bl_ref hoist_factors(bl_graph *g, bl_op op, bl_ref left, bl_ref right) {
    float a, b;
    bl_ref x = without_factor(g, left, &a), y = without_factor(g, right, &b);
    if (x == left || y == right) return 0;
    if (op == BL_MUL)
        return fabsf(a * b) > 1e-12f && fabsf(a * b) < 1e12f ? bl_scale(g, bl_mul(g, x, y), a * b)
                                                             : 0;
    return a == b ? bl_scale(g, bl_op2(g, op, x, y), a) : 0;
}

/* A rule's sum with a constant, as the rest and that term. */
static bl_ref without_term(bl_graph *g, bl_ref ref, float *term) {
    const bl_node *n = bl_at(g, ref);
    if (n->is_own || (n->op != BL_ADD && n->op != BL_SUB)) return 0;
    if (!bl_is_float(g, n->args[1], term))
        return n->op == BL_SUB && bl_is_float(g, n->args[0], term) ? bl_neg(g, n->args[1]) : 0;
    if (n->op == BL_SUB) *term = -*term;
    return n->args[0];
}

/* A term that breaks a tie, or keeps a divisor off zero, would be lost in a much larger one. */
static bool are_comparable(float a, float b) {
    return fabsf(a) > 1e-4f * fabsf(b) && fabsf(b) > 1e-4f * fabsf(a);
}

/* Constant terms meet likewise:
 *
 *   (x + a) + b      ->  x + (a + b)
 *   (x + a) * k + b  ->  x * k + (a * k + b)
 */
static bl_ref gather_terms(bl_graph *g, bl_op op, bl_ref left, bl_ref right) {
    float a, b, factor;
    bool is_first = bl_is_float(g, left, &b);
    if (!is_first && !bl_is_float(g, right, &b)) return 0;
    bl_ref x = without_term(g, without_factor(g, is_first ? right : left, &factor), &a);
    if (op == BL_SUB) *(is_first ? &factor : &b) *= -1;
    if (!x || !are_comparable(a * factor, b) || !isfinite(a * factor + b)) return 0;
    return bl_offset(g, bl_scale(g, x, factor), a * factor + b);
}

static bl_ref reorder(bl_graph *g, bl_op op, const bl_ref *args) {
    if (op != BL_MUL && op != BL_ADD && op != BL_SUB) return 0;
    bl_ref result =
        op == BL_MUL ? gather_factors(g, args[0], args[1]) : gather_terms(g, op, args[0], args[1]);
    return result ? result : hoist_factors(g, op, args[0], args[1]);
}

static bool goes_second(const bl_node *a, const bl_node *b) {
    return (a->op == BL_CONST) != (b->op == BL_CONST) ? a->op == BL_CONST : a->hash > b->hash;
}

/* A constant always is. */
static bool is_among(const bl_graph *g, bl_ref ref, const bl_ref *args, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (args[i] == ref) return true;
    return bl_at(g, ref)->op == BL_CONST;
}

/* Whether a simplified operation reads what an operand was made from, in place of that operand. */
static bool reaches_past(const bl_graph *g, bl_ref result, const bl_ref *args, uint32_t count) {
    const bl_node *n = bl_at(g, result);
    if (is_among(g, result, args, count)) return false;
    for (uint32_t i = 0; i < count; i++)
        if (!is_among(g, args[i], n->args, n->count)) return true;
    return false;
}

static bl_ref make_arithmetic(bl_graph *g, bl_op op, const bl_ref *operands, uint32_t count) {
    const bl_op_info *info = bl_op_about(op);
    bl_ref args[8] = {0};
    for (uint32_t i = 0; i < count; i++) {
        const bl_node *n = bl_at(g, operands[i]);
        if (n->op == BL_UNKNOWN) return bl_intern(g, BL_UNKNOWN, info->type, 0, NULL, 0);
        if (n->op != BL_UNDEF && n->type != info->operand_type)
            bl_fail(g->arena, BL_FAIL_INVALID, "malformed SPIR-V: '%s' on a wrong type",
                    info->name);
        args[i] = n->op == BL_UNDEF ? bl_intern(g, BL_CONST, info->operand_type, 0, NULL, 0)
                                    : operands[i];
    }
    if (info->flags & BL_COMMUTES && goes_second(bl_at(g, args[0]), bl_at(g, args[1]))) {
        bl_ref first = args[1];
        args[1] = args[0], args[0] = first;
    }
    bl_ref result = fold(g, op, info->type, args, count);
    if (!result && g->may_reorder) result = reorder(g, op, args);
    if (!result) result = simplify(g, op, args, count);
    if (!result) result = distribute(g, op, args, count);
    if (result && reaches_past(g, result, args, count)) g->reshapings++;
    return result ? result : bl_intern(g, op, info->type, 0, args, count);
}

bl_ref bl_make(bl_graph *g, bl_op op, bl_type type, uint32_t imm, const bl_ref *args,
               uint32_t count) {
    if (op > BL_SELECT) return make_arithmetic(g, op, args, count);
    if (op == BL_SELECT) return make_select(g, type, args);
    const bl_node *first = bl_at(g, count ? args[0] : 0);
    if ((op == BL_DDX || op == BL_DDY) && first->op <= BL_UNDEF) return bl_float(g, 0);
    if ((op == BL_ANY || op == BL_BRANCH) && first->op == BL_CONST) return args[0];
    if (op == BL_TABLE && first->op == BL_CONST && first->imm < g->tables.at[imm].count)
        return g->tables.at[imm].values[first->imm];
    return bl_intern(g, op, type, imm, args, count);
}
