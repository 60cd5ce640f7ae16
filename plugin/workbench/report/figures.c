#include "report/figures.h"

#include <math.h>

enum { REPORT_VERSION = 1 };

wb_figure wb_show(double value, int decimals, const char *unit) {
    wb_figure figure = {"-"};
    if (!isnan(value)) snprintf(figure.text, sizeof figure.text, "%.*f%s", decimals, value, unit);
    return figure;
}

wb_figure wb_show_estimate(const wb_comparison *comparison) {
    const double *estimate = comparison->estimate;
    wb_figure figure = wb_show(estimate[0], 2, "x");
    if (estimate[1] > estimate[0])
        snprintf(figure.text, sizeof figure.text, "%.2f-%.2fx", estimate[0], estimate[1]);
    return figure;
}

wb_figure wb_score_name(const wb_score *score) {
    if (score->by_coverage) return (wb_figure){"alpha to coverage"};
    if (score->path) {
        wb_figure name;
        char *stem = wb_path_stem(score->path);
        snprintf(name.text, sizeof name.text, "%s", stem);
        free(stem);
        return name;
    }
    if (score->samples == 0) return (wb_figure){"band-limited"};
    return score->samples == 1 ? (wb_figure){"plain"} : wb_show(score->samples, 0, " samples");
}

char *wb_describe_device(const wb_gpu *gpu) {
    return wb_format("%s%s", wb_gpu_name(gpu),
                     wb_gpu_is_software(gpu) ? ", a software rasterizer" : "");
}

#define ROW "%-20s %8s %7s %10s %7s %10s %8s %7s"

static void print_score(FILE *out, const wb_score *score, const wb_score *plain) {
    fprintf(out, ROW, wb_score_name(score).text, wb_show(score->error, 4, "").text,
            wb_show(score->error / plain->error, 2, "").text,
            wb_show(score->wave_cost, 2, "x").text, wb_show(score->cost, 2, "x").text,
            wb_show(1e3 * score->seconds, 2, " ms").text, wb_show(score->flicker, 4, "").text,
            wb_show(score->largest_change, 2, "").text);
    if (score->nan_pixels) fprintf(out, "  %zu NaN pixels", score->nan_pixels);
    if (score->breach.pixels && !score->samples)
        fprintf(out, "  %zu pixels out of range, by up to %.3g", score->breach.pixels,
                score->breach.excess);
    if (score->faults.wrong)
        fprintf(out, "  WRONG: %zu pixels stained, %zu shifted", score->faults.stained,
                score->faults.shifted);
    fputc('\n', out);
}

static void print_resolved(FILE *out, const wb_comparison *comparison, size_t k) {
    double error = comparison->resolved[k], samples = comparison->rivals[k].samples;
    if (isnan(error)) return;
    wb_figure name;
    snprintf(name.text, sizeof name.text, "resolved frame of %g", samples);
    fprintf(out, ROW "\n", name.text, wb_show(error, 4, "").text,
            wb_show(error / comparison->rivals->error, 2, "").text, wb_show(samples, 2, "x").text,
            "-", "-", "-", "-");
}

void wb_print_comparison(FILE *out, const wb_renderer *renderer, const wb_comparison *comparison) {
    const wb_setup *setup = wb_renderer_setup(renderer);
    const wb_scene *scene = &setup->scene;
    char *device = wb_describe_device(wb_renderer_gpu(renderer));
    fprintf(out, "%s: %s, %ux%u, time %g\nDrawn by %s\n\n", setup->path, wb_scene_name(scene),
            scene->width, scene->height, scene->time, device);
    free(device);
    fprintf(out, ROW "\n", "", "error", "share", "wave cost", "time", "frame", "flicker", "change");
    print_score(out, comparison->rivals, comparison->rivals);
    print_score(out, &comparison->ours, comparison->rivals);
    if (comparison->coverage.by_coverage)
        print_score(out, &comparison->coverage, comparison->rivals);
    for (size_t i = 0; i < comparison->other_count; i++)
        print_score(out, &comparison->others[i], comparison->rivals);
    for (size_t k = 1; k < WB_RIVAL_COUNT; k++)
        print_score(out, &comparison->rivals[k], comparison->rivals);
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++) print_resolved(out, comparison, k);
    if (comparison->denoise_seconds > 0 && !isnan(comparison->ours.seconds))
        fprintf(out, "\nThe denoiser takes %.0f ms of the band-limited frame.\n",
                1e3 * comparison->denoise_seconds);
    if (!comparison->aliased)
        fputs("\nThere is no gain figure: the plain shader has next to no aliasing.\n", out);
    else
        fprintf(out, "\ngain %.2f: supersampling at the same wave cost has an error of %.4f\n",
                comparison->ours.wave_gain, comparison->ours.wave_rival_error);
    if (!isnan(comparison->wave_rival_flicker))
        fprintf(out, "Its flicker is %.4f.\n", comparison->wave_rival_flicker);
    if (!isnan(comparison->gain))
        fprintf(out, "In frame time the gain is %.2f, against an error of %.4f.\n",
                comparison->gain, comparison->rival_error);
    if (!isnan(comparison->ours.wave_lead))
        fprintf(out, "lead %.2f: a resolved frame at the same wave cost has an error of %.4f\n",
                comparison->ours.wave_lead, comparison->ours.wave_resolved_error);
    if (!isnan(comparison->lead))
        fprintf(out, "In frame time the lead is %.2f, against an error of %.4f.\n",
                comparison->lead, comparison->resolved_error);
    if (!isnan(comparison->estimate[0]))
        fprintf(out, "The compiler estimated the cost at %s.\n", wb_show_estimate(comparison).text);
    if (comparison->ours.faults.wrong)
        fputs("The band-limited shader draws a wrong picture.\n", out);
    else if (!comparison->harmless)
        fputs("The band-limited shader is worse than the plain one.\n", out);
}

json_t *wb_report_json(const wb_gpu *gpu, const wb_method *method) {
    return json_pack("{si so so sb si}", "version", REPORT_VERSION, "device",
                     wb_json_text(wb_gpu_name(gpu)), "driver", wb_json_text(wb_gpu_driver(gpu)),
                     "software", wb_gpu_is_software(gpu), "truth_samples",
                     (int)method->truth_samples);
}

json_t *wb_radeon_json(wb_radeon_cost cost) {
    return json_pack("{si si si}", "cycles", (int)cost.cycles, "registers", (int)cost.registers,
                     "spills", (int)cost.spills);
}

static json_t *score_json(const wb_score *score) {
    json_t *json =
        json_pack("{sb sI sI sI sI}", "wrong", score->faults.wrong, "stained_pixels",
                  (json_int_t)score->faults.stained, "shifted_pixels",
                  (json_int_t)score->faults.shifted, "nan_pixels", (json_int_t)score->nan_pixels,
                  "out_of_range_pixels", (json_int_t)score->breach.pixels);
    wb_json_set_figure(json, "error", score->error);
    wb_json_set_figure(json, "wave_cost", score->wave_cost);
    wb_json_set_figure(json, "wave_operations", score->operations);
    wb_json_set_figure(json, "cost", score->cost);
    wb_json_set_figure(json, "milliseconds", 1e3 * score->seconds);
    wb_json_set_figure(json, "largest_change", score->largest_change);
    wb_json_set_figure(json, "out_of_range_by", score->breach.excess);
    wb_json_set_figure(json, "pattern", score->pattern);
    wb_json_set_figure(json, "flicker", score->flicker);
    if (score->samples > 1) json_object_set_new(json, "samples", json_integer(score->samples));
    if (score->radeon.cycles) json_object_set_new(json, "radeon", wb_radeon_json(score->radeon));
    return json;
}

static void add_gain(json_t *json, const wb_score *score, const wb_score *plain) {
    wb_json_set_figure(json, "share", score->error / plain->error);
    wb_json_set_figure(json, "wave_rival_error", score->wave_rival_error);
    wb_json_set_figure(json, "wave_gain", score->wave_gain);
    wb_json_set_figure(json, "wave_resolved_error", score->wave_resolved_error);
    wb_json_set_figure(json, "wave_lead", score->wave_lead);
}

static json_t *resolved_json(const wb_comparison *comparison) {
    json_t *frames = json_array();
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++)
        if (!isnan(comparison->resolved[k]))
            json_array_append_new(frames, json_pack("{si sf}", "samples",
                                                    (int)comparison->rivals[k].samples, "error",
                                                    comparison->resolved[k]));
    return frames;
}

static json_t *others_json(const wb_comparison *comparison) {
    json_t *others = json_array();
    for (size_t i = 0; i < comparison->other_count; i++) {
        const wb_score *score = &comparison->others[i];
        json_t *json = score_json(score);
        json_object_set_new(json, "shader", wb_json_text(score->path));
        wb_json_set_figure(json, "difference", score->apart);
        add_gain(json, score, comparison->rivals);
        json_array_append_new(others, json);
    }
    return others;
}

json_t *wb_comparison_json(const wb_setup *setup, const wb_comparison *comparison) {
    const wb_scene *scene = &setup->scene;
    json_t *rivals = json_array(), *flags = json_array();
    for (size_t k = 1; k < WB_RIVAL_COUNT; k++)
        if (!isnan(comparison->rivals[k].error))
            json_array_append_new(rivals, score_json(&comparison->rivals[k]));
    for (size_t i = 0; i < setup->flags.count; i++)
        json_array_append_new(flags, wb_json_text(setup->flags.items[i]));
    json_t *json =
        json_pack("{so so so s[ii] sf sI so so so}", "shader", wb_json_text(setup->path), "flags",
                  flags, "scene", wb_json_text(wb_scene_name(scene)), "size", (int)scene->width,
                  (int)scene->height, "time", scene->time, "measured_pixels",
                  (json_int_t)wb_count_measured(&comparison->truth.image), "plain",
                  score_json(comparison->rivals), "bandlimited", score_json(&comparison->ours),
                  "rivals", rivals);
    json_object_set_new(json, "resolved", resolved_json(comparison));
    json_object_set_new(json, "others", others_json(comparison));
    add_gain(json, &comparison->ours, comparison->rivals);
    if (comparison->coverage.by_coverage) {
        json_t *coverage = score_json(&comparison->coverage);
        add_gain(coverage, &comparison->coverage, comparison->rivals);
        json_object_set_new(json, "alpha_to_coverage", coverage);
    }
    const double *estimate = comparison->estimate;
    json_object_set_new(json, "estimated_cost",
                        isnan(estimate[0]) ? json_null()
                                           : json_pack("[ff]", estimate[0], estimate[1]));
    wb_json_set_figure(json, "rival_error", comparison->rival_error);
    wb_json_set_figure(json, "wave_rival_flicker", comparison->wave_rival_flicker);
    wb_json_set_figure(json, "rival_flicker", comparison->rival_flicker);
    wb_json_set_figure(json, "gain", comparison->gain);
    wb_json_set_figure(json, "resolved_error", comparison->resolved_error);
    wb_json_set_figure(json, "lead", comparison->lead);
    if (comparison->denoise_seconds > 0)
        json_object_set_new(json, "denoise_milliseconds",
                            json_real(1e3 * comparison->denoise_seconds));
    json_object_set_new(json, "aliased", json_boolean(comparison->aliased));
    json_object_set_new(json, "never_worse", json_boolean(comparison->never_worse));
    json_object_set_new(json, "harmless", json_boolean(comparison->harmless));
    json_object_set_new(json, "unchanged", json_boolean(comparison->unchanged));
    return json;
}
