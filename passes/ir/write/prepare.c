/* The graph as it will be written. Every step gives the same values in another shape. */
#include "ir/lookup.h"
#include "ir/write/writer.h"

/* A lookup takes no sound derivatives under a guard that splits the quad, so they are taken first.
 */
static bl_ref with_own_gradients(bl_graph *g, bl_ref ref) {
    bl_lookup lookup;
    if (!bl_lookup_of(g, ref, &lookup) || lookup.kind != BL_RECIPE_IMPLICIT) return ref;
    bl_ref slopes[2][3];
    for (uint32_t i = 0; i < lookup.axes; i++) {
        bl_ref at = lookup.coordinates[i];
        if (lookup.projects && lookup.axes < lookup.coordinate_count)
            at = bl_div(g, at, lookup.coordinates[lookup.axes]);
        slopes[0][i] = bl_derivative_of(g, BL_DDX, BL_ANY_DERIVATIVE, at);
        slopes[1][i] = bl_derivative_of(g, BL_DDY, BL_ANY_DERIVATIVE, at);
    }
    bl_ref explicit = bl_lookup_with_gradients(g, ref, slopes[0], slopes[1]);
    return explicit ? explicit : ref;
}

/* The branch that kept a whole number from being divided by 0 may have become a select. */
static bl_ref with_safe_divisor(bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    if (n->op < BL_SDIV || n->op > BL_UMOD) return ref;
    bl_ref is_zero = bl_op2(g, BL_IEQ, n->args[1], bl_int(g, 0));
    return bl_remake(g, ref,
                     (bl_ref[]){n->args[0], bl_select(g, is_zero, bl_int(g, 1), n->args[1])});
}

/* A constant table, and the index that picks from it. */
typedef struct picked {
    bl_table table;
    bl_ref index;
} picked;

/* A legacy target has no tables, and no bit operations to unpack their entries with. So maths on an
 * entry is worked out for every entry, and the outcome is a chain of selects. */
static bl_ref without_table(bl_graph *g, bl_ref ref, bl_ref image, picked *tables) {
    const bl_node *n = bl_at(g, ref);
    picked *p = &tables[ref];
    if (n->op == BL_TABLE && bl_at(g, image)->op == BL_TABLE) {
        *p = (picked){g->tables.at[n->imm], bl_at(g, image)->args[0]};
    } else if (n->op > BL_SELECT && n->count <= 2 && tables[n->args[0]].index &&
               (n->count == 1 || bl_at(g, n->args[1])->op == BL_CONST)) {
        *p = tables[n->args[0]];
        bl_ref *values = BL_NEW(g->arena, bl_ref, p->table.count);
        for (uint32_t i = 0; i < p->table.count; i++)
            values[i] = bl_remake(g, ref, (bl_ref[]){p->table.values[i], n->args[n->count - 1]});
        p->table.values = values;
    } else {
        return image;
    }
    bl_ref value = p->table.values[p->table.count - 1];
    for (uint32_t i = p->table.count - 1; i-- > 0;) {
        bl_ref args[] = {bl_op2(g, BL_IEQ, p->index, bl_int(g, i)), p->table.values[i], value};
        value = bl_intern(g, BL_SELECT, n->type, 0, args, 3);
    }
    return value;
}

/* Which results of each loop are read. */
static bool **find_read_results(bl_graph *g, bl_refs cone) {
    bool **is_read = BL_NEW(g->arena, bool *, g->nodes.count);
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(g, cone.at[i]);
        if (n->op == BL_LOOP) is_read[cone.at[i]] = BL_NEW(g->arena, bool, n->count);
        if (n->op == BL_LOOP_OUT) is_read[n->args[0]][n->imm] = true;
    }
    return is_read;
}

static bl_refs legalise(bl_graph *g, bl_refs roots) {
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL), legal = {0};
    bool *is_positional = BL_NEW(g->arena, bool, g->nodes.count),
         **is_read = find_read_results(g, cone);
    bl_ref **results = BL_NEW(g->arena, bl_ref *, g->nodes.count);
    picked *tables = g->target.is_legacy ? BL_NEW(g->arena, picked, g->nodes.count) : NULL;
    bl_map map = {0};
    for (uint32_t i = 0; i < cone.count; i++) {
        bl_ref ref = cone.at[i];
        const bl_node *n = bl_at(g, ref);
        if (n->op == BL_UNKNOWN)
            bl_fail(g->arena, BL_FAIL_UNSUPPORTED,
                    "a sample would move an index into descriptors or into an unsized buffer");
        is_positional[ref] = n->op == BL_INPUT || n->op == BL_COORD;
        for (uint32_t k = 0; k < n->count; k++) is_positional[ref] |= is_positional[n->args[k]];
        g->place = n->place;
        bl_ref image = n->op == BL_LOOP_OUT ? results[n->args[0]][n->imm]
                       : map.count          ? bl_remake_mapped(g, ref, &map)
                                            : ref;
        if (n->op == BL_LOOP) results[ref] = bl_shape_loop(g, image, is_read[ref]);
        if (n->op == BL_OPAQUE && is_positional[n->args[0]] && !n->reached_if)
            image = with_own_gradients(g, image);
        image = with_safe_divisor(g, image);
        if (tables) image = without_table(g, ref, image, tables);
        if (image == ref) continue;
        bl_map_set(g->arena, &map, ref, image);
        g->nodes.at[ref]->latest_copy = image;
        if (n->op == BL_LOOP_OUT && n->form) bl_copy_forms(g, ref, image, &map);
    }
    for (uint32_t i = 0; i < roots.count; i++)
        BL_PUSH(g->arena, legal, bl_mapped(&map, roots.at[i]));
    return legal;
}

static const bl_form_result *own_forms(const void *graph, bl_ref ref) {
    return bl_at(graph, ref)->form;
}

static bool has_struct(const bl_graph *g, const bl_recipe *call) {
    for (uint32_t i = 0; i < call->count; i++)
        if (bl_definition(g->module, i ? call->operands[i].type : call->type)->op ==
            SpvOpTypeStruct)
            return true;
    return false;
}

/* A rule may read what a function works out on the way, which is then worked out twice. A driver
 * undoes that for a little arithmetic, but not for a loop or a lookup. And a small function is not
 * worth building a struct for, or taking one apart. */
static bool is_wasteful(bl_graph *g, const bl_form *form, const bl_map *written) {
    bl_refs interior = bl_form_interior(g, form, form->results, form->result_count);
    enum { SMALLEST_FUNCTION = 40 };
    uint32_t whole = 0, repeated = 0;
    for (uint32_t i = 0; i < interior.count; i++) {
        bl_ref ref = interior.at[i];
        bool is_result = false;
        for (uint32_t k = 0; k < form->result_count; k++) is_result |= form->results[k] == ref;
        whole += bl_written_cost(g, ref);
        if (is_result || !bl_map_get(written, ref)) continue;
        if (bl_at(g, ref)->op == BL_LOOP || bl_lookup_of(g, ref, NULL)) return true;
        repeated += bl_at(g, ref)->op == BL_INPUT ? 0 : bl_written_cost(g, ref);
    }
    return 3 * repeated > whole || (whole < SMALLEST_FUNCTION && has_struct(g, form->recipe));
}

static const bl_form_result *calls(const void *graph, bl_ref ref) {
    const bl_form_result *r = own_forms(graph, ref);
    while (r && (r->form->is_refused || r->form->kind == BL_FORM_INSTRUCTION)) r = r->inner;
    return r;
}

/* Refusing a call lays open the calls within it, so this goes in rounds. */
static void refuse_wasteful_calls(bl_graph *g, bl_refs roots) {
    enum { MOST_ROUNDS = 12 };
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    bool is_settled = false;
    for (int round = 0; !is_settled && round < MOST_ROUNDS; round++) {
        bl_map written;
        bl_lower(g, roots, calls, g, &written);
        is_settled = true;
        for (uint32_t i = 0; i < cone.count; i++) {
            const bl_form_result *r =
                bl_map_get(&written, cone.at[i]) ? calls(g, cone.at[i]) : NULL;
            if (!r || !is_wasteful(g, r->form, &written)) continue;
            r->form->is_refused = true;
            is_settled = false;
        }
    }
}

bl_refs bl_prepare(bl_graph *g, bl_refs roots, const bl_shader *shader, bl_layout *layout) {
    g->is_writing = true;
    if (shader) bl_restore_guards(g, roots);
    roots = legalise(g, roots);
    if (g->target.source) refuse_wasteful_calls(g, roots);
    roots = bl_lower(g, roots, own_forms, g, NULL);
    g->is_writing = false;
    if (!g->target.is_text) return roots;
    bl_spread_roles(g, roots);
    if (shader && g->keep_helpers) roots = bl_join_calls(g, roots, layout);
    roots = bl_form_vectors(g, roots, shader, layout);
    bl_choose_lines(g, roots, layout);
    return roots;
}
