#include "plan/task.h"

#include "analysis/uniforms.h"
#include "analysis/uses.h"
#include "intent/image_pass.h"
#include "intent/screening.h"
#include "ir/build.h"
#include "ir/lift_uniforms.h"
#include "plan/alpha.h"
#include "sampling/filter.h"

static void find_roots(bl_task *task, bool has_coverage, uint32_t plan_version) {
    bl_subject *s = &task->s;
    const bl_shader *shader = task->shader;
    for (uint32_t i = 0; shader->colours.at && i < shader->colours.count; i++) {
        bl_ref colour = shader->colours.at[i];
        s->g->place =
            (bl_place){bl_at(s->g, colour)->place.file, bl_at(s->g, colour)->place.line, 0};
        BL_PUSH(s->g->arena, s->roots,
                s->settings->output == BL_OUTPUT_UNORM ? bl_clamp(s->g, colour, 0, 1) : colour);
    }
    if (plan_version > 2) task->displays = bl_squeeze_colours(shader, s->settings, s->roots);
    if (s->settings->alpha == BL_ALPHA_STRAIGHT) bl_premultiply(shader, s->roots);
    s->discarded = shader->discarded;
    if (has_coverage) s->coverage = bl_indicator(s->g, bl_not(s->g, shader->discarded));
    if (has_coverage) BL_PUSH(s->g->arena, s->roots, s->coverage);
}

static void find_named_uniforms(bl_subject *s) {
    const bl_settings *settings = s->settings;
    if (!settings->time_uniform && !settings->seed_uniform) return;
    bl_refs known = bl_with_declared_uniforms(s->g, s->module, s->roots);
    if (settings->time_uniform)
        s->time = bl_find_uniform(s->g, known, settings->time_uniform, "the time");
    if (settings->seed_uniform)
        s->seed = bl_find_uniform(s->g, known, settings->seed_uniform, "the seed");
    if (s->time && bl_at(s->g, s->time)->type != BL_FLOAT)
        bl_fail(s->g->arena, BL_FAIL_INVALID, "the time '%s' is not a float",
                settings->time_uniform);
}

/* All but what a rule is asked for, and what that reads. */
static bool *find_screened(bl_task *task) {
    const bl_subject *s = &task->s;
    bl_refs cone = bl_cone(s->g, s->roots.at, s->roots.count, NULL, NULL), asked = {0};
    bool *is_screened = BL_NEW(s->g->arena, bool, s->g->nodes.count);
    for (uint32_t i = 0; i < cone.count; i++) {
        is_screened[cone.at[i]] = true;
        if (bl_mode_at(s, cone.at[i]) > BL_MODE_OFF) BL_PUSH(s->g->arena, asked, cone.at[i]);
    }
    asked = bl_cone(s->g, asked.at, asked.count, NULL, NULL);
    for (uint32_t i = 0; i < asked.count; i++) is_screened[asked.at[i]] = false;
    task->has_requests |= asked.count > 0;
    return is_screened;
}

static bl_brief brief_of(const bl_task *task) {
    const bl_subject *s = &task->s;
    bool is_blend_known = s->settings->alpha != BL_ALPHA_AUTO;
    return (bl_brief){.shader = task->shader,
                      .roots = s->roots,
                      .draws_a_colour = s->settings->draws_a_colour,
                      .is_blend_known = is_blend_known,
                      .has_hard_discard = !s->coverage,
                      .guards_against_rings = !is_blend_known && !task->has_requests};
}

/* `of_shader` overrides each output's own reason, if it has a text. */
static void find_spared(bl_task *task, const bl_clues *clues, bl_reason of_shader) {
    for (uint32_t i = 0; i < task->shader->outputs.count; i++) {
        const bl_output *output = &task->shader->outputs.at[i];
        bl_reason reason = of_shader.text ? of_shader : bl_why_spare_output(clues, output);
        for (uint32_t k = 0; k < output->count; k++) task->spared[output->first + k] = reason;
    }
}

/* The best quality pays for a march through a texture, lookups and all. */
static void screen(bl_task *task) {
    bl_subject *s = &task->s;
    bl_analysis_options options = task->analysis;
    options.is_screened = find_screened(task);
    if (!task->has_requests) options.exemption_of = bl_default_exemption_of;
    s->facts = bl_analyse(s->g, s->roots.at, s->roots.count, options);
    bl_clues clues = bl_gather_clues(&s->facts, brief_of(task));
    bl_reason of_shader = bl_why_spare_shader(&clues);
    find_spared(task, &clues, of_shader);
    if (of_shader.text && !task->has_requests && !s->coverage) return;
    if (s->settings->quality == BL_QUALITY_BEST && bl_marches_through_a_texture(&s->facts)) {
        s->facts = bl_analyse(s->g, s->roots.at, s->roots.count, task->analysis);
        return;
    }
    task->reads_textures = bl_count_lookups(s->g, s->roots) > 0;
    bl_screened screened = bl_screen(&clues, options);
    s->facts = screened.facts;
    task->crossings = screened.crossings;
}

bl_task *bl_task_for(const bl_shader *shader, const bl_settings *settings, bool has_coverage,
                     uint32_t plan_version) {
    bl_graph *g = shader->g;
    bool is_screened = plan_version > 1;
    bl_task *task = BL_NEW(g->arena, bl_task, 1);
    *task = (bl_task){{.g = g, .module = shader->module, .settings = settings},
                      shader,
                      .has_requests = settings->plan != NULL,
                      .is_screened = is_screened};
    task->merged_cost = (float)g->repeated;
    bl_subject *s = &task->s;
    s->sigma = (float)bl_filter_matched_sigma(settings->filter, settings->sigma);
    find_roots(task, has_coverage, plan_version);
    g->arena->line = 0;
    find_named_uniforms(s);
    task->analysis = (bl_analysis_options){
        .time = s->time, .off_scope = bl_scope_tag(BL_MODE_OFF), .exemption_of = bl_exemption_of};
    task->spared = BL_NEW(g->arena, bl_reason, s->roots.count);
    if (is_screened)
        screen(task);
    else
        s->facts = bl_analyse(g, s->roots.at, s->roots.count, task->analysis);
    if (!bl_is(&s->facts, s->time, BL_TIMED)) s->time = 0; /* no colour reads it */
    for (uint32_t i = 0; i < s->roots.count; i++)
        if (!task->spared[i].text) BL_PUSH(g->arena, task->open, s->roots.at[i]);
    return task;
}

bl_probe *bl_probe_for(const bl_task *task, bool has_truth) {
    const bl_subject *s = &task->s;
    bl_scene *scene = task->crossings.scene;
    if (!scene) scene = bl_scene_for(&s->facts, s->roots);
    scene->f = &s->facts, scene->time = s->time, scene->shutter = s->settings->shutter;
    return bl_probe_create(scene, has_truth ? &task->crossings : NULL, s->sigma);
}
