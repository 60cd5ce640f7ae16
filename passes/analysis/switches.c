#include "analysis/switches.h"

#include "analysis/causes.h"
#include "analysis/sawtooth.h"
#include "ir/build.h"

static bool is_input(const void *facts, bl_ref ref) {
    return bl_is(facts, ref, BL_SWITCH) || !bl_is(facts, ref, BL_SWITCHED);
}

bl_switching bl_switching_of(const bl_facts *f, bl_ref ref) {
    bl_switching found = {0};
    if (!is_input(f, ref))
        found.inputs = bl_frontier(f, (bl_refs){&ref, 1, 0}, is_input, f, &found.cone);
    return found;
}

/* A sawtooth that is spelled with floor goes by that floor. So does its abs, if it keeps to one
 * side of zero, as the distance from a side of the cell does. */
static bl_threshold through_sawtooth(const bl_facts *f, bl_threshold given) {
    bl_threshold t = given;
    float scale = 1, offset;
    bl_affine form = bl_fixed_multiple_of(f, t.value);
    if (form.base && bl_is_float(f->g, form.scale, &scale))
        t = (bl_threshold){form.base, t.is_on_below == (scale > 0)};
    bool is_folded = bl_at(f->g, t.value)->op == BL_ABS;
    form = bl_sawtooth_in(f, is_folded ? bl_at(f->g, t.value)->args[0] : t.value);
    if (!form.base || !bl_is_float(f->g, form.scale, &scale)) return given;
    if (!is_folded) return (bl_threshold){form.base, t.is_on_below == (scale > 0)};
    if (!bl_is_float(f->g, form.offset, &offset)) return given;
    float zero_at = -offset / scale;
    if (zero_at > 1e-4f && zero_at < 1 - 1e-4f) return given;
    return (bl_threshold){form.base, t.is_on_below == (zero_at < 0.5f)};
}

/* Sees through a shift and a constant factor, so that d - 1 and 2 - d are one value. */
static bl_threshold through_affine(const bl_facts *f, bl_ref value, bool is_on_below) {
    bl_affine form = bl_affine_of(f, value);
    float scale;
    if (!bl_is_float(f->g, form.scale, &scale)) return (bl_threshold){value, is_on_below};
    return through_sawtooth(f, (bl_threshold){form.base, is_on_below == (scale > 0)});
}

static bl_threshold of_smoothstep(const bl_facts *f, const bl_ref *args) {
    float from, to;
    if (!bl_is_float(f->g, args[0], &from) || !bl_is_float(f->g, args[1], &to))
        return (bl_threshold){0};
    return through_affine(f, args[2], to < from);
}

bl_threshold bl_threshold_of(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bl_threshold found = {0};
    bl_range bounds;
    switch (n->op) {
    case BL_NOT:
        found = bl_threshold_of(f, n->args[0]);
        return (bl_threshold){found.value, !found.is_on_below};
    case BL_LT:
    case BL_LE: {
        bool left = bl_is(f, n->args[0], BL_SLOPED), right = bl_is(f, n->args[1], BL_SLOPED);
        return left == right ? found : through_affine(f, n->args[right], left);
    }
    case BL_SIGN: return through_affine(f, n->args[0], false);
    case BL_SMOOTHSTEP: return of_smoothstep(f, n->args);
    default:
        return bl_is_clamp(f->g, ref, &found.value, &bounds) ? through_affine(f, found.value, false)
                                                             : (bl_threshold){0};
    }
}

bool bl_cuts_one_value_twice(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool is_one_curve =
        n->count == 2 && bl_affine_of(f, n->args[0]).base == bl_affine_of(f, n->args[1]).base;
    if (is_one_curve && (n->op == BL_MIN || n->op == BL_MAX)) return false;
    bl_map first_operand = {0}; /* by value: one more than the first operand that cuts it */
    for (uint32_t i = 0; i < n->count; i++) {
        bl_ref operand = n->args[i];
        if (!bl_is(f, operand, BL_SWITCHED)) continue;
        bl_refs inputs = bl_frontier(f, (bl_refs){&operand, 1, 0}, is_input, f, NULL);
        for (uint32_t k = 0; k < inputs.count; k++) {
            bl_ref value =
                bl_is(f, inputs.at[k], BL_SWITCH) ? bl_threshold_of(f, inputs.at[k]).value : 0;
            uint32_t first = value ? bl_map_get(&first_operand, value) : i + 1;
            if (!first) bl_map_set(f->g->arena, &first_operand, value, i + 1);
            if (first && first != i + 1) return true;
        }
    }
    return false;
}
