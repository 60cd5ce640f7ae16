/* A program that has the release's header, and runs on today's shared library. */
#include "../lib/unit.h"
#include "bandlimit.h"

#include <stdbool.h>
#include <stdio.h>

#define FOLDER SOURCE_DIR "/tests/release/"
#define MARK "BANDLIMIT_filtered"

typedef struct host {
    bl_compiler *compiler;
    char source[1024], pragma[64];
    size_t size, released;
} host;

static const void *read_pragma(void *user, const char *path, size_t *size) {
    host *h = user;
    *size = strlen(h->pragma);
    return strcmp(path, "pack/pragma.glsl") == 0 ? h->pragma : NULL;
}

static void count_release(void *user, const void *bytes) {
    (void)bytes;
    ((host *)user)->released++;
}

static bl_options *options_from(host *h, const char *line) {
    char text[256];
    const char *words[16];
    size_t count = 0, used = 0;
    snprintf(text, sizeof text, "-I pack %s", line);
    for (char *word = strtok(text, " "); word; word = strtok(NULL, " ")) words[count++] = word;
    bl_options *options = bl_options_create();
    for (size_t at = 0; at < count; at += used)
        if (bl_options_parse(options, words + at, count - at, &used) != BL_OK)
            fail_msg("%s: %s", line, bl_options_error(options));
    bl_options_set_reader(options, read_pragma, count_release, h);
    return options;
}

static bl_result *compile(host *h, const char *line) {
    bl_options *options = options_from(h, line);
    bl_result *result = bl_compile(h->compiler, options, "stripes.frag", h->source, h->size);
    bl_options_destroy(options);
    if (bl_result_status(result) != BL_OK)
        fail_msg("%s: %s", line, bl_result_text(result, BL_TEXT_DIAGNOSTICS));
    return result;
}

/* A line holds at most one list in braces, each of whose members is tried in its place. */
static size_t try_each(host *h, const char *line) {
    size_t before = strcspn(line, "{"), tried = 0;
    const char *after = line[before] ? strchr(line, '}') + 1 : "", *at = line + before;
    do {
        at += *at != '\0';
        size_t length = strcspn(at, ",}");
        char flags[128];
        snprintf(flags, sizeof flags, "%.*s%.*s%s", (int)before, line, (int)length, at, after);
        bl_result *result = compile(h, flags);
        size_t size = 0;
        assert_true(bl_result_code(result, &size) && size);
        bl_result_destroy(result);
        at += length;
        tried++;
    } while (*at == ',');
    return tried;
}

static void every_flag_compiles(void **state) {
    FILE *file = fopen(FOLDER "flags.txt", "r");
    assert_non_null(file);
    size_t tried = 0;
    for (char line[256]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        tried += try_each(*state, line);
    }
    fclose(file);
    assert_int_equal(tried, 151);
}

static void every_pragma_takes_effect(void **state) {
    static const char *const rules[] = {"off", "auto", "gaussian", "dorn", "box", "tent", "sample"};
    host *h = *state;
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        snprintf(h->pragma, sizeof h->pragma, "#pragma bandlimit(%s)\n", rules[i]);
        bl_result *result = compile(h, "-S");
        assert_string_equal(bl_result_text(result, BL_TEXT_DIAGNOSTICS), "");
        assert_int_equal(strstr(bl_result_code(result, NULL), MARK) != NULL, i > 0);
        bl_result_destroy(result);
    }
    h->pragma[0] = '\0';
}

static void a_result_has_each_text_at_its_number(void **state) {
    host *h = *state;
    h->released = 0;
    bl_result *result = compile(h, "-fbandlimit-report -fbandlimit-sites --reflect");
    assert_string_equal(bl_result_text(result, BL_TEXT_DIAGNOSTICS), "");
    assert_contains(bl_result_text(result, BL_TEXT_REPORT), "stripes.frag:7: ");
    assert_contains(bl_result_text(result, BL_TEXT_REFLECTION), "\"resources\"");
    assert_contains(bl_result_text(result, BL_TEXT_SITES), "\"sites\"");
    assert_contains(bl_result_text(result, BL_TEXT_DIAGNOSTICS_JSON), "\"ok\":true");
    assert_int_equal(bl_result_error_count(result) + bl_result_warning_count(result), 0);
    assert_string_equal(bl_result_dependency(result, 0), "pack/pragma.glsl");
    assert_string_equal(bl_result_missing_file(result, 0), "pragma.glsl");
    assert_int_equal(h->released, 1);
    bl_result_destroy(result);
}

static bl_status status_of(host *h, const bl_options *options, const char *name, const char *text) {
    bl_result *result = bl_compile(h->compiler, options, name, text, strlen(text));
    bl_status status = bl_result_status(result);
    bl_result_destroy(result);
    return status;
}

static void each_status_has_its_number(void **state) {
    host *h = *state;
    bl_options *options = options_from(h, "");
    assert_int_equal(bl_options_set(options, "-fbandlimit=none"), BL_BAD_OPTION);
    assert_int_equal(status_of(h, options, "a.frag", "#version 450\nnonsense"), BL_BAD_INPUT);
    assert_int_equal(status_of(h, options, "a", "#version 450\nvoid main() {}"), BL_UNKNOWN_STAGE);
    assert_int_equal(bl_options_set_plan(options, "plan", "{", 1), BL_OK);
    assert_int_equal(status_of(h, options, "a.frag", h->source), BL_BAD_INPUT);
    assert_int_equal(bl_result_status(NULL), BL_OUT_OF_MEMORY);
    bl_options_destroy(options);
}

static void each_topic_has_its_number(void **state) {
    (void)state;
    static const char *const parts[] = {[BL_TOPIC_VERSION] = "Bandlimit ",
                                        [BL_TOPIC_FLAGS] = "-fbandlimit=",
                                        [BL_TOPIC_LIMITS] = "MaxLights"};
    for (bl_topic topic = BL_TOPIC_VERSION; topic <= BL_TOPIC_LIMITS; topic++) {
        char text[256];
        assert_true(bl_describe(topic, text, sizeof text) > 0);
        assert_contains(text, parts[topic]);
    }
}

int main(void) {
    host h = {.compiler = bl_compiler_create()};
    FILE *file = fopen(FOLDER "stripes.frag", "rb");
    if (file) h.size = fread(h.source, 1, sizeof h.source - 1, file), fclose(file);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(every_flag_compiles, &h),
        cmocka_unit_test_prestate(every_pragma_takes_effect, &h),
        cmocka_unit_test_prestate(a_result_has_each_text_at_its_number, &h),
        cmocka_unit_test_prestate(each_status_has_its_number, &h),
        cmocka_unit_test(each_topic_has_its_number),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    bl_compiler_destroy(h.compiler);
    return failed;
}
