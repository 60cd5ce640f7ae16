#include "analysis/checker.h"

#include "analysis/causes.h"
#include "analysis/switches.h"
#include "ir/build.h"

#define JUST_OFF_THE_MIDDLE 0.001f

static bool is_periodic(const bl_facts *f, bl_ref ref) {
    bool is_wrap = bl_kind_of(f, ref) == BL_KIND_WRAP;
    return (is_wrap && bl_is_float(f->g, bl_period_of(f->g, ref), NULL)) ||
           bl_kind_of(f, ref) == BL_KIND_WAVE;
}

static bl_ref in_half(const bl_facts *f, bl_ref axis, bool is_second) {
    float off = is_second ? JUST_OFF_THE_MIDDLE : -JUST_OFF_THE_MIDDLE;
    return bl_kind_of(f, axis) == BL_KIND_WAVE
               ? bl_float(f->g, -off)
               : bl_scale(f->g, bl_period_of(f->g, axis), 0.5f + off);
}

static bl_ref given(const bl_facts *f, bl_ref ref, const bl_ref *axes, unsigned halves) {
    bl_ref settings[] = {in_half(f, axes[0], halves & 1), in_half(f, axes[1], halves & 2)};
    return bl_as_number(f->g, bl_given(f, ref, axes, settings, 2));
}

static bool flips_with(const bl_facts *f, bl_ref edge, const bl_ref *axes, unsigned halves) {
    bl_ref before = given(f, edge, axes, 0), after = given(f, edge, axes, halves);
    return bl_kind_of(f, edge) == BL_KIND_EDGE && before != after &&
           bl_is_float(f->g, before, NULL) && bl_is_float(f->g, after, NULL);
}

static bool has_two_edges(const bl_facts *f, bl_ref ref, bl_ref *axes) {
    bl_refs edges = bl_nearest_causes(f, ref, NULL);
    if (edges.count != 2) return false;
    for (int i = 0; i < 2; i++) {
        axes[i] = bl_is(f, edges.at[i], BL_SWITCH) ? bl_threshold_of(f, edges.at[i]).value : 0;
        if (!axes[i] || !is_periodic(f, axes[i])) return false;
    }
    return axes[0] != axes[1] && flips_with(f, edges.at[0], axes, 1) &&
           flips_with(f, edges.at[1], axes, 2);
}

static bool is_sign_of_product(const bl_facts *f, bl_ref ref, bl_ref *axes) {
    const bl_node *product = bl_at(f->g, bl_threshold_of(f, ref).value);
    if (product->op != BL_MUL) return false;
    for (int i = 0; i < 2; i++) {
        axes[i] = product->args[i];
        if (bl_kind_of(f, axes[i]) != BL_KIND_WAVE) return false;
    }
    return axes[0] != axes[1] && flips_with(f, ref, axes, 1);
}

bool bl_is_checker(const bl_facts *f, bl_ref ref, bl_checker *checker) {
    if (!bl_is(f, ref, BL_SWITCHED) || !bl_is(f, ref, BL_WRAPPED)) return false;
    bool found = bl_kind_of(f, ref) == BL_KIND_EDGE ? is_sign_of_product(f, ref, checker->axes)
                                                    : has_two_edges(f, ref, checker->axes);
    for (unsigned i = 0; found && i < 4; i++) checker->values[i] = given(f, ref, checker->axes, i);
    return found && (bl_at(f->g, ref)->type == BL_BOOL || !bl_is(f, ref, BL_RISKY));
}
