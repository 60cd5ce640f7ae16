#include "ir/forms.h"

#include "ir/build.h"

typedef struct boundary {
    const bl_graph *g;
    const bl_form *form;
} boundary;

static bool is_operand(const bl_form *form, bl_ref ref) {
    for (uint32_t i = 0; i < form->operand_count; i++)
        if (form->operands[i] == ref) return true;
    return false;
}

static bool is_outside(const void *context, bl_ref ref) {
    const boundary *b = context;
    return bl_at(b->g, ref)->op <= BL_UNDEF || is_operand(b->form, ref);
}

bl_refs bl_form_interior(bl_graph *g, const bl_form *form, const bl_ref *results, uint32_t count) {
    return bl_cone(g, results, count, is_outside, &(boundary){g, form});
}

static void attach(bl_graph *g, bl_form *form, uint32_t index) {
    bl_node *n = g->nodes.at[form->results[index]];
    bl_form_result *result = BL_NEW(g->arena, bl_form_result, 1);
    *result = (bl_form_result){form, index, n->form};
    n->form = result;
}

static bl_form *blank_copy(bl_graph *g, const bl_form *form) {
    bl_form *copy = BL_NEW(g->arena, bl_form, 1);
    *copy = *form;
    copy->operands = BL_NEW(g->arena, bl_ref, form->operand_count);
    copy->results = BL_NEW(g->arena, bl_ref, form->result_count);
    copy->latest_copy = NULL;
    copy->is_refused = false;
    return copy;
}

/* A simplification can reach past an operand, and the nodes are then no longer the instruction's.
 */
static bool is_closed(bl_graph *g, const bl_form *form, bl_ref ref, int depth) {
    enum { DEEPEST_INSTRUCTION = 10 };
    if (is_outside(&(boundary){g, form}, ref)) return true;
    const bl_node *n = bl_at(g, ref);
    if (n->op < BL_DDX || depth > DEEPEST_INSTRUCTION) return false;
    for (uint32_t i = 0; i < n->count; i++)
        if (!is_closed(g, form, n->args[i], depth + 1)) return false;
    return true;
}

/* Such an operand may also be a step of the instruction, as the product is in fma(a, b, a * b). */
static bool is_made_of_operands(bl_graph *g, const bl_form *form, bl_ref operand) {
    const bl_node *n = bl_at(g, operand);
    bool is_made = form->kind == BL_FORM_INSTRUCTION && n->op >= BL_SELECT;
    for (uint32_t i = 0; is_made && i < n->count; i++) is_made = is_closed(g, form, n->args[i], 1);
    return is_made;
}

static bool has_form(const bl_graph *g, bl_ref ref, const bl_recipe *recipe) {
    for (const bl_form_result *r = bl_at(g, ref)->form; r; r = r->inner)
        if (r->form->recipe == recipe) return true;
    return false;
}

static bool is_worked_out(const bl_graph *g, const bl_form *form, bl_ref ref) {
    bl_op op = bl_at(g, ref)->op;
    return op > BL_GLOBAL && op != BL_INPUT && op != BL_COORD && op != BL_LOOP_VAR &&
           !bl_at(g, ref)->unknown && !is_operand(form, ref);
}

bl_form *bl_note_form(bl_graph *g, const bl_form *given) {
    bl_form *form = blank_copy(g, given);
    form->recipe = bl_intern_recipe(g, given->recipe);
    for (uint32_t i = 0; i < form->operand_count; i++) {
        if (bl_at(g, given->operands[i])->unknown) return NULL;
        form->operands[i] = given->operands[i];
    }
    for (uint32_t i = 0; i < form->result_count; i++) {
        bl_ref ref = form->results[i] = given->results[i];
        if (is_worked_out(g, form, ref) && !has_form(g, ref, form->recipe) &&
            (form->kind != BL_FORM_INSTRUCTION || is_closed(g, form, ref, 0)))
            attach(g, form, i);
    }
    return form;
}

/* Whether `map` makes of a node what its operation makes of its mapped operands. */
static bool follows_operands(const bl_graph *g, bl_ref ref, const bl_map *map) {
    const bl_node *n = bl_at(g, ref);
    bl_ref image = bl_mapped(map, ref);
    if (image != ref && n->op == BL_LOOP_VAR) return true;
    bool is_any_mapped = false;
    for (uint32_t i = 0; i < n->count; i++)
        is_any_mapped |= bl_mapped(map, n->args[i]) != n->args[i];
    return is_any_mapped ? image != ref && image == n->latest_copy : image == ref;
}

static bool map_arguments(bl_graph *g, const bl_form *form, bl_ref ref, const bl_map *map,
                          bl_ref *operands) {
    const bl_node *n = bl_at(g, ref);
    for (uint32_t a = 0; a < n->count; a++) {
        bl_ref arg = n->args[a];
        for (uint32_t k = 0; k < form->operand_count; k++)
            if (form->operands[k] == arg) operands[k] = bl_mapped(map, arg);
        if (form->kind == BL_FORM_CALL && !bl_at(g, arg)->varies && !g->is_writing &&
            bl_mapped(map, arg) != arg)
            return false; /* the function may read that uniform for itself */
        if (is_outside(&(boundary){g, form}, arg) && !is_made_of_operands(g, form, arg)) continue;
        if (!follows_operands(g, arg, map)) return false;
        if (form->kind != BL_FORM_INSTRUCTION) continue;
        if (bl_mapped(map, arg) != arg && bl_at(g, arg)->is_copy_reshaped && !is_operand(form, arg))
            return false;
        if (!map_arguments(g, form, arg, map, operands)) return false;
    }
    return true;
}

/* The operands that one result of the copy reads, or false if a rule changed what lies between.
 * An instruction is a small tree. A call may be too large to walk as one. */
static bool map_operands(bl_graph *g, const bl_form *form, bl_ref ref, const bl_map *map,
                         bl_ref *operands) {
    for (uint32_t k = 0; k < form->operand_count; k++)
        if (form->operands[k] && bl_at(g, form->operands[k])->op <= BL_UNDEF)
            operands[k] = form->operands[k];
    if (form->kind == BL_FORM_INSTRUCTION)
        return !bl_at(g, ref)->is_copy_reshaped && map_arguments(g, form, ref, map, operands);
    bl_refs interior = bl_form_interior(g, form, &ref, 1);
    for (uint32_t i = 0; i < interior.count; i++)
        if (!map_arguments(g, form, interior.at[i], map, operands)) return false;
    return true;
}

/* Another map may have left its copy unfinished, with operands from a loop that is no more. */
static bool is_under_way(const bl_form *form, uint32_t index, const bl_map *map) {
    const bl_form *copy = form->latest_copy;
    if (!copy || copy->results[index]) return false;
    for (uint32_t k = 0; k < copy->operand_count; k++)
        if (copy->operands[k] && copy->operands[k] != bl_mapped(map, form->operands[k]))
            return false;
    return true;
}

/* The results of one copy arrive one at a time, so each joins the latest copy if it can. */
void bl_copy_forms(bl_graph *g, bl_ref ref, bl_ref copy, const bl_map *map) {
    const bl_form_result *results[8];
    uint32_t count = 0;
    for (const bl_form_result *r = bl_at(g, ref)->form; r && count < 8; r = r->inner)
        results[count++] = r;
    while (count--) {
        bl_form *form = results[count]->form;
        uint32_t index = results[count]->index;
        if ((form->kind == BL_FORM_FIXED_CALL && !g->is_writing) || has_form(g, copy, form->recipe))
            continue;
        bl_form *fresh = blank_copy(g, form);
        if (!map_operands(g, form, ref, map, fresh->operands) || !is_worked_out(g, fresh, copy))
            continue;
        if (!is_under_way(form, index, map)) form->latest_copy = fresh;
        for (uint32_t k = 0; k < form->operand_count; k++)
            if (fresh->operands[k]) form->latest_copy->operands[k] = fresh->operands[k];
        form->latest_copy->results[index] = copy;
        attach(g, form->latest_copy, index);
    }
}
