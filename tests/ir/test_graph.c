#include "graph_fixture.h"
#include "ir/evaluate.h"
#include "ir/forms.h"
#include "ir/lift/path.h"

static bl_ref positive(bl_graph *g, uint32_t index) {
    return bl_less(g, bl_float(g, 0), input(g, index));
}

static void equal_expressions_are_one_node(void **state) {
    bl_graph *g = *state;
    bl_ref x = input(g, 0), y = input(g, 1);
    assert_int_equal(bl_add(g, x, y), bl_add(g, y, x));
    assert_int_not_equal(bl_sub(g, x, y), bl_sub(g, y, x));
    assert_int_equal(bl_sub(g, x, bl_op1(g, BL_FLOOR, x)), bl_op1(g, BL_FRACT, x));
    assert_true(bl_equals(g, bl_scale(g, bl_float(g, 1.5f), 4), 6));
}

static void a_step_and_a_ternary_come_to_the_same(void **state) {
    bl_graph *g = *state;
    bl_ref c = positive(g, 0), d = positive(g, 1), a = input(g, 2), b = input(g, 3);
    assert_int_equal(bl_op3(g, BL_MIX, a, b, bl_indicator(g, c)), bl_select(g, c, b, a));
    assert_int_equal(bl_complement(g, bl_indicator(g, c)), bl_indicator(g, bl_not(g, c)));
    bl_ref both = bl_mul(g, bl_indicator(g, c), bl_indicator(g, d));
    assert_int_equal(bl_at(g, bl_at(g, both)->args[0])->op, BL_AND);
}

static void an_early_return_leaves_no_condition_behind(void **state) {
    bl_graph *g = *state;
    const bl_path *root = bl_path_root(g), *outer = bl_path_branch(g, root, positive(g, 0));
    const bl_path *returned = bl_path_branch(g, outer, positive(g, 1));
    const bl_path *went_on = bl_path_join(g, returned->sibling, outer->sibling);
    assert_false(bl_equals(g, went_on->whole, 1));
    assert_ptr_equal(bl_path_join(g, returned, went_on), root);
    assert_int_equal(bl_path_tell_apart(g, returned, went_on), returned->whole);
}

static void a_cone_lists_operands_first_and_stops_where_told(void **state) {
    bl_graph *g = *state;
    bl_ref x = input(g, 0), inner = bl_op1(g, BL_SIN, x), root = bl_op1(g, BL_COS, inner);
    bl_refs cone = bl_cone(g, &root, 1, NULL, NULL);
    assert_int_equal(cone.count, 3);
    assert_memory_equal(cone.at, ((bl_ref[]){x, inner, root}), 3 * sizeof x);
    bl_map stops = {0};
    bl_map_set(g->arena, &stops, inner, 1);
    assert_int_equal(bl_cone(g, &root, 1, bl_stop_at_keys, &stops).count, 1);
}

static void derivatives_are_taken_within_the_quad(void **state) {
    bl_graph *g = *state;
    bl_ref x = input(g, 0), down = bl_derivative_of(g, BL_DDY, BL_FINE, bl_square(g, x));
    bl_evaluator e = bl_evaluator_create(g, &down, 1, (bl_evaluation){.lanes = 4});
    for (uint32_t k = 0; k < 4; k++) bl_lanes(&e, x)[k].f = (float)k;
    bl_evaluate(&e, BL_HOLD_NOTHING);
    assert_memory_equal(bl_lanes(&e, down), ((float[]){4, 8, 4, 8}), 4 * sizeof(float));
}

static void two_copies_of_an_instruction_share_no_operand(void **state) {
    bl_graph *g = *state;
    bl_ref lanes[] = {input(g, 0), input(g, 1)}, copies[2];
    bl_ref results[] = {bl_op1(g, BL_SIN, lanes[0]), bl_op1(g, BL_SIN, lanes[1])};
    bl_recipe recipe = {.kind = BL_RECIPE_SMOOTH};
    bl_note_form(g, &(bl_form){BL_FORM_INSTRUCTION, &recipe, lanes, results, 2, .result_count = 2});
    for (uint32_t i = 0; i < 2; i++) {
        bl_map map = {0};
        bl_map_set(g->arena, &map, lanes[i], input(g, 2 + i));
        copies[i] = bl_remake_mapped(g, results[i], &map);
    }
    assert_memory_equal(bl_at(g, copies[1])->form->form->operands, ((bl_ref[]){0, input(g, 3)}),
                        sizeof lanes);
}

int main(void) {
    const struct CMUnitTest tests[] = {GRAPH_TEST(equal_expressions_are_one_node),
                                       GRAPH_TEST(a_step_and_a_ternary_come_to_the_same),
                                       GRAPH_TEST(an_early_return_leaves_no_condition_behind),
                                       GRAPH_TEST(a_cone_lists_operands_first_and_stops_where_told),
                                       GRAPH_TEST(derivatives_are_taken_within_the_quad),
                                       GRAPH_TEST(two_copies_of_an_instruction_share_no_operand)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
