#include "analysis/uses.h"

#include "ir/lookup.h"

static unsigned use_by(const bl_node *reader, uint32_t operand) {
    if ((reader->op >= BL_SQRT && reader->op <= BL_TANH) || (reader->op == BL_DIV && operand))
        return BL_USED_IN_CURVE;
    if (reader->op == BL_LT || reader->op == BL_LE) return BL_USED_IN_TEST;
    bool is_arithmetic = reader->op >= BL_SELECT && reader->op <= BL_TANH;
    return is_arithmetic || reader->op == BL_PART ? 0 : BL_USED_AS_DATA;
}

unsigned bl_uses_of(const bl_facts *f, bl_ref ref) {
    bl_map derived = {0};
    unsigned uses = 0;
    bl_map_set(f->g->arena, &derived, ref, 1);
    for (uint32_t i = 0; i < f->order.count && !(uses & BL_USED_AS_DATA); i++) {
        const bl_node *n = bl_at(f->g, f->order.at[i]);
        for (uint32_t k = 0; k < n->count; k++) {
            if (!bl_map_get(&derived, n->args[k])) continue;
            uses |= use_by(n, k);
            if (n->type == BL_FLOAT) bl_map_set(f->g->arena, &derived, f->order.at[i], 1);
        }
    }
    return uses;
}

bool bl_is_lone_picture(const bl_facts *f, bl_ref lookup) {
    bl_lookup own, other;
    const bl_node *n = bl_at(f->g, lookup);
    if (!n->varies || n->loops || !bl_lookup_of(f->g, lookup, &own) || own.dim != SpvDim2D ||
        own.is_integer || own.projects || own.gathers || own.reference || own.offset)
        return false;
    for (uint32_t i = 0; i < f->order.count; i++)
        if (f->order.at[i] != lookup && bl_lookup_of(f->g, f->order.at[i], &other) &&
            other.texture == own.texture)
            return false;
    return true;
}

bool bl_is_read_by_another(const bl_facts *f, bl_ref lookup, bl_ref coordinate) {
    bl_lookup other;
    for (uint32_t i = 0; i < f->order.count; i++)
        if (f->order.at[i] != lookup && bl_lookup_of(f->g, f->order.at[i], &other) &&
            other.coordinates[0] == coordinate)
            return true;
    return false;
}

uint32_t bl_count_lookups(bl_graph *g, bl_refs roots) {
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    uint32_t count = 0;
    for (uint32_t i = 0; i < cone.count; i++)
        count += bl_at(g, cone.at[i])->varies && bl_lookup_of(g, cone.at[i], NULL);
    return count;
}
