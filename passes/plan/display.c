#include "plan/display.h"

#include "intent/blending.h"
#include "intent/overshoot.h"
#include "intent/table.h"
#include "ir/build.h"
#include "rules/contract/subject.h"

#define OPAQUE 0.9f /* from this alpha on, the two kinds of target differ too little to see */
/* A colour that goes far above 1 is cut off here for averaging. A pixel that is this bright all
 * over keeps the shader's own value. */
#define CEILING 64.0f

/* A rule that the user names does what it is said to do, and no more. */
static bool is_left_to_us(const bl_settings *settings) {
    for (size_t i = 0; i < settings->scope_count; i++)
        if (settings->scopes[i].mode > BL_MODE_OFF) return false;
    return settings->mode == BL_MODE_AUTO && settings->output == BL_OUTPUT_AUTO;
}

const bl_display *bl_squeeze_colours(const bl_shader *shader, const bl_settings *settings,
                                     bl_refs values) {
    bl_graph *g = shader->g;
    if (!values.count || !is_left_to_us(settings)) return NULL;
    bl_analysis_options options = {.off_scope = bl_scope_tag(BL_MODE_OFF),
                                   .exemption_of = bl_exemption_of};
    bl_facts f = bl_analyse(g, values.at, values.count, options);
    const bl_overshoot *sides = bl_find_overshoots(&f, values);
    bl_display *displays = BL_NEW(g->arena, bl_display, values.count);
    for (uint32_t i = 0; i < values.count; i++) displays[i].sides = sides[i];
    for (uint32_t i = 0; i < shader->outputs.count; i++) {
        const bl_output *output = &shader->outputs.at[i];
        bl_ref *at = values.at + output->first;
        /* Straight alpha is about to multiply the colour. */
        if (settings->alpha == BL_ALPHA_STRAIGHT && bl_has_alpha(output) && bl_at(g, at[3])->varies)
            continue;
        for (uint32_t k = 0; k < output->count; k++) {
            g->place = bl_at(g, at[k])->place;
            g->place.scope = 0;
            bl_display *display = &displays[output->first + k];
            display->is_squeezed =
                bl_is(&f, at[k], BL_ROUGH) && (display->sides.below || display->sides.above);
            if (display->is_squeezed && display->sides.far_above)
                at[k] = bl_min(g, at[k], bl_float(g, CEILING));
            if (display->is_squeezed) at[k] = bl_squeeze(g, at[k], display->sides);
        }
    }
    return displays;
}

void bl_guard_blended_excess(const bl_shader *shader, const bl_display *displays, bl_refs roots,
                             bl_refs means) {
    bl_graph *g = shader->g;
    for (uint32_t i = 0; displays && i < shader->outputs.count; i++) {
        const bl_output *output = &shader->outputs.at[i];
        const bl_display *own = displays + output->first;
        const bl_ref *plain = roots.at + output->first;
        bl_ref *at = means.at + output->first;
        if (!bl_has_alpha(output) || !bl_at(g, plain[3])->varies || plain[3] == plain[0]) continue;
        bool overshoots = false;
        for (int k = 0; k < 3; k++) overshoots |= own[k].sides.below || own[k].sides.above;
        if (!overshoots) continue;
        bl_ref is_blended = bl_less(g, at[3], bl_float(g, OPAQUE));
        for (int k = 0; k < 4; k++) at[k] = bl_select(g, is_blended, plain[k], at[k]);
    }
}

void bl_stretch_colours(const bl_shader *shader, const bl_display *displays, bl_refs means) {
    bl_graph *g = shader->g;
    for (uint32_t i = 0; displays && i < shader->colours.count; i++) {
        if (!displays[i].is_squeezed) continue;
        bl_ref mean = means.at[i] = bl_stretch(g, means.at[i], displays[i].sides);
        if (!displays[i].sides.far_above) continue;
        bl_ref is_cut = bl_less(g, bl_float(g, 0.99f * CEILING), mean);
        means.at[i] = bl_select(g, bl_rarely(g, is_cut), shader->colours.at[i], mean);
    }
}
