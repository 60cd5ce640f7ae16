#include "analysis/uniforms.h"

#include <string.h>

bl_ref bl_find_uniform(bl_graph *g, bl_refs roots, const char *name, const char *purpose) {
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    bl_string candidates = {0};
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(g, cone.at[i]);
        const bl_recipe *load = n->op == BL_PART && !n->varies ? bl_recipe_of(g, n->args[0]) : NULL;
        if (!load || !load->name || n->imm > 3) continue;
        const char *full = bl_format(g->arena, "%s.%c", load->name, "xyzw"[n->imm]);
        if (!strcmp(name, full) || (!n->imm && !strcmp(name, load->name))) return cone.at[i];
        bl_append(g->arena, &candidates, "%s%s", candidates.count ? ", " : "",
                  n->imm ? full : load->name);
    }
    bl_fail(g->arena, BL_FAIL_INVALID, "the shader has no uniform '%s' for %s; it has %s", name,
            purpose, candidates.count ? candidates.at : "none");
}
