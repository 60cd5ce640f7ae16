#include "analysis/normal.h"

#include "ir/lookup.h"

enum {
    MAX_LOOKUPS = 3, /* a base and a detail map, or the three sides of a triplanar one */
    IRREGULAR = BL_ROUGH | BL_SCREEN | BL_DATA | BL_WIDTH | BL_PINNED | BL_HASHED
};

/* An input attachment is read at constant coordinates, and yet differs from pixel to pixel. */
static bool is_varying_lookup(const void *graph, bl_ref ref) {
    bl_lookup lookup;
    return bl_lookup_of(graph, ref, &lookup) &&
           (bl_at(graph, ref)->varies || lookup.dim == SpvDimSubpassData);
}

/* What a direction is made from. The coordinates of its lookups do not count. */
typedef struct sources {
    bl_refs lookups, inputs;
    bool is_irregular, is_differentiated;
} sources;

static sources sources_of(const bl_facts *f, const bl_ref *values, uint32_t count) {
    bl_graph *g = f->g;
    sources s = {0};
    bl_map seen = {0};
    bl_refs cone = bl_cone(g, values, count, is_varying_lookup, g);
    for (uint32_t i = 0; i < cone.count; i++) {
        bl_ref ref = cone.at[i];
        const bl_node *n = bl_at(g, ref);
        bool differentiates = n->op == BL_DDX || n->op == BL_DDY;
        if (n->op == BL_INPUT) BL_PUSH(g->arena, s.inputs, ref);
        s.is_differentiated |= differentiates;
        s.is_irregular |= n->op == BL_COORD || n->unknown || bl_is(f, ref, BL_ROUGH) ||
                          (n->op == BL_LOOP && n->varies) ||
                          (n->op == BL_LOOP_VAR && bl_is(f, ref, BL_SPATIAL | IRREGULAR)) ||
                          (differentiates && bl_is(f, n->args[0], BL_DATA));
        if (n->op != BL_PART || !is_varying_lookup(g, n->args[0]) || bl_map_get(&seen, n->args[0]))
            continue;
        bl_map_set(g->arena, &seen, n->args[0], 1);
        BL_PUSH(g->arena, s.lookups, n->args[0]);
    }
    return s;
}

/* Marks the inputs that its coordinates read. */
static bool is_on_surface(const bl_facts *f, bl_ref ref, bl_map *inputs) {
    bl_lookup lookup;
    bl_lookup_of(f->g, ref, &lookup);
    if (lookup.kind == BL_RECIPE_FETCH || lookup.dim != SpvDim2D || lookup.projects ||
        lookup.gathers || lookup.reference || bl_at(f->g, ref)->loops)
        return false;
    sources s = sources_of(f, lookup.coordinates, lookup.axes);
    for (uint32_t i = 0; i < s.inputs.count; i++)
        bl_map_set(f->g->arena, inputs, s.inputs.at[i], 1);
    return s.inputs.count && !s.lookups.count && !s.is_irregular && !s.is_differentiated;
}

static bool has_other_input(const sources *s, const bl_map *inputs) {
    for (uint32_t i = 0; i < s->inputs.count; i++)
        if (!bl_map_get(inputs, s->inputs.at[i])) return true;
    return false;
}

/* As when a filter for reflections draws its directions around the normal. */
static bool follows_normal(bl_graph *g, const bl_cosine *cosine) {
    bl_refs cone = bl_cone(g, cosine->axis.at, 3, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++)
        if (cone.at[i] == cosine->normal.at[0] && bl_at(g, cone.at[i])->varies) return true;
    return false;
}

static bool is_shared(const bl_facts *f, const bl_cosine *cosine) {
    bl_cosine other;
    for (uint32_t i = 0; i < f->order.count; i++)
        if (bl_cosine_of(f, f->order.at[i], &other) && other.kind == BL_AXIS_HALFWAY &&
            other.normal.at[0] == cosine->normal.at[0] && other.axis.at[0] != cosine->axis.at[0])
            return true;
    return bl_at(f->g, cosine->value)->loops && !bl_at(f->g, cosine->normal.at[0])->loops;
}

/* A pass over a G-buffer looks its position up as well, or has no input but its coordinates. */
bl_normal bl_normal_of(const bl_facts *f, const bl_cosine *cosine) {
    sources normal = sources_of(f, cosine->normal.at, 3), axis = sources_of(f, cosine->axis.at, 3);
    bl_normal other = {0};
    if (normal.is_irregular || normal.lookups.count > MAX_LOOKUPS || follows_normal(f->g, cosine))
        return other;
    for (uint32_t i = 0; i < axis.lookups.count; i++)
        if (!bl_at(f->g, axis.lookups.at[i])->loops) return other;
    if (!normal.lookups.count)
        return normal.inputs.count && !normal.is_differentiated
                   ? (bl_normal){.kind = BL_NORMAL_MESH}
                   : other;
    bl_map coordinates = {0};
    for (uint32_t i = 0; i < normal.lookups.count; i++)
        if (!is_on_surface(f, normal.lookups.at[i], &coordinates)) return other;
    bool has_frame = has_other_input(&normal, &coordinates);
    if (!has_frame && !has_other_input(&axis, &coordinates)) return other;
    return (bl_normal){BL_NORMAL_MAP, normal.lookups, has_frame, is_shared(f, cosine)};
}
