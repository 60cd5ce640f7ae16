/* The pass as a pipeline: read, lift, analyse, plan, rewrite, write. */
#include "pass.h"

#include "ir/build.h"
#include "ir/lookup.h"
#include "ir/write.h"
#include "plan/alpha.h"
#include "plan/report.h"
#include "plan/sites.h"
#include "plan/trace.h"
#include "plan/tuned.h"

#include <string.h>

/* With coverage as alpha, a pixel is discarded once less of it is left than 8 bits can show. */
#define LEAST_COVERAGE (1 / 512.0f)

typedef struct run {
    bl_arena *arena;
    const bl_settings *settings;
    BL_LIST(bl_pass_message) messages;
    bl_advice_list advice;
    bl_pass_output output;
} run;

static void warn(void *context, bl_place place, const char *text) {
    run *r = context;
    BL_PUSH(r->arena, r->messages, (bl_pass_message){false, place.file, place.line, text});
}

static uint8_t scope_of(const void *context, const char *file, uint32_t line) {
    const bl_settings *settings = context;
    const bl_scope *found = NULL;
    for (size_t i = 0; i < settings->scope_count; i++) {
        const bl_scope *scope = &settings->scopes[i];
        if (line >= scope->first_line && line <= scope->last_line && !strcmp(scope->file, file) &&
            (!found || scope->first_line >= found->first_line))
            found = scope;
    }
    return found ? bl_scope_tag(found->mode) : 0;
}

static bool was_filtered(const bl_module *m) {
    for (const bl_instruction *in = m->code.at; in < m->code.at + m->first_function; in++)
        if (in->op == SpvOpSourceExtension && !strcmp(bl_literal_text(m, in, 1), BL_FILTERED_MARK))
            return true;
    return false;
}

/* The alpha of the output at location 0, if the user wants the discard's edge there; else NULL. */
static bl_ref *coverage_target(run *r, const bl_shader *shader) {
    if (!r->settings->discard_to_alpha || bl_equals(shader->g, shader->discarded, 0)) return NULL;
    for (uint32_t i = 0; !shader->keeps_body && i < shader->outputs.count; i++) {
        const bl_output *output = &shader->outputs.at[i];
        if (output->count == 4 && !output->location && !output->index)
            return &shader->colours.at[output->first + 3];
    }
    warn(r, (bl_place){0},
         "discard stays at the pixel's centre: coverage as alpha needs a vec4 at location 0, and a "
         "shader with no stores or depth output");
    return NULL;
}

static const char *joined(bl_arena *arena, const char *first, const char *between,
                          const char *second) {
    return first && second ? bl_format(arena, "%s%s%s", first, between, second)
           : first         ? first
                           : second;
}

static bl_plan_file read_plan(run *r) {
    const bl_settings *settings = r->settings;
    if (!settings->plan) return (bl_plan_file){.version = BL_PLAN_VERSION};
    return bl_plan_file_read(r->arena, settings->plan_name, settings->plan, settings->plan_size);
}

static bl_task *decide(run *r, const bl_shader *shader, const bl_plan_file *file, bool has_coverage,
                       bl_decision *decision) {
    const bl_settings *settings = r->settings;
    bl_task *task = bl_task_for(shader, settings, has_coverage, file->version);
    if (settings->trace) task->s.trace = BL_NEW(r->arena, bl_string, 1);
    bl_trace_graph(task);
    *decision = settings->plan
                    ? (bl_decision){bl_tuned_plan(task, file, (bl_warner){warn, r}), NULL}
                    : bl_make_plan(task);
    return task;
}

/* One flag serves a whole build, so a name that this shader lacks is no matter for a warning. */
static void note_unread_samplers(run *r, const bl_task *task) {
    const bl_facts *f = &task->s.facts;
    for (size_t i = 0; r->settings->report && i < r->settings->nearest_count; i++) {
        const char *name = r->settings->nearest[i];
        bool is_read = false;
        bl_lookup lookup;
        for (uint32_t k = 0; k < f->order.count && !is_read; k++)
            is_read = bl_lookup_of(f->g, f->order.at[k], &lookup) &&
                      (!strcmp(lookup.name, name) || !strcmp(lookup.sampler_name, name));
        if (!is_read)
            r->output.report = joined(
                r->arena, r->output.report, "",
                bl_format(r->arena, "nearest: no colour reads a sampler named '%s'\n", name));
    }
}

static void describe(run *r, const bl_task *task, const bl_decision *decision) {
    const bl_settings *settings = r->settings;
    if (!settings->report && !settings->summary && !settings->sites) return;
    bl_outcome outcome = bl_apply(task, &decision->plan, true);
    bl_trace_plan(&task->s, "chosen", &decision->plan, &outcome);
    if (task->s.trace) r->output.report = joined(r->arena, r->output.report, "", task->s.trace->at);
    if (settings->sites && !r->output.sites)
        r->output.sites = bl_describe_sites(task, &decision->plan, &outcome);
    if (!settings->report && !settings->summary) return;
    bl_account account = bl_account_for(task, decision, &outcome);
    if (settings->report) r->output.report = joined(r->arena, r->output.report, "", account.report);
    r->output.summary = joined(r->arena, r->output.summary, "; ", account.summary);
    for (uint32_t i = 0; settings->report && i < account.advice.count; i++)
        BL_PUSH(r->arena, r->advice, account.advice.at[i]);
}

static void filter_entry_point(run *r, const bl_module *module, const bl_instruction *entry_point) {
    const bl_settings *settings = r->settings;
    bl_graph *g = bl_graph_create(r->arena);
    g->target = settings->target;
    bl_plan_file file = read_plan(r);
    bl_lift_options options = {scope_of, settings, .unrolls_exits = file.version > 1};
    bl_shader shader = bl_lift_shader(g, module, entry_point, &options);
    if (shader.left_out)
        warn(r, shader.left_out_at, bl_format(r->arena, "not band-limited: %s", shader.left_out));
    bl_ref *alpha = coverage_target(r, &shader);
    bl_decision decision;
    g->may_reorder = true;
    const bl_task *task = decide(r, &shader, &file, alpha != NULL, &decision);
    note_unread_samplers(r, task);
    describe(r, task, &decision);
    g->keep_helpers = settings->keep_helpers;
    bl_outcome outcome = bl_apply(task, &decision.plan, true);
    bl_refs means = outcome.means;
    if (!shader.colours.at || !outcome.is_changed) return;
    if (settings->target.is_text)
        r->output.comments = joined(r->arena, r->output.comments, "\n",
                                    bl_comments_for(task, &decision.plan, &outcome));
    if (settings->alpha == BL_ALPHA_STRAIGHT) bl_unpremultiply(&shader, task->s.roots, means);
    bl_stretch_colours(&shader, task->displays, means);
    for (uint32_t i = 0; i < shader.colours.count; i++) shader.colours.at[i] = means.at[i];
    shader.discarded = outcome.discarded;
    if (alpha) {
        *alpha = bl_mul(g, *alpha, means.at[means.count - 1]);
        shader.discarded = bl_less(g, means.at[means.count - 1], bl_float(g, LEAST_COVERAGE));
    }
    g->may_reorder = false;
    bl_words written = bl_write_shader(&shader, r->output.words ? NULL : BL_FILTERED_MARK);
    r->output.status = BL_PASS_CHANGED;
    r->output.words = written.at;
    r->output.word_count = written.count;
}

/* Each fragment shader in turn, in the module as the one before it left it. */
static void filter(run *r, const uint32_t *words, size_t word_count) {
    const bl_settings *settings = r->settings;
    const bl_module *module = bl_module_read(r->arena, words, word_count);
    if (was_filtered(module) || settings->mode == BL_MODE_OFF) return;
    if (settings->sigma == 0 && !settings->time_uniform) return;
    for (uint32_t i = 0; bl_fragment_entry_point(module, i); i++) {
        if (r->output.words && r->output.words != module->header)
            module = bl_module_read(r->arena, r->output.words, r->output.word_count);
        filter_entry_point(r, module, bl_fragment_entry_point(module, i));
    }
}

static bool would_change(run *r, const uint32_t *words, size_t word_count, bl_settings settings) {
    settings.report = settings.trace = settings.summary = settings.sites = false;
    bl_pass_output other = bl_pass_run(words, word_count, &settings);
    bl_pass_status status = other.status;
    bool differs = status == BL_PASS_CHANGED &&
                   (other.word_count != r->output.word_count ||
                    memcmp(other.words, r->output.words, other.word_count * sizeof *words) != 0);
    bl_pass_output_free(&other);
    if (status == BL_PASS_OUT_OF_MEMORY) bl_fail(r->arena, BL_FAIL_MEMORY, "out of memory");
    return differs;
}

/* Only running the pass with a flag shows whether that flag does anything for this shader. */
static void give_advice(run *r, const uint32_t *words, size_t word_count) {
    for (uint32_t i = 0; i < r->advice.count; i++) {
        const bl_advice *advice = &r->advice.at[i];
        if (!strstr(r->output.report, advice->line) &&
            would_change(r, words, word_count, advice->settings))
            r->output.report = bl_format(r->arena, "%s%s\n", r->output.report, advice->line);
    }
}

static void explain_failure(run *r) {
    bl_arena *arena = r->arena;
    bool is_error = arena->failure == BL_FAIL_INVALID;
    r->output.status = is_error ? BL_PASS_BAD_INPUT : BL_PASS_UNCHANGED;
    const char *text =
        bl_format(arena, "%s%s", is_error ? "" : "not band-limited: ", arena->reason);
    BL_PUSH(arena, r->messages, (bl_pass_message){is_error, arena->file, arena->line, text});
}

/* Apart from its caller, whose variables a jump would leave in doubt. */
static BL_NOINLINE void try_filter(run *r, const uint32_t *words, size_t word_count) {
    if (!setjmp(r->arena->escape)) {
        filter(r, words, word_count);
        give_advice(r, words, word_count);
    } else if (r->arena->failure == BL_FAIL_MEMORY) {
        r->output.status = BL_PASS_OUT_OF_MEMORY;
    } else {
        explain_failure(r);
    }
}

bl_pass_output bl_pass_run(const uint32_t *words, size_t word_count, const bl_settings *settings) {
    run r = {.arena = bl_arena_create(), .settings = settings, .output.status = BL_PASS_UNCHANGED};
    if (!r.arena) return (bl_pass_output){.status = BL_PASS_OUT_OF_MEMORY};
    try_filter(&r, words, word_count);
    r.output.messages = r.messages.at;
    r.output.message_count = r.messages.count;
    r.output.memory = r.arena;
    return r.output;
}

void bl_pass_output_free(bl_pass_output *output) {
    bl_arena_destroy(output->memory);
    *output = (bl_pass_output){0};
}
