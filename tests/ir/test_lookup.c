/* Lookups, votes and promised branches: built as a rule would build them, written and validated. */
#include "graph_fixture.h"
#include "ir/lookup.h"
#include "ir/write.h"

/* In C, this header defines a global of that name, and the library has one already. */
#define kDefaultMaxIdBound test_lookup_max_id_bound
#include <spirv-tools/libspirv.h>

static const uint32_t WORDS[] = {
#include "lookups.inc"
};

enum { PLAIN, LAYERS, SHADOW, IDS, SKIES, PROJECTED, GATHERED, GRADED, LOOKUPS };

static bl_shader lift(bl_graph *g) {
    const bl_module *m = bl_module_read(g->arena, WORDS, sizeof WORDS / sizeof *WORDS);
    return bl_lift_shader(g, m, bl_fragment_entry_point(m, 0), &(bl_lift_options){0});
}

static bl_ref lookup_in(const bl_shader *shader, int which) {
    bl_ref ref = shader->colours.at[which];
    while (!bl_lookup_of(shader->g, ref, NULL)) ref = bl_at(shader->g, ref)->args[0];
    return ref;
}

static bl_lookup described(const bl_graph *g, bl_ref ref) {
    bl_lookup lookup = {0};
    assert_true(bl_lookup_of(g, ref, &lookup));
    return lookup;
}

static const bl_module *written(const bl_shader *shader) {
    bl_words words = bl_write_shader(shader, NULL);
    spv_context context = spvContextCreate(SPV_ENV_VULKAN_1_1);
    spv_diagnostic why = NULL;
    if (spvValidateBinary(context, words.at, words.count, &why)) fail_msg("%s", why->error);
    spvContextDestroy(context);
    return bl_module_read(shader->g->arena, words.at, words.count);
}

/* Where an instruction last stands; the new function is the module's last. */
static uint32_t position_of(const bl_module *m, uint32_t op) {
    uint32_t at = m->code.count - 1;
    while (at && m->code.at[at].op != op) at--;
    return at;
}

static void describes_each_shape(void **state) {
    bl_shader shader = lift(*state);
    bl_lookup l[LOOKUPS];
    for (int i = 0; i < LOOKUPS; i++) l[i] = described(shader.g, lookup_in(&shader, i));
    assert_string_equal(l[PLAIN].name, "plain");
    assert_string_equal(l[PLAIN].sampler_name, "plain");
    assert_true(l[PLAIN].texture == l[GATHERED].texture && l[PLAIN].texture != l[LAYERS].texture);
    assert_true(l[PLAIN].kind == BL_RECIPE_IMPLICIT && !l[PLAIN].bias && !l[PLAIN].is_indexed);
    assert_true(l[LAYERS].is_arrayed && l[LAYERS].axes == 2 && l[LAYERS].coordinate_count == 3);
    assert_true(l[LAYERS].bias && bl_equals(shader.g, l[LAYERS].offset[1], 2));
    assert_true(l[SHADOW].reference == l[LAYERS].coordinates[2] && l[SHADOW].channels == 1);
    assert_true(l[IDS].is_integer && bl_equals(shader.g, l[IDS].level, 3));
    assert_string_equal(l[SKIES].name, "skies");
    assert_string_equal(l[SKIES].sampler_name, "linear");
    assert_true(l[SKIES].dim == SpvDimCube && l[SKIES].is_indexed);
    assert_true(l[SKIES].level == l[LAYERS].bias);
    assert_true(l[PROJECTED].projects && l[GATHERED].gathers && !l[GATHERED].reference);
    assert_true(l[GRADED].gradients[0][1] == l[GRADED].gradients[1][0]);
}

static void rebuilds_each_shape_validly(void **state) {
    bl_graph *g = *state;
    bl_shader shader = lift(g);
    bl_ref one = bl_float(g, 1), ones[] = {one, one, one};
    for (int i = 0; i < LOOKUPS; i++) {
        bl_ref ref = lookup_in(&shader, i), sum = bl_lookup_size(g, ref, 1);
        assert_int_equal(bl_lookup_at(g, ref, described(g, ref).coordinates), ref);
        bl_ref others[] = {bl_lookup_with_gradients(g, ref, ones, ones),
                           bl_lookup_at_level(g, ref, one)};
        for (int k = 0; k < 2; k++) {
            assert_int_equal(!others[k], i == IDS || i == GATHERED);
            if (!others[k]) continue;
            assert_false(bl_at(g, others[k])->uses_quad);
            sum = bl_add(g, sum, bl_lookup_channel(g, others[k], 0));
        }
        shader.colours.at[i] = sum;
    }
    written(&shader);
}

static void gradients_take_the_bias_in(void **state) {
    bl_graph *g = *state;
    bl_shader shader = lift(g);
    bl_ref ref = lookup_in(&shader, LAYERS), ones[] = {bl_float(g, 1), bl_float(g, 1)};
    bl_lookup graded = described(g, bl_lookup_with_gradients(g, ref, ones, ones));
    assert_true(!graded.bias && graded.offset);
    assert_int_equal(graded.gradients[1][1], bl_op1(g, BL_EXP2, described(g, ref).bias));
}

static void a_legacy_target_gets_none_of_them(void **state) {
    bl_graph *g = *state;
    bl_shader shader = lift(g);
    bl_ref ref = lookup_in(&shader, PLAIN), ones[] = {bl_float(g, 1), bl_float(g, 1)};
    g->target.is_legacy = true;
    assert_false(bl_lookup_size(g, ref, 0) || bl_lookup_at_level(g, ref, ones[0]) ||
                 bl_lookup_with_gradients(g, ref, ones, ones));
}

/* The colours become a derivative, under a branch on a vote or on a texture's size. */
static const bl_module *branched(bl_graph *g, bool is_uniform) {
    bl_shader shader = lift(g);
    bl_ref lookup = lookup_in(&shader, PLAIN), x = described(g, lookup).coordinates[0];
    bl_ref test = is_uniform ? bl_less(g, bl_lookup_size(g, lookup, 0), bl_float(g, 8))
                             : bl_any_lane(g, bl_less(g, x, bl_float(g, 0)));
    bl_ref slope = bl_square(g, bl_derivative_of(g, BL_DDX, BL_FINE, bl_square(g, x)));
    for (int i = 0; i < LOOKUPS; i++)
        shader.colours.at[i] = bl_select(g, bl_branch_on(g, test), slope, x);
    return written(&shader);
}

static void only_a_branch_on_uniforms_holds_a_derivative(void **state) {
    const bl_module *m = branched(*state, true);
    assert_in_range(position_of(m, SpvOpDPdxFine), position_of(m, SpvOpSelectionMerge),
                    position_of(m, SpvOpBranch));
    m = branched(*state, false);
    assert_in_range(position_of(m, SpvOpGroupNonUniformAny), 1,
                    position_of(m, SpvOpSelectionMerge));
    assert_in_range(position_of(m, SpvOpDPdxFine), 1, position_of(m, SpvOpSelectionMerge));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        GRAPH_TEST(describes_each_shape), GRAPH_TEST(rebuilds_each_shape_validly),
        GRAPH_TEST(gradients_take_the_bias_in), GRAPH_TEST(a_legacy_target_gets_none_of_them),
        GRAPH_TEST(only_a_branch_on_uniforms_holds_a_derivative)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
