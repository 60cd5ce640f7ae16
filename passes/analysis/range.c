#include "analysis/range.h"

#include "ir/arithmetic.h"
#include "ir/build.h"

#include <math.h>

#define ANY ((bl_range){-INFINITY, INFINITY})
#define PI 3.14159274f

static bl_range hull(bl_range a, bl_range b) {
    return (bl_range){fminf(a.low, b.low), fmaxf(a.high, b.high)};
}

static bl_range sum(bl_range a, bl_range b) {
    return (bl_range){a.low + b.low, a.high + b.high};
}

static bl_range negative(bl_range a) {
    return (bl_range){-a.high, -a.low};
}

static bl_range magnitude(bl_range a) {
    return (bl_range){fmaxf(0, fmaxf(a.low, -a.high)), fmaxf(-a.low, a.high)};
}

static float times(float a, float b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

static bl_range product(bl_range a, bl_range b) {
    float p = times(a.low, b.low), q = times(a.low, b.high);
    float r = times(a.high, b.low), s = times(a.high, b.high);
    return (bl_range){fminf(fminf(p, q), fminf(r, s)), fmaxf(fmaxf(p, q), fmaxf(r, s))};
}

static bl_range product_of(bl_ref a, bl_ref b, const bl_range *ranges) {
    return a == b ? product(magnitude(ranges[a]), magnitude(ranges[a]))
                  : product(ranges[a], ranges[b]);
}

static bl_range reciprocal(bl_range a) {
    if (a.low >= 0) return (bl_range){1 / fabsf(a.high), a.low > 0 ? 1 / a.low : INFINITY};
    return a.high < 0 ? (bl_range){1 / a.high, 1 / a.low} : ANY;
}

static bl_range rising(bl_op op, bl_range a) {
    bl_scalar ends[2] = {{.f = a.low}, {.f = a.high}}, out[2];
    bl_compute(op, (const bl_scalar *[]){ends}, 1, out, 2);
    return (bl_range){out[0].f, out[1].f};
}

static bl_range not_negative(bl_range a) {
    return (bl_range){fmaxf(a.low, 0), fmaxf(a.high, 0)};
}

/* One component of a vector, times the reciprocal of the vector's length. */
static bool is_normalized(const bl_graph *g, bl_ref component, bl_ref scale) {
    const bl_node *root = bl_at(g, scale),
                  *dot = bl_at(g, root->op == BL_RSQRT ? root->args[0] : 0);
    bool found = false;
    for (uint32_t i = 0; dot->op == BL_DOT && i < dot->count / 2; i++) {
        if (dot->args[i] != dot->args[dot->count / 2 + i]) return false;
        found |= dot->args[i] == component;
    }
    return found;
}

static bl_range of_table(const bl_graph *g, const bl_table *table) {
    bl_range range = {INFINITY, -INFINITY};
    float value;
    for (uint32_t i = 0; i < table->count; i++)
        if (bl_is_float(g, table->values[i], &value)) range = hull(range, (bl_range){value, value});
    return range;
}

static bl_range find(const bl_graph *g, const bl_node *n, const bl_range *ranges) {
    bl_range a = n->count ? ranges[n->args[0]] : ANY, b = n->count > 1 ? ranges[n->args[1]] : ANY;
    bl_range c = n->count > 2 ? ranges[n->args[2]] : ANY, total = {0, 0};
    switch (n->op) {
    case BL_TABLE: return of_table(g, &g->tables.at[n->imm]);
    case BL_COORD:
    case BL_U2F: return (bl_range){0, INFINITY};
    case BL_SELECT: return hull(b, c);
    case BL_ADD: return sum(a, b);
    case BL_SUB: return sum(a, negative(b));
    case BL_NEG: return negative(a);
    case BL_MUL:
        if (is_normalized(g, n->args[0], n->args[1]) || is_normalized(g, n->args[1], n->args[0]))
            return (bl_range){-1, 1};
        return product_of(n->args[0], n->args[1], ranges);
    case BL_DIV: return product(a, reciprocal(b));
    case BL_MIX:
        return c.low >= 0 && c.high <= 1 ? hull(a, b) : sum(a, product(sum(b, negative(a)), c));
    case BL_DOT:
        for (uint32_t i = 0; i < n->count / 2; i++)
            total = sum(total, product_of(n->args[i], n->args[n->count / 2 + i], ranges));
        return total;
    case BL_ABS: return magnitude(a);
    case BL_MIN: return (bl_range){fminf(a.low, b.low), fminf(a.high, b.high)};
    case BL_MAX: return (bl_range){fmaxf(a.low, b.low), fmaxf(a.high, b.high)};
    case BL_SMOOTHSTEP:
    case BL_FRACT: return (bl_range){0, 1};
    case BL_SQRT:
    case BL_LOG:
    case BL_LOG2: return rising(n->op, not_negative(a));
    case BL_RSQRT: return reciprocal(rising(BL_SQRT, not_negative(a)));
    case BL_POW: return rising(BL_EXP2, product(rising(BL_LOG2, not_negative(a)), b));
    case BL_EXP:
    case BL_EXP2:
    case BL_TANH: return rising(n->op, a);
    case BL_FLOOR:
    case BL_TRUNC:
    case BL_ROUND: return (bl_range){floorf(a.low), ceilf(a.high)};
    case BL_SIN:
    case BL_COS:
    case BL_SIGN: return (bl_range){-1, 1};
    case BL_ASIN:
    case BL_ATAN: return (bl_range){-PI / 2, PI / 2};
    case BL_ACOS: return (bl_range){0, PI};
    case BL_ATAN2: return (bl_range){-PI, PI};
    case BL_MOD: return hull(total, b);
    default: return ANY;
    }
}

bl_range bl_range_of_node(const bl_graph *g, bl_ref ref, const bl_range *ranges) {
    const bl_node *n = bl_at(g, ref);
    float value;
    if (bl_is_float(g, ref, &value)) return (bl_range){value, value};
    bl_range range = n->type == BL_FLOAT ? find(g, n, ranges) : ANY;
    return range.low <= range.high ? range : ANY;
}

bool bl_may_be_undefined(const bl_graph *g, bl_ref ref, const bl_range *ranges) {
    const bl_node *n = bl_at(g, ref);
    if (!(bl_op_about(n->op)->flags & BL_PARTIAL)) return false;
    bl_range a = ranges[n->args[0]], last = ranges[n->args[n->count - 1]];
    switch (n->op) {
    case BL_DIV:
    case BL_MOD: return last.low <= 0 && last.high >= 0;
    case BL_SQRT: return a.low < 0;
    case BL_POW: return a.low < 0 || (a.low == 0 && last.low <= 0);
    case BL_RSQRT:
    case BL_LOG:
    case BL_LOG2: return a.low <= 0;
    case BL_EXP:
    case BL_EXP2: return a.high > 80;
    case BL_ASIN:
    case BL_ACOS: return a.low < -1 || a.high > 1;
    default: return true;
    }
}
