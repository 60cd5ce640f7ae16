#include "rules/footprint/domain.h"

#include "intent/field.h"
#include "ir/build.h"

enum { DEEPEST_SHAPE = 4 };

#define HUGE_NUMBER 1e35f
#define LARGEST_EXPONENT 80.0f

typedef struct walk {
    const bl_facts *f;
    bl_graph *g;
    bool is_strict;       /* a NaN counts even where the hardware would drop it */
    bool is_of_uniforms;  /* operands that vary are not tested */
    const bl_map *shared; /* the nodes that need no test; may be NULL */
    bl_map domains;
} walk;

bl_ref bl_or_huge(bl_graph *g, bl_ref condition, bl_ref value) {
    return bl_select(g, condition, value, bl_float(g, HUGE_NUMBER));
}

/* Whether the walk can stop here, since the value is a number or has been tested. */
static bool is_safe(const void *context, bl_ref ref) {
    const walk *w = context;
    const bl_node *n = bl_at(w->g, ref);
    if ((n->op < BL_DDX && n->op != BL_CALL) || n->type != BL_FLOAT) return true;
    if (n->op == BL_SELECT &&
        (bl_equals(w->g, n->args[1], HUGE_NUMBER) || bl_equals(w->g, n->args[2], HUGE_NUMBER)))
        return true;
    if (bl_is(w->f, ref, BL_INHERITED) && !bl_is(w->f, ref, BL_RISKY)) return true;
    if (w->is_strict) return w->shared && bl_map_get(w->shared, ref);
    return !n->varies || n->op == BL_MIN || n->op == BL_MAX || n->op == BL_SMOOTHSTEP;
}

/* Copies have no facts, so a few shapes are told by sight. */
static bool is_never_negative(const walk *w, bl_ref ref, int depth) {
    const bl_node *n = bl_at(w->g, ref);
    if (bl_range_of(w->f, ref).low >= 0 || n->op == BL_ABS || n->op == BL_SQRT ||
        bl_is_sum_of_squares(n) || (n->op == BL_MUL && n->args[0] == n->args[1]))
        return true;
    if (!depth || (n->op != BL_MAX && n->op != BL_ADD && n->op != BL_MUL && n->op != BL_DIV))
        return false;
    bool first = is_never_negative(w, n->args[0], depth - 1);
    bool second = is_never_negative(w, n->args[1], depth - 1);
    return n->op == BL_MAX ? first || second : first && second;
}

/* A direction in space is taken to have a length. */
static bool is_never_zero(const walk *w, bl_ref ref) {
    const bl_node *n = bl_at(w->g, ref);
    if (bl_range_of(w->f, ref).low > 0) return true;
    if (n->op == BL_DOT) return n->count == 6 && bl_is_sum_of_squares(n) && bl_is_smooth(w->f, ref);
    return (n->op == BL_MAX || n->op == BL_ADD) && bl_range_of(w->f, n->args[1]).low > 0 &&
           (n->op == BL_MAX || is_never_negative(w, n->args[0], DEEPEST_SHAPE));
}

/* Whether it may be exactly 0 over an area. */
static bool may_rest_at_zero(const walk *w, bl_ref ref, int depth) {
    const bl_node *n = bl_at(w->g, ref);
    switch (n->op) {
    case BL_MAX: return !(bl_range_of(w->f, n->args[1]).low > 0);
    case BL_SELECT:
    case BL_MIN:
    case BL_SMOOTHSTEP:
    case BL_FLOOR:
    case BL_TRUNC:
    case BL_ROUND:
    case BL_S2F: return true;
    case BL_ABS:
    case BL_SQRT:
    case BL_MUL:
    case BL_DOT:
        for (uint32_t i = 0; depth && i < n->count; i++)
            if (may_rest_at_zero(w, n->args[i], depth - 1)) return true;
        return false;
    default: return false;
    }
}

static bl_ref is_not_negative(const walk *w, bl_ref x) {
    if (is_never_negative(w, x, DEEPEST_SHAPE)) return bl_bool(w->g, true);
    return bl_op2(w->g, BL_LE, bl_float(w->g, 0), x);
}

/* The condition that the operation gives a number, if its operands are numbers. A rule keeps its
 * own arithmetic in range. */
static bl_ref own_domain(const walk *w, bl_ref ref) {
    bl_graph *g = w->g;
    const bl_node *n = bl_at(g, ref);
    bl_ref always = bl_bool(g, true);
    bool has_facts = bl_is(w->f, ref, BL_INHERITED);
    if (!n->is_own || !n->count || (has_facts && !bl_may_be_undefined(g, ref, w->f->ranges)))
        return always;
    bl_ref x = n->args[0], y = n->args[n->count - 1];
    /* Between the pixels' centres, a value that passes through 0 is as good as never there. */
    bool may_be_zero = !is_never_zero(w, y) && (w->is_strict || bl_is(w->f, ref, BL_MAY_DIE) ||
                                                may_rest_at_zero(w, y, DEEPEST_SHAPE));
    bl_ref zero = bl_float(g, 0);
    switch (n->op) {
    case BL_DIV:
    case BL_MOD: return may_be_zero ? bl_not(g, bl_op2(g, BL_EQ, y, zero)) : always;
    case BL_SQRT:
    case BL_POW: return is_not_negative(w, x);
    case BL_RSQRT:
    case BL_LOG:
    case BL_LOG2: return may_be_zero ? bl_less(g, zero, x) : is_not_negative(w, x);
    case BL_EXP:
    case BL_EXP2: return bl_less(g, x, bl_float(g, LARGEST_EXPONENT));
    case BL_ASIN:
    case BL_ACOS: return bl_op2(g, BL_LE, bl_abs(g, x), bl_float(g, 1));
    default: return always;
    }
}

static bl_ref known_domain(const walk *w, bl_ref ref) {
    bl_ref domain = bl_map_get(&w->domains, ref);
    return domain ? domain : bl_bool(w->g, true);
}

static bl_ref domain_of_node(const walk *w, bl_ref ref) {
    bl_graph *g = w->g;
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_SELECT)
        return bl_select(g, n->args[0], known_domain(w, n->args[1]), known_domain(w, n->args[2]));
    bl_ref domain = own_domain(w, ref);
    if (w->is_of_uniforms && bl_at(g, domain)->varies) domain = bl_bool(g, true);
    for (uint32_t i = 0; i < n->count; i++) domain = bl_and(g, domain, known_domain(w, n->args[i]));
    if ((n->op != BL_DDX && n->op != BL_DDY) || !bl_at(g, domain)->varies) return domain;
    bl_ref change = bl_derivative_of(g, n->op, (bl_derivative)n->imm, bl_indicator(g, domain));
    return bl_and(g, domain, bl_op2(g, BL_EQ, change, bl_float(g, 0)));
}

static void find_domains(walk *w, const bl_ref *values, uint32_t count) {
    bl_refs cone = bl_cone(w->g, values, count, is_safe, w);
    for (uint32_t i = 0; i < cone.count; i++)
        bl_map_set(w->g->arena, &w->domains, cone.at[i], domain_of_node(w, cone.at[i]));
}

bl_ref bl_are_in_domain(const bl_facts *f, const bl_ref *values, uint32_t count) {
    walk w = {.f = f, .g = f->g};
    bl_ref all = bl_bool(f->g, true);
    find_domains(&w, values, count);
    for (uint32_t i = 0; i < count; i++) all = bl_and(f->g, all, known_domain(&w, values[i]));
    return all;
}

bl_ref bl_number_or_huge(const bl_facts *f, bl_ref value) {
    return bl_or_huge(f->g, bl_are_in_domain(f, &value, 1), value);
}

bl_ref bl_uniforms_in_domain(const bl_facts *f, bl_ref value) {
    walk w = {.f = f, .g = f->g, .is_strict = true, .is_of_uniforms = true};
    find_domains(&w, &value, 1);
    return known_domain(&w, value);
}

/* What lies under a choice is not worked out everywhere. */
static bool is_choice(const void *graph, bl_ref ref) {
    return bl_at(graph, ref)->op <= BL_SELECT;
}

/* Adds to `shared` the nodes that every one of the values reads. */
static void find_shared(bl_graph *g, const bl_ref *values, uint32_t count, bl_stop *stop,
                        const void *context, bl_map *shared) {
    bl_map readers = {0};
    for (uint32_t v = 0; v < count; v++) {
        bl_refs cone = bl_cone(g, &values[v], 1, stop, context);
        for (uint32_t i = 0; i < cone.count; i++) {
            uint32_t so_far = bl_map_get(&readers, cone.at[i]) + 1;
            bl_map_set(g->arena, so_far == count ? shared : &readers, cone.at[i], so_far);
        }
    }
}

bl_ref *bl_domains_of_sides(const bl_facts *f, bl_ref edge, const bl_ref *sides, uint32_t count) {
    bl_map shared = {0};
    walk w = {.f = f, .g = f->g, .is_strict = true, .shared = &shared};
    bl_refs tests = bl_tests_of(f->g, bl_as_number(f->g, edge));
    if (!tests.count) BL_PUSH(f->g->arena, tests, edge);
    for (bl_ref *test = tests.at; test < tests.at + tests.count; test++)
        if (bl_at(f->g, *test)->op == BL_SELECT) *test = bl_at(f->g, *test)->args[0];
    find_shared(f->g, tests.at, tests.count, is_choice, f->g, &shared);
    find_shared(f->g, sides, count, is_safe, &w, &shared);
    find_domains(&w, sides, count);
    bl_ref *domains = BL_NEW(f->g->arena, bl_ref, count);
    for (uint32_t side = 0; side < count; side++) domains[side] = known_domain(&w, sides[side]);
    return domains;
}
