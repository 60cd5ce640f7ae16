/* The instruction that a node is, lane by lane. A few common shapes have a builtin of their own. */
#include "ir/write/vectors.h"

#include <spirv/unified1/GLSL.std.450.h>

static bl_spelling builtin(uint32_t which, uint32_t count, bl_ref a, bl_ref b, bl_ref c) {
    return (bl_spelling){.opcode = SpvOpExtInst,
                         .builtin = which,
                         .args = {a, b, c},
                         .count = count,
                         .is_idiom = true};
}

static const bl_node *operand_if(const bl_graph *g, const bl_node *n, uint32_t index, bl_op op) {
    return n && bl_at(g, n->args[index])->op == op ? bl_at(g, n->args[index]) : NULL;
}

static bl_spelling as_clamp(const bl_graph *g, const bl_node *n) {
    const bl_node *raised = operand_if(g, n, 0, BL_MAX);
    float low, high;
    if (!raised || !bl_is_float(g, raised->args[1], &low) || !bl_is_float(g, n->args[1], &high) ||
        low > high)
        return (bl_spelling){0};
    return builtin(GLSLstd450FClamp, 3, raised->args[0], raised->args[1], n->args[1]);
}

static bl_spelling as_step_or_check(const bl_graph *g, const bl_node *n) {
    const bl_node *test = operand_if(g, n, 0, BL_LT), *size = operand_if(g, test, 0, BL_ABS);
    if (size && size->args[0] == n->args[1] && bl_is_float(g, test->args[1], NULL))
        return (bl_spelling){
            .opcode = BL_FINITE_OR, .args = {n->args[1], n->args[2], test->args[1]}, .count = 3};
    if (!test || !bl_equals(g, n->args[1], 0) || !bl_equals(g, n->args[2], 1))
        return (bl_spelling){0};
    return builtin(GLSLstd450Step, 2, test->args[1], test->args[0], 0);
}

static bl_spelling as_ceil(const bl_graph *g, const bl_node *n) {
    const bl_node *negated = operand_if(g, operand_if(g, n, 0, BL_FLOOR), 0, BL_NEG);
    return negated ? builtin(GLSLstd450Ceil, 1, negated->args[0], 0, 0) : (bl_spelling){0};
}

static bl_spelling as_width_or_difference(const bl_graph *g, const bl_node *n) {
    for (uint32_t k = 0; k < 2; k++) {
        const bl_node *x = operand_if(g, operand_if(g, n, k, BL_ABS), 0, BL_DDX);
        const bl_node *y = operand_if(g, operand_if(g, n, !k, BL_ABS), 0, BL_DDY);
        const bl_node *negated = operand_if(g, n, k, BL_NEG);
        if (x && y && x->args[0] == y->args[0] && x->imm == y->imm)
            return (bl_spelling){.opcode = SpvOpFwidth + 3 * x->imm,
                                 .args = {x->args[0]},
                                 .count = 1,
                                 .is_idiom = true};
        if (negated)
            return (bl_spelling){.opcode = SpvOpFSub,
                                 .args = {n->args[!k], negated->args[0]},
                                 .count = 2,
                                 .is_idiom = true};
    }
    return (bl_spelling){0};
}

bl_spelling bl_spell(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    const bl_op_info *info = bl_op_about(n->op);
    if (n->type != BL_FLOAT || n->op < BL_DDX || n->op == BL_DOT || info->operand_type != BL_FLOAT)
        return (bl_spelling){0};
    bl_spelling s = n->op == BL_MIN      ? as_clamp(g, n)
                    : n->op == BL_SELECT ? as_step_or_check(g, n)
                    : n->op == BL_NEG    ? as_ceil(g, n)
                    : n->op == BL_ADD    ? as_width_or_difference(g, n)
                                         : (bl_spelling){0};
    if (s.opcode) return s;
    s.opcode = info->flags & BL_EXTENDED ? SpvOpExtInst : info->spirv + 3 * n->imm;
    s.builtin = info->flags & BL_EXTENDED ? info->spirv : 0;
    s.commutes = info->flags & BL_COMMUTES;
    for (; s.count < n->count; s.count++) s.args[s.count] = n->args[s.count];
    return s;
}
