#include "analysis/range.h"

#include "ir/arithmetic.h"
#include "ir/build.h"

#include <math.h>

enum { MAX_DEGREE = 5 };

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

/* The reciprocal length, if `ref` is a component of a vector times that; else 0. */
static bl_ref normaliser_of(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_NEG) n = bl_at(g, n->args[0]);
    for (uint32_t side = 0; n->op == BL_MUL && side < 2; side++) {
        const bl_node *root = bl_at(g, n->args[side]);
        const bl_node *dot = bl_at(g, root->op == BL_RSQRT ? root->args[0] : 0);
        bool is_square = dot->op == BL_DOT, found = false;
        for (uint32_t i = 0; is_square && i < dot->count / 2; i++) {
            is_square = dot->args[i] == dot->args[dot->count / 2 + i];
            found |= dot->args[i] == n->args[!side];
        }
        if (is_square && found) return n->args[side];
    }
    return 0;
}

bool bl_is_direction(const bl_graph *g, bl_ref ref) {
    bl_ref normaliser = normaliser_of(g, ref);
    return normaliser && bl_at(g, bl_at(g, normaliser)->args[0])->count == 6;
}

/* The greatest length of a vector with these components. */
static float longest(const bl_graph *g, const bl_ref *at, uint32_t count, const bl_range *ranges) {
    bl_ref normaliser = normaliser_of(g, at[0]);
    float squares = 0;
    for (uint32_t i = 0; i < count; i++) {
        squares += magnitude(ranges[at[i]]).high * magnitude(ranges[at[i]]).high;
        if (normaliser_of(g, at[i]) != normaliser) normaliser = 0;
        for (uint32_t k = 0; k < i; k++)
            if (at[k] == at[i]) normaliser = 0;
    }
    return normaliser ? 1 : sqrtf(squares);
}

static bl_range of_dot(const bl_graph *g, const bl_node *n, const bl_range *ranges) {
    uint32_t half = n->count / 2;
    bl_range total = {0, 0};
    for (uint32_t i = 0; i < half; i++)
        total = sum(total, product_of(n->args[i], n->args[half + i], ranges));
    float most = times(longest(g, n->args, half, ranges), longest(g, n->args + half, half, ranges));
    return (bl_range){fmaxf(total.low, -most), fminf(total.high, most)};
}

/* In t, which takes one value of the shader across its range as it goes from 0 to 1. */
typedef struct polynomial {
    double at[MAX_DEGREE + 1];
    int degree; /* over MAX_DEGREE if it is none */
} polynomial;

static polynomial polynomial_of(const bl_graph *g, bl_ref ref, const bl_range *ranges,
                                bl_ref *variable, int depth) {
    const bl_node *n = bl_at(g, ref);
    const polynomial none = {.degree = MAX_DEGREE + 1};
    if (n->op == BL_CONST) return (polynomial){{ranges[ref].low}, 0};
    if (!depth || (n->op != BL_ADD && n->op != BL_SUB && n->op != BL_MUL)) {
        if ((*variable && *variable != ref) || !isfinite(ranges[ref].high - ranges[ref].low))
            return none;
        *variable = ref;
        return (polynomial){{ranges[ref].low, (double)ranges[ref].high - ranges[ref].low}, 1};
    }
    polynomial a = polynomial_of(g, n->args[0], ranges, variable, depth - 1);
    if (a.degree > MAX_DEGREE) return none;
    polynomial b = polynomial_of(g, n->args[1], ranges, variable, depth - 1);
    polynomial result = {.degree = n->op == BL_MUL       ? a.degree + b.degree
                                   : a.degree > b.degree ? a.degree
                                                         : b.degree};
    for (int i = 0; result.degree <= MAX_DEGREE && i <= result.degree; i++) {
        if (n->op != BL_MUL) result.at[i] = a.at[i] + (n->op == BL_SUB ? -b.at[i] : b.at[i]);
        for (int k = 0; n->op == BL_MUL && k <= i; k++) result.at[i] += a.at[k] * b.at[i - k];
    }
    return result;
}

/* Intervals take the factors of f * f * (3 - 2 f) for unrelated, and give up to 3. A polynomial
 * lies within its Bernstein coefficients, which for that curve and its like are exact. */
static bl_range of_product(const bl_graph *g, bl_ref ref, const bl_range *ranges) {
    const bl_node *n = bl_at(g, ref);
    if (normaliser_of(g, ref)) return (bl_range){-1, 1};
    bl_range range = product_of(n->args[0], n->args[1], ranges), hulled = {INFINITY, -INFINITY};
    if (!isfinite(range.high - range.low)) return range;
    polynomial p = polynomial_of(g, ref, ranges, &(bl_ref){0}, MAX_DEGREE);
    if (p.degree < 2 || p.degree > MAX_DEGREE) return range;
    for (int i = 0; i <= p.degree; i++) {
        double coefficient = p.at[0], weight = 1;
        for (int k = 1; k <= i; k++) {
            weight *= (double)(i - k + 1) / (p.degree - k + 1);
            coefficient += weight * p.at[k];
        }
        hulled = hull(hulled, (bl_range){(float)coefficient, (float)coefficient});
    }
    return (bl_range){fmaxf(range.low, hulled.low), fminf(range.high, hulled.high)};
}

static bl_range of_smoothstep(bl_range from, bl_range to, bl_range x) {
    if (from.low != from.high || to.low != to.high || from.low == to.low) return (bl_range){0, 1};
    bl_scalar a[2] = {{.f = from.low}, {.f = from.low}}, b[2] = {{.f = to.low}, {.f = to.low}};
    bl_scalar ends[2] = {{.f = x.low}, {.f = x.high}}, out[2];
    bl_compute(BL_SMOOTHSTEP, (const bl_scalar *[]){a, b, ends}, 3, out, 2);
    return (bl_range){fminf(out[0].f, out[1].f), fmaxf(out[0].f, out[1].f)};
}

static bl_range of_table(const bl_graph *g, const bl_table *table) {
    bl_range range = {INFINITY, -INFINITY};
    float value;
    for (uint32_t i = 0; i < table->count; i++)
        if (bl_is_float(g, table->values[i], &value)) range = hull(range, (bl_range){value, value});
    return range;
}

/* The period, if the sum is x - period * floor(x / period), as mod is spelled out; else 0. */
static bl_ref period_of_remainder(const bl_graph *g, const bl_node *n, float *sign) {
    for (uint32_t i = 0; i < 4; i++) {
        const bl_node *whole = bl_at(g, n->args[i / 2]);
        if (whole->op != BL_MUL || (n->op == BL_SUB && i < 2)) continue;
        const bl_node *cell = bl_at(g, whole->args[i % 2]);
        const bl_node *ratio = bl_at(g, cell->op == BL_FLOOR ? cell->args[0] : 0);
        bl_ref period = whole->args[!(i % 2)];
        float size, by;
        *sign = n->op == BL_SUB ? 1 : -1;
        if ((ratio->op != BL_DIV && ratio->op != BL_MUL) || ratio->args[0] != n->args[!(i / 2)] ||
            !bl_is_float(g, period, &size) || !bl_is_float(g, ratio->args[1], &by))
            continue;
        if (fabsf(*sign * size * (ratio->op == BL_MUL ? by : 1 / by) - 1) < 1e-6f) return period;
    }
    return 0;
}

static bl_range of_sum(const bl_graph *g, const bl_node *n, const bl_range *ranges) {
    float sign;
    bl_ref period = period_of_remainder(g, n, &sign);
    if (period) return hull((bl_range){0, 0}, sign > 0 ? ranges[period] : negative(ranges[period]));
    return sum(ranges[n->args[0]],
               n->op == BL_ADD ? ranges[n->args[1]] : negative(ranges[n->args[1]]));
}

static bl_range find(const bl_graph *g, bl_ref ref, const bl_range *ranges) {
    const bl_node *n = bl_at(g, ref);
    bl_range a = n->count ? ranges[n->args[0]] : ANY, b = n->count > 1 ? ranges[n->args[1]] : ANY;
    bl_range c = n->count > 2 ? ranges[n->args[2]] : ANY;
    switch (n->op) {
    case BL_TABLE: return of_table(g, &g->tables.at[n->imm]);
    case BL_COORD:
    case BL_U2F: return (bl_range){0, INFINITY};
    case BL_SELECT: return hull(b, c);
    case BL_ADD:
    case BL_SUB: return of_sum(g, n, ranges);
    case BL_NEG: return negative(a);
    case BL_MUL: return of_product(g, ref, ranges);
    case BL_DIV: return product(a, reciprocal(b));
    case BL_MIX:
        return c.low >= 0 && c.high <= 1 ? hull(a, b) : sum(a, product(sum(b, negative(a)), c));
    case BL_DOT: return of_dot(g, n, ranges);
    case BL_ABS: return magnitude(a);
    case BL_MIN: return (bl_range){fminf(a.low, b.low), fminf(a.high, b.high)};
    case BL_MAX: return (bl_range){fmaxf(a.low, b.low), fmaxf(a.high, b.high)};
    case BL_SMOOTHSTEP: return of_smoothstep(a, b, c);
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
    case BL_COS: return (bl_range){-1, 1};
    case BL_SIGN: return (bl_range){a.low < 0 ? -1 : 0, a.high > 0 ? 1 : 0};
    case BL_ASIN:
    case BL_ATAN: return (bl_range){-PI / 2, PI / 2};
    case BL_ACOS: return (bl_range){0, PI};
    case BL_ATAN2: return (bl_range){-PI, PI};
    case BL_MOD: return hull((bl_range){0, 0}, b);
    default: return ANY;
    }
}

bl_range bl_range_of_node(const bl_graph *g, bl_ref ref, const bl_range *ranges) {
    const bl_node *n = bl_at(g, ref);
    float value;
    if (bl_is_float(g, ref, &value)) return (bl_range){value, value};
    bl_range range = n->type == BL_FLOAT ? find(g, ref, ranges) : ANY;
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
