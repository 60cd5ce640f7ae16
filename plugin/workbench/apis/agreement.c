#include "apis/agreement.h"

#include <math.h>
#include <string.h>

static const char *const ROUND_FLAGS[WB_ROUND_COUNT][2] = {
    {"-fbandlimit-derivatives=coarse", "-fdialect-origin=bottom"},
    {NULL, NULL},
    {"-fbandlimit=off", "-fdialect-origin=bottom"}};

typedef struct check {
    wb_renderer *renderer;
    const wb_setup *setup;
    const wb_api_request *request;
    wb_agreement *result;
    wb_api apis[WB_API_COUNT]; /* of the first columns */
    size_t api_count;
    bool upside_down; /* whether the origin's flag turns the picture over, as for Shadertoy */
    bool two_rounds;
} check;

/* Colours are clamped to [0, 1]. A NaN matches a NaN, and is wholly unlike any number. */
static double rms_difference(const wb_image *a, const wb_image *b) {
    if (!a->pixels || !b->pixels) return NAN;
    double sum = 0;
    for (size_t i = 0; i < 4 * wb_pixel_count(a); i++) {
        float x = a->pixels[i], y = b->pixels[i];
        double apart = !isnan(x) != !isnan(y) ? 1 : wb_saturate(x) - wb_saturate(y);
        if (i % 4 != 3) sum += apart * apart;
    }
    return sqrt(sum / 3 / (double)wb_pixel_count(a));
}

static void turn_over(wb_image *picture) {
    wb_image turned = wb_image_create(picture->width, picture->height);
    for (uint32_t y = 0; y < picture->height; y++)
        memcpy(wb_pixel(&turned, 0, picture->height - 1 - y), wb_pixel(picture, 0, y),
               4 * sizeof(float) * picture->width);
    wb_image_free(picture);
    *picture = turned;
}

/* A shader that does not compile counts as the same; drawing it reports why. */
static bool code_differs(const check *c, wb_api api, const char *const *flags,
                         const char *const *other_flags) {
    wb_emitted a, b = {0};
    wb_error ignored;
    bool differs =
        wb_emit(c->setup, api, flags, &a, &ignored) &&
        wb_emit(c->setup, api, other_flags, &b, &ignored) &&
        (a.code.size != b.code.size || memcmp(a.code.data, b.code.data, a.code.size) != 0);
    wb_emitted_free(&a);
    wb_emitted_free(&b);
    return differs;
}

static bool replace_code(const char *path, wb_emitted *shader, wb_error *error) {
    wb_bytes_free(&shader->code);
    return wb_read_file(path, &shader->code, error);
}

static bool is_opengl(wb_api api) {
    return api == WB_GLSL || api == WB_ESSL;
}

static void draw(const check *c, size_t index, wb_round round) {
    wb_column *column = &c->result->columns[index];
    if (column->failure || column->pictures[round].pixels) return;
    wb_api api = c->apis[index];
    const char *path = round == column->shipped ? c->request->code_paths[api] : NULL;
    const char *const from_top[] = {"-fdialect-origin=top", NULL};
    wb_emitted shader;
    wb_drawing drawing = {0};
    wb_error error;
    bool drawn = wb_emit(c->setup, api, round == WB_ROUND_OWN ? from_top : ROUND_FLAGS[round],
                         &shader, &error) &&
                 (!path || replace_code(path, &shader, &error)) &&
                 wb_draw_emitted(c->renderer, &shader, &drawing, &error);
    wb_emitted_free(&shader);
    if (!drawn) column->failure = wb_format("%s", error.text);
    if (drawn && !column->ran_on) column->ran_on = wb_format("%s", drawing.ran_on);
    if (drawn && c->upside_down && round != WB_ROUND_OWN) turn_over(&drawing.picture);
    column->pictures[round] = drawing.picture;
}

static void draw_targets(check *c) {
    const char *const *common = ROUND_FLAGS[WB_ROUND_COMMON], *const *own =
                                                                  ROUND_FLAGS[WB_ROUND_OWN];
    const char *const plain[] = {"-fbandlimit=off", NULL};
    c->upside_down = code_differs(c, WB_SPV, plain, ROUND_FLAGS[WB_ROUND_PLAIN]);
    c->two_rounds = code_differs(c, WB_SPV, common, own);
    for (size_t i = 0; i < c->api_count; i++) {
        bool does_more =
            c->two_rounds && (!is_opengl(c->apis[i]) || code_differs(c, c->apis[i], common, own));
        c->result->columns[i].shipped = does_more ? WB_ROUND_OWN : WB_ROUND_COMMON;
        draw(c, i, WB_ROUND_COMMON);
        if (does_more) draw(c, i, WB_ROUND_OWN);
    }
}

static bool load_capture(const wb_scene *scene, const char *path, wb_image *picture,
                         wb_error *error) {
    if (!wb_image_load(path, picture, NULL, error)) return false;
    return (picture->width == scene->width && picture->height == scene->height) ||
           wb_fail(error, "the capture '%s' is %ux%u, but the scene is %ux%u: give --size %ux%u",
                   path, picture->width, picture->height, scene->width, scene->height,
                   picture->width, picture->height);
}

static bool add_capture(const check *c, const char *entry, wb_error *error) {
    if (c->result->column_count == WB_MOST_COLUMNS) return wb_fail(error, "too many captures");
    wb_strings paths = wb_split(entry, ",");
    wb_column *column = &c->result->columns[c->result->column_count++];
    const wb_scene *scene = &c->setup->scene;
    bool loaded = (paths.count == 1 || paths.count == 2 ||
                   wb_fail(error, "--capture: '%s' is not FILE or FILE,PLAIN_FILE", entry)) &&
                  load_capture(scene, paths.items[0], &column->pictures[WB_ROUND_COMMON], error) &&
                  (paths.count == 1 ||
                   load_capture(scene, paths.items[1], &column->pictures[WB_ROUND_PLAIN], error));
    if (loaded) column->name = wb_path_stem(paths.items[0]);
    if (loaded) column->ran_on = wb_format("captured elsewhere: %s", paths.items[0]);
    wb_strings_free(&paths);
    return loaded;
}

/* Nothing says which code a capture ran, so it joins the round whose SPIR-V it is nearer to. */
static void place_capture(const wb_column *spirv, wb_column *capture) {
    wb_image picture = capture->pictures[WB_ROUND_COMMON];
    if (rms_difference(&picture, &spirv->pictures[WB_ROUND_OWN]) <
        rms_difference(&picture, &spirv->pictures[WB_ROUND_COMMON]))
        capture->shipped = WB_ROUND_OWN;
    capture->pictures[WB_ROUND_COMMON] = (wb_image){0};
    capture->pictures[capture->shipped] = picture;
}

static double difference_in(const wb_agreement *a, wb_round round, size_t first, size_t second) {
    return rms_difference(&a->columns[first].pictures[round], &a->columns[second].pictures[round]);
}

static void judge(const check *c, wb_round round, size_t first, size_t second) {
    wb_agreement *a = c->result;
    wb_pair pair = {round, first, second, difference_in(a, round, first, second), NAN, true};
    if (isnan(pair.difference)) return;
    if (pair.difference > a->tolerance) {
        if (first < c->api_count) draw(c, first, WB_ROUND_PLAIN);
        if (second < c->api_count) draw(c, second, WB_ROUND_PLAIN);
        pair.plain = difference_in(a, WB_ROUND_PLAIN, first, second);
        pair.agrees = pair.difference <= pair.plain;
    }
    a->agrees &= pair.agrees;
    *WB_APPEND(a->pairs, a->pair_count) = pair;
}

bool wb_check_agreement(wb_renderer *renderer, const wb_api_request *request, wb_agreement *a,
                        wb_error *error) {
    *a = (wb_agreement){.tolerance = request->tolerance, .agrees = true};
    check c = {renderer, wb_renderer_setup(renderer), request, .result = a};
    for (wb_api api = WB_SPV; api < WB_API_COUNT; api++) {
        if (api != WB_SPV && !request->chosen[api]) continue;
        c.apis[c.api_count++] = api;
        a->columns[a->column_count++].name = wb_format("%s", wb_api_name(api));
    }
    for (size_t i = 0; i < request->captures.count; i++)
        if (!add_capture(&c, request->captures.items[i], error)) return false;
    draw_targets(&c);
    for (size_t i = c.api_count; i < a->column_count; i++)
        place_capture(&a->columns[0], &a->columns[i]);
    for (wb_round round = WB_ROUND_COMMON; round <= WB_ROUND_OWN; round++)
        for (size_t first = 0; first < a->column_count; first++)
            for (size_t second = first + 1; second < a->column_count; second++)
                judge(&c, round, first, second);
    const wb_image *spirv = a->columns[0].pictures;
    a->between_rounds = rms_difference(&spirv[WB_ROUND_COMMON], &spirv[WB_ROUND_OWN]);
    for (size_t i = 0; i < a->column_count; i++) a->agrees &= !a->columns[i].failure;
    return true;
}

void wb_agreement_free(wb_agreement *a) {
    for (wb_column *column = a->columns; column < a->columns + a->column_count; column++) {
        free(column->name);
        free(column->ran_on);
        free(column->failure);
        for (wb_round round = 0; round < WB_ROUND_COUNT; round++)
            wb_image_free(&column->pictures[round]);
    }
    free(a->pairs);
}
