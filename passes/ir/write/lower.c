/* Rebuilds the graph with forms as whole instructions. Nothing is simplified on the way. */
#include "ir/cost.h"
#include "ir/write/writer.h"

typedef struct visit {
    bl_ref ref;
    const bl_form_result *form; /* or NULL */
    uint32_t done;
} visit;

typedef struct lowering {
    bl_graph *g;
    bl_form_finder *forms_of;
    const void *context;
    bl_map images, is_open;
    bool *is_read; /* by reference */
    BL_LIST(visit) stack;
} lowering;

static bool is_open(const lowering *l, bl_ref ref) {
    return bl_map_get(&l->is_open, ref) && !bl_map_get(&l->images, ref);
}

static bool is_read(const void *context, bl_ref ref) {
    return ((const lowering *)context)->is_read[ref];
}

/* What only an unread lane takes may hang on a variable that its loop has dropped, or on a loop
 * that was never given the writer's shape. */
static bl_ref operand_of(const lowering *l, const bl_form *form, uint32_t index) {
    bl_ref operand = form->operands[index];
    if (!operand || l->is_read[operand]) return operand;
    bl_refs unread = bl_cone(l->g, &operand, 1, is_read, l);
    for (uint32_t i = 0; i < unread.count; i++)
        if (bl_at(l->g, unread.at[i])->loops || bl_at(l->g, unread.at[i])->op == BL_LOOP) return 0;
    return operand;
}

/* A result need not read every operand, but the whole instruction does. So each must exist wherever
 * the result does, and none may be waiting for it. */
static bool fits(const lowering *l, const bl_form *form, bl_ref ref) {
    for (uint32_t i = 0; i < form->operand_count; i++) {
        bl_ref operand = operand_of(l, form, i);
        if (operand ? bl_at(l->g, operand)->loops & ~bl_at(l->g, ref)->loops || is_open(l, operand)
                    : form->kind != BL_FORM_INSTRUCTION)
            return false;
    }
    return !form->is_refused;
}

static void enter(lowering *l, bl_ref ref) {
    bl_map_set(l->g->arena, &l->is_open, ref, 1);
    const bl_form_result *form = l->forms_of(l->context, ref);
    while (form && !fits(l, form->form, ref)) form = form->inner;
    BL_PUSH(l->g->arena, l->stack, (visit){ref, form, 0});
}

/* A node has come to wait for itself. The latest form on the way there gives way to its nodes. */
static void back_out(lowering *l) {
    for (;;) {
        visit top = l->stack.at[--l->stack.count];
        bl_map_set(l->g->arena, &l->is_open, top.ref, 0);
        if (!top.form) continue;
        top.form->form->is_refused = true;
        enter(l, top.ref);
        return;
    }
}

static void price(bl_graph *g, const bl_form *form, bl_recipe *recipe) {
    if (recipe->cost) return;
    bl_refs interior = bl_form_interior(g, form, form->results, form->result_count);
    for (uint32_t i = 0; i < interior.count; i++)
        recipe->cost += bl_written_cost(g, interior.at[i]);
    if (!recipe->cost) recipe->cost = 1;
}

uint32_t bl_written_cost(const bl_graph *g, bl_ref ref) {
    const bl_recipe *recipe = bl_recipe_of(g, ref);
    return recipe && recipe->cost ? recipe->cost : bl_node_cost(g, ref);
}

static bl_ref build(lowering *l, const visit *v) {
    bl_graph *g = l->g;
    const bl_node *n = bl_at(g, v->ref);
    bl_form *form = v->form ? v->form->form : NULL;
    bl_refs args = {0};
    bool is_same = true;
    if (form) BL_PUSH(g->arena, args, bl_bool(g, true));
    for (uint32_t i = 0; i < (form ? form->operand_count : n->count); i++) {
        bl_ref operand = form ? operand_of(l, form, i) : n->args[i];
        bl_ref image = operand ? bl_map_get(&l->images, operand) : bl_float(g, 0);
        BL_PUSH(g->arena, args, image);
        is_same &= image == operand;
    }
    if (!form && is_same) return v->ref;
    g->place = n->place;
    g->is_exact = n->is_exact;
    bl_ref image = form ? bl_opaque(g, form->recipe, args.at, args.count)
                        : bl_intern(g, n->op, n->type, n->imm, args.at, args.count);
    if (form) {
        if (form->name) g->nodes.at[image]->name = form->name;
        bl_pass_name_on(g, v->ref, image);
        price(g, form, g->recipes.at[bl_at(g, image)->imm]);
        image = bl_intern(g, BL_PART, n->type, v->form->index, &image, 1);
    }
    g->is_exact = false;
    g->nodes.at[image]->is_own |= n->is_own;
    bl_pass_name_on(g, v->ref, image);
    return image;
}

bl_refs bl_lower(bl_graph *g, bl_refs roots, bl_form_finder *forms_of, const void *context,
                 bl_map *images) {
    lowering l = {.g = g, .forms_of = forms_of, .context = context};
    bl_refs lowered = {0}, cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    l.is_read = BL_NEW(g->arena, bool, g->nodes.count);
    for (uint32_t i = 0; i < cone.count; i++) l.is_read[cone.at[i]] = true;
    for (uint32_t i = 0; i < roots.count; i++) {
        if (!bl_map_get(&l.images, roots.at[i])) enter(&l, roots.at[i]);
        while (l.stack.count) {
            visit *top = &l.stack.at[l.stack.count - 1];
            const bl_node *n = bl_at(g, top->ref);
            const bl_form *form = top->form ? top->form->form : NULL;
            if (top->done == (form ? form->operand_count : n->count)) {
                bl_map_set(g->arena, &l.images, top->ref, build(&l, top));
                l.stack.count--;
                continue;
            }
            bl_ref next = form ? operand_of(&l, form, top->done++) : n->args[top->done++];
            if (!next || bl_map_get(&l.images, next)) continue;
            if (is_open(&l, next))
                back_out(&l);
            else
                enter(&l, next);
        }
        BL_PUSH(g->arena, lowered, bl_map_get(&l.images, roots.at[i]));
    }
    if (images) *images = l.images;
    return lowered;
}
