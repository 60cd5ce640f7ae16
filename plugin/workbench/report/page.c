/* The page of a comparison: assets/report.html. */
#include "report/page.h"

#include "measure/metrics.h"
#include "report/figures.h"
#include "support/html.h"

#include <string.h>

static json_t *view_json(const wb_score *score, const wb_comparison *c) {
    wb_image map = wb_fault_map(&score->picture, &c->rivals->picture, &c->truth.image);
    json_t *json = json_pack("{ss so so}", "name", wb_score_name(score).text, "picture",
                             wb_picture_url(&score->picture), "errors", wb_picture_url(&map));
    wb_image_free(&map);
    return json;
}

static json_t *views_json(const wb_comparison *c) {
    const wb_image *truth = &c->truth.image;
    return json_pack("[o o o {ss so}]", view_json(c->rivals, c), view_json(&c->ours, c),
                     view_json(&c->rivals[c->shown], c), "name", "truth", "picture",
                     wb_picture_url(truth));
}

/* Source that is SPIR-V is left out. */
static json_t *sources_json(const wb_setup *setup) {
    json_t *sources = json_array();
    for (size_t i = 0; i < setup->dependencies.count; i++) {
        const char *path = setup->dependencies.items[i];
        wb_bytes text;
        wb_error ignored;
        if (wb_read_file(path, &text, &ignored) && strlen(text.data) == text.size)
            json_array_append_new(sources, json_pack("{so so}", "path", wb_json_text(path), "text",
                                                     wb_json_text(text.data)));
        wb_bytes_free(&text);
    }
    return sources;
}

/* The code, or the report, that one more flag gives; or else why there is none. */
static json_t *compiled_text(const wb_setup *setup, const char *flag, bool report) {
    wb_error error;
    bl_result *result = wb_setup_compile(setup, (const char *[]){"--emit=spv", flag, NULL}, &error);
    if (!result) return wb_json_text(error.text);
    size_t size;
    json_t *text = wb_json_text(report ? bl_result_text(result, BL_TEXT_REPORT)
                                       : bl_result_code(result, &size));
    bl_result_destroy(result);
    return text;
}

static json_t *emitted_json(const wb_setup *setup) {
    static const char *const targets[][2] = {{"GLSL", "--emit=glsl"},
                                             {"ESSL", "--emit=essl"},
                                             {"HLSL", "--emit=hlsl"},
                                             {"MSL", "--emit=msl"},
                                             {"SPIR-V", "-S"}};
    json_t *emitted = json_object();
    for (size_t i = 0; i < WB_COUNT(targets); i++)
        json_object_set_new(emitted, targets[i][0], compiled_text(setup, targets[i][1], false));
    return emitted;
}

bool wb_save_page(const char *path, const wb_renderer *renderer, const wb_method *method,
                  const wb_comparison *comparison, wb_error *error) {
    const wb_setup *setup = wb_renderer_setup(renderer);
    json_t *data = wb_report_json(wb_renderer_gpu(renderer), method);
    json_object_update_new(data, wb_comparison_json(setup, comparison));
    json_object_set_new(data, "views", views_json(comparison));
    json_object_set_new(data, "white_error", json_real(WB_ERROR_MAP_FULL));
    json_object_set_new(data, "sources", sources_json(setup));
    json_object_set_new(data, "report", compiled_text(setup, "-fbandlimit-report", true));
    json_object_set_new(data, "emitted", emitted_json(setup));
    return wb_save_html(path, "report.html", data, error);
}
