#include "apis/agreement.h"

#include <math.h>
#include <string.h>

static const char *const COMMON_FLAGS[2] = {"-fbandlimit-derivatives=coarse",
                                            "-fdialect-origin=bottom"};
static const char *const PLAIN_FLAGS[2] = {"-fbandlimit=off", "-fdialect-origin=bottom"};
static const char *const TOP_FLAGS[2] = {"-fdialect-origin=top"}, *const NO_FLAGS[2] = {NULL};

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

/* After a failure the code is empty, and the column takes no further part. */
static wb_emitted emit(const check *c, size_t index, const char *const *flags) {
    wb_column *column = &c->result->columns[index];
    wb_emitted shader = {0};
    wb_error error;
    if (!column->failure && !wb_emit(c->setup, c->apis[index], flags, &shader, &error))
        column->failure = wb_format("%s", error.text);
    return shader;
}

static bool differ(const wb_bytes *a, const wb_bytes *b) {
    return a->data && b->data && !wb_bytes_equal(a, b);
}

static bool replace_code(const char *path, wb_emitted *shader, wb_error *error) {
    wb_bytes_free(&shader->code);
    return wb_read_file(path, &shader->code, error);
}

static void draw(const check *c, size_t index, wb_round round, wb_emitted *shader) {
    wb_column *column = &c->result->columns[index];
    if (column->failure) return;
    const char *path = round == column->shipped ? c->request->code_paths[shader->api] : NULL;
    wb_drawing drawing = {0};
    wb_error error;
    bool drawn = (!path || replace_code(path, shader, &error)) &&
                 wb_draw_emitted(c->renderer, shader, &drawing, &error);
    if (!drawn) column->failure = wb_format("%s", error.text);
    if (drawn && !column->ran_on) column->ran_on = wb_format("%s", drawing.ran_on);
    if (drawn && c->upside_down && round != WB_ROUND_OWN) turn_over(&drawing.picture);
    column->pictures[round] = drawing.picture;
}

static void draw_plain(const check *c, size_t index) {
    if (index >= c->api_count || c->result->columns[index].pictures[WB_ROUND_PLAIN].pixels) return;
    wb_emitted plain = emit(c, index, PLAIN_FLAGS);
    draw(c, index, WB_ROUND_PLAIN, &plain);
    wb_emitted_free(&plain);
}

/* SPIR-V comes first, and settles whether there is a second round. */
static void draw_target(check *c, size_t index) {
    bool opengl = c->apis[index] == WB_GLSL || c->apis[index] == WB_ESSL;
    wb_emitted common = emit(c, index, COMMON_FLAGS), own = {0};
    if (index == 0 || c->two_rounds) own = emit(c, index, NO_FLAGS);
    bool does_more = differ(&common.code, &own.code) || (c->two_rounds && !opengl);
    if (index == 0) c->two_rounds = does_more;
    if (does_more && opengl && c->upside_down) {
        wb_emitted_free(&own);
        own = emit(c, index, TOP_FLAGS);
    }
    c->result->columns[index].shipped = does_more ? WB_ROUND_OWN : WB_ROUND_COMMON;
    draw(c, index, WB_ROUND_COMMON, &common);
    if (does_more) draw(c, index, WB_ROUND_OWN, &own);
    wb_emitted_free(&own);
    wb_emitted_free(&common);
}

static void draw_targets(check *c) {
    wb_emitted usual = emit(c, 0, (const char *[]){"-fbandlimit=off", NULL});
    wb_emitted from_bottom = emit(c, 0, PLAIN_FLAGS);
    c->upside_down = differ(&usual.code, &from_bottom.code);
    wb_emitted_free(&from_bottom);
    wb_emitted_free(&usual);
    for (size_t i = 0; i < c->api_count; i++) draw_target(c, i);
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
        draw_plain(c, first);
        draw_plain(c, second);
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
