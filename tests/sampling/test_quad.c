/* The fitted tables, read as quad.h describes them and judged on real edges. */
#include "check.h"
#include "sampling/quad.h"
#include "sampling/samples.h"

static const unsigned counts[] = {2, 3, 4, 5, 6, 8, 12, 16, 24, 32};
enum { TABLES = sizeof counts / sizeof *counts, MOST = 4 * BL_QUAD_MAX_SAMPLES };

/* All the samples of a quad, as the pixel at (-0.5, -0.5) sees and weighs them. */
static unsigned gather(const bl_quad_pattern *pattern, bl_pixel_sample *seen) {
    float total = 0;
    for (unsigned i = 0; i < pattern->count; i++) {
        const bl_quad_sample *sample = &pattern->samples[i];
        float x = pattern->origin_x + pattern->step * (float)sample->x - 0.5f;
        float y = pattern->origin_y + pattern->step * (float)sample->y - 0.5f;
        for (unsigned k = 0; k < 4; k++) {
            float weight = sample->weight[k];
            seen[4 * i + k] = (bl_pixel_sample){(k == 1 || k == 2 ? -x : x) + 0.5f,
                                                (k >= 2 ? -y : y) + 0.5f, 0, weight};
            total += weight;
        }
    }
    for (unsigned i = 0; i < 4 * pattern->count; i++) seen[i].weight /= total;
    return 4 * pattern->count;
}

static double moment(const bl_pixel_sample *samples, unsigned count, int in_x, int in_y) {
    double sum = 0;
    for (unsigned i = 0; i < count; i++)
        sum += samples[i].weight * pow(samples[i].x, in_x) * pow(samples[i].y, in_y);
    return sum;
}

static double error_at_angles(const bl_pixel_sample *samples, unsigned count, int angles) {
    enum { OFFSETS = 200 };
    double sum = 0;
    for (int a = 0; a < angles; a++) {
        double c = cos(M_PI * a / angles), s = sin(M_PI * a / angles);
        for (int o = 0; o < OFFSETS; o++) {
            double offset = 4.0 * (o + 0.5) / OFFSETS - 2, error = -erfc(offset * M_SQRT2) / 2;
            for (unsigned i = 0; i < count; i++)
                if (c * samples[i].x + s * samples[i].y > offset) error += samples[i].weight;
            sum += error * error;
        }
    }
    return sqrt(sum / (angles * OFFSETS));
}

static double edge_error(const bl_pixel_sample *samples, unsigned count) {
    return error_at_angles(samples, count, 37);
}

static void picks_the_largest_table_that_fits(void **state) {
    (void)state;
    assert_null(bl_quad_pattern_for(1));
    for (int t = 0; t < TABLES; t++)
        assert_int_equal(bl_quad_pattern_for(counts[t])->count, counts[t]);
    assert_int_equal(bl_quad_pattern_for(7)->count, 6);
    assert_int_equal(bl_quad_pattern_for(256)->count, 32);
}

static void figures_fit_four_bits_and_the_first_is_nearest(void **state) {
    (void)state;
    for (int t = 0; t < TABLES; t++) {
        const bl_quad_pattern *pattern = bl_quad_pattern_for(counts[t]);
        bl_pixel_sample seen[MOST] = {0};
        gather(pattern, seen);
        for (size_t i = 0; i < pattern->count; i++) {
            const bl_quad_sample *sample = &pattern->samples[i];
            assert_in_range(sample->x | sample->y, 0, 15);
            for (int k = 0; k < 4; k++) assert_in_range(sample->weight[k], 0, 15);
            assert_true(hypotf(seen[0].x, seen[0].y) <= hypotf(seen[4 * i].x, seen[4 * i].y));
        }
    }
}

static void has_the_moments_of_the_gaussian(void **state) {
    (void)state;
    for (int t = 0; t < TABLES; t++) {
        bl_pixel_sample seen[MOST];
        unsigned count = gather(bl_quad_pattern_for(counts[t]), seen);
        double slack = counts[t] < 4 ? 0.04 : 0.02;
        assert_near(moment(seen, count, 1, 0), 0, 1e-5);
        assert_near(moment(seen, count, 0, 1), 0, 1e-5);
        assert_near(moment(seen, count, 2, 0), 0.25, slack);
        assert_near(moment(seen, count, 0, 2), 0.25, slack);
        assert_near(moment(seen, count, 1, 1), 0, slack / 2);
    }
}

static void beats_the_smaller_table_and_half_as_many_more_unshared(void **state) {
    (void)state;
    double previous = 1;
    for (int t = 0; t < TABLES; t++) {
        bl_pixel_sample samples[MOST];
        double error = edge_error(samples, gather(bl_quad_pattern_for(counts[t]), samples));
        bl_unshared_lattice(counts[t] * 3 / 2, 0.5, samples);
        assert_true(error < edge_error(samples, counts[t] * 3 / 2));
        assert_true(error < previous);
        previous = error;
    }
}

static void is_little_worse_along_the_axes(void **state) {
    (void)state;
    for (int t = 0; t < TABLES; t++) {
        bl_pixel_sample samples[MOST];
        unsigned count = gather(bl_quad_pattern_for(counts[t]), samples);
        assert_true(error_at_angles(samples, count, 2) < 1.3 * edge_error(samples, count));
    }
}

static void a_sequel_makes_the_opening_as_good_as_one_table(void **state) {
    (void)state;
    assert_null(bl_quad_sequel_for(6));
    for (unsigned total = 8; total <= 16; total += 4) {
        bl_pixel_sample both[MOST], whole[MOST];
        unsigned first = gather(bl_quad_pattern_for(BL_QUAD_OPENING), both);
        unsigned count = first + gather(bl_quad_sequel_for(total), both + first);
        for (unsigned i = 0; i < count; i++)
            both[i].weight *= (float)(i < first ? first : count - first) / (float)count;
        assert_near(moment(both, count, 1, 0), 0, 1e-5);
        assert_near(moment(both, count, 0, 1), 0, 1e-5);
        assert_true(edge_error(both, count) <
                    1.15 * edge_error(whole, gather(bl_quad_pattern_for(total), whole)));
    }
}

/* Independent samples would have an error of 0.27 / sqrt(count). */
static void the_unshared_lattice_is_centred_and_converges(void **state) {
    (void)state;
    bl_pixel_sample samples[256];
    for (unsigned count = 1; count <= 256; count++) {
        bl_unshared_lattice(count, 0.5, samples);
        assert_near(moment(samples, count, 0, 0), 1, 1e-6);
        assert_near(moment(samples, count, 1, 0), 0, 1e-6);
        assert_near(moment(samples, count, 0, 1), 0, 1e-6);
        if (count < 20 || count % 16 == 0)
            assert_near(edge_error(samples, count), 0, 0.25 * pow(count, -0.65));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(picks_the_largest_table_that_fits),
        cmocka_unit_test(figures_fit_four_bits_and_the_first_is_nearest),
        cmocka_unit_test(has_the_moments_of_the_gaussian),
        cmocka_unit_test(beats_the_smaller_table_and_half_as_many_more_unshared),
        cmocka_unit_test(is_little_worse_along_the_axes),
        cmocka_unit_test(a_sequel_makes_the_opening_as_good_as_one_table),
        cmocka_unit_test(the_unshared_lattice_is_centred_and_converges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
