#include "../ir/graph_fixture.h"
#include "analysis/checker.h"
#include "intent/table.h"
#include "ir/evaluate.h"
#include "scene/far_field.h"
#include "scene/spectrum.h"

static bl_facts analyse(bl_graph *g, bl_ref root) {
    return bl_analyse(g, &root, 1, (bl_analysis_options){.exemption_of = bl_exemption_of});
}

static bl_ref hash(bl_graph *g, bl_ref x) {
    return bl_op1(g, BL_FRACT, bl_scale(g, bl_op1(g, BL_SIN, bl_scale(g, x, 71.3f)), 9173.1f));
}

static void arithmetic_on_inputs_is_smooth(void **state) {
    bl_graph *g = *state;
    bl_ref fixed = bl_op1(g, BL_FRACT, uniform(g, 1)),
           root = bl_op1(g, BL_TANH, bl_mul(g, input(g, 0), fixed));
    bl_facts f = analyse(g, root);
    assert_true(bl_is_smooth(&f, root));
    assert_false(bl_is(&f, fixed, BL_VARIES));
}

static void a_hash_of_a_cell_is_constant_per_cell(void **state) {
    bl_graph *g = *state;
    bl_ref cell = bl_op1(g, BL_FLOOR, input(g, 0)), root = hash(g, cell);
    bl_facts f = analyse(g, root);
    assert_true(bl_is(&f, cell, BL_WHOLE));
    assert_int_equal(bl_kind_of(&f, root), BL_KIND_HASH);
    assert_true(bl_is(&f, root, BL_ROUGH));
    assert_false(bl_is(&f, root, BL_SLOPED));
}

static void a_hash_with_no_cell_is_grain(void **state) {
    bl_graph *g = *state;
    bl_ref root = hash(g, input(g, 0));
    bl_facts f = analyse(g, root);
    assert_int_equal(bl_kind_of(&f, root), BL_KIND_DITHER);
    assert_false(bl_is(&f, root, BL_ROUGH));
}

static void value_noise_is_continuous_and_its_cells_are_not(void **state) {
    bl_graph *g = *state;
    bl_ref x = input(g, 0), cell = bl_op1(g, BL_FLOOR, x), left = hash(g, cell);
    bl_ref noise = bl_op3(g, BL_MIX, left, hash(g, bl_offset(g, cell, 1)), bl_op1(g, BL_FRACT, x));
    bl_facts f = analyse(g, noise);
    bl_far_field far = *bl_far_field_of(&f, noise);
    assert_true(far.is_pattern && far.is_continuous);
    assert_float_equal(far.mean, 0.5f, 0.04f);
    assert_float_equal(far.variance, 1 / 18.0f, 0.012f); /* 2/3 of a uniform variable's */
    assert_false(bl_far_field_of(&f, left)->is_continuous);
}

static void a_mean_that_follows_a_uniform_is_no_pattern(void **state) {
    bl_graph *g = *state;
    bl_ref root = bl_mul(g, bl_op1(g, BL_FRACT, input(g, 0)), uniform(g, 1));
    bl_facts f = analyse(g, root);
    assert_false(bl_far_field_of(&f, root)->is_pattern);
}

static bl_ref pulses(bl_graph *g, uint32_t axis, float duty) {
    return bl_indicator(g, bl_less(g, bl_op1(g, BL_FRACT, input(g, axis)), bl_float(g, duty)));
}

/* The Fourier series of a square wave is 1/2 + 2/pi sin(x) + 2/(3 pi) sin(3x) + ... */
static void a_square_wave_has_odd_harmonics(void **state) {
    bl_graph *g = *state;
    bl_ref root = pulses(g, 0, 0.5f);
    bl_facts f = analyse(g, root);
    const bl_spectrum *spectrum = bl_spectrum_of(&f, root);
    assert_true(spectrum->count >= 2);
    for (int i = 0; i < 2; i++) {
        const bl_harmonic *h = &spectrum->harmonics[i];
        float order = (float)(2 * i + 1);
        assert_float_equal(h->frequency[0], order, 0);
        assert_float_equal(h->phase, 0.25f, 0);
        assert_float_equal(h->amplitude, -0.6366f / order, 0.04f);
    }
}

static void only_even_halves_make_a_checker(void **state) {
    bl_graph *g = *state;
    bl_ref roots[] = {bl_sub(g, pulses(g, 0, 0.5f), bl_scale(g, pulses(g, 1, 0.5f), 3)),
                      bl_sub(g, pulses(g, 0, 0.5f), pulses(g, 1, 0.4f))};
    bl_facts f = bl_analyse(g, roots, 2, (bl_analysis_options){0});
    bl_checker checker;
    assert_false(bl_is_checker(&f, roots[1], &checker));
    assert_true(bl_is_checker(&f, roots[0], &checker));
    static const float expected[] = {-2, -3, 1, 0};
    for (int i = 0; i < 4; i++) assert_true(bl_equals(g, checker.values[i], expected[i]));
}

/* Random expressions, each evaluated at many points. */
static void ranges_hold_what_is_computed(void **state) {
    enum { STEPS = 400, LANES = 64 };
    static const bl_op ops[] = {BL_ADD, BL_SUB,   BL_MUL,   BL_DIV,   BL_MIN, BL_MAX,
                                BL_MOD, BL_POW,   BL_SIN,   BL_ABS,   BL_NEG, BL_SQRT,
                                BL_EXP, BL_FLOOR, BL_FRACT, BL_ATAN2, BL_MIX};
    bl_graph *g = *state;
    bl_ref nodes[STEPS] = {input(g, 0), input(g, 1), bl_float(g, -1.5f), bl_float(g, 0.25f)};
    for (uint32_t i = 4; i < STEPS; i++) {
        size_t count = sizeof ops / sizeof *ops;
        bl_op op = ops[(size_t)(bl_random(0, i) * (float)count)];
        bl_ref args[3];
        for (uint32_t k = 0; k < 3; k++) args[k] = nodes[(size_t)(bl_random(1 + k, i) * (float)i)];
        nodes[i] = bl_make(g, op, BL_FLOAT, 0, args, bl_op_about(op)->arity);
    }
    bl_facts f = bl_analyse(g, nodes, STEPS, (bl_analysis_options){0});
    bl_evaluator e = bl_evaluator_create(g, nodes, STEPS, (bl_evaluation){.lanes = LANES});
    for (uint32_t k = 0; k < 2 * LANES; k++)
        bl_lanes(&e, nodes[k % 2])[k / 2].f = 9 * bl_random(9, k) - 4;
    bl_evaluate(&e, BL_HOLD_NOTHING);
    for (uint32_t i = 0; i < STEPS * LANES; i++) {
        bl_range range = bl_range_of(&f, nodes[i / LANES]);
        float value = bl_lanes(&e, nodes[i / LANES])[i % LANES].f;
        if (!bl_is(&f, nodes[i / LANES], BL_RISKY))
            assert_true(value >= range.low - 1e-4f && value <= range.high + 1e-4f);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {GRAPH_TEST(arithmetic_on_inputs_is_smooth),
                                       GRAPH_TEST(a_hash_of_a_cell_is_constant_per_cell),
                                       GRAPH_TEST(a_hash_with_no_cell_is_grain),
                                       GRAPH_TEST(value_noise_is_continuous_and_its_cells_are_not),
                                       GRAPH_TEST(a_mean_that_follows_a_uniform_is_no_pattern),
                                       GRAPH_TEST(a_square_wave_has_odd_harmonics),
                                       GRAPH_TEST(only_even_halves_make_a_checker),
                                       GRAPH_TEST(ranges_hold_what_is_computed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
