/* Shortened literals, read back by the C library. */
#include "target/literals.h"
#include "unit.h"

#include <stdlib.h>

static void literals_lose_only_needless_digits(void **state) {
    (void)state;
    bl_buffer text = {0};
    bl_buffer_add_text(&text,
                       "f(0.100000001490116119384765625, 9.9999997473787516355514526367188e-05f, "
                       "4294967295u, 16777216.0, x0_1234567890)");
    bl_shorten_literals(&text);
    assert_string_equal(text.data, "f(0.1, 10.0e-05f, 4294967295u, 16777216.0, x0_1234567890)");
    bl_buffer_free(&text);
}

static void every_float_keeps_its_value(void **state) {
    (void)state;
    for (uint32_t bits = 1; bits < 0x7F800000; bits += 104729) {
        float value = 0;
        memcpy(&value, &bits, sizeof value);
        bl_buffer text = {0};
        bl_buffer_print(&text, "%.32g", value);
        bl_shorten_literals(&text);
        assert_true(strtof(bl_buffer_text(&text), NULL) == value);
        bl_buffer_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(literals_lose_only_needless_digits),
        cmocka_unit_test(every_float_keeps_its_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
