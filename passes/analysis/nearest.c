#include "analysis/nearest.h"

#include "ir/build.h"

/* Steps that choose equal values are one select, on logic this deep. */
enum { MAX_LOGIC = 4 };

static bool is_comparison(const bl_node *n) {
    return n->op == BL_LT || n->op == BL_LE;
}

static bool is_logic(const bl_node *n) {
    return n->op == BL_AND || n->op == BL_OR || n->op == BL_NOT;
}

/* The test that made `nearest` the lesser of two values; else 0. */
static bl_ref test_behind(const bl_facts *f, bl_ref nearest, bl_op comparison) {
    const bl_node *n = bl_at(f->g, nearest);
    if (n->op == BL_SELECT) {
        const bl_node *test = bl_at(f->g, n->args[0]);
        bool is_least =
            is_comparison(test) && test->args[0] == n->args[1] && test->args[1] == n->args[2];
        return is_least ? n->args[0] : 0;
    }
    for (int i = 0; n->op == BL_MIN && i < 2; i++) {
        bl_ref test = bl_op2(f->g, comparison, n->args[i], n->args[!i]);
        if (bl_is(f, test, BL_ROUGH)) return test;
    }
    return 0;
}

static bl_refs longest_chain(const bl_facts *f, bl_ref condition, int depth) {
    const bl_node *n = bl_at(f->g, condition);
    bl_refs chain = {0};
    for (uint32_t i = 0; is_logic(n) && depth && i < n->count; i++) {
        bl_refs other = longest_chain(f, n->args[i], depth - 1);
        if (other.count > chain.count) chain = other;
    }
    if (!is_comparison(n) || n->loops || !bl_is(f, n->args[0], BL_SLOPED)) return chain;
    for (bl_ref test = condition; test; test = test_behind(f, bl_at(f->g, test)->args[1], n->op))
        BL_PUSH(f->g->arena, chain, test);
    return chain;
}

bl_refs bl_tests_of_search(const bl_facts *f, bl_ref step) {
    const bl_node *n = bl_at(f->g, step);
    return n->op == BL_SELECT ? longest_chain(f, n->args[0], MAX_LOGIC) : (bl_refs){0};
}

bool bl_is_step_of_search(const bl_facts *f, bl_ref ref) {
    return bl_tests_of_search(f, ref).count > 2;
}
