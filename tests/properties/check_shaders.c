/* check_shaders [--in-turn] [--text] [--tolerate=SHARE] --rule=FLAGS... CASES...
 *
 * Checks, in one process, what must hold for any shader under any rule. It prints a line for each
 * breach and a count at the end, and fails if there was a breach.
 *
 *   --rule      flags, separated by spaces, that choose a rule; may be repeated
 *   --in-turn   gives each shader only the next rule, instead of all of them
 *   --text      also writes the four text targets, compiles those that glslang reads, and
 *               draws the GLSL, which must give the picture of the SPIR-V
 *   --tolerate  the share of pixels that a tiny sigma may change: those within it of a jump */
#include "interface.h"
#include "measure/cases.h"
#include "measure/metrics.h"
#include "vulkan/renderer.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* In C, this header defines a global of that name, and the library has one already. */
#define kDefaultMaxIdBound check_shaders_max_id_bound
#include <spirv-tools/libspirv.h>

/* Small enough to move few pixels, and not zero, which the pass takes as leave to do nothing. */
static const char TINY_SIGMA[] = "-fbandlimit-sigma=1e-6";
static const float SAME_COLOUR = 1 / 255.0f;
/* Text is compiled a second time, and the moment rules magnify what then rounds otherwise. */
static const float SAME_COLOUR_AS_TEXT = 4 / 255.0f;

typedef struct checker {
    bool in_turn, text;
    double tolerated;
    wb_strings rules, scene;
    bl_compiler *compiler;
    wb_gpu *gpu;
    unsigned checked, filtered, breaches;
} checker;

/* A shader and its plain results. */
typedef struct subject {
    const checker *checker;
    wb_setup *setup;
    wb_renderer *renderer;
    wb_bytes plain;
    wb_image picture;
    wb_strings rule;
} subject;

/* A warning counts as failure, since it means that the shader was passed through. */
static bool compile(const subject *s, const char *flag, wb_bytes *code, wb_error *error) {
    wb_strings flags = {0};
    wb_strings_extend(&flags, &s->setup->flags);
    wb_strings_extend(&flags, &s->rule);
    wb_strings more = wb_split(flag, " ");
    wb_strings_extend(&flags, &more);
    wb_strings_free(&more);
    bl_result *result = wb_compile(s->checker->compiler, s->setup->path, &s->setup->source, &flags,
                                   (const char *[]){NULL}, error);
    const char *warnings = result ? bl_result_text(result, BL_TEXT_DIAGNOSTICS) : "";
    bool silent = !*warnings || wb_fail(error, "%s", warnings);
    wb_strings_free(&flags);
    return wb_take_code(result, code) && silent;
}

static bool draw(const subject *s, const wb_bytes *spirv, wb_image *picture, wb_error *error) {
    wb_program *program = wb_program_create(s->renderer, spirv);
    bool drawn = wb_render(program, WB_TARGET_FLOAT, picture, error);
    wb_program_destroy(program);
    return drawn;
}

static bool same_bytes(const wb_bytes *a, const wb_bytes *b) {
    return a->size == b->size && !memcmp(a->data, b->data, a->size);
}

static bool is_valid(const wb_bytes *spirv, wb_error *error) {
    spv_context context = spvContextCreate(SPV_ENV_VULKAN_1_0);
    spv_diagnostic why = NULL;
    bool valid = spvValidateBinary(context, spirv->data, spirv->size / 4, &why) == SPV_SUCCESS ||
                 wb_fail(error, "invalid SPIR-V: %s", why ? why->error : "");
    spvDiagnosticDestroy(why);
    spvContextDestroy(context);
    return valid;
}

static bool keeps_interface(const subject *s, const wb_bytes *ours, wb_error *error) {
    char *before = describe_interface(&s->plain), *after = describe_interface(ours);
    bool kept = (*before && !strcmp(before, after)) ||
                wb_fail(error, "the interface was\n%s\nand is\n%s", before, after);
    free(before);
    free(after);
    return kept;
}

static bool is_repeatable(const subject *s, const wb_bytes *ours, wb_error *error) {
    wb_bytes again;
    bool same = compile(s, "-O0", &again, error) &&
                (same_bytes(ours, &again) || wb_fail(error, "a second compile gives other bytes"));
    wb_bytes_free(&again);
    return same;
}

static bool adds_no_nan(const subject *s, const wb_bytes *ours, wb_error *error) {
    wb_image picture = {0};
    bool drawn = draw(s, ours, &picture, error);
    size_t count = drawn ? wb_count_nans(&picture, &s->picture) : 0;
    wb_image_free(&picture);
    return drawn && (!count || wb_fail(error, "%zu new NaN pixels", count));
}

static double changed_share(const wb_image *picture, const wb_image *plain, float same) {
    size_t changed = 0;
    for (size_t i = 0; i < wb_pixel_count(plain); i++) {
        bool differs = false;
        for (size_t c = 4 * i; c < 4 * i + 4; c++)
            differs |= isfinite(plain->pixels[c]) &&
                       !(fabsf(picture->pixels[c] - plain->pixels[c]) <= same);
        changed += differs;
    }
    return (double)changed / (double)wb_pixel_count(plain);
}

static bool draws_plain(const subject *s, const char *sigma, double tolerated, wb_error *error) {
    wb_bytes code;
    wb_image picture = {0};
    bool alike = compile(s, sigma, &code, error) && is_valid(&code, error);
    if (alike && !same_bytes(&code, &s->plain)) {
        alike = draw(s, &code, &picture, error);
        double share = alike ? changed_share(&picture, &s->picture, SAME_COLOUR) : 0;
        if (share > tolerated) alike = wb_fail(error, "%s changes %.1f%%", sigma, 100 * share);
    }
    wb_image_free(&picture);
    wb_bytes_free(&code);
    return alike;
}

/* With no `again`, the target has no compiler here and the text need only name its entry point. */
static bool writes_text(const subject *s, const char *target, const char *const *again,
                        wb_error *error) {
    wb_bytes text, spirv = {0};
    bool good = compile(s, target, &text, error) &&
                (strstr(text.data, "main") || wb_fail(error, "no entry point"));
    if (good && again)
        good = wb_take_code(
            wb_compile(s->checker->compiler, "text.frag", &text, NULL, again, error), &spirv);
    wb_bytes_free(&text);
    wb_bytes_free(&spirv);
    return good || wb_fail(error, "%s: %s", target, error->text);
}

static bool text_draws_the_same(const subject *s, const wb_bytes *ours, wb_error *error) {
    wb_bytes text, spirv = {0};
    wb_image expected = {0}, picture = {0};
    bool same = compile(s, "--emit=glsl --emit-version=450vulkan", &text, error) &&
                wb_take_code(wb_compile(s->checker->compiler, "text.frag", &text, NULL,
                                        (const char *[]){"-fbandlimit=off", NULL}, error),
                             &spirv) &&
                draw(s, ours, &expected, error) && draw(s, &spirv, &picture, error);
    double share = same ? changed_share(&picture, &expected, SAME_COLOUR_AS_TEXT) : 0;
    if (share > s->checker->tolerated)
        same = wb_fail(error, "as text, %.1f%% differs", 100 * share);
    wb_image_free(&expected);
    wb_image_free(&picture);
    wb_bytes_free(&text);
    wb_bytes_free(&spirv);
    return same;
}

static bool writes_all_texts(const subject *s, const wb_bytes *ours, wb_error *error) {
    const char *const glsl[] = {"-fbandlimit=off", "--target-env=opengl", "-fauto-map-locations",
                                NULL};
    const char *const hlsl[] = {"-fbandlimit=off", "-x", "hlsl", NULL};
    return text_draws_the_same(s, ours, error) && writes_text(s, "--emit=glsl", glsl, error) &&
           writes_text(s, "--emit=essl --emit-version=320", glsl, error) &&
           writes_text(s, "--emit=hlsl", hlsl, error) && writes_text(s, "--emit=msl", NULL, error);
}

static void report(checker *c, const char *name, const char *rule, const wb_error *error) {
    printf("%s %s: %s\n", name, rule, error->text);
    fflush(stdout);
    c->breaches++;
}

static void check_rule(checker *c, subject *s, const char *name, const char *rule) {
    wb_error error;
    wb_bytes ours;
    s->rule = wb_split(rule, " ");
    bool holds = compile(s, "-O0", &ours, &error) && is_valid(&ours, &error) &&
                 keeps_interface(s, &ours, &error) && is_repeatable(s, &ours, &error) &&
                 draws_plain(s, "-fbandlimit-sigma=0", 0, &error) &&
                 draws_plain(s, TINY_SIGMA, c->tolerated, &error) &&
                 adds_no_nan(s, &ours, &error) && (!c->text || writes_all_texts(s, &ours, &error));
    if (!holds) report(c, name, rule, &error);
    c->checked++;
    c->filtered += holds && !same_bytes(&ours, &s->plain);
    wb_bytes_free(&ours);
    wb_strings_free(&s->rule);
}

static void check_case(checker *c, const wb_case *item, size_t turn) {
    wb_error error;
    subject s = {.checker = c};
    s.setup = wb_setup_create(c->compiler, item->path, &item->flags, &c->scene, &error);
    s.renderer = s.setup ? wb_renderer_create(c->gpu, s.setup, &error) : NULL;
    bool ready = s.renderer && compile(&s, "-fbandlimit=off", &s.plain, &error) &&
                 draw(&s, &s.plain, &s.picture, &error);
    if (!ready) report(c, item->name, "plain", &error);
    for (size_t i = 0; ready && i < c->rules.count; i++)
        if (!c->in_turn || i == turn % c->rules.count)
            check_rule(c, &s, item->name, c->rules.items[i]);
    wb_image_free(&s.picture);
    wb_bytes_free(&s.plain);
    wb_renderer_destroy(s.renderer);
    wb_setup_destroy(s.setup);
}

static bool read_argument(checker *c, wb_cases *cases, const char *word, wb_error *error) {
    if (!strcmp(word, "--in-turn"))
        c->in_turn = true;
    else if (!strcmp(word, "--text"))
        c->text = true;
    else if (bl_after(word, "--tolerate="))
        c->tolerated = strtod(bl_after(word, "--tolerate="), NULL);
    else if (bl_after(word, "--rule="))
        wb_strings_add(&c->rules, "%s", bl_after(word, "--rule="));
    else
        return wb_cases_add(cases, word, error);
    return true;
}

int main(int argc, char **argv) {
    checker c = {.compiler = bl_compiler_create(), .scene = wb_split("--size 48x32", " ")};
    wb_cases cases = {0};
    wb_error error;
    bool ready = true;
    for (int i = 1; ready && i < argc; i++) ready = read_argument(&c, &cases, argv[i], &error);
    if (ready) c.gpu = wb_gpu_open(WB_GPU_DRAWING, &error);
    if (!c.gpu) report(&c, "check_shaders", "cannot start", &error);
    for (size_t i = 0; c.gpu && i < cases.count; i++) check_case(&c, &cases.items[i], i);
    printf("%u checked, %u filtered, %u breaches\n", c.checked, c.filtered, c.breaches);
    wb_gpu_close(c.gpu);
    wb_cases_free(&cases);
    wb_strings_free(&c.rules);
    wb_strings_free(&c.scene);
    bl_compiler_destroy(c.compiler);
    return c.breaches || !c.checked;
}
