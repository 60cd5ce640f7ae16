#include "review/examine.h"

#include "base/encoding.h"
#include "measure/faults.h"
#include "measure/metrics.h"
#include "measure/truth.h"
#include "report/figures.h"
#include "support/html.h"

#include <string.h>

enum { TRUTH_FRAMES = 64, LONGEST_SOURCE_LINE = 400 };

typedef struct subject {
    bl_compiler *compiler;
    const char *path;
    const wb_strings *flags;
    wb_strings vulkan_flags; /* for a module that the drivers here can take */
    wb_bytes source;
} subject;

/* Gives NULL on failure. */
typedef json_t *answerer(const subject *s, wb_error *error);

/* The flags are the build's own, with no -O or stage added, so the decision is the build's too. */
static bl_result *compile(const subject *s, const char *const *more, wb_error *error) {
    return wb_compile(s->compiler, s->path, &s->source, s->flags, more, error);
}

static json_t *member_of_result(const bl_result *result, const char *key) {
    json_t *all = json_loads(bl_result_text(result, BL_TEXT_DIAGNOSTICS_JSON), 0, NULL);
    json_t *member = json_incref(json_object_get(all, key));
    json_decref(all);
    return member;
}

static json_t *find_change(const subject *s, wb_error *error) {
    bl_result *result = compile(s, (const char *[]){"-fbandlimit-summary", NULL}, error);
    if (!result) return NULL;
    json_t *answer = json_pack("{so}", "filtered", member_of_result(result, "filtered"));
    bl_result_destroy(result);
    return answer;
}

/* A #line or a module can name any file at all, and the page may be passed around. */
static bool was_compiled(const subject *s, const bl_result *result, const char *file) {
    const char *read = s->path;
    for (size_t i = 0; read && strcmp(read, file) != 0;) read = bl_result_dependency(result, i++);
    return read != NULL;
}

static json_t *source_line(const char *file, json_int_t number) {
    wb_bytes bytes;
    wb_error ignored;
    if (!wb_read_file(file, &bytes, &ignored)) return json_null();
    bl_buffer text = {0};
    if (!wb_is_spirv(&bytes)) bl_decode_text(bytes.data, bytes.size, &text);
    const char *at = bl_buffer_text(&text);
    for (; *at && number > 1; at++) number -= *at == '\n';
    at += strspn(at, " \t");
    size_t length = strcspn(at, "\r\n");
    bool is_cut = length > LONGEST_SOURCE_LINE;
    char *line =
        wb_format("%.*s%s", is_cut ? LONGEST_SOURCE_LINE : (int)length, at, is_cut ? " ..." : "");
    json_t *json = wb_json_text(line);
    free(line);
    bl_buffer_free(&text);
    wb_bytes_free(&bytes);
    return json;
}

static json_t *find_report(const subject *s, wb_error *error) {
    bl_result *result =
        compile(s, (const char *[]){"-fbandlimit-summary", "-fbandlimit-report", NULL}, error);
    if (!result) return NULL;
    json_t *lines = member_of_result(result, "report");
    for (size_t i = 0; i < json_array_size(lines); i++) {
        json_t *line = json_array_get(lines, i);
        const char *file = json_string_value(json_object_get(line, "file"));
        json_int_t number = json_integer_value(json_object_get(line, "line"));
        if (!file) continue;
        if (was_compiled(s, result, file))
            json_object_set_new(line, "source", source_line(file, number));
        json_object_set_new(line, "file", wb_json_text(bl_file_name(file)));
    }
    bl_result_destroy(result);
    return json_pack("{so}", "lines", lines);
}

static json_t *count_cycles(const subject *s, wb_gpu *radeon, const char *const *more,
                            wb_error *error) {
    wb_bytes spirv;
    wb_radeon_cost cost;
    bool measured =
        wb_take_code(wb_compile(s->compiler, s->path, &s->source, &s->vulkan_flags, more, error),
                     &spirv) &&
        wb_measure_radeon(radeon, s->compiler, &spirv, &cost, error);
    wb_bytes_free(&spirv);
    return measured ? wb_radeon_json(cost) : NULL;
}

static json_t *find_cycles(const subject *s, wb_error *error) {
    wb_gpu *radeon = wb_gpu_open(WB_GPU_RADEON, error);
    if (!radeon) return NULL;
    json_t *plain = count_cycles(s, radeon, (const char *[]){"-fbandlimit=off", NULL}, error);
    json_t *ours = plain ? count_cycles(s, radeon, (const char *[]){NULL}, error) : NULL;
    wb_gpu_close(radeon);
    return json_pack("{so so}", "plain", plain, "bandlimited", ours);
}

static bool draw(wb_renderer *renderer, const wb_bytes *spirv, wb_image *picture, wb_error *error) {
    wb_program *program = wb_program_create(renderer, spirv);
    bool drawn = wb_render(program, WB_TARGET_FLOAT, picture, error);
    wb_program_destroy(program);
    return drawn;
}

static json_t *view_json(const wb_image *picture, const wb_image *truth) {
    return json_pack("{so so sI}", "picture", wb_picture_url(picture), "error",
                     wb_json_figure(wb_rms_error(picture, truth)), "nans",
                     (json_int_t)wb_count_nans(picture, truth));
}

static json_t *draw_all(wb_renderer *renderer, const wb_bytes *filtered, wb_error *error) {
    const wb_setup *setup = wb_renderer_setup(renderer);
    wb_image plain = {0}, ours = {0};
    wb_truth truth = {0};
    json_t *answer = NULL;
    if (draw(renderer, &setup->plain, &plain, error) && draw(renderer, filtered, &ours, error) &&
        wb_find_truth(renderer, TRUTH_FRAMES, &truth, error)) {
        char *device = wb_describe_device(wb_renderer_gpu(renderer));
        answer = json_pack("{so so s{so si} sb so sb so}", "plain", view_json(&plain, &truth.image),
                           "bandlimited", view_json(&ours, &truth.image), "truth", "picture",
                           wb_picture_url(&truth.image), "frames", TRUTH_FRAMES, "is_wrong",
                           wb_find_faults(&ours, &plain, &truth.image).wrong, "largest_change",
                           wb_json_figure(wb_largest_change(&ours, &plain)), "is_guessed",
                           setup->guess_count > 0, "device", wb_json_text(device));
        free(device);
    }
    wb_image_free(&plain);
    wb_image_free(&ours);
    wb_image_free(&truth.image);
    return answer;
}

/* Three pictures of this size fit side by side on a laptop, pixel for pixel. */
static json_t *find_pictures(const subject *s, wb_error *error) {
    const wb_strings settings = {(char *[]){"--guess", "1", "--size", "360x240"}, 4};
    wb_setup *setup = wb_setup_create(s->compiler, s->path, &s->vulkan_flags, &settings, error);
    wb_bytes filtered = {0};
    bool compiled = setup && wb_setup_compile_ours(setup, &filtered, error);
    wb_gpu *gpu = compiled ? wb_gpu_open(WB_GPU_DRAWING, error) : NULL;
    wb_renderer *renderer = gpu ? wb_renderer_create(gpu, setup, error) : NULL;
    json_t *answer = renderer ? draw_all(renderer, &filtered, error) : NULL;
    wb_renderer_destroy(renderer);
    wb_gpu_close(gpu);
    wb_bytes_free(&filtered);
    wb_setup_destroy(setup);
    return answer;
}

/* A shader for OpenGL is read as that dialect, which gathers its loose uniforms into a block. */
static wb_strings flags_for_vulkan(const wb_strings *flags) {
    wb_strings kept = {0};
    for (size_t i = 0; i < flags->count; i++) {
        const char *flag = flags->items[i];
        if (bl_starts_with(flag, "--target-env=opengl"))
            wb_strings_add(&kept, "-fdialect=opengl");
        else if (!bl_starts_with(flag, "--emit") && strcmp(flag, "-S") != 0)
            wb_strings_add(&kept, "%s", flag);
    }
    wb_strings_add(&kept, "--emit=spv");
    return kept;
}

json_t *wb_examine(int question, const char *path, const wb_strings *flags) {
    static answerer *const answerers[] = {find_change, find_report, find_cycles, find_pictures};
    wb_error error = {"out of memory"};
    subject s = {.compiler = bl_compiler_create(),
                 .path = path,
                 .flags = flags,
                 .vulkan_flags = flags_for_vulkan(flags)};
    bool is_ready = s.compiler && wb_read_file(path, &s.source, &error);
    json_t *answer = is_ready ? answerers[question](&s, &error) : NULL;
    wb_strings_free(&s.vulkan_flags);
    wb_bytes_free(&s.source);
    if (s.compiler) bl_compiler_destroy(s.compiler);
    return answer ? answer : json_pack("{so}", "failure", wb_json_text(error.text));
}
