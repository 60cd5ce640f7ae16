/* Plan files, through the public header. The version 1 fixtures must keep working as they are: if
 * their keys stop matching their shaders, so do those of every plan that users have. */
#include "../lib/unit.h"

#include <bandlimit.h>
#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { STRIPES_LINE = 6, WAVES_LINE = 10 };

typedef struct text {
    char at[8192];
} text;

static bl_compiler *compiler;
static text shader, plan;

static bool load(const char *path, text *contents) {
    FILE *file = fopen(path, "rb");
    if (!file) return false;
    size_t size = fread(contents->at, 1, sizeof contents->at - 1, file);
    return fclose(file) == 0 && size > 0;
}

static text edited(const text *original, const char *old, const char *replacement) {
    text result = {""};
    const char *found = strstr(original->at, old);
    assert_non_null(found);
    if (found)
        snprintf(result.at, sizeof result.at, "%.*s%s%s", (int)(found - original->at), original->at,
                 replacement, found + strlen(old));
    return result;
}

/* `json` and `flag` may be NULL. */
static bl_result *compile(const text *source, const text *json, const char *flag) {
    bl_options *options = bl_options_create();
    assert_int_equal(bl_options_set(options, "-fbandlimit-sites"), BL_OK);
    if (flag) assert_int_equal(bl_options_set(options, flag), BL_OK);
    if (json)
        assert_int_equal(bl_options_set_plan(options, "a.json", json->at, strlen(json->at)), BL_OK);
    bl_result *result = bl_compile(compiler, options, "a.frag", source->at, strlen(source->at));
    bl_options_destroy(options);
    return result;
}

static const char *diagnostics(const bl_result *result) {
    return bl_result_text(result, BL_TEXT_DIAGNOSTICS);
}

/* The choice of the last site on a line, as compact JSON. */
static text choice_on(const bl_result *result, int line) {
    json_t *listing = json_loads(bl_result_text(result, BL_TEXT_SITES), 0, NULL);
    const json_t *sites = json_object_get(listing, "sites"), *choice = NULL;
    for (size_t i = 0; i < json_array_size(sites); i++)
        if (json_integer_value(json_object_get(json_array_get(sites, i), "line")) == line)
            choice = json_object_get(json_array_get(sites, i), "choice");
    text spelled = {""};
    assert_true(json_dumpb(choice, spelled.at, sizeof spelled.at - 1, JSON_COMPACT) > 0);
    json_decref(listing);
    return spelled;
}

static void expect_choice(const bl_result *result, int line, const char *expected) {
    text choice = choice_on(result, line);
    assert_string_equal(choice.at, expected);
}

/* Destroys both. */
static void expect_same_code(bl_result *a, bl_result *b) {
    size_t a_size = 0, b_size = 1;
    const void *a_code = bl_result_code(a, &a_size), *b_code = bl_result_code(b, &b_size);
    assert_int_equal(a_size, b_size);
    assert_memory_equal(a_code, b_code, a_size);
    assert_string_equal(diagnostics(a), "");
    bl_result_destroy(a);
    bl_result_destroy(b);
}

#define NONE "{\"rule\":\"none\"}"
#define THREE_SAMPLES "{\"rule\":\"sample\",\"samples\":3}"
#define GAUSSIAN "{\"rule\":\"gaussian\",\"correlation\":\"affine\"}"
#define FADED                                                                                      \
    "{\"rule\":\"sample\",\"samples\":12,\"adaptive\":true,\"fade_rate\":0.75,\"far_mean\":0.5,"   \
    "\"far_variance\":0.125}"

static void the_limit_picks_a_point_of_version_1(void **state) {
    (void)state;
    static const char *const cases[][3] = {{NULL, THREE_SAMPLES, GAUSSIAN},
                                           {"-O", THREE_SAMPLES, GAUSSIAN},
                                           {"--emit=glsl", THREE_SAMPLES, GAUSSIAN},
                                           {"-fbandlimit-max-cost=2.09", NONE, NONE},
                                           {"-fbandlimit-max-cost=2.1", THREE_SAMPLES, GAUSSIAN},
                                           {"-fbandlimit-max-cost=50", FADED, FADED}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        bl_result *result = compile(&shader, &plan, cases[i][0]);
        assert_string_equal(diagnostics(result), "");
        expect_choice(result, STRIPES_LINE, cases[i][1]);
        expect_choice(result, WAVES_LINE, cases[i][2]);
        bl_result_destroy(result);
    }
}

static void a_plan_may_ask_for_samples_at_corners(void **state) {
    (void)state;
    text json = edited(&plan, "\"adaptive\": true", "\"corners\": true");
    bl_result *result = compile(&shader, &json, "-fbandlimit-max-cost=50");
    assert_string_equal(diagnostics(result), "");
    assert_non_null(strstr(choice_on(result, STRIPES_LINE).at, "\"corners\":true"));
    bl_result_destroy(result);
}

static const json_t *choice_of(const json_t *listing, const json_t *key) {
    const json_t *sites = json_object_get(listing, "sites");
    for (size_t i = 0; i < json_array_size(sites); i++)
        if (json_equal(json_object_get(json_array_get(sites, i), "key"), key))
            return json_object_get(json_array_get(sites, i), "choice");
    return NULL;
}

static void every_key_and_rule_of_version_1_still_applies(void **state) {
    (void)state;
    text source = {""}, json = {""};
    assert_true(load(SOURCE_DIR "/tests/tuning/version1_wide.frag", &source));
    assert_true(load(SOURCE_DIR "/tests/tuning/version1_wide.plan.json", &json));
    bl_result *result = compile(&source, &json, NULL);
    assert_string_equal(diagnostics(result), "");
    json_t *listing = json_loads(bl_result_text(result, BL_TEXT_SITES), 0, NULL);
    json_t *stored = json_loads(json.at, 0, NULL);
    json_t *rules = json_object_get(json_array_get(json_object_get(stored, "points"), 0), "rules");
    assert_int_equal(json_array_size(rules), 12);
    for (size_t i = 0; i < json_array_size(rules); i++) {
        json_t *rule = json_array_get(rules, i);
        const json_t *choice = choice_of(listing, json_array_get(json_object_get(rule, "keys"), 0));
        json_object_del(rule, "keys");
        assert_true(json_equal(choice, rule));
    }
    json_decref(stored);
    json_decref(listing);
    bl_result_destroy(result);
}

static void the_plain_point_gives_the_plain_shader(void **state) {
    (void)state;
    bl_result *planned = compile(&shader, &plan, "-fbandlimit-max-cost=1");
    expect_same_code(planned, compile(&shader, NULL, "-fbandlimit=off"));
}

static void a_limit_below_every_point_warns(void **state) {
    (void)state;
    text dearer = edited(&plan, "\"cost\": 1.0", "\"cost\": 1.5");
    bl_result *result = compile(&shader, &dearer, "-fbandlimit-max-cost=1.2");
    assert_contains(diagnostics(result), "a.json: warning: no point is within");
    expect_choice(result, STRIPES_LINE, NONE);
    bl_result_destroy(result);
}

static void moving_lines_and_adding_dead_code_change_nothing(void **state) {
    (void)state;
    text moved = edited(&shader, "    float waves", "\n\nfloat unused = cos(uv.x);\nfloat waves");
    bl_result *result = compile(&moved, &plan, "-O");
    expect_same_code(result, compile(&shader, &plan, "-O"));
}

static void an_edit_keeps_the_rest_and_is_named(void **state) {
    (void)state;
    text changed = edited(&shader, "sin(uv.y)", "sin(3.0 * uv.y)");
    bl_result *result = compile(&changed, &plan, NULL), *usual = compile(&changed, NULL, NULL);
    text planned = choice_on(usual, WAVES_LINE);
    expect_choice(result, STRIPES_LINE, THREE_SAMPLES);
    expect_choice(result, WAVES_LINE, planned.at);
    assert_contains(diagnostics(result), "a.frag:10: warning: the shader has changed since a.json");
    assert_contains(diagnostics(result), "default rules: a.frag:10\n");
    bl_result_destroy(usual);
    bl_result_destroy(result);
}

static void a_removal_is_named_too(void **state) {
    (void)state;
    text changed = edited(&shader, "waves, 0.25", "0.0, 0.25");
    bl_result *result = compile(&changed, &plan, NULL);
    expect_choice(result, STRIPES_LINE, THREE_SAMPLES);
    assert_contains(diagnostics(result), "they were at version1.frag:10\n");
    bl_result_destroy(result);
}

static void a_pragma_wins(void **state) {
    (void)state;
    text changed = edited(&shader, "\nfloat stripes", "#pragma bandlimit(dorn)\nfloat stripes");
    bl_result *result = compile(&changed, &plan, NULL);
    text choice = choice_on(result, STRIPES_LINE);
    assert_contains(choice.at, "\"dorn\"");
    assert_contains(diagnostics(result), "overrides a.json at a.frag:6");
    bl_result_destroy(result);
}

/* Specialization constants all hash alike, and so does what is made of them alike. */
static void values_that_hash_alike_get_their_own_keys(void **state) {
    (void)state;
    text twins = edited(&shader, "\nfloat stripes",
                        "layout(constant_id = 0) const float A = 1.0; "
                        "layout(constant_id = 1) const float B = 2.0;\nfloat stripes");
    twins = edited(&twins, "stripes(uv.x), waves", "sin(A * uv.x), sin(B * uv.x)");
    bl_result *result = compile(&twins, NULL, NULL);
    assert_contains(bl_result_text(result, BL_TEXT_SITES), ".1/2\"");
    assert_contains(bl_result_text(result, BL_TEXT_SITES), ".2/2\"");
    bl_result_destroy(result);
}

static void a_damaged_plan_is_refused(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"\"version\": 1", "\"version\": 4", "has version 4, and this release reads up to 3"},
        {"\"version\": 1,", "", "a.json: error: this is not a plan"},
        {"\"version\": 1,", "\"version\": 1", "a.json:3: error: the plan is damaged"},
        {"\"points\"", "\"dots\"", "\"points\" must be a list"},
        {"\"cost\": 2.1", "\"cost\": \"low\"", "in point 2, \"cost\" must be a number"},
        {"\"cost\": 2.1", "\"cost\": -1", "in point 2, \"cost\" is out of range"},
        {"\"gaussian\"", "\"lorentzian\"", "there is no rule 'lorentzian'"},
        {"\"affine\"", "\"close\"", "there is no correlation 'close'"},
        {"\"samples\": 3", "\"samples\": 100000", "\"samples\" must be from 1 to 256"},
        {"\"samples\": 3, ", "", "in rule 1 of point 2, \"samples\" must be"},
        {"\"samples\": 3", "\"sampels\": 3", "sampels"},
        {"\"fade_rate\": 0.75", "\"fade_rate\": 1e300", "\"fade_rate\" is out of range"},
        {"\"fade_rate\"", "\"harmonics\": 9, \"fade_rate\"", "\"harmonics\" must be from 0 to 8"},
        {"\"keys\": [", "\"keys\": [\"abc\", ", "abc is not among the \"sites\""},
        {"\"keys\": [", "\"keys\": [7, ", "entry 1 of \"keys\" is not a key"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        text damaged = edited(&plan, cases[i][0], cases[i][1]);
        bl_result *result = compile(&shader, &damaged, NULL);
        assert_int_equal(bl_result_status(result), BL_BAD_INPUT);
        assert_contains(diagnostics(result), cases[i][2]);
        bl_result_destroy(result);
    }
}

static void an_empty_plan_is_refused(void **state) {
    (void)state;
    bl_result *result = compile(&shader, &(text){""}, NULL);
    assert_int_equal(bl_result_status(result), BL_BAD_INPUT);
    bl_result_destroy(result);
}

int main(void) {
    if (!load(SOURCE_DIR "/tests/tuning/version1.frag", &shader) ||
        !load(SOURCE_DIR "/tests/tuning/version1.plan.json", &plan))
        return EXIT_FAILURE;
    compiler = bl_compiler_create();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_limit_picks_a_point_of_version_1),
        cmocka_unit_test(every_key_and_rule_of_version_1_still_applies),
        cmocka_unit_test(a_plan_may_ask_for_samples_at_corners),
        cmocka_unit_test(the_plain_point_gives_the_plain_shader),
        cmocka_unit_test(a_limit_below_every_point_warns),
        cmocka_unit_test(moving_lines_and_adding_dead_code_change_nothing),
        cmocka_unit_test(an_edit_keeps_the_rest_and_is_named),
        cmocka_unit_test(a_removal_is_named_too),
        cmocka_unit_test(a_pragma_wins),
        cmocka_unit_test(values_that_hash_alike_get_their_own_keys),
        cmocka_unit_test(a_damaged_plan_is_refused),
        cmocka_unit_test(an_empty_plan_is_refused)};
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    bl_compiler_destroy(compiler);
    return failures;
}
