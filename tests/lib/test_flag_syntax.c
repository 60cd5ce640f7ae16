/* Where each shape of flag finds its value. */
#include "base/flag.h"
#include "unit.h"

static const char OTHER[] = "another flag", MISSING[] = "missing";

/* The value of -f on a line of `count` words. Only the value "next" may use up the second. */
static const char *value_of(bl_flag_shape shape, const char *word, size_t count) {
    const char *words[] = {word, "next"}, *value = OTHER;
    bl_command_line line = {words, words + count};
    assert_ptr_equal(bl_take_word(&line), word);
    bool matches = bl_match_flag(&line, "-f", shape, &value);
    assert_true(matches == (value != OTHER));
    assert_ptr_equal(line.next, words + (value == words[1] ? 2 : 1));
    return value ? value : MISSING;
}

static void each_shape_reads_each_spelling(void **state) {
    (void)state;
    static const char *const words[] = {"-f", "-fx", "-f=x", "-f=", "-g"};
    static const char *const values[][5] = {
        [BL_FLAG_ALONE] = {"", OTHER, OTHER, OTHER, OTHER},
        [BL_FLAG_JOINED] = {"", "x", "=x", "=", OTHER},
        [BL_FLAG_OR_NEXT] = {"next", "x", "=x", "=", OTHER},
        [BL_FLAG_MAYBE_EQUALS] = {"", OTHER, "x", "", OTHER},
        [BL_FLAG_EQUALS_OR_NEXT] = {"next", OTHER, "x", "", OTHER}};
    for (bl_flag_shape shape = BL_FLAG_ALONE; shape <= BL_FLAG_EQUALS_OR_NEXT; shape++)
        for (size_t i = 0; i < 5; i++)
            assert_string_equal(value_of(shape, words[i], 2), values[shape][i]);
}

static void a_line_may_end_before_the_value(void **state) {
    (void)state;
    assert_string_equal(value_of(BL_FLAG_OR_NEXT, "-f", 1), MISSING);
    assert_string_equal(value_of(BL_FLAG_EQUALS_OR_NEXT, "-f", 1), MISSING);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_shape_reads_each_spelling),
                                       cmocka_unit_test(a_line_may_end_before_the_value)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
