#include "ir/evaluate.h"

#include <string.h>

static bool is_leaf(const void *evaluator, bl_ref ref) {
    const bl_evaluator *e = evaluator;
    const bl_node *n = bl_at(e->g, ref);
    if (bl_lanes(e, ref) || n->op == BL_INPUT || n->op == BL_COORD || n->op == BL_PARAM)
        return true;
    if ((n->op == BL_PART || n->op == BL_GLOBAL) && !n->varies) return true;
    return n->op != BL_CONST && e->cut && e->cut(e->context, ref);
}

static void add_row(bl_evaluator *e, bl_refs *list, bl_ref ref) {
    if (bl_lanes(e, ref)) return;
    const bl_node *n = bl_at(e->g, ref);
    bl_scalar *row = BL_NEW(e->g->arena, bl_scalar, e->lanes);
    for (uint32_t k = 0; n->op == BL_CONST && k < e->lanes; k++) row[k].u = n->imm;
    BL_PUSH(e->g->arena, e->rows, row);
    bl_map_set(e->g->arena, &e->row_of, ref, e->rows.count);
    if (list) BL_PUSH(e->g->arena, *list, ref);
}

static void add_roots(bl_evaluator *e, const bl_ref *roots, uint32_t count) {
    bl_refs cone = bl_cone(e->g, roots, count, is_leaf, e);
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(e->g, cone.at[i]);
        for (uint32_t k = 0; k < n->count; k++) add_row(e, &e->leaves, n->args[k]);
        add_row(e, n->count ? &e->order : NULL, cone.at[i]);
    }
    for (uint32_t i = 0; i < count; i++) add_row(e, &e->leaves, roots[i]);
}

bl_evaluator bl_evaluator_create(bl_graph *g, const bl_ref *roots, uint32_t count, uint32_t lanes,
                                 bl_stop *cut, const void *context) {
    bl_evaluator e = {.g = g, .lanes = lanes, .cut = cut, .context = context};
    add_roots(&e, roots, count);
    return e;
}

bl_scalar *bl_lanes(const bl_evaluator *e, bl_ref ref) {
    uint32_t row = bl_map_get(&e->row_of, ref);
    return row ? e->rows.at[row - 1] : NULL;
}

static void sum_operands(const bl_evaluator *e, const bl_node *n, bl_scalar *out) {
    memset(out, 0, e->lanes * sizeof *out);
    for (uint32_t i = 0; i < n->count; i++) {
        const bl_scalar *in = bl_lanes(e, n->args[i]);
        bl_type type = bl_at(e->g, n->args[i])->type;
        for (uint32_t k = 0; type != BL_HANDLE && k < e->lanes; k++)
            out[k].f += (type == BL_FLOAT ? in[k].f : (float)in[k].i) * (1 + 0.37f * (float)i);
    }
}

static void stand_in(const bl_evaluator *e, const bl_node *n, bl_scalar *out) {
    const bl_scalar *in = bl_lanes(e, n->args[0]);
    float phase = 6 * bl_random(n->op, n->imm);
    for (uint32_t k = 0; k < e->lanes; k++) {
        float value = 0.5f + 0.5f * bl_sinf(in[k].f + phase);
        if (n->type == BL_FLOAT)
            out[k].f = value;
        else
            out[k].u = value > 0.5f;
    }
}

static void evaluate_node(const bl_evaluator *e, const bl_node *n, bl_scalar *out) {
    const bl_scalar *in = e->rows.at[bl_map_get(&e->row_of, n->args[0]) - 1], *operands[8] = {in};
    if (n->op >= BL_SELECT) {
        for (uint32_t i = 1; i < n->count; i++) operands[i] = bl_lanes(e, n->args[i]);
        bl_compute(n->op, operands, n->count, out, e->lanes);
    } else if (n->op == BL_DDX || n->op == BL_DDY) {
        uint32_t bit = n->op == BL_DDX ? 1 : 2;
        for (uint32_t k = 0; k < e->lanes; k++) out[k].f = in[k | bit].f - in[k & ~bit].f;
    } else if (n->op == BL_TABLE) {
        const bl_table *table = &e->g->tables.at[n->imm];
        for (uint32_t k = 0; k < e->lanes; k++)
            out[k].u = bl_at(e->g, table->values[in[k].u % table->count])->imm;
    } else if (n->op == BL_PART || n->op == BL_LOOP_OUT) {
        stand_in(e, n, out);
    } else {
        sum_operands(e, n, out);
    }
}

static void evaluate_from(const bl_evaluator *e, uint32_t first) {
    for (uint32_t i = first; i < e->order.count; i++)
        evaluate_node(e, bl_at(e->g, e->order.at[i]), bl_lanes(e, e->order.at[i]));
}

void bl_evaluate(const bl_evaluator *e) {
    evaluate_from(e, 0);
}

const bl_scalar *bl_evaluate_also(bl_evaluator *e, bl_ref ref) {
    uint32_t first = e->order.count;
    add_roots(e, &ref, 1);
    evaluate_from(e, first);
    return bl_lanes(e, ref);
}

float bl_random(uint64_t stream, uint32_t index) {
    return (float)(bl_hash(bl_hash(bl_hash(stream, 1), index), 2) >> 40) / 16777216.0f;
}
