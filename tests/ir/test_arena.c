#include "graph_fixture.h"

static void pushing_onto_a_borrowed_list_copies_it(void **state) {
    bl_arena *arena = ((bl_graph *)*state)->arena;
    uint32_t lender[21];
    for (uint32_t i = 0; i < 21; i++) lender[i] = 100 + i;
    for (uint32_t count = 0; count < 21; count++) {
        bl_words list = {.at = lender, .count = count};
        BL_PUSH(arena, list, 7);
        assert_int_equal(list.count, count + 1);
        for (uint32_t i = 0; i < count; i++) assert_int_equal(list.at[i], 100 + i);
        assert_int_equal(list.at[count], 7);
        assert_int_equal(lender[count], 100 + count);
    }
}

static void reserving_less_than_a_borrowed_list_holds_keeps_it_all(void **state) {
    uint32_t lender[20] = {[0] = 3, [19] = 5};
    bl_words list = {.at = lender, .count = 20};
    BL_RESERVE(((bl_graph *)*state)->arena, list, 1);
    assert_ptr_not_equal(list.at, lender);
    assert_true(list.capacity >= 20);
    assert_memory_equal(list.at, lender, sizeof lender);
}

static void growing_keeps_what_was_stored_past_the_count(void **state) {
    bl_arena *arena = ((bl_graph *)*state)->arena;
    bl_words table = {0};
    BL_RESERVE(arena, table, 10);
    table.at[9] = 4;
    BL_RESERVE(arena, table, 100);
    assert_int_equal(table.at[9], 4);
    assert_int_equal(table.at[99], 0);
}

static void text_is_appended_to_a_borrowed_string(void **state) {
    char lender[] = "foot, ball";
    bl_string text = {.at = lender, .count = 4};
    bl_append(((bl_graph *)*state)->arena, &text, "%s", "print");
    assert_string_equal(text.at, "footprint");
    assert_string_equal(lender, "foot, ball");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        GRAPH_TEST(pushing_onto_a_borrowed_list_copies_it),
        GRAPH_TEST(reserving_less_than_a_borrowed_list_holds_keeps_it_all),
        GRAPH_TEST(growing_keeps_what_was_stored_past_the_count),
        GRAPH_TEST(text_is_appended_to_a_borrowed_string)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
