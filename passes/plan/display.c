#include "plan/display.h"

#include "intent/table.h"
#include "rules/contract/subject.h"
#include "rules/footprint/brightness.h"

/* A rule that the user names does what it is said to do, and no more. */
static bool is_left_to_us(const bl_settings *settings) {
    for (size_t i = 0; i < settings->scope_count; i++)
        if (settings->scopes[i].mode > BL_MODE_OFF) return false;
    return settings->mode == BL_MODE_AUTO && settings->output == BL_OUTPUT_AUTO;
}

/* A colour that goes with its alpha must stay in proportion to it. */
static bool is_blended(const bl_facts *f, const bl_settings *settings, const bl_ref *channels) {
    bool is_one_value =
        channels[0] == channels[3] && channels[1] == channels[3] && channels[2] == channels[3];
    return settings->alpha != BL_ALPHA_OPAQUE && bl_is(f, channels[3], BL_ROUGH) &&
           (!is_one_value || settings->alpha == BL_ALPHA_STRAIGHT);
}

const bl_overshoot *bl_squeeze_colours(const bl_shader *shader, const bl_settings *settings,
                                       bl_refs values) {
    bl_graph *g = shader->g;
    bl_overshoot *sides = BL_NEW(g->arena, bl_overshoot, values.count);
    if (!values.count || !is_left_to_us(settings)) return sides;
    bl_analysis_options options = {.off_scope = bl_scope_tag(BL_MODE_OFF),
                                   .exemption_of = bl_exemption_of};
    bl_facts f = bl_analyse(g, values.at, values.count, options);
    const bl_overshoot *found = bl_find_overshoots(&f, values);
    for (uint32_t i = 0; i < shader->outputs.count; i++) {
        const bl_output *output = &shader->outputs.at[i];
        if (output->count == 4 && is_blended(&f, settings, values.at + output->first)) continue;
        for (uint32_t k = output->first; k < output->first + output->count; k++) {
            g->place = bl_at(g, values.at[k])->place;
            g->place.scope = 0;
            sides[k] = found[k];
            values.at[k] = bl_squeeze(g, values.at[k], sides[k]);
        }
    }
    return sides;
}

void bl_stretch_colours(const bl_shader *shader, const bl_overshoot *sides, bl_refs roots,
                        bl_refs means) {
    for (uint32_t i = 0; i < shader->colours.count; i++) {
        if (!sides[i].below && !sides[i].above) continue;
        means.at[i] = means.at[i] == roots.at[i] ? shader->colours.at[i]
                                                 : bl_stretch(shader->g, means.at[i], sides[i]);
    }
}
