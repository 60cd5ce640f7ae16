#include "plan/alpha.h"

#include "intent/blending.h"
#include "ir/build.h"

#include <string.h>

enum { MAX_DEPTH = 8 };

#define LEAST_ALPHA (1 / 512.0f) /* half a step of an 8-bit target */

/* Inside any choice that the two make alike, where means can pass through the product. */
static bl_ref weighted(bl_graph *g, bl_ref colour, bl_ref alpha, int depth) {
    const bl_node *c = bl_at(g, colour), *a = bl_at(g, alpha);
    if (!depth || c->op != BL_SELECT || a->op != BL_SELECT || c->args[0] != a->args[0])
        return bl_mul(g, colour, alpha);
    bl_ref yes = weighted(g, c->args[1], a->args[1], depth - 1);
    return bl_select(g, c->args[0], yes, weighted(g, c->args[2], a->args[2], depth - 1));
}

void bl_premultiply(const bl_shader *shader, bl_refs values) {
    for (uint32_t i = 0; i < shader->outputs.count; i++) {
        bl_ref *at = values.at + shader->outputs.at[i].first;
        for (int k = 0; bl_has_alpha(&shader->outputs.at[i]) && k < 3; k++)
            if (bl_at(shader->g, at[k])->varies && bl_at(shader->g, at[3])->varies)
                at[k] = weighted(shader->g, at[k], at[3], MAX_DEPTH);
    }
}

void bl_unpremultiply(const bl_shader *shader, bl_refs roots, bl_refs values) {
    bl_graph *g = shader->g;
    for (uint32_t i = 0; i < shader->outputs.count; i++) {
        uint32_t first = shader->outputs.at[i].first;
        const bl_ref *plain = shader->colours.at + first;
        bl_ref *at = values.at + first;
        for (uint32_t k = 0; bl_has_alpha(&shader->outputs.at[i]) && k < 3; k++) {
            if (!bl_at(g, plain[k])->varies || !bl_at(g, plain[3])->varies) continue;
            bl_ref shows = bl_less(g, bl_float(g, LEAST_ALPHA), at[3]);
            at[k] = at[k] == roots.at[first + k]
                        ? plain[k]
                        : bl_select(g, shows, bl_div(g, at[k], at[3]), plain[k]);
        }
    }
}

void bl_guard_against_rings(const bl_facts *f, const bl_shader *shader, bl_refs roots,
                            bl_refs values) {
    bl_graph *g = f->g;
    for (uint32_t i = 0; i < shader->outputs.count; i++) {
        const bl_ref *plain = roots.at + shader->outputs.at[i].first;
        bl_ref *at = values.at + shader->outputs.at[i].first;
        if (!bl_is_alpha_in_doubt(f, &shader->outputs.at[i], roots) ||
            !memcmp(at, plain, 4 * sizeof *at))
            continue;
        bl_ref change = bl_sub(g, bl_clamp(g, at[3], 0, 1), bl_clamp(g, plain[3], 0, 1));
        bl_ref stays = bl_less(g, bl_abs(g, change), bl_float(g, LEAST_ALPHA));
        for (int k = 0; k < 4; k++) at[k] = bl_select(g, stays, at[k], plain[k]);
    }
}
