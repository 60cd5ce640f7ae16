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

static bl_ref as_selects(bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    const bl_table *table = &g->tables.at[n->imm];
    bl_ref value = table->values[table->count - 1];
    for (uint32_t i = table->count - 1; i-- > 0;)
        value = bl_select(g, bl_op2(g, BL_IEQ, n->args[0], bl_int(g, i)), table->values[i], value);
    return value;
}

static bl_refs legalise(bl_graph *g, bl_refs roots) {
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL), legal = {0};
    bool *is_positional = BL_NEW(g->arena, bool, g->nodes.count);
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
        bl_ref image = map.count ? bl_remake_mapped(g, ref, &map) : ref;
        if (n->op == BL_OPAQUE && is_positional[n->args[0]]) image = with_own_gradients(g, image);
        if (bl_at(g, image)->op == BL_TABLE && g->target.is_legacy) image = as_selects(g, image);
        if (image != ref) bl_map_set(g->arena, &map, ref, image);
    }
    for (uint32_t i = 0; i < roots.count; i++)
        BL_PUSH(g->arena, legal, bl_mapped(&map, roots.at[i]));
    return legal;
}

static const bl_form_result *own_forms(const void *graph, bl_ref ref) {
    return bl_at(graph, ref)->form;
}

bl_refs bl_prepare(bl_graph *g, bl_refs roots) {
    g->is_writing = true;
    roots = bl_lower(g, legalise(g, roots), own_forms, g);
    g->is_writing = false;
    return roots;
}
