#include "plan/wording.h"

static const struct {
    const char *name, *why_exempt;
} KINDS[] = {
    [BL_KIND_EDGE] = {"edge", NULL},
    [BL_KIND_RAMP] = {"soft edge", NULL},
    [BL_KIND_WRAP] = {"sawtooth", NULL},
    [BL_KIND_CELL] = {"cell", NULL},
    [BL_KIND_WAVE] = {"wave", NULL},
    [BL_KIND_SPIKE] = {"pole", NULL},
    [BL_KIND_CHAOS] = {"iterated map", NULL},
    [BL_KIND_SEAM] = {"polar seam", NULL},
    [BL_KIND_HASH] = {"hash of a cell", NULL},
    [BL_KIND_KINK] = {"comparison", "its two sides meet"},
    [BL_KIND_DERIVATIVE] = {"derivative", "it describes the pixel itself"},
    [BL_KIND_OFF] = {"discontinuity", "a pragma turns filtering off"},
    [BL_KIND_LOOKUP] = {"lookup", "its sampler filters it"},
};

static const bl_exemption *exemption_of(const bl_facts *f, bl_ref ref) {
    return bl_is_exempt(f, ref) ? f->exemptions[ref] : NULL;
}

const char *bl_finding_of(const bl_facts *f, bl_ref ref, const bl_rule *rule) {
    if (rule && rule->finding) return rule->finding;
    if (exemption_of(f, ref)) return exemption_of(f, ref)->finding;
    if (bl_kind_of(f, ref)) return KINDS[bl_kind_of(f, ref)].name;
    if (bl_is_highlight(f, ref)) return "highlight";
    if (!bl_is(f, ref, BL_ROUGH)) return "smooth value";
    if (bl_is(f, ref, BL_LOOPED)) return "edges from a loop";
    if (!bl_is(f, ref, BL_SLOPED)) return bl_is(f, ref, BL_WRAPPED) ? "pattern" : "shape";
    return bl_is(f, ref, BL_HASHED)    ? "random pattern"
           : bl_is(f, ref, BL_WRAPPED) ? "pattern"
                                       : "shape";
}

const char *bl_why_exempt(const bl_facts *f, bl_ref ref) {
    return exemption_of(f, ref) ? exemption_of(f, ref)->reason
                                : KINDS[bl_kind_of(f, ref)].why_exempt;
}

const char *bl_decimal(bl_arena *arena, float value) {
    unsigned hundredths = value < 1e7f ? (unsigned)(value * 100 + 0.5f) : 1000000000u;
    return bl_format(arena, "%u.%02u", hundredths / 100, hundredths % 100);
}

const char *bl_effect_of(bl_arena *arena, const bl_choice *choice) {
    static const char *const where[] = {[BL_EVERYWHERE] = "",
                                        [BL_NEAR_CAUSES] = " where an edge is near",
                                        [BL_AT_CONTRAST] = " where there is contrast",
                                        [BL_AT_CORNERS] =
                                            " where edges meet, and 2 across an edge"};
    bl_string text = {0};
    if (bl_is_of_family(choice, BL_SAMPLES))
        bl_append(arena, &text, "%u %s%s", choice->samples, choice->rule->effect,
                  where[choice->trigger]);
    else
        bl_append(arena, &text, "%s", choice->rule ? choice->rule->effect : "left alone nearby");
    if (choice->fade_rate > 0) bl_append(arena, &text, ", and faded to its mean far away");
    if (choice->fade_rate > 0 && choice->harmonics)
        bl_append(arena, &text, " but for %u harmonic%s", choice->harmonics,
                  choice->harmonics > 1 ? "s" : "");
    return text.at;
}
