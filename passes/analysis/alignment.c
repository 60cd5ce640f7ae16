#include "analysis/alignment.h"

#include "ir/build.h"

enum { MAX_VISITS = 200 };

/* A sum of two slopes that are fixed is a turn. One that a uniform weighs may be none. */
static bool is_turn(const bl_facts *f, const bl_node *n) {
    uint32_t fixed = 0, half = n->count / 2;
    for (uint32_t i = 0; i < n->count; i++) {
        bl_ref other = n->op == BL_DOT ? n->args[(i + half) % n->count] : bl_float(f->g, 1);
        fixed += bl_is(f, n->args[i], BL_SLOPED) && !bl_is(f, n->args[i], BL_KINKED) &&
                 bl_is_float(f->g, bl_affine_of(f, n->args[i]).scale, NULL) &&
                 bl_is_float(f->g, other, NULL) && !bl_equals(f->g, other, 0);
    }
    return fixed > 1;
}

static bl_ref find(const bl_facts *f, bl_ref ref, int *visits_left) {
    ref = bl_affine_of(f, ref).base;
    const bl_node *n = bl_at(f->g, ref);
    if (n->op == BL_INPUT || n->op == BL_COORD) return ref;
    bool is_sum =
        n->op == BL_ADD || n->op == BL_SUB || (n->op == BL_DOT && !bl_is_sum_of_squares(n));
    bool is_length = n->op == BL_SQRT || bl_is_sum_of_squares(n);
    bool is_piecewise = n->op == BL_SELECT || (n->op >= BL_ABS && n->op <= BL_MAX) ||
                        n->op == BL_FRACT || n->op == BL_MOD || n->op == BL_MUL;
    if ((*visits_left)-- <= 0 || !(is_sum      ? !is_turn(f, n)
                                   : is_length ? bl_is(f, ref, BL_KINKED)
                                               : is_piecewise))
        return 0;
    bl_ref found = 0;
    for (uint32_t i = 0; i < n->count; i++) {
        if (!bl_is(f, n->args[i], BL_SLOPED)) continue;
        bl_ref input = find(f, n->args[i], visits_left);
        bool picks = n->op == BL_SELECT || n->op == BL_MIN || n->op == BL_MAX;
        if (!picks && (!input || (found && n->op == BL_MUL))) return 0;
        if (!found) found = input;
    }
    return found;
}

bl_ref bl_aligned_input(const bl_facts *f, bl_ref ref) {
    return bl_is(f, ref, BL_SLOPED) ? find(f, ref, &(int){MAX_VISITS}) : 0;
}

bool bl_is_fixed_to_the_window(const bl_facts *f, bl_ref ref) {
    bl_refs cone = bl_cone(f->g, &ref, 1, NULL, NULL);
    bl_ref uniform = 0;
    bool is_scaled = false;
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(f->g, cone.at[i]);
        if (n->op == BL_INPUT || (n->op == BL_PART && uniform && n->args[0] != uniform))
            return false;
        if (n->op == BL_PART) uniform = n->args[0];
        is_scaled |= n->op == BL_DIV && bl_is(f, n->args[0], BL_SCREEN) &&
                     !bl_at(f->g, n->args[1])->varies && !bl_is_float(f->g, n->args[1], NULL);
    }
    return is_scaled;
}
