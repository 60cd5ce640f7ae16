#include "intent/image_pass.h"

#include "ir/lookup.h"

#include <string.h>

/* Whether it takes the length of a direction in space that comes from the mesh. */
static bool lights_a_surface(const bl_facts *f) {
    bool *is_spatial = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        is_spatial[ref] = n->op == BL_INPUT && n->imm == 2;
        for (uint32_t k = 0; n->op > BL_DDY && k < n->count; k++)
            is_spatial[ref] |= is_spatial[n->args[k]];
        if (n->op == BL_RSQRT && is_spatial[ref] && bl_at(f->g, n->args[0])->count == 6 &&
            bl_is_sum_of_squares(bl_at(f->g, n->args[0])))
            return true;
    }
    return false;
}

static bool is_elsewhere(const bl_lookup *a, const bl_lookup *b) {
    if (a->texture != b->texture || (a->kind == BL_RECIPE_FETCH) != (b->kind == BL_RECIPE_FETCH))
        return false;
    return a->offset || b->offset || a->axes != b->axes ||
           memcmp(a->coordinates, b->coordinates, a->axes * sizeof *a->coordinates) != 0;
}

bl_ref bl_find_image_pass(const bl_clues *c) {
    const bl_facts *f = c->f;
    BL_LIST(bl_lookup) earlier = {0};
    if (lights_a_surface(f)) return 0;
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        bl_lookup lookup;
        if (!bl_at(f->g, ref)->varies || !bl_lookup_of(f->g, ref, &lookup)) continue;
        if (lookup.gathers || bl_at(f->g, ref)->loops) return ref;
        for (uint32_t k = 0; k < earlier.count; k++)
            if (is_elsewhere(&earlier.at[k], &lookup)) return ref;
        BL_PUSH(f->g->arena, earlier, lookup);
    }
    return 0;
}

bool bl_marches_through_a_texture(const bl_facts *f) {
    for (uint32_t i = 0; i < f->order.count; i++)
        if (bl_at(f->g, f->order.at[i])->op == BL_LOOP &&
            bl_is(f, bl_loop_of(f->g, f->order.at[i]).again, BL_DATA))
            return true;
    return false;
}
