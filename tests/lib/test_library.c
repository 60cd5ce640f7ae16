/* The public header, through the shared library. */
#include "stripes.h"
#include "unit.h"

#include <pthread.h>
#include <stdbool.h>

#define GOOD_SCALE "#define SCALE 40.0\n"

static void includes_come_from_the_reader(void **compiler) {
    bl_options *options = options_with_scale(GOOD_SCALE);
    bl_result *result = compile_stripes(*compiler, options);
    bl_options_destroy(options);
    size_t size = 0;
    assert_int_equal(bl_result_status(result), BL_OK);
    assert_int_equal(*(const uint32_t *)bl_result_code(result, &size), 0x07230203);
    assert_string_equal(bl_result_dependency(result, 0), "pack/scale.glsl");
    assert_null(bl_result_dependency(result, 1));
    assert_string_equal(bl_result_missing_file(result, 0), "game/scale.glsl");
    bl_result_destroy(result);
}

static void a_failure_has_diagnostics_and_dependencies_but_no_code(void **compiler) {
    bl_options *options = options_with_scale("\n#error no scale\n");
    bl_result *result = compile_stripes(*compiler, options);
    size_t size = 1;
    assert_int_equal(bl_result_status(result), BL_BAD_INPUT);
    assert_null(bl_result_code(result, &size));
    assert_int_equal(size, 0);
    assert_true(bl_result_error_count(result) > 0);
    assert_contains(bl_result_text(result, BL_TEXT_DIAGNOSTICS), "pack/scale.glsl:2: error: ");
    assert_contains(bl_result_text(result, BL_TEXT_DIAGNOSTICS_JSON), "\"line\":2");
    assert_string_equal(bl_result_dependency(result, 0), "pack/scale.glsl");
    bl_result_destroy(result);
    bl_options_destroy(options);
}

static void missing_arguments_are_errors(void **compiler) {
    bl_options *options = bl_options_create();
    assert_int_equal(bl_options_set(options, NULL), BL_BAD_OPTION);
    const char *nameless = "#version 450\nvoid main() {}\n";
    bl_result *results[] = {bl_compile(NULL, options, "a.frag", "", 0),
                            bl_compile(*compiler, NULL, "a.frag", "", 0),
                            bl_compile(*compiler, options, "a.frag", NULL, 9),
                            bl_compile(*compiler, options, NULL, NULL, 0),
                            bl_compile(*compiler, options, NULL, nameless, strlen(nameless))};
    for (size_t i = 0; i < 5; i++) {
        assert_int_equal(bl_result_status(results[i]), i < 4 ? BL_BAD_INPUT : BL_UNKNOWN_STAGE);
        bl_result_destroy(results[i]);
    }
    bl_options_destroy(options);
}

typedef struct shared_work {
    bl_compiler *compiler;
    const bl_options *options;
    const char *expected;
} shared_work;

/* Returns the work if every result was as expected. */
static void *compile_repeatedly(void *argument) {
    const shared_work *work = argument;
    bool same = true;
    for (int i = 0; i < 8; i++) {
        bl_result *result = compile_stripes(work->compiler, work->options);
        const char *text = bl_result_code(result, NULL);
        same &= text && strcmp(text, work->expected) == 0;
        bl_result_destroy(result);
    }
    return same ? argument : NULL;
}

static void threads_share_a_compiler_and_options(void **compiler) {
    bl_options *options = options_with_scale(GOOD_SCALE);
    bl_options_set(options, "--emit=msl");
    bl_result *alone = compile_stripes(*compiler, options);
    shared_work work = {*compiler, options, bl_result_code(alone, NULL)};
    assert_non_null(work.expected);
    pthread_t threads[4];
    for (size_t i = 0; i < 4; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, compile_repeatedly, &work), 0);
    for (size_t i = 0; i < 4; i++) {
        void *verdict = NULL;
        pthread_join(threads[i], &verdict);
        assert_non_null(verdict);
    }
    bl_result_destroy(alone);
    bl_options_destroy(options);
}

static int create_compiler(void **compiler) {
    *compiler = bl_compiler_create();
    return !*compiler;
}

static int destroy_compiler(void **compiler) {
    bl_compiler_destroy(*compiler);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(includes_come_from_the_reader),
        cmocka_unit_test(a_failure_has_diagnostics_and_dependencies_but_no_code),
        cmocka_unit_test(missing_arguments_are_errors),
        cmocka_unit_test(threads_share_a_compiler_and_options),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
