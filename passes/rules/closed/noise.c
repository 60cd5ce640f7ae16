/* Value, gradient, simplex and cellular noise. It is made of jumps that cancel, so its parts must
 * not be filtered one by one: it is worked out exactly, and the plan's fade takes it to its mean.
 * What fades becomes variance for whatever reads it. Octaves have cells of their own, and fade
 * apart. */
#include "analysis/causes.h"
#include "rules/footprint/fade.h"
#include "rules/footprint/gradient.h"
#include "scene/far_field.h"

enum { MAX_AXES = 4 };

static uint32_t count_cells(const bl_facts *f, bl_ref ref) {
    bl_refs phases = bl_phases_of(f, ref);
    uint32_t cells = 0;
    for (uint32_t i = 0; i < phases.count; i++)
        cells += bl_kind_of(f, phases.at[i]) == BL_KIND_CELL;
    return cells;
}

static bool matches(const bl_subject *s, bl_ref ref) {
    const bl_facts *f = &s->facts;
    if (!bl_is(f, ref, BL_HASHED) || !bl_is(f, ref, BL_SLOPED) || bl_is_cause(f, ref) ||
        bl_rough_operands(f, ref) < 2)
        return false;
    uint32_t cells = count_cells(f, ref);
    if (!cells || cells > MAX_AXES ||
        (cells == MAX_AXES && count_cells(f, bl_at(f->g, ref)->args[0]) < cells))
        return false;
    return bl_far_field_of(f, ref)->is_pattern && bl_far_field_of(f, ref)->is_continuous;
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    (void)r;
    return bl_mean(ref);
}

static bl_gradient as_operand(bl_rewriter *r, bl_ref ref) {
    bl_gradient faded = bl_faded_gradient(r, ref);
    return faded.mean || !r->trusts_quads ? faded : bl_hardware_gradient(r, ref);
}

const bl_rule bl_noise_rule = {
    .name = "centre",
    .finding = "noise",
    .effect = "kept as it is nearby",
    .takes_whole = true,
    .share = 1,
    .matches = matches,
    .emit = emit,
    .as_operand = as_operand,
};
