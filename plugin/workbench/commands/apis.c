/* bandlimit compare --apis: one shader through every target. */
#include "commands/commands.h"

#include "apis/verdict.h"
#include "commands/job.h"

#include <string.h>

typedef struct request {
    wb_api_request check;
    const char *pictures;
    bool apis, json;
} request;

static bool find_api(const char *name, size_t length, wb_api *api, wb_error *error) {
    for (*api = WB_SPV; *api < WB_API_COUNT; (*api)++)
        if (bl_after(name, wb_api_name(*api)) == name + length) return true;
    return wb_fail(error, "'%.*s' is not spv, glsl, essl, hlsl or msl", (int)length, name);
}

static bool read_targets(void *field, const char *text, wb_error *error) {
    bool *chosen = memset(field, 0, WB_API_COUNT * sizeof(bool));
    do {
        size_t length = strcspn(text, ",");
        wb_api api;
        if (!find_api(text, length, &api, error)) return false;
        chosen[api] = true;
        text += length;
    } while (*text++);
    return true;
}

static bool read_code(void *field, const char *text, wb_error *error) {
    const char **paths = field, *equals = strchr(text, '=');
    wb_api api;
    if (!equals) return wb_fail(error, "'%s' is not of the form TARGET=FILE", text);
    if (!find_api(text, (size_t)(equals - text), &api, error)) return false;
    paths[api] = equals + 1;
    return api != WB_SPV || wb_fail(error, "SPIR-V is the reference, and cannot be replaced");
}

static bool read_tolerance(void *field, const char *text, wb_error *error) {
    return wb_read_number(field, text, error) &&
           (*(double *)field >= 0 || wb_fail(error, "%s is below 0", text));
}

#define AT(field) offsetof(request, field)

static const wb_option OPTIONS[] = {
    {"--apis", NULL, "compare the targets with each other", wb_read_switch, AT(apis)},
    {"--targets", "LIST", "which to draw besides spv (glsl,essl,hlsl,msl)", read_targets,
     AT(check.chosen)},
    {"--tolerance", "RMS", "how far two pictures may differ (0.002)", read_tolerance,
     AT(check.tolerance)},
    {"--capture", "FILE[,PLAIN]", "a picture from elsewhere, as one more column", wb_read_list,
     AT(check.captures)},
    {"--code", "TARGET=FILE", "draw this text in place of what blslc emits", read_code,
     AT(check.code_paths)},
    {"--pictures", "FOLDER", "save every picture", wb_read_text, AT(pictures)},
    {"--json", NULL, "print the figures as JSON", wb_read_switch, AT(json)},
    {0}};

static bool fail_for(const wb_agreement *agreement, wb_error *error) {
    for (size_t i = 0; i < agreement->column_count; i++)
        if (agreement->columns[i].failure)
            return wb_fail(error, "%s could not be drawn; --targets chooses others",
                           agreement->columns[i].name);
    return wb_fail(error, "the targets differ by more than %g", agreement->tolerance);
}

static bool compare(const wb_job *job, const request *r, wb_error *error) {
    wb_agreement agreement;
    bool done = wb_check_agreement(job->renderer, &r->check, &agreement, error);
    if (done && !r->json) wb_print_agreement(&agreement);
    done = done &&
           (!r->json || wb_json_save("-", wb_agreement_json(job->setup, &agreement), error)) &&
           (!r->pictures || wb_save_agreement_pictures(r->pictures, &agreement, error)) &&
           (agreement.agrees || fail_for(&agreement, error));
    wb_agreement_free(&agreement);
    return done;
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    request *r = context;
    wb_strings same_everywhere = wb_split("--blend opaque --background 0,0,0 --strips 1", " ");
    wb_strings_extend(&arguments->settings, &same_everywhere);
    wb_strings_free(&same_everywhere);
    wb_job job = {0};
    bool done = wb_job_open(arguments, WB_GPU_DRAWING, &job, error) && compare(&job, r, error);
    wb_job_close(&job);
    return done;
}

bool wb_apis_command(int argc, char **argv, wb_error *error) {
    request r = {.check = {.chosen = {true, true, true, true, true}, .tolerance = 0.002}};
    const wb_option_group groups[] = {{"Options", OPTIONS, &r, false}, wb_scene_options()};
    const wb_syntax syntax = {
        "compare --apis SHADER [options]",
        "Draws a band-limited shader as SPIR-V, GLSL, ESSL, HLSL and MSL, and prints how far\n"
        "each pair differs. Exits with 1 unless all are drawn and agree.",
        groups,
        WB_COUNT(groups),
        true,
        start};
    return wb_run_command(&syntax, &r, argc, argv, error);
}
