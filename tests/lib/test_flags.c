/* That each flag reaches its setting. */
#include "options/options.h"
#include "options/values.h"
#include "unit.h"

static void every_setting_has_a_flag(void **state) {
    (void)state;
    static const char *const flags[] = {"-fbandlimit=tent",
                                        "-fbandlimit-correlation=affine",
                                        "-fbandlimit-quality=best",
                                        "-fbandlimit-sigma=.75",
                                        "-fbandlimit-samples=16",
                                        "-fbandlimit-max-cost=2.5",
                                        "-fbandlimit-discard=alpha",
                                        "-fbandlimit-output=unorm",
                                        "-fbandlimit-pattern=halton",
                                        "-fbandlimit-filter=sinc",
                                        "-fbandlimit-seed=frame.index",
                                        "-fbandlimit-adaptive=125e-3",
                                        "-fbandlimit-time=frame.time:1/60",
                                        "-fbandlimit-alpha=straight",
                                        "-fbandlimit-nearest=a,bc",
                                        "-fbandlimit-nearest=d",
                                        "-fbandlimit-report",
                                        "-fbandlimit-sites"};
    bl_options *options = bl_options_create();
    for (size_t i = 0; i < BL_LENGTH(flags); i++)
        assert_int_equal(bl_options_set(options, flags[i]), BL_OK);
    const bl_settings *s = &options->settings;
    assert_true(s->mode == BL_MODE_TENT && s->correlation == BL_CORRELATION_AFFINE &&
                s->quality == BL_QUALITY_BEST);
    assert_true(s->sigma == 0.75F && s->samples == 16 && s->max_cost == 2.5F);
    assert_true(s->discard_to_alpha && s->output == BL_OUTPUT_UNORM && s->report && s->sites);
    assert_true(s->pattern == BL_PATTERN_HALTON && s->filter == BL_FILTER_SINC);
    assert_true(s->adaptive_threshold == 0.125F && s->shutter == 1.0F / 60);
    assert_true(s->alpha == BL_ALPHA_STRAIGHT && s->nearest_count == 3);
    assert_string_equal(s->nearest[1], "bc");
    assert_string_equal(s->nearest[2], "d");
    assert_int_equal(bl_options_set(options, "-fbandlimit-nearest=a,"), BL_BAD_OPTION);
    assert_string_equal(s->seed_uniform, "frame.index");
    assert_string_equal(s->time_uniform, "frame.time");
    bl_options_destroy(options);
}

static void a_flag_takes_only_its_own_words(void **state) {
    (void)state;
    static const char *const words[] = {"-fubo-binding-base", "frag", "0x10", "a.frag"};
    bl_options *options = bl_options_create();
    size_t used = 0;
    assert_int_equal(bl_options_parse(options, words, 4, &used), BL_OK);
    assert_int_equal(used, 3);
    assert_int_equal(BL_ITEMS(&options->binding_bases, bl_binding_base)->base, 16);
    assert_int_equal(bl_options_parse(options, words, 2, &used), BL_BAD_OPTION);
    assert_contains(bl_options_error(options), "requires an offset");
    bl_options_destroy(options);
}

static void malformed_numbers_are_refused(void **state) {
    (void)state;
    static const char *const texts[] = {"",    ".",  "-1",  "1e",  "1/",  "/2",   "1/0",
                                        "1,5", "1 ", "nan", "inf", "0x1", "1e999"};
    double value = 0;
    for (size_t i = 0; i < BL_LENGTH(texts); i++) assert_false(bl_parse_ratio(texts[i], &value));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_setting_has_a_flag),
        cmocka_unit_test(a_flag_takes_only_its_own_words),
        cmocka_unit_test(malformed_numbers_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
